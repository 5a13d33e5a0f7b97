// Follows a layout, and hands what it leaves over to the rules. It sees the same runs however the text was cut up,
// so its findings are the same too.
import { LineFlag, MarkKind } from '../../kernel/shared/tables';
import { fieldsOf } from '../tables/fields';
import { isComment } from '../tables/header';
import type { Mark } from '../tables/joiner';
import type { AnyLayout, Follower } from '../tables/layout';
import type { LineRun } from '../tables/line-run';
import { isMessage } from '../tables/prose';
import { counted, formatCount } from '../wording';
import type { Text } from '../words/text';
import { Docket, type Suspects } from './docket';
import type { EditLog } from './edit-log';
import type { Finding, Findings, FindingSwitches } from './model';
import { kindsNear, neighboursOf, REACH, type Neighbours } from './neighbours';
import { CharacterRules } from './rules/characters';
import { DamageRules, type Ending } from './rules/damage';
import { NumberRules } from './rules/numbers';
import { judgeRowCounts } from './rules/row-count';
import { ROWS_OF_A_CHANGE, RowWidthRules } from './rules/row-width';
import { StrayTextRules } from './rules/stray-text';
import { judgeTouchingColumns } from './rules/touching-columns';
import { quote, segmentOf, startOf, type Segment } from './segment';
import type { SuspectLog } from './suspect-log';
import { unfinishedAmong } from './unfinished';

/** Enough for the lines between two frames. */
const SEGMENTS_KEPT = 16;

export interface Verdict extends Findings {
  /** Given where line endings are mixed. */
  usualEnding: Ending | undefined;
  /** The findings that only say that the file's last row or frame is unfinished, as it is while being written. */
  unfinished: Finding[];
  /** What was made of the line that was to be explained. */
  explanation: string[];
}

export class Judge implements Follower {
  private readonly docket: Docket;
  private readonly damage: DamageRules;
  private readonly characters: CharacterRules;
  private readonly numbers: NumberRules;
  private readonly widths: RowWidthRules;
  private readonly strayText: StrayTextRules;
  private readonly unclosedQuotes = new Map<string, Suspects>();
  private readonly segments: Segment[] = [];
  /** The first segment that has not been judged. */
  private next = 0;
  /** The line after the last odd rows that were judged, which may be one fault with the next ones. */
  private judgedTo = 0;
  private watched: LineRun | undefined = undefined;
  private firstTouching: Mark | undefined = undefined;
  private readonly hasMark: boolean;

  constructor(
    { encoding, bomLength }: Text,
    switches: FindingSwitches,
    private readonly edits?: EditLog,
    watchedLine?: number,
    log?: SuspectLog,
  ) {
    this.docket = new Docket(switches, watchedLine, log);
    this.damage = new DamageRules(this.docket, { name: encoding.name, unit: encoding.unit }, edits);
    this.characters = new CharacterRules(this.docket, edits);
    this.numbers = new NumberRules(this.docket);
    this.widths = new RowWidthRules(this.docket);
    this.strayText = new StrayTextRules(this.docket);
    this.hasMark = bomLength > 0 && encoding.family === 'utf-8';
  }

  takeMark(mark: Mark): void {
    if (mark.kind === MarkKind.Touching) this.firstTouching ??= mark;
    else this.damage.take(mark);
  }

  endChunk(counts: Uint32Array, end: number): void {
    this.damage.endChunk(counts, end);
  }

  takeRun(run: LineRun, layout: AnyLayout): void {
    const { kind } = run;
    if (this.docket.watches(run.line, run.lines)) this.watched = run;
    if (kind && !run.has(LineFlag.Odd)) this.numbers.examine(run, kind, layout);
    const last = this.segments.at(-1);
    const isPlain = (other: LineRun): boolean =>
      !other.has(LineFlag.Odd | LineFlag.UnclosedQuote) && other.width === kind?.width;
    if (last && kind && last.kind === kind && isPlain(run) && isPlain(last.first)) {
      last.last = run;
      last.count += run.count;
      last.lines += run.lines;
      last.everReal |= run.everReal;
      return;
    }
    // The newest segment may still grow, so it is no neighbour yet.
    while (this.segments.length - this.next > REACH) this.judge(this.next++, layout);
    this.segments.push(segmentOf(run));
    if (this.segments.length <= SEGMENTS_KEPT) return;
    this.segments.shift();
    this.next--;
  }

