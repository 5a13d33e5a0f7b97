import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { analyze } from '../../server/src/analysis/statistics';
import { Survey } from '../../server/src/analysis/survey';
import { checkTables } from '../../server/src/findings/check';
import { buildReport, readVocabulary, sourcesOf } from '../../server/src/report/build';
import { measureShape } from '../../server/src/report/shape';
import { readSketches } from '../../server/src/report/sketches';
import { Convoy } from '../../server/src/scan/convoy';
import { LineIndex } from '../../server/src/viewer/lines';
import { holds, samples } from '../support/arbitrary';
import { bytesReadBy, scratchFolder } from '../support/files';

const { withText } = scratchFolder();
const ROWS = Array.from({ length: 400_000 }, (_, index) => `${index} ${index % 97}.5 C\n`).join('');

async function oneByOne(text) {
  const statistics = await analyze(text);
  const checked = await checkTables(text);
  const { tables, verdict } = checked;
  const sketches = await readSketches(text, checked, {});
  const findings = { findings: verdict.findings, totals: verdict.totals };
  const shape = await measureShape(text, statistics);
  return { statistics, shape, tables, findings, sketches, vocabulary: await readVocabulary(text, {}) };
}

it('gives the same report as one pass after another, for files and archives', () =>
  holds(
    { sample: samples, blockSize: fc.integer({ min: 8, max: 300 }), jobs: fc.constantFrom(1, 2), packs: fc.boolean() },
    40,
    ({ sample, packs, ...options }) =>
      withText({ ...sample, bytes: packs ? gzipSync(sample.bytes) : sample.bytes }, async (text) => {
        expect(await buildReport(sourcesOf(text), options)).toEqual(await oneByOne(text));
      }),
  ));

it('follows a line of an archive that reaches far past its block', () =>
  withText({ bytes: gzipSync(`1 2\n${'long '.repeat(700_000)}\n${'3 4\n'.repeat(300_000)}`) }, async (text) =>
    expect(await buildReport(sourcesOf(text))).toEqual(await oneByOne(text)),
  ));

it.each([
  ['a file', 1, Buffer.from(ROWS)],
  ['an archive', 2, gzipSync(ROWS, { level: 0 })],
])('reads %s %i times for a report', (_, times, bytes) =>
  withText({ bytes }, async (text) => {
    const read = await bytesReadBy(() => buildReport(sourcesOf(text), { jobs: 1 }));
    // An archive's start is unpacked once more, for the guess of its dialect.
    expect(read / bytes.length).toBeGreaterThan(times - 0.5);
    expect(read / bytes.length).toBeLessThan(times + 0.3);
  }),
);

it('lets the others go on when one is cancelled, and builds the line index in passing', () =>
  withText({ bytes: ROWS }, async (text) => {
    const [convoy, survey, stop] = [new Convoy(), new Survey(), new AbortController()];
    const onProgress = () => stop.abort();
    const checking = convoy.add((seat) => checkTables(text, {}, { seat, signal: stop.signal, onProgress }));
    const counting = convoy.add((seat) => survey.extend(text, { seat }));
    await expect(checking).rejects.toMatchObject({ kind: 'cancelled' });
    expect((await counting).words).toBe(1_200_000);
    expect(await new LineIndex(survey.checkpoints).startOf(text, 399_001)).toBe(ROWS.indexOf('399000 '));
  }));
