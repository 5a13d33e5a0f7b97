// The library's word reader, compared with the naive reference and tried at its limits.
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { WordReader } from '../../server/src/index';
import { LIMITS } from '../../server/src/limits';
import { holds, samples, sizes } from '../support/arbitrary';
import { scratchFolder } from '../support/files';
import { linesOf, tokenize } from '../support/reference';

const scratch = scratchFolder();
const textOf = (gap) => gap.parts.map(({ text, count }) => text.repeat(count)).join('');
const flat = (word) => word && { ...word, before: textOf(word.before) };

function expectedWords(sample) {
  const words = [];
  let before = '';
  for (const { kind, text, characters, offset, byteLength, line, column } of tokenize(sample.bytes, sample).tokens) {
    if (kind === 'word')
      words.push({ text, truncated: false, length: characters.length, offset, byteLength, line, column, before });
    before = kind === 'word' ? '' : before + text;
  }
  return { words, after: before };
}

const open = (sample, bufferSize, content = sample.bytes) =>
  WordReader.from(content, { ...sample, bufferSize, binary: true });

function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

it('gives the words and gaps of the reference, from bytes and from streams', () =>
  holds(
    { sample: samples, bufferSize: sizes, pieceSize: fc.option(sizes) },
    500,
    async ({ sample, bufferSize, pieceSize }) => {
      const reader = await open(
        sample,
        bufferSize,
        pieceSize ? Readable.from(inPieces(sample.bytes, pieceSize)) : sample.bytes,
      );
      const words = [];
      for await (const word of reader) words.push(flat(word));
      expect({ words, after: textOf(reader.after) }).toEqual(expectedWords(sample));
    },
  ));

it('reads the same words backwards', () =>
  holds({ sample: samples, bufferSize: sizes }, 300, async ({ sample, bufferSize }) => {
    const reader = await open(sample, bufferSize);
    await reader.seek(Infinity);
    const words = [];
    for (let word = await reader.previous(); word; word = await reader.previous()) words.unshift(flat(word));
    expect(words).toEqual(expectedWords(sample).words);
  }));

it('after a seek to any offset, gives the word there or the next', () =>
  holds(
    { sample: samples, bufferSize: sizes, places: fc.array(fc.nat(), { maxLength: 6 }) },
    300,
    async ({ sample, bufferSize, places }) => {
      const reader = await open(sample, bufferSize);
      const { words } = expectedWords(sample);
      for (const offset of places.map((place) => place % (sample.bytes.length + 1))) {
        await reader.seek(offset);
        const expected = words.find((word) => word.offset + word.byteLength > offset);
        const peeked = await reader.peek();
        expect(peeked && { ...peeked, before: '' }).toEqual(expected && { ...expected, before: '' });
        expect(await reader.next()).toBe(peeked);
      }
    },
  ));

it('reads lines either way', () =>
  holds({ sample: samples, bufferSize: sizes }, 300, async ({ sample, bufferSize }) => {
    const expected = linesOf(tokenize(sample.bytes, sample).tokens).map(({ tokens, ending }, index) => ({
      text: tokens.map(({ text }) => text).join(''),
      offset: (tokens[0] ?? ending).offset,
      line: index + 1,
      ending: ending?.text ?? '',
    }));
    const reader = await open(sample, bufferSize);
    const forwards = [];
    for (let line = await reader.nextLine(); line; line = await reader.nextLine()) forwards.push(line);
    const backwards = [];
    for (let line = await reader.previousLine(); line; line = await reader.previousLine()) backwards.unshift(line);
    expect(forwards).toMatchObject(expected);
    expect(backwards).toEqual(forwards);
  }));

