// The edits that would mend the suspects, kept on disk until it is known which of those are faults.
import { streamBytes } from '../bytes/byte-source';
import { Spool } from '../bytes/spool';
import type { Suspects } from './docket';
import type { FindingCode } from './model';
import { RULES } from './rule-book';

export interface Change {
  line: number;
  offset: number;
  byteLength: number;
  /** One ASCII character, or none. */
  text: string;
}

/** One character's worth of a fix. */
export interface Edit extends Change {
  code: FindingCode;
  /** False for a further edit of the same finding. */
  startsFinding: boolean;
}

const FIELDS = 6;
const BATCH = 4096;

/** Changes in file order, of which there can be more than fit in memory. */
class ChangeLog {
  readonly spool = new Spool();
  readonly #batch: number[] = [];

  add(group: number, startsFinding: boolean, { line, offset, byteLength, text }: Change): void {
    const length = this.#batch.push(group, Number(startsFinding), line, offset, byteLength, text.charCodeAt(0) || 0);
    if (length >= BATCH * FIELDS) this.#flush();
  }

  async *batches(codes: ReadonlyMap<number, FindingCode>): AsyncGenerator<Edit[]> {
    this.#flush();
    let rest = Buffer.alloc(0);
    for await (const bytes of streamBytes(this.spool.source(), 0, this.spool.length)) {
      const all = Buffer.concat([rest, bytes]);
      const whole = all.length - (all.length % (8 * FIELDS));
      const numbers = new Float64Array(new Uint8Array(all.subarray(0, whole)).buffer);
      rest = all.subarray(whole);
      const edits: Edit[] = [];
      for (let at = 0; at < numbers.length; at += FIELDS) {
        const [group, starts, line, offset, byteLength, character] = numbers.subarray(at, at + FIELDS);
        const code = codes.get(group);
        const text = character ? String.fromCharCode(character) : '';
        if (code) edits.push({ code, startsFinding: starts === 1, line, offset, byteLength, text });
      }
      if (edits.length > 0) yield edits;
    }
  }

  #flush(): void {
    this.spool.append(new Uint8Array(Float64Array.from(this.#batch.splice(0)).buffer));
  }
}

export class EditLog {
  // Trailing blanks are known before their lines have been judged, so they have a log of their own.
  readonly #early = new ChangeLog();
  readonly #judged = new ChangeLog();
  readonly #codes = new Map<number, FindingCode>();

  proposeEarly(group: Suspects, change: Change): void {
    this.#early.add(group.id, true, change);
  }

  /** Changes come in file order. */
  propose(group: Suspects, startsFinding: boolean, change: Change): void {
    this.#judged.add(group.id, startsFinding, change);
  }

  confirm(groups: readonly Suspects[]): void {
    for (const { id, rule } of groups) this.#codes.set(id, RULES[rule].code);
  }

  /** The confirmed edits in file order, a batch at a time. None overlaps another. */
  async *confirmed(): AsyncGenerator<Edit[]> {
    const sides = [this.#early, this.#judged].map((log) => ({
      batches: log.batches(this.#codes),
      edits: [] as Edit[],
      next: 0,
    }));
    let editedTo = 0;
    while (true) {
      for (const side of sides) {
        if (side.next === side.edits.length)
          [side.edits, side.next] = [((await side.batches.next()).value as Edit[] | undefined) ?? [], 0];
      }
      const live = sides.filter(({ edits }) => edits.length > 0);
      if (live.length === 0) return;
      const merged: Edit[] = [];
      while (live.every(({ edits, next }) => next < edits.length)) {
        // Removing trailing blanks goes before replacing one of them.
        const side = live.reduce((one, other) =>
          other.edits[other.next].offset < one.edits[one.next].offset ? other : one,
        );
        const edit = side.edits[side.next++];
        if (edit.offset < editedTo) continue;
        editedTo = edit.offset + edit.byteLength;
        merged.push(edit);
      }
      yield merged;
    }
  }

  dispose(): void {
    this.#early.spool.clear();
    this.#judged.spool.clear();
  }
}
