import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Survey } from '../../server/src/analysis/survey';
import { LIMITS } from '../../server/src/limits';
import { LineIndex } from '../../server/src/viewer/lines';
import { readExcerpt } from '../../server/src/viewer/excerpt';
import { readRows } from '../../server/src/viewer/rows';
import { Unpacked } from '../../server/src/viewer/unpacked';
import { openText } from '../../server/src/words/text';
import { offsetAt, wordAt } from '../../client/webview/viewer/row-text';
import { holds, samples, sizes } from '../support/arbitrary';
import { scratchFolder } from '../support/files';
import { linesOf, tokenize, wordsOf } from '../support/reference';

const scratch = scratchFolder();
const folds = fc.constantFrom(16, 17, 64, 256, LIMITS.viewerFold);
const allRows = (text, fold = undefined) => readRows(text, { offset: 0, before: 0, after: 1e6 }, { fold });
const ENDINGS = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

it('rows are the lines, folded where they are long, with each token at its offset', () =>
  holds({ sample: samples, fold: folds }, 400, ({ sample, fold }) =>
    scratch.withText(sample, async (text) => {
      const { bom, tokens } = tokenize(sample.bytes, sample);
      const rows = await allRows(text, fold);
      expect([bom, ...rows.map((row) => row.end)]).toEqual([...rows.map((row) => row.offset), sample.bytes.length]);

      const lines = [];
      for (const row of rows) (row.continues ? lines.at(-1) : lines[lines.push([]) - 1]).push(row);
      const expected = linesOf(tokens);
      expect(lines.length).toBe(expected.length);
      lines.forEach((parts, index) => {
        const { tokens: inLine, ending } = expected[index];
        expect(parts.map((row) => row.text).join('')).toBe(inLine.map((token) => token.text).join(''));
        expect(parts.map((row) => row.ending)).toEqual([...parts.slice(1).map(() => undefined), ENDINGS[ending?.text]]);
        if (inLine.reduce((bytes, token) => bytes + token.byteLength, 0) <= fold) expect(parts).toHaveLength(1);
        const offsets = parts.flatMap((row) => Array.from({ length: row.text.length }, (_, at) => offsetAt(row, at)));
        let unit = 0;
        for (const token of inLine) {
          expect(offsets[unit]).toBe(token.offset);
          unit += token.text.length;
        }
      });
      for (const row of rows) expect(row.end - row.offset).toBeLessThanOrEqual(2.1 * fold + 12);
      for (const row of rows) if (!row.ending || row.continues) expect(row.text).not.toBe('');
    }),
  ));

it('rows are the same from wherever they are read', () =>
  holds({ sample: samples, fold: folds, place: fc.nat(), before: fc.nat(6), after: fc.nat(6) }, 150, (given) =>
    scratch.withText({ ...given.sample, bytes: Buffer.concat(Array(150).fill(given.sample.bytes)) }, async (text) => {
      const { fold, before, after } = given;
      const rows = await allRows(text, fold);
      const offset = given.place % (text.length + 3);
      const held = Math.max(
        0,
        rows.findLastIndex((row) => row.offset <= offset),
      );
      expect(await readRows(text, { offset, before, after }, { fold })).toEqual(
        rows.slice(Math.max(0, held - before), held + after + 1),
      );
    }),
  ));

it('folds a long line before a word, and gives all the long rows that are asked for', () =>
  scratch.withText({ bytes: Buffer.from('several words '.repeat(100_000)) }, async (text) => {
    const rows = await readRows(text, { offset: 700_000, before: 100, after: 100 });
    expect(rows).toHaveLength(201);
    for (const row of rows) expect(row.text).toMatch(/^(several|words) .* $/);
  }));

