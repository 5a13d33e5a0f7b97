// The report's small traces and histograms.
import { expect, it } from 'vitest';
import { checkTables } from '../../server/src/findings/check';
import { buildReport, sourcesOf } from '../../server/src/report/build';
import { renderLive } from '../../server/src/report/report-page';
import { readSketches, Sketcher } from '../../server/src/report/sketches';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();
const lines = (count, make) => Array.from({ length: count }, (_, index) => `${make(index + 1)}\n`).join('');

it('sketches each numeric column of each table, with its spike and its gap, in the reading of the tables', async () => {
  const vertex = (row) => `v ${row === 7777 ? 50 : row % 3}.5 ${row === 12 ? 'nan' : '0.5'} 1.5`;
  const bytes = lines(20_000, vertex) + lines(30, (row) => `f ${row} 1 2`);
  await scratch.withText({ bytes }, async (text) => {
    const sketcher = new Sketcher();
    const checked = await checkTables(text, {}, { tap: sketcher.tap, blockSize: 5000 });
    const sketches = sketcher.sketchesOf(checked);
    expect(sketches.map(({ table, column }) => `${table}:${column}`).join(' ')).toBe('1:1 1:2 1:3 2:1 2:2 2:3');
    expect(sketches[0].trace.pieces.flat().filter(([, y]) => y > 3)).toEqual([[7777, 50.5, 7777]]);
    expect(sketches[0].counts.filter(Boolean).at(-1)).toBe(1);
    expect([sketches[1].trace.gaps, sketches[1].counts]).toEqual([[{ x: [12, 12], firstRow: 12, rows: 1 }], [19_999]]);
    expect(await readSketches(text, checked, {})).toEqual(sketches);
    expect(new Sketcher().sketchesOf(checked)).toBeUndefined();
  });
});

it('puts them before the charts of words and blanks, and has none for prose', async () => {
  const sectionsOf = (bytes) =>
    scratch.withText({ bytes }, async (text) => {
      const page = renderLive(await buildReport(sourcesOf(text)), '');
      return [...page.matchAll(/<section[^>]* id="([\w-]+)"/g)].map(([, id]) => id).slice(0, 4);
    });
  expect(await sectionsOf('t x\n1 2.5\n2 3.5\n3 1.5\n')).toEqual(['columns', 'sketches', 'strip', 'bytes']);
  expect(await sectionsOf('Some words.\n')).toEqual(['strip', 'bytes', 'words-per-line', 'word-lengths']);
});
