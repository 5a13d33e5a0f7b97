import { streamBytes } from '../bytes/byte-source';
import { Spool } from '../bytes/spool';
import { groupOf, needsNoContext } from './marks';
import { FINDING_CODES, type FindingCode } from './model';
import type { Mark } from './records';

/** One character's worth of a fix. */
export interface Edit {
  code: FindingCode;
  /** False for a further edit of the same finding. */
  startsFinding: boolean;
  line: number;
  offset: number;
  byteLength: number;
  /** ASCII. */
  text: string;
}

const FIELDS = 4;
const BATCH = 4096;

/** Rows of four numbers, of which there can be more than fit in memory. */
class NumberLog {
  readonly spool = new Spool();
  readonly #batch: number[] = [];

  add(...row: [number, number, number, number]): void {
    if (this.#batch.push(...row) >= BATCH * FIELDS) this.#flush();
  }

  async *batches(): AsyncGenerator<Float64Array> {
    this.#flush();
    for await (const bytes of streamBytes(this.spool.source(), 0, this.spool.length))
      yield new Float64Array(new Uint8Array(bytes).buffer);
  }

  #flush(): void {
    this.spool.append(new Uint8Array(Float64Array.from(this.#batch.splice(0)).buffer));
  }
}

/** The edits that marks propose, and the later verdicts on them. Both come in line order. */
export class EditLog {
  readonly #edits = new NumberLog();
  readonly #verdicts = new NumberLog();
  /** The latest line's edits. A line has a bounded number. */
  #open: Mark[] = [];
  #openLine = 0;

  propose(mark: Mark, line: number): void {
    if (line !== this.#openLine) this.#closeLine();
    this.#openLine = line;
    this.#open.push(mark);
  }

  /** For a line that turned out to be no data row. */
  withdraw(line: number): void {
    if (line === this.#openLine) this.#open = this.#open.filter(needsNoContext);
  }

  /** `groups` has a bit for each group of marks that is a fault in these lines. */
  confirm(firstLine: number, endLine: number, groups: number): void {
    if (groups !== 0) this.#verdicts.add(firstLine, endLine, groups, 0);
  }

  /** The confirmed edits in file order, a batch at a time. None overlaps another. */
  async *confirmed(): AsyncGenerator<Edit[]> {
    this.#closeLine();
    const verdictBatches = this.#verdicts.batches();
    let verdicts: Float64Array | undefined = new Float64Array(0);
    let verdict = 0;
    let editedTo = 0;
    for await (const batch of this.#edits.batches()) {
      const edits: Edit[] = [];
      for (let at = 0; at < batch.length; at += FIELDS) {
        const [line, offset, byteLength, packed] = batch.subarray(at, at + FIELDS);
        while (verdicts && !(verdicts[verdict + 1] > line)) {
          verdict += FIELDS;
          if (verdict >= verdicts.length)
            [verdicts, verdict] = [(await verdictBatches.next()).value as Float64Array | undefined, 0];
        }
        const group = packed >> 9;
        const code = FINDING_CODES[group >> 1];
        const isConfirmed =
          code === 'trailing-blanks' ||
          (verdicts !== undefined && verdicts[verdict] <= line && (verdicts[verdict + 2] & (1 << group)) !== 0);
        if (!isConfirmed || offset < editedTo) continue;
        editedTo = offset + byteLength;
        edits.push({
          code,
          startsFinding: (packed & 0x100) !== 0,
          line,
          offset,
          byteLength,
          text: packed & 0xff ? String.fromCharCode(packed & 0xff) : '',
        });
      }
      yield edits;
    }
  }

  dispose(): void {
    this.#edits.spool.clear();
    this.#verdicts.spool.clear();
  }

  #closeLine(): void {
    // Removing trailing blanks goes before replacing one of them.
    for (const mark of this.#open
      .splice(0)
      .sort((one, other) => one.offset - other.offset || one.replacement - other.replacement)) {
      this.#edits.add(
        this.#openLine,
        mark.offset,
        mark.byteLength,
        (groupOf(mark) << 9) | (mark.findings << 8) | mark.replacement,
      );
    }
  }
}
