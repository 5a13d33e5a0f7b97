import fc from 'fast-check';
import { expect, it } from 'vitest';
import { lineOf } from '../../client/webview/viewer/page';
import { readTableMap } from '../../server/src/tables/read-layout';
import { FilteredLines } from '../../server/src/viewer/filtered-lines';
import { readFilteredPage } from '../../server/src/viewer/filtered-page';
import { Finder } from '../../server/src/viewer/finder';
import { LineIndex } from '../../server/src/viewer/lines';
import { RowPicker } from '../../server/src/viewer/row-picker';
import { holds } from '../support/arbitrary';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();
const note = fc.constantFrom('calm', 'calm', 'été calm', '"calm,\nthen wind"');
const records = fc.array(fc.tuple(fc.nat(9), note), { minLength: 30, maxLength: 400 });
const encoding = fc.constantFrom('utf-8', 'utf-16le');

it('shows the rows that meet a condition under their own line numbers, and finds only in them', () =>
  holds({ records, encoding, limit: fc.nat(9), blockSize: fc.integer({ min: 50, max: 9000 }) }, 30, (sample) => {
    const { records, encoding, limit, blockSize } = sample;
    const rows = records.map(([level, note], id) => `${id},${level}.5,${note}`);
    const bytes = Buffer.from(`id,level,note\n${rows.join('\n')}\n`, encoding);
    let line = 1;
    const expected = rows.flatMap((row, id) => {
      const numbered = row.split('\n').map((text) => [++line, text]);
      return records[id][0] >= limit ? numbered : [];
    });
    return scratch.withText({ bytes, encoding }, async (text) => {
      const picker = new RowPicker(await readTableMap(text), { table: 1, condition: `level > ${limit}` }, []);
      const lines = new FilteredLines([]);
      await lines.extend(text, { blockSize }, picker);
      const range = { offset: 0, before: 0, after: 900 };
      const page = await readFilteredPage({ text, lines, context: 0, options: {} }, range, new LineIndex([]));
      expect(page.rows.map((row, index) => [lineOf(page, index), row.text])).toEqual(expected);
      expect(page.filtered).toMatchObject({ picked: expected.length, searched: text.length });
      const totals = await new Finder({ pattern: { text: 'calm' } }).totals(
        text,
        { start: 0, end: 0 },
        { rows: picker },
      );
      expect(totals.total).toBe(records.filter(([level]) => level >= limit).length);
    });
  }));
