import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Alignment } from '../../../client/webview/viewer/alignment';
import { placeNames } from '../../../client/webview/viewer/name-places';
import { holds } from '../../support/arbitrary';

/** A page of one table. A name that starts with a small letter is that of a numeric column. */
function pageOf(names, lines, delimiter = ' ') {
  const columns = names.map((name) => ({ name, isNumeric: /^[a-z]/.test(name) }));
  const rows = lines.map((text) => {
    const fields = [...text.matchAll(delimiter === ' ' ? /\S+/g : /(?<=^|,)[^,]*/g)];
    const edges = fields.flatMap(({ index, 0: field }) => [
      index,
      /^-?\d/.test(field) ? index + field.search(/\.|$/) : -1,
      index + field.length,
    ]);
    return { text, cells: { table: 1, edges } };
  });
  return { file: { epoch: 'a' }, rows, tables: [{ id: 1, isDelimited: delimiter !== ' ', columns }] };
}

function drawn(page, alignment = new Alignment()) {
  alignment.measure(page);
  return page.rows.map((row) =>
    alignment.layoutOf(row).pieces.reduce((line, { column, shown }) => line.padEnd(column) + shown, ''),
  );
}

it('lines numbers up at their points and text at the left, with room for the names', () => {
  expect(drawn(pageOf(['Kind', 'x', 'count'], ['O 1.5 7', 'Na -12.25 NA', 'H 3 1000']))).toEqual([
    'O       1.5       7',
    'Na    -12.25     NA',
    'H       3      1000',
  ]);
  expect(drawn(pageOf(['a', 'Text', 'b'], ['1,,2', '100,word,30'], ','))).toEqual([
    '  1,  ,       2',
    '100,  word,  30',
  ]);
});

it('leaves rows as they are if they are in line already', () => {
  const lines = ['O     1.50   -2.00', 'Na  -11.25  100.75'];
  expect(drawn(pageOf(['K', 'x', 'y'], lines))).toEqual(lines);
});

it('keeps a column where it is for the next page, unless it is far too wide', () => {
  const alignment = new Alignment();
  const after = (line) => drawn(pageOf(['K', 'x'], [line]), alignment)[0];
  expect(['abcd 1.25', 'a 2', `${'a'.repeat(40)} 1`, 'a 2'].map(after).slice(1)).toEqual([
    'a     2',
    `${'a'.repeat(40)}  1`,
    'a  2',
  ]);
});

it('keeps every cell within its column, and finds each character again by its place', () => {
  const cell = fc.tuple(
    fc.constantFrom(' ', '   ', '\t'),
    fc.constantFrom('1', '-22.5', '0.12345', 'NA', '日本語', 'é'),
  );
  const lines = fc.array(fc.array(cell, { minLength: 3, maxLength: 3 }), { minLength: 1, maxLength: 6 });
  return holds({ lines }, 100, async ({ lines }) => {
    const page = pageOf(
      ['x', 'Text', 'longer'],
      lines.map((cells) => cells.flat().join('')),
    );
    const alignment = new Alignment();
    alignment.measure(page);
    for (const row of page.rows) {
      const layout = alignment.layoutOf(row);
      alignment.columnsOf(1).forEach(({ start, end }, column) => {
        expect(layout.columnOf(row.cells.edges[3 * column])).toBeGreaterThanOrEqual(start);
        expect(layout.columnAfter(row.cells.edges[3 * column + 2])).toBeLessThanOrEqual(end);
      });
      const indexes = [...row.text].map((_, index) => index);
      expect(indexes.map((index) => layout.indexAt(layout.columnOf(index) + 0.5))).toEqual(indexes);
    }
  });
});

it('lets a long name reach into the next column while that name has room, and otherwise cuts it short', () => {
  const placed = (...names) => placeNames(names.map(([start, end, width]) => ({ start, end, width, side: 0.5 })));
  expect(placed([0, 10, 30], [20, 80, 10])).toEqual([{ left: 0 }, { left: 45 }]);
  expect(placed([0, 10, 30], [20, 30, 30])).toEqual([{ left: 0, room: 15 }, { left: 20 }]);
  expect(placed([0, 10, 18], [20, 30, 30])).toEqual([{ left: 0 }, { left: 23 }]);
});
