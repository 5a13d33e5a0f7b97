// Some of a chunk's lines, which are rows of one table. Tests narrow the list down, and a writer takes what is left.
import { LineSlot } from '../../kernel/shared/tables';
import { endOfLine, rawIndexOf, type FieldLines } from './field-lines';

/** The arrays have an entry for each of the first `count` rows, and serve again for the next chunk. */
export class PickedRows {
  count = 0;
  /** The index of the row's first slot, and of its first field. */
  slotAt = new Uint32Array(0);
  firstField = new Uint32Array(0);
  /** The numbers of its line in the file, of itself in the table, and of its frame. All count from 1. */
  line = new Float64Array(0);
  row = new Float64Array(0);
  frame = new Float64Array(0);
  lines!: FieldLines;

  startOver(lines: FieldLines): void {
    this.lines = lines;
    this.count = 0;
    const room = lines.slots.length / LineSlot.Size;
    if (room <= this.slotAt.length) return;
    [this.slotAt, this.firstField] = [new Uint32Array(2 * room), new Uint32Array(2 * room)];
    [this.line, this.row, this.frame] = [0, 1, 2].map(() => new Float64Array(2 * room));
  }

  /** Keeps the rows whose mark is 1. */
  keep(marks: Uint8Array): void {
    const { slotAt, firstField, line, row, frame, count } = this;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      if (marks[index] === 0) continue;
      slotAt[kept] = slotAt[index];
      firstField[kept] = firstField[index];
      line[kept] = line[index];
      row[kept] = row[index];
      frame[kept++] = frame[index];
    }
    this.count = kept;
  }

  /** Where a row starts in `lines.raw`. */
  rawStart(index: number): number {
    return rawIndexOf(this.lines, this.lines.slots[this.slotAt[index] + LineSlot.Start]);
  }

  /** Where it ends there, with its line ending. */
  rawEnd(index: number): number {
    return rawIndexOf(this.lines, endOfLine(this.lines.slots, this.slotAt[index]));
  }

  /** More than 1 if its quoted cells have line breaks. */
  lineCount(index: number): number {
    return 1 + this.lines.slots[this.slotAt[index] + LineSlot.Breaks];
  }
}
