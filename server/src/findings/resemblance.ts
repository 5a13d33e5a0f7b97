// Tells how a row of another width could have come from a row of a table, by the kinds of its fields.
import { FieldClass, MASKED_COLUMNS } from '../../kernel/shared/tables';
import { isMissing, isNumber, isWord, type Field } from '../tables/fields';
import type { Kind } from '../tables/kind';

/** Fields that a row may have besides a list, the list's count among them. */
const MOST_BESIDE_A_LIST = 6;

export type Resemblance =
  /** It is the start of a row. */
  | { how: 'cut' }
  /** It is a row with one field less or more. `column` is where, if the kinds of the fields leave one place. */
  | { how: 'lacks' | 'gains'; column: number | undefined }
  /** It is the start of a row, and then a whole one. */
  | { how: 'two rows' }
  /** It is the end of a row, with other fields before it or with none. */
  | { how: 'same end' };

/** `usual` are the fields of one of the table's rows. */
export function resemblanceOf(fields: readonly Field[], table: Kind, usual: readonly Field[]): Resemblance | undefined {
  const { width } = table;
  const fits = (field: Field, column: number): boolean => {
    const isMasked = column < MASKED_COLUMNS;
    const isText = isMasked
      ? ((table.textMask >>> column) & 1) === 1
      : column >= usual.length || !isNumber(usual[column]);
    if (isMissing(field)) return true;
    // A column of text may have held a whole number, but hardly a real one.
    if (isText) return field.kind !== FieldClass.Real || column >= usual.length || !isWord(usual[column]);
    const mayBeReal = !isMasked || ((table.everReal >>> column) & 1) === 1;
    return field.kind === FieldClass.Real ? mayBeReal : !isWord(field) && field.kind !== FieldClass.Date;
  };
  const shift = width - fields.length;
  let head = 0;
  while (head < Math.min(fields.length, width) && fits(fields[head], head)) head++;
  let tail = 0;
  while (tail < Math.min(fields.length, width) && fits(fields[fields.length - 1 - tail], width - 1 - tail)) tail++;

  const shorter = Math.min(fields.length, width);
  if (Math.abs(shift) === 1 && head + tail >= shorter) {
    const column = head + tail === shorter ? head : shift > 0 ? lackedWord(fields, table, usual) : undefined;
    return { how: shift > 0 ? 'lacks' : 'gains', column };
  }
  if (shift > 0)
    return head === fields.length ? { how: 'cut' } : tail === fields.length ? { how: 'same end' } : undefined;
  // Where the two meet, a field of each may have grown together.
  if (fields.length <= 2 * width && head + tail + 1 >= fields.length && tail >= width - 1) return { how: 'two rows' };
  return tail >= width - 1 && tail > 2 ? { how: 'same end' } : undefined;
}

/** The one column that never had a number, if the row has no word for it. */
function lackedWord(fields: readonly Field[], table: Kind, usual: readonly Field[]): number | undefined {
  const column = usual.findIndex(isWord);
  const isOnlyWord =
    usual.filter(isWord).length === 1 && column < MASKED_COLUMNS && !((table.everNumber >>> column) & 1);
  return isOnlyWord && !fields.some(isWord) ? column : undefined;
}

/** Lists may have any length: after a keyword, before a closing 0 or -1, or after a first field that counts them. */
export function isList(fields: readonly Field[], table: Kind, usual: readonly Field[]): boolean {
  const isWhole = (row: readonly Field[]): boolean => row.every(({ kind }) => kind !== FieldClass.Real);
  const isClosed = (row: readonly Field[]): boolean => /^(?:0|-1)$/.test(row[row.length - 1].text);
  const surplusOf = (row: readonly Field[]): number => row.length - Number(row[0].text);
  if (
    surplusOf(fields) === surplusOf(usual) &&
    surplusOf(fields) > 0 &&
    surplusOf(fields) <= MOST_BESIDE_A_LIST &&
    fields[0].text !== '0'
  )
    return true;
  if (!isWhole(fields) || table.everReal !== 0) return false;
  const hasKeyword = isWord(fields[0]) && !table.firstWordVaries && fields[0].text === usual[0].text;
  return (
    (hasKeyword && (fields.length > 3 || table.width > 4 || table.width < 4)) ||
    (isClosed(fields) &&
      isClosed(usual) &&
      !table.heading &&
      table.textMask === 0 &&
      table.usual.text.length < 200 &&
      table.frames.current.number === 1)
  );
}
