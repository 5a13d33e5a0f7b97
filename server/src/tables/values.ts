// Has the kernel turn the fields of its chunk into the nearest doubles, and settles the few that it cannot decide.
import { FieldClass, LineSlot } from '../../kernel/shared/tables';
import type { Kernel } from '../words/kernel';
import { numberValue } from './fields';
import type { LineChunks } from './line-chunks';

const prepared = new WeakSet<Kernel>();

/**
 * Leaves a class in CLASSES and a double in VALUES for each field of the lines, or only for those in `columns`.
 * What is no number is NaN. Single columns do not heed the dialect's `missing`, and need lines that are whole.
 */
export function convertFields(lines: LineChunks, columns?: readonly number[]): void {
  const { kernel } = lines.chunk;
  if (!prepared.has(kernel)) writePowersOfTen(kernel);
  if (!columns && kernel.exports.convertFields() > 0) settle(lines, 0, Infinity);
  for (const column of columns ?? []) if (kernel.exports.convertColumn(column) > 0) settle(lines, column, column + 1);
}

function settle({ chunk, slots }: LineChunks, fromColumn: number, toColumn: number): void {
  const { memory, exports } = chunk.kernel;
  const { text } = chunk;
  const [classes, fields] = [exports.CLASSES.value, exports.FIELDS.value];
  const values = new Float64Array(memory.buffer, exports.VALUES.value);
  for (let at = 0; at < slots.length; at += LineSlot.Size) {
    const first = slots[at + LineSlot.FirstField];
    const end = first + Math.min(toColumn, slots[at + LineSlot.Width]);
    for (let field = first + fromColumn; field < end; field++) {
      if (!Number.isNaN(values[field]) || memory[classes + field] > Number(FieldClass.BareExponent)) continue;
      const [from, to] = [memory.readUInt32LE(fields + 8 * field), memory.readUInt32LE(fields + 8 * field + 4)];
      values[field] = numberValue(text.toString('latin1', from, to));
    }
  }
}

function writePowersOfTen(kernel: Kernel): void {
  const { TEN_BITS, WIDEST_POWER } = kernel.exports;
  const widest = WIDEST_POWER.value;
  const bits = new BigUint64Array(kernel.memory.buffer, TEN_BITS.value, 2 * widest + 1);
  for (let power = 0, ten = 1n; power <= widest; power++, ten *= 10n) {
    const length = BigInt(Math.floor(power * Math.log2(10)) + 1);
    bits[widest - power] = (1n << (63n + length)) / ten;
    bits[widest + power] = (ten << 64n) >> length;
  }
  prepared.add(kernel);
}
