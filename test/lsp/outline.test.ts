import { afterAll, beforeAll, expect, it } from 'vitest';
import { startServer } from '../support/server';
import { dump } from '../support/trajectory';

let server;
let documents = 0;
const NESTING = { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } };
beforeAll(async () => void (server = await startServer({ capabilities: NESTING })));
afterAll(() => server.stop());

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
/** Lines from 1: the first, the one that sticks, and the last. */
const brief = ({ name, detail, range, selectionRange }) =>
  `${name} [${range.start.line + 1} ${selectionRange.start.line + 1} ${range.end.line + 1}] ${detail}`.trim();

async function outlineOf(text, client = server) {
  const textDocument = { uri: `untitled:Untitled-${documents++}` };
  await client.open(textDocument.uri, text);
  const symbols = await client.request('textDocument/documentSymbol', { textDocument });
  const folds = await client.request('textDocument/foldingRange', { textDocument });
  return { textDocument, symbols, folds: folds && folds.map(({ startLine, endLine }) => [startLine + 1, endLine + 1]) };
}

it('lists a table with its frames, each named by the line that tells it from the others', async () => {
  const { symbols, folds } = await outlineOf(dump(3, 20));
  expect(symbols.map(brief)).toEqual(['Table 1 [1 9 87] 60 rows of 4 fields: id, element, vx, vy']);
  expect(symbols[0].children.map(brief)).toEqual([
    'Frame 1 [1 2 29] ITEM: TIMESTEP 100',
    'Frame 2 [30 31 58] ITEM: TIMESTEP 200',
    'Frame 3 [59 60 87] ITEM: TIMESTEP 300',
  ]);
  expect(symbols[0].children[0].children.map(brief)).toEqual(['Table 2 [6 6 6] 9 rows of 2 fields']);
  expect(folds).toEqual([
    [2, 29],
    [31, 58],
    [60, 87],
  ]);
});

it("never keeps one frame's time in sight over the others", async () => {
  const rows = times(4, (row) => `C ${row}.5 1.5 2.5\n`);
  const xyz = await outlineOf(times(3, (frame) => `4\nt = ${frame}.5\n${rows}`));
  expect(xyz.symbols.map(brief)).toEqual(['Table 1 [1 1 18] 12 rows of 4 fields']);
  expect(brief(xyz.symbols[0].children[1])).toBe('Frame 2 [7 8 12] t = 1.5');
  const commented = await outlineOf(times(3, (frame) => `# time ${frame}\n${rows}`));
  expect(commented.symbols.map(brief)).toEqual([
    'Frame 1 [1 1 5] # time 0',
    'Frame 2 [6 6 10] # time 1',
    'Frame 3 [11 11 15] # time 2',
  ]);
});

it('lists the tables of a file in its order, from their headings on, and follows an edit', async () => {
  const first = `a note on the run\ntime,level\n${times(9, (row) => `${row},${row}.5\n`)}`;
  const { textDocument, symbols, folds } = await outlineOf(`${first}\nx,y,z\n${times(12, (row) => `${row}.5,1,2\n`)}`);
  expect(symbols.map(brief)).toEqual([
    'Table 2 [2 2 11] 9 rows of 2 fields: time, level',
    'Table 1 [13 13 25] 12 rows of 3 fields: x, y, z',
  ]);
  expect(folds).toEqual([
    [2, 11],
    [13, 25],
  ]);
  await server.edit(textDocument.uri, 2, [3, 0], '7,7.5\n');
  const edited = await server.request('textDocument/documentSymbol', { textDocument });
  expect(brief(edited[1])).toBe('Table 1 [14 14 26] 12 rows of 3 fields: x, y, z');
});

it('starts a table with no heading at its title', async () => {
  const rows = (width) => times(9, (row) => `${`${row}.5 `.repeat(width)}\n`);
  const { symbols } = await outlineOf(`Atoms\n\n${rows(4)}\nVelocities\n\n${rows(3)}`);
  expect(symbols.map(brief)).toEqual(['Table 1 [1 1 11] 9 rows of 4 fields', 'Table 2 [13 13 23] 9 rows of 3 fields']);
});

it('marks only the start of tables that take turns row by row', async () => {
  const { symbols, folds } = await outlineOf(times(600, (row) => `v ${row}.5 1.5 2.5\nvt 0.${row} 0.5\n`));
  expect(symbols.map(brief)).toEqual([
    'Table 1 (v) [1 1 1] 600 rows of 4 fields',
    'Table 2 (vt) [2 2 2] 600 rows of 3 fields',
  ]);
  expect(folds).toEqual([]);
});

it('takes very many frames in groups', async () => {
  const { symbols, folds } = await outlineOf(
    times(4005, (frame) => `3\nstep ${frame}\n${'C 0.5 1.5 2.5\n'.repeat(3)}`),
  );
  const groups = symbols[0].children.map(brief);
  expect([groups.length, folds.length]).toEqual([401, 401]);
  expect([groups[1], groups[400]]).toEqual([
    'Frames 11–20 [51 51 100] from step 10',
    'Frames 4,001–4,005 [20001 20001 20025] from step 4000',
  ]);
});

it('leaves prose to the editor, which folds it by indentation', async () => {
  expect(await outlineOf('A list of things:\n  the first\n  the second\n')).toMatchObject({
    symbols: null,
    folds: null,
  });
});

it('gives a flat list to a client that cannot nest, in its own lines', async () => {
  const vim = await startServer({ capabilities: {}, clientInfo: { name: 'Neovim' } });
  const { symbols } = await outlineOf(`# 50%\r# 100%\n${dump(2, 20)}`, vim);
  await vim.stop();
  const frame = symbols.find(({ name }) => name === 'Frame 2');
  expect(frame).toMatchObject({
    containerName: 'Table 1',
    location: { range: { start: { line: 30 }, end: { line: 58 } } },
  });
});
