// The kernel's field iterator for single lines, for the few that the host has to look at.
import { isAscii } from 'node:buffer';
import { Disguise } from '../../kernel/shared/characters';
import { FieldClass, LineFlag, LineSlot, LONGEST_PIECE } from '../../kernel/shared/tables';
import { UTF8 } from '../bytes/encoding';
import { borrowKernel, type Kernel } from '../words/kernel';
import { decodeText, encodeText } from '../words/strings';
import { applyDialect, type Dialect } from './dialect';

export interface Field {
  /** Without its padding, quotes or brackets. A doubled quote is still doubled. */
  readonly text: string;
  readonly kind: FieldClass;
  /** Where it starts in the text that was split. */
  readonly index: number;
}

export interface SplitLine {
  readonly text: string;
  readonly fields: Field[];
  readonly isComment: boolean;
  readonly hasUnclosedQuote: boolean;
}

/** Finite or not. */
export function isNumber({ kind }: Field): boolean {
  return kind <= FieldClass.Infinite;
}

export function isWord({ kind }: Field): boolean {
  return kind === FieldClass.Text;
}

export function isMissing({ kind }: Field): boolean {
  return kind === FieldClass.Missing || kind === FieldClass.Placeholder;
}

/** The nearest double to a field that is a finite number. */
export function numberValue(text: string): number {
  return Number(text.replace(',', '.').replace(/d|(?<=[\d.])(?=[-+])/i, 'e'));
}

export function fieldsOf(line: string, dialect: Dialect): Field[] {
  return splitLines(line, dialect).at(0)?.fields ?? [];
}

/** Splits as much of a text as one chunk holds. */
export function splitLines(text: string, dialect: Dialect): SplitLine[] {
  const { kernel, giveBack } = borrowKernel('small');
  try {
    const piece = text.slice(0, LONGEST_PIECE);
    const bytes = piece.isWellFormed() ? Buffer.from(piece) : encodeText(piece);
    const { exports } = kernel;
    kernel.configure(UTF8, dialect.separators);
    applyDialect(kernel, dialect);
    kernel.memory.set(bytes, exports.RAW.value);
    exports.setText(exports.RAW.value, bytes.length, bytes.length, isAscii(bytes), false);
    if (dialect.delimiter === '') exports.tokenize();
    exports.startLines();
    const count = exports.splitLines(bytes.length, true, false);
    exports.classifyFields(false);
    return readLines(kernel, count, piece, bytes);
  } finally {
    giveBack();
  }
}

function readLines(kernel: Kernel, count: number, text: string, bytes: Buffer): SplitLine[] {
  const { exports, memory } = kernel;
  const slots = kernel.numbers(exports.LINES, count * LineSlot.Size);
  // Positions are asked for in rising order, so each byte is decoded once.
  let [position, index] = [0, 0];
  const indexOf = (wanted: number): number => {
    if (bytes.length === text.length) return wanted;
    index += decodeText(bytes, position, wanted).length;
    position = wanted;
    return index;
  };
  const lines: SplitLine[] = [];
  for (let at = 0; at < slots.length; at += LineSlot.Size) {
    const start = indexOf(slots[at + LineSlot.Start]);
    const fields: Field[] = [];
    for (let field = slots[at + LineSlot.FirstField]; fields.length < slots[at + LineSlot.Width]; field++) {
      const from = indexOf(memory.readUInt32LE(exports.FIELDS.value + 8 * field));
      const to = indexOf(memory.readUInt32LE(exports.FIELDS.value + 8 * field + 4));
      fields.push({ text: text.slice(from, to), kind: memory[exports.CLASSES.value + field], index: from });
    }
    const flags = slots[at + LineSlot.Flags];
    lines.push({
      text: text.slice(start, indexOf(slots[at + LineSlot.End])),
      fields,
      isComment: (flags & LineFlag.Comment) !== 0,
      hasUnclosedQuote: (flags & LineFlag.UnclosedQuote) !== 0,
    });
  }
  return lines;
}

/** The characters of a text that pass for something else, by their index. */
export function disguisesIn(text: string): Map<number, Disguise> {
  const { kernel, giveBack } = borrowKernel('small');
  const disguises = new Map<number, Disguise>();
  for (const { 0: character, index } of text.matchAll(/[^ -~]/g)) {
    const disguise: Disguise = kernel.exports.disguiseOf(character.charCodeAt(0));
    if (disguise !== Disguise.None) disguises.set(index, disguise);
  }
  giveBack();
  return disguises;
}
