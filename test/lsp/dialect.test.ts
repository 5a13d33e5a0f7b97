// Overruling the guess of a dialect, by a setting or for one file, in all that reads tables.
import fs from 'node:fs';
import { afterEach, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
let server;
afterEach(() => server.stop());

/** Colons are never guessed. Line 17 lacks a field. */
const rows = Array.from({ length: 30 }, (_, row) =>
  row === 15 ? 'pier 15:1,5' : `pier ${row}:${row},5:${row ? 7 : -9}`,
);
const TEXT = `place:level:wind\n${rows.join('\n')}\n`;
const CHOICE = { delimiter: ':', decimal: ',', missing: ['-9'] };

async function readingOf(uri) {
  const [csv, json] = [scratch.pathOf('out.csv'), scratch.pathOf('out.json')];
  await server.request('wordspace/export', { uri, target: uriOf(csv), options: { format: 'tsv' } });
  await server.request('wordspace/private/saveReport', { uri, target: uriOf(json), job: 'a' });
  await server.notify('wordspace/private/viewer/open', { uri });
  const { findings } = await server.request('wordspace/private/viewer/findings', { uri });
  const symbols = await server.request('textDocument/documentSymbol', { textDocument: { uri } });
  const [table] = JSON.parse(fs.readFileSync(json, 'utf8')).tables;
  return {
    exported: fs.readFileSync(csv, 'utf8').split('\n')[0],
    columns: table?.columns.map(({ name, kind, missing }) => `${name} ${kind} ${missing}`),
    findings: findings.map(({ code, line }) => `${line} ${code}`),
    outlineStart: symbols?.[0].location.range.start.line,
  };
}

const GUESSED = expect.objectContaining({ exported: 'place:level:wind', findings: [] });
const CHOSEN = {
  exported: 'place\tlevel\twind',
  columns: ['place text 0', 'level real 0', 'wind integer 1'],
  findings: ['17 ragged-row'],
  outlineStart: 0,
};

async function opened(text = TEXT) {
  const uri = uriOf(scratch.write(text));
  await server.open(uri, text);
  return uri;
}

it('follows a choice for one file alone, also after it was closed', async () => {
  server = await startServer();
  const [uri, other] = [await opened(), await opened()];
  expect(await readingOf(uri)).toEqual(GUESSED);
  await server.request('wordspace/private/chooseDialect', { uri, tables: CHOICE });
  await server.next('textDocument/publishDiagnostics', (sent) => sent.uri === uri && sent.diagnostics.length === 1);
  expect([await readingOf(uri), await readingOf(other)]).toEqual([CHOSEN, GUESSED]);

  await server.notify('wordspace/private/viewer/close', { uri });
  await server.close(uri);
  await server.open(uri, TEXT);
  const nonsense = server.request('wordspace/private/chooseDialect', { uri, tables: { delimiter: '::' } });
  await expect(nonsense).rejects.toThrow('is no delimiter');
  expect(await readingOf(uri)).toEqual(CHOSEN);
});

it('follows the settings, unless a file asks for the guess', async () => {
  server = await startServer({
    initializationOptions: { tables: { delimiter: 'auto', decimal: 'auto', missing: [] } },
  });
  const uri = await opened();
  expect(await readingOf(uri)).toEqual(GUESSED);
  await server.notify('workspace/didChangeConfiguration', { settings: { wordspace: { tables: CHOICE } } });
  expect(await readingOf(uri)).toEqual(CHOSEN);
  await server.request('wordspace/private/chooseDialect', { uri, tables: { delimiter: 'auto' } });
  expect(await readingOf(uri)).toEqual(GUESSED);
});

it('tells its guess even while that is overruled, and how each delimiter divides a row', async () => {
  server = await startServer({ initializationOptions: { tables: { delimiter: '|' } } });
  const uri = await opened(`# a note\nthe time;level\n${'1,5;2,5\n'.repeat(9)}`);
  const { guess, delimiters } = await server.request('wordspace/private/dialectChoices', { uri });
  expect(guess.delimiter).toBe(';');
  expect(delimiters.map(({ name, fields }) => [name, ...fields])).toEqual([
    ['blanks', 'the', 'time;level'],
    ['tab', 'the time;level'],
    [',', 'the time;level'],
    [';', 'the time', 'level'],
    ['|', 'the time;level'],
  ]);
});