  /** For a finished layout. */
  finish(layout: AnyLayout): Verdict {
    const { docket, segments } = this;
    while (this.next < segments.length) this.judge(this.next++, layout);
    const last = segments.at(-1)?.last;
    const isUnended = last?.isUnended === true;
    const usualEnding = this.damage.finish(layout.sorter.lines - Number(isUnended));
    for (const rules of [this.characters, this.numbers, this.widths, this.strayText]) rules.finish(layout);
    for (const group of this.unclosedQuotes.values())
      docket.decide(
        group,
        group.table && layout.isTable(group.table) && group.total * 5 <= group.table.rows + 4
          ? undefined
          : 'quotes are just characters here',
      );
    const shortFrameLines = judgeRowCounts(layout, segments, docket);
    if (this.firstTouching) judgeTouchingColumns(this.firstTouching, layout, docket);
    this.judgeByteOrderMark(layout);
    this.edits?.confirm(docket.confirmed);
    docket.log?.confirm(docket.confirmed);

    const { findings, totals } = docket.result();
    const halfEndedLine = usualEnding === 'crlf' ? this.damage.lastLineInCr(layout.sorter.lines) : undefined;
    return {
      findings,
      totals,
      usualEnding,
      unfinished: unfinishedAmong(findings, layout, { lastRun: last, shortFrameLines, halfEndedLine }),
      explanation: this.explain(layout),
    };
  }

  private judge(index: number, layout: AnyLayout): void {
    const { segments } = this;
    const segment = segments[index];
    const { first, kind } = segment;
    if (first.has(LineFlag.Odd)) {
      if (this.characters.examine(first, kindsNear(segments, index), layout)) return;
      if (kind) this.numbers.examine(first, kind, layout);
    }
    if (first.has(LineFlag.UnclosedQuote) && first.role === 'rows')
      return this.suspectQuote(first, kindsNear(segments, index)[0], layout);
    if (first.role === 'gap' && first.textLines === 0) return;
    const before = segments[index - 1] as Segment | undefined;
    if (kind && segment.count >= ROWS_OF_A_CHANGE) {
      if (before?.kind && before.kind !== kind && before.count >= ROWS_OF_A_CHANGE)
        this.widths.examineChange(segment, before, before.kind, layout);
      return;
    }
    // Most short segments are a frame's rows or its header, as in every frame before.
    if (
      kind
        ? kind.frames.current.number > 2 && kind.longest > 1 && first.width === kind.width
        : isUsualHeader(segments, index)
    )
      return;
    if (kind && first.width !== kind.width) return this.widths.examineRemark(segment, kind, layout);
    const around = neighboursOf(segments, index, layout);
    if (around) this.judgeOddLines(segment, around, layout);
  }

  private judgeOddLines(odd: Segment, around: Neighbours, layout: AnyLayout): void {
    const { first } = odd;
    const { dialect } = layout;
    const text = first.excerptLines.find((line) => line.trim() !== '' && !isComment(line, dialect)) ?? first.text;
    if (first.text.includes('\0')) return this.docket.excuse('wrong-width', odd, 'its NULs are reported');
    const { frames } = around.table;
    if (
      first.role === 'count' &&
      around.endsFile &&
      frames.hasCountLines &&
      frames.between[frames.headerLines - 1] === '0'
    )
      return this.docket.excuse('wrong-width', odd, 'it is the count line of a further frame');
    if (odd.line === this.judgedTo && around.place === 'amid') {
      this.judgedTo += odd.lines;
      return this.docket.excuse('wrong-width', odd, 'it is one fault with the line before');
    }
    // A row that has lost its delimiters, or all but its first field, has the look of text.
    const mayBeRow =
      first.role !== 'gap' || (first.count === 1 && !isMessage(text) && (first.isUnended || /[\p{L}\d]/u.test(text)));
    if (first.role === 'gap' && mayBeRow) first.width = fieldsOf(text, dialect).length;
    const isRow =
      mayBeRow &&
      (first.width !== around.table.width || first.role === 'rows') &&
      this.widths.examine(odd, around, layout);
    if (
      !isRow &&
      around.place === 'amid' &&
      first.role !== 'count' &&
      first.texts + first.textLines * Number(first.role === 'gap') > 0
    )
      this.strayText.examine(odd, text, around, layout);
    if (isRow && around.place === 'amid') this.judgedTo = odd.line + odd.lines;
  }