it('keeps the kinds and the order of what it skips', async () => {
  const reader = await WordReader.from('a  \t\u00a0\r\n\r\n\n\r b');
  await reader.next();
  expect((await reader.next()).before).toEqual({
    blanks: 5,
    lineEndings: 4,
    truncated: false,
    parts: [
      { kind: 'space', text: ' ', count: 2 },
      { kind: 'tab', text: '\t', count: 1 },
      { kind: 'other', text: '\u00a0', count: 1 },
      { kind: 'crlf', text: '\r\n', count: 2 },
      { kind: 'lf', text: '\n', count: 1 },
      { kind: 'cr', text: '\r', count: 1 },
      { kind: 'space', text: ' ', count: 1 },
    ],
  });
});

it('seeks, counts lines and slices in a file of many pages', async () => {
  const reader = await WordReader.open(scratch.writeRepeated('alpha β\r\n', 500_000));
  await reader.seek(10 * 400_000 + 7);
  expect(await reader.next()).toMatchObject({ text: 'β', line: 400_001, column: 7, offset: 4_000_006 });
  await reader.seek(10 * 100_000);
  expect(await reader.previousLine()).toMatchObject({ text: 'alpha β', line: 100_000, ending: '\r\n' });
  expect(Buffer.from(await reader.slice(65_530, 65_545)).toString()).toBe('alpha β\r\nalpha');
  expect(await reader.slice(4_999_998, Infinity)).toHaveLength(2);
  await reader.close();
  await expect(reader.next()).rejects.toThrow('the reader is closed');
});

it('gives no line numbers when told to', async () => {
  const reader = await WordReader.from('a\nb', { lineNumbers: false });
  await reader.seek(2);
  expect(await reader.next()).toMatchObject({ text: 'b', line: 0, column: 0 });
});

it('says when a word or a gap is over its limit, and still measures it', async () => {
  const reader = await WordReader.from(`${' \t'.repeat(LIMITS.readerGapParts)}${'é'.repeat(LIMITS.readerText)}`);
  const word = await reader.next();
  expect(word.text.length).toBe(LIMITS.readerText / 2);
  expect([word.truncated, word.length, word.byteLength]).toEqual([true, LIMITS.readerText, 2 * LIMITS.readerText]);
  expect([word.before.truncated, word.before.blanks, word.before.parts.length]).toEqual([
    true,
    2 * LIMITS.readerGapParts,
    LIMITS.readerGapParts,
  ]);
});

it('joins a character that a stream of strings splits', async () => {
  const reader = await WordReader.from(Readable.from(['a \ud834', '\udd1e b']));
  expect([(await reader.next()).text, (await reader.next()).text]).toEqual(['a', '𝄞']);
});

it('reads through gzip, and refuses to go back in it', async () => {
  const reader = await WordReader.open(scratch.write(gzipSync('one two')));
  expect((await reader.peek()).text).toBe('one');
  await expect(reader.seek(0)).rejects.toMatchObject({
    kind: 'usage',
    message: expect.stringContaining('only be read forwards'),
  });
  await reader.close();
});

it("passes on a stream's failure, and refuses senseless options", async () => {
  async function* failing() {
    yield 'a b';
    throw new Error('the line is down');
  }
  await expect(WordReader.from(failing())).rejects.toThrow('the line is down');
  await expect(WordReader.from('', { bufferSize: 0 })).rejects.toThrow('bufferSize');
  await expect(WordReader.from('', { separators: '' })).rejects.toThrow('separator set is empty');
  await expect(WordReader.open(scratch.pathOf('absent'))).rejects.toMatchObject({ kind: 'missing' });
});

it.each([1, 3_000_000])('fails with an error of its own when a stream breaks after %i bytes', async (size) => {
  const cause = new Error('the line is down');
  async function* failing() {
    yield 'a'.repeat(size);
    throw cause;
  }
  await expect(WordReader.from(failing()).then((reader) => reader.next())).rejects.toMatchObject({
    name: 'WordspaceError',
    kind: 'io',
    message: 'stream: the line is down',
    cause,
  });
});

it.each([[undefined], [7], [new ArrayBuffer(4)], [['a b']]])('says what it can read when given %o', async (content) => {
  await expect(WordReader.from(content)).rejects.toMatchObject({
    kind: 'usage',
    message: expect.stringContaining('must be a Uint8Array'),
  });
});
