// Counts each different text of one column, where there are not too many of them.
import { FieldClass } from '../../kernel/shared/tables';
import { explain, WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import type { ScanOptions } from '../scan/scan';
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import type { Text } from '../words/text';
import { isQuoted, textOf } from './field-lines';
import type { PickedRows } from './picked-rows';
import { rowPass, scanRows, type RowTaker } from './row-pass';

/** Bytes of all the different texts together. */
const MOST_BYTES = 64 * LIMITS.hoverValues;

export interface ValueCount {
  readonly text: string;
  readonly isMissing: boolean;
  count: number;
}

/** By their texts, commonest first. Null if there are too many, which a column of ids shows in its first rows. */
export async function countValues(
  text: Text,
  map: TableMap,
  table: MappedTable,
  column: number,
  options: ScanOptions,
): Promise<Map<string, ValueCount> | null> {
  const values = new Map<string, ValueCount>();
  let length = 0;
  const consume = (part: ValueCount[]): void => {
    for (const value of part) {
      const known = values.get(value.text);
      if (known) known.count += value.count;
      else checkRoom(values.set(value.text, value).size, (length += Buffer.byteLength(value.text)));
    }
  };
  try {
    await scanRows(text, map, table, { pass: countValuesPass, params: column, consume }, options);
  } catch (error) {
    if (explain(error).kind === 'limit') return null;
    throw error;
  }
  return new Map([...values].sort(([a, one], [b, other]) => other.count - one.count || (a < b ? -1 : 1)));
}

function checkRoom(values: number, bytes: number): void {
  if (values > LIMITS.hoverValues || bytes > MOST_BYTES) throw new WordspaceError('limit', 'too many different values');
}

export const countValuesPass = rowPass<number, ValueCount[]>('count-values', (column) => new ValueCounter(column));

interface Entry {
  readonly bytes: Uint8Array;
  readonly value: ValueCount;
  /** Another one with the same hash. */
  readonly next: Entry | undefined;
}

/** It makes a string only for a text that it has not seen in this block. */
class ValueCounter implements RowTaker<ValueCount[]> {
  readonly columns: readonly number[];
  readonly #byHash = new Map<number, Entry>();
  #values: ValueCount[] = [];
  #bytes = 0;

  constructor(private readonly column: number) {
    this.columns = [column];
  }

  add({ count, firstField, lines }: PickedRows): void {
    const { text, fields, classes } = lines;
    for (let index = 0; index < count; index++) {
      const field = firstField[index] + this.column;
      const start = fields[2 * field];
      const end = fields[2 * field + 1];
      // The last bit tells quoted cells apart, since the same bytes may say something else in them.
      const hash = (hashOf(text, start, end) << 1) | Number(isQuoted(lines, field));
      let entry = this.#byHash.get(hash);
      while (entry && !isSame(entry.bytes, text, start, end)) entry = entry.next;
      if (!entry) {
        const value = {
          text: textOf(lines, field),
          isMissing: classes[field] === Number(FieldClass.Missing),
          count: 0,
        };
        // Each text may come both with and without quotes.
        checkRoom(this.#values.push(value) / 2, (this.#bytes += end - start) / 2);
        entry = { bytes: new Uint8Array(text.subarray(start, end)), value, next: this.#byHash.get(hash) };
        this.#byHash.set(hash, entry);
      }
      entry.value.count++;
    }
  }

  take(): ValueCount[] {
    const values = this.#values;
    this.#byHash.clear();
    [this.#values, this.#bytes] = [[], 0];
    return values;
  }
}

function hashOf(text: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text[at], 0x01000193);
  return hash >>> 3;
}

function isSame(bytes: Uint8Array, text: Uint8Array, start: number, end: number): boolean {
  if (bytes.length !== end - start) return false;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== text[start + at]) return false;
  return true;
}