  private suspectQuote(run: LineRun, table: Suspects['table'], { dialect }: AnyLayout): void {
    const group = this.docket.groupIn(this.unclosedQuotes, `${table?.id}`, () =>
      this.docket.open('unclosed-quote', table),
    );
    const opening =
      run.text.split('"').length % 2 === 0 ? unclosedQuoteIn(run.text, dialect.delimiter) : run.text.lastIndexOf('"');
    const message = (): string =>
      `The quote before ${quote(run.text.slice(opening + 1))} is never closed; most readers take the next rows into this cell`;
    if (group) this.docket.suspect(group, opening < 0 ? startOf(run) : run.placeAt(opening), message, run.lines);
  }

  private judgeByteOrderMark(layout: AnyLayout): void {
    if (!this.hasMark) return;
    const group = this.docket.open('byte-order-mark');
    const message = 'Byte-order mark (U+FEFF) before the first word; a parser takes it as part of that word';
    this.docket.suspect(group, { line: 1, column: 1, offset: 0 }, () => message);
    const numeric = layout.sorter.kinds.filter(({ usual, width }) => usual.texts * 2 <= width);
    const isNumeric = numeric.reduce((sum, kind) => sum + layout.shareOf(kind), 0) > 2 / 3;
    const excuse =
      layout.dialect.delimiter !== '' && layout.tableKinds[0]?.heading
        ? 'spreadsheets write it before a heading, and expect it there'
        : undefined;
    this.docket.decide(group, isNumeric ? excuse : 'the file is not mostly numbers');
  }

  private explain(layout: AnyLayout): string[] {
    const { watchedLine, notes } = this.docket;
    if (watchedLine === undefined) return [];
    const subject = `Line ${formatCount(watchedLine)}`;
    if (!this.watched) return [`${subject} is not there: the file has ${counted(layout.sorter.lines, 'line')}.`];
    const { role, kind, width } = this.watched;
    const table = layout.tableKinds.findIndex((other) => other === kind) + 1;
    const roles = {
      gap: 'is empty, a comment, or text',
      text: 'is a heading or a title',
      count: 'gives a count or a size',
      rows: table > 0 ? `is a row of table ${table}` : `has ${counted(width, 'field')}, and is in no table`,
    };
    return [`${subject} ${roles[role]}.`, ...(notes.length > 0 ? notes : ['No rule finds anything odd in it.'])];
  }
}

/** Whether a segment that is no rows stands in the header of a frame that is like the earlier ones. */
function isUsualHeader(segments: readonly Segment[], index: number): boolean {
  for (let at = index + 1; at <= index + REACH && at < segments.length; at++) {
    const { kind, first } = segments[at];
    if (!kind) continue;
    const isEstablished =
      kind.frames.current.number > 3 ||
      [segments[index], segments[index - 1]].some((own) => own?.first.role === 'count');
    return first.startsFrame && isEstablished && first.line - segments[index].line <= kind.frames.headerLines;
  }
  return false;
}

/** The first quote that starts a cell and is not closed in the line. */
function unclosedQuoteIn(text: string, delimiter: string): number {
  for (const { 0: cell, index } of text.matchAll(/"(?:[^"]|"")*("|$)/g)) {
    const next = text.slice(index + cell.length).trimStart();
    if (!cell.endsWith('"') || cell.length === 1 || (next !== '' && !next.startsWith(delimiter))) return index;
  }
  return -1;
}