it('finds the number of each line and the start of each number, with all, some or none of the index', () =>
  holds({ sample: samples, blockSize: sizes, kept: fc.nat(), places: fc.array(fc.nat()) }, 200, (given) =>
    scratch.withText(given.sample, async (text) => {
      const survey = new Survey(given.blockSize);
      await survey.extend(text);
      const index = new LineIndex(survey.checkpoints.slice(0, given.kept % (2 * survey.checkpoints.length)));
      const { tokens } = tokenize(given.sample.bytes, given.sample);
      for (const { offset, line } of tokens.length > 0
        ? given.places.map((place) => tokens[place % tokens.length])
        : []) {
        expect(await index.lineAt(text, offset)).toBe(line);
        expect(await index.startOf(text, line)).toBe(tokens.find((token) => token.line === line).offset);
      }
      expect(await index.startOf(text, 1e9)).toBe(text.length);
    }),
  ));

it('counts a CRLF once where a step of the way to a line splits it', () =>
  scratch.withText({ bytes: Buffer.from(`x${'\r\n'.repeat(200_000)}`) }, async (text) => {
    for (const line of [65_535, 65_536, 65_537, 65_538, 131_073, 131_074])
      expect(await new LineIndex([]).startOf(text, line)).toBe(2 * line - 1);
  }));

it('rows have the words of the reference, which the webview joins across folds', () =>
  holds({ sample: samples, fold: folds, times: fc.constantFrom(1, 1, 1, 200) }, 200, ({ sample, fold, times }) => {
    // Many times over, it has words that straddle the windows in which it is read.
    const bytes = Buffer.concat(Array(sample.bytes.length < 300 ? times : 1).fill(sample.bytes));
    return scratch.withText({ ...sample, bytes }, async (text) => {
      const rows = await allRows(text, fold);
      const words = wordsOf(bytes, sample).map(({ offset, byteLength, text }) => ({
        start: offset,
        end: offset + byteLength,
        text,
      }));
      expect(words.map(({ start }) => wordAt(rows, start))).toEqual(words);
      const sum = (lengths) => lengths.reduce((total, length) => total + length, 0);
      expect(sum(rows.flatMap((row) => row.words.map((edge, at) => (at % 2 ? edge : -edge))))).toBe(
        sum(words.map(({ start, end }) => end - start)),
      );
    });
  }));

it('gives the text between two tokens, with U+FFFD for what is invalid', () =>
  holds({ sample: samples, ends: fc.tuple(fc.nat(), fc.nat()) }, 200, ({ sample, ends }) =>
    scratch.withText(sample, async (text) => {
      const { tokens } = tokenize(sample.bytes, sample);
      const [from, to] = ends.map((end) => end % (tokens.length + 1)).sort((one, other) => one - other);
      const expected = tokens.slice(from, to).map((token) => token.text.toWellFormed());
      const [start, end] = [from, to].map((index) => tokens[index]?.offset ?? text.length);
      expect(await readExcerpt(text, { start, end })).toBe(expected.join(''));
    }),
  ));

it('stops unpacking at the limit or on a cancel, and keeps no temporary file', async () => {
  const archive = await openText(scratch.write(gzipSync(Buffer.alloc(9 << 20, 'word '))));
  // The system gives out the lowest descriptor that is free.
  const freeDescriptor = () => {
    const descriptor = fs.openSync(archive.name, 'r');
    fs.closeSync(descriptor);
    return descriptor;
  };
  const free = freeDescriptor();
  await expect(new Unpacked(archive).fill(archive, {}, 8 << 20)).rejects.toThrow('it unpacks to over 8 MiB');
  const controller = new AbortController();
  const onProgress = (_, bytes) => bytes > 6 << 20 && controller.abort();
  await expect(new Unpacked(archive).fill(archive, { signal: controller.signal, onProgress })).rejects.toThrow(
    'cancelled',
  );
  expect(freeDescriptor()).toBe(free);

  const unpacked = new Unpacked(archive);
  await unpacked.fill(archive);
  await unpacked.withText(unpacked.length, async (text) => {
    unpacked.discard();
    expect(await readExcerpt(text, { start: 9_000_000, end: 9_000_009 })).toBe('word word');
    expect(freeDescriptor()).not.toBe(free);
  });
  expect(freeDescriptor()).toBe(free);
  await archive.close();
});
