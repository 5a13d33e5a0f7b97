// What the viewer knows of a file's tables: at first those of its start, and later those of all that it had when read.
import { MemorySource, readBytes } from '../bytes/byte-source';
import type { TableMap } from '../tables/map/table-map';
import type { Tables } from '../tables/model';
import { readLayout, type LayoutOptions } from '../tables/read-layout';
import type { Text } from '../words/text';
import type { ViewedTable } from './model';

/** Read in a few milliseconds. It is a multiple of every encoding's unit. */
export const HEAD_BYTES = 256 * 1024;

export interface KnownTables {
  /** It may end before the text does. */
  readonly map: TableMap;
  /** Table N is at N - 1. */
  readonly tables: ViewedTable[];
}

export function toKnownTables({ map, tables }: { map: TableMap; tables: Tables }): KnownTables {
  return {
    map,
    tables: tables.tables.map(({ id, rows, width, label, firstLine, frames, delimiter, columns }) => ({
      ...{ id, rows, width, label, firstLine, frames },
      isDelimited: delimiter !== 'blanks',
      columns: columns.map(({ name, unit, kind }) => ({
        name,
        unit,
        isNumeric: kind === 'integer' || kind === 'real',
      })),
    })),
  };
}

/** The tables of a text's start, which stand in for all until it has been read. They have no frames. */
export async function guessTables(text: Text, options: LayoutOptions): Promise<KnownTables> {
  const source = new MemorySource(await readBytes(text.source(), 0, HEAD_BYTES));
  const head = { ...text, length: source.length, file: undefined, source: () => source };
  const layout = await readLayout(head, { ...options, withFigures: true, withMap: true, follow: () => undefined });
  const { map, tables } = toKnownTables({ map: layout.toMap(), tables: layout.toTables() });
  return { map, tables: tables.map((table) => ({ ...table, frames: null, isGuess: true })) };
}

/** The line at which a table starts, or one of its frames. Past the last frame it is the last. */
export function startLineOf({ map }: KnownTables, wanted: { table?: number; frame?: number }): number | undefined {
  const table = map.tables.find(
    ({ id, frames }) => id === (wanted.table ?? id) && (wanted.frame === undefined || frames !== null),
  );
  if (!table || wanted.frame === undefined) return table?.topLine;
  return map.frame(table, Math.max(1, Math.min(wanted.frame, table.frames ?? 1)))?.line;
}
