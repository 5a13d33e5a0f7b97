// Judges rows in file order. It sees the same rows however the file was cut up, so its findings are the same too.
import type { Text } from '../words/text';
import { Collector, finding, offsetOf } from './collector';
import type { EditLog } from './edit-log';
import { FileShape } from './file-shape';
import { LabelWidths } from './label-widths';
import { LineEndings } from './line-endings';
import { describeMark, needsNoContext, PendingMarks } from './marks';
import type { Findings, FindingSwitches } from './model';
import { TAB_ROWS_MARKED, type Ending, type Mark, type Rows } from './records';
import { KEYS_KNOWN, Run } from './run';
import { RaggedRows, Table, type TableEnd } from './table';

export class Judge {
  readonly #collector: Collector;
  readonly #ragged = new RaggedRows();
  readonly #endings = new LineEndings();
  readonly #file = new FileShape();
  readonly #rowMarks = new PendingMarks();
  readonly #runMarks = new PendingMarks();
  #table: Table | undefined;
  #labels: LabelWidths | undefined;
  #run: Run | undefined;
  #rowsOfLastRun = 0;
  #line = 1;
  #tabRows = 0;
  #followsGap = false;
  #lacksEnding = false;

  constructor(
    private readonly text: Text,
    switches: FindingSwitches,
    private readonly edits?: EditLog,
  ) {
    this.#collector = new Collector(switches);
  }

  readonly takeMark = (mark: Mark): void => {
    // A thread that starts amid rows with tabs marks a few of them.
    if (mark.code === 'stray-tab' && this.#tabRows >= TAB_ROWS_MARKED) return;
    if (needsNoContext(mark)) {
      const confirmed = this.#collector.tallyOf(mark.code);
      confirmed?.add(
        mark.hasPlace && confirmed.hasRoom ? describeMark(mark, this.#line, this.text.encoding.name) : undefined,
        mark.findings,
      );
    } else {
      this.#rowMarks.add(mark, this.#line);
    }
    if (mark.isFixable) this.edits?.propose(mark, this.#line);
  };

  readonly takeRows = (rows: Rows): void => {
    this.#endings.add(rows, this.#line);
    this.#lacksEnding = rows.ending === undefined && rows.role === 'data';
    if (rows.role === 'data') {
      this.#takeData(rows);
    } else {
      if (rows.role === 'text') this.#closeTable({ endsFile: false, lacksEnding: false });
      if (!this.#rowMarks.isEmpty) {
        this.#rowMarks.judge(undefined, this.#collector, '');
        this.edits?.withdraw(this.#line);
      }
    }
    this.#file.add(rows);
    this.#followsGap = rows.role === 'gap';
    this.#line += rows.count;
  };

  /** `usualEnding` is given where mixed line endings were found. */
  finish(): Findings & { usualEnding: Ending | undefined } {
    this.#closeTable({ endsFile: true, lacksEnding: this.#lacksEnding });
    this.#collector.tallyOf('ragged-row')?.merge(this.#file.isLog ? this.#ragged.certain : this.#ragged.all, offsetOf);
    const mixed = this.#collector.tallyOf('mixed-line-endings');
    const usualEnding = mixed && this.#endings.close(mixed);
    if (this.text.bomLength > 0 && this.text.encoding.family === 'utf-8' && this.#file.isNumeric) {
      const message = 'Byte-order mark (U+FEFF) before the first word; a parser takes it as part of that word';
      this.#collector
        .tallyOf('byte-order-mark')
        ?.add(finding('byte-order-mark', { line: 1, column: 1, offset: 0 }, message));
    }
    return { ...this.#collector.result(), usualEnding };
  }

  #takeData(rows: Rows): void {
    if (!this.#run?.takes(rows)) this.#closeRun();
    const run = (this.#run ??= new Run(rows, this.#line, this.#followsGap));
    const marksFields = !this.#rowMarks.isEmpty && this.#rowMarks.marksFields;
    if (rows.hasLabel && run.count < KEYS_KNOWN) {
      const takesTurns = this.#rowsOfLastRun <= KEYS_KNOWN && !this.#followsGap;
      (this.#labels ??= new LabelWidths()).add(rows, this.#line, takesTurns && !marksFields);
    }
    run.add(rows);
    if (marksFields) run.markedRows++;
    if (!this.#rowMarks.isEmpty) this.#rowMarks.moveTo(this.#runMarks);
    this.#tabRows = rows.hasTab ? this.#tabRows + rows.count : 0;
  }

  #closeRun(): void {
    const run = this.#run;
    if (!run) return;
    if (!this.#runMarks.isEmpty) {
      const confirmedGroups = this.#runMarks.judge(run, this.#collector, this.text.encoding.name, this.#table?.rows);
      this.edits?.confirm(run.line, this.#line, confirmedGroups);
    }
    (this.#table ??= new Table(this.#file)).add(run);
    this.#rowsOfLastRun = run.count;
    this.#run = undefined;
  }

  #closeTable(end: TableEnd): void {
    this.#closeRun();
    this.#table?.close(end, this.#ragged);
    this.#labels?.close(this.#ragged.all);
    this.#table = this.#labels = undefined;
  }
}
