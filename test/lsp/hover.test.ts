import { afterAll, beforeAll, expect, it } from 'vitest';
import { startServer } from '../support/server';

let server;
let documents = 0;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

async function opened(text) {
  const uri = `untitled:Untitled-${documents++}`;
  await server.open(uri, text);
  return uri;
}

const span = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
/** What it says of the word. A rule divides that from what it says of a table. */
const linesOf = (hover) => hover.contents.value.split('\n\n---\n\n')[0].split('  \n');

it('gives the count, share, rank, length and field of a word', async () => {
  const uri = await opened('O 1.5 -1.5\nH 1.5 1.50\nH 1.5\n');
  const hover = await server.hover(uri, 1, 3);
  expect(linesOf(hover)).toEqual([
    '`1.5` · **3 times** · 37.5% of 8 words',
    'Rank 1 of 5 different words',
    '3 characters · field 2 of 3 on its line',
  ]);
  expect(hover.range).toEqual(span(1, 2, 5));
  expect(linesOf(await server.hover(uri, 0, 0)).slice(0, 2)).toEqual([
    '`O` · **1 time** · 12.5% of 8 words',
    'Rank 3 (shared) of 5 different words',
  ]);
});

it('adds the word that a reader sees, where that differs', async () => {
  const uri = await opened('Alice, said ALICE (twice). Alice\n我们喜欢中文。中文很难，中文 1.5, 1.5');
  const added = async (line, character) => linesOf(await server.hover(uri, line, character)).slice(3);
  for (const character of [0, 5, 28])
    expect(await added(0, character)).toEqual(['`Alice` · 3 times ignoring punctuation and case']);
  expect(await added(1, 5)).toEqual(['`中文` · 3 times as a word, divided by Intl.Segmenter']);
  for (const [line, character] of [
    [0, 8],
    [0, 20],
    [1, 16],
  ])
    expect(await added(line, character)).toEqual([]);
});

it("counts a reader's word in a large document, before and after its words are listed", async () => {
  const uri = await opened('The cat, the end.\n'.repeat(100_000));
  const hover = async (character) => linesOf(await server.hover(uri, 0, character));
  await expect.poll(async () => (await hover(0)).at(-1)).toBe('`The` · 200,000 times ignoring punctuation and case');
  await expect.poll(async () => (await hover(4))[1]).toContain('Rank 1');
  expect((await hover(10)).at(-1)).toBe('`the` · 200,000 times ignoring punctuation and case');
  await server.edit(uri, 2, [1, 0, 1, 3], 'A');
  await expect.poll(async () => (await hover(10)).at(-1)).toBe('`the` · 199,999 times ignoring punctuation and case');
});

it('names what a run of blanks is made of', async () => {
  const uri = await opened('  a \t\u00a0\u00a0 b\t\n');
  const hover = await server.hover(uri, 0, 5);
  expect(linesOf(hover)).toEqual(['**5 blanks**', '2 spaces, 1 tab, 2 × no-break space (U+00A0)']);
  expect(hover.range).toEqual(span(0, 3, 8));
  expect(linesOf(await server.hover(uri, 0, 0))[0]).toBe('**2 blanks** · leading');
  expect(linesOf(await server.hover(uri, 0, 9))[0]).toBe('**1 blank** · trailing');
});

it('gives the last word at the end of a line, and nothing on an empty one', async () => {
  const uri = await opened('a bc\r\n\r\nd');
  expect((await server.hover(uri, 0, 4)).range).toEqual(span(0, 2, 4));
  expect((await server.hover(uri, 2, 1)).range).toEqual(span(2, 0, 1));
  expect(await server.hover(uri, 1, 0)).toBeNull();
  expect(await server.hover(await opened(''), 0, 0)).toBeNull();
  expect(await server.hover('untitled:never-opened', 0, 0)).toBeNull();
});

it('is right after astral characters and after edits', async () => {
  const uri = await opened('𝄞𝄞 cat 😀 cat');
  expect((await server.hover(uri, 0, 5)).range).toEqual(span(0, 5, 8));
  expect(linesOf(await server.hover(uri, 0, 1))[2]).toContain('2 characters');
  await server.edit(uri, 2, [0, 9, 0, 11], 'cat\n😀');
  const hover = await server.hover(uri, 1, 3);
  expect(linesOf(hover)[0]).toContain('3 times');
  expect(hover.range).toEqual(span(1, 3, 6));
  expect((await server.highlights(uri, 0, 8)).map(({ range }) => range)).toEqual([
    span(0, 5, 8),
    span(0, 9, 12),
    span(1, 3, 6),
  ]);
});

it.each([
  ['[x](command:y)', '`[x](command:y)`'],
  ['`<b>``', '``` `<b>`` ```'],
  ['a\u202eb\u0007', '`a\\u{202E}b\\u{0007}`'],
  ['w'.repeat(70), `\`${'w'.repeat(60)}…\``],
])('keeps the word %j text', async (word, shown) => {
  expect(linesOf(await server.hover(await opened(word), 0, 0))[0]).toBe(`${shown} · **1 time** · 100% of 1 word`);
});

it('counts in a large document, with commas, and bounds the highlights', async () => {
  const uri = await opened('x common y\n'.repeat(300_000) + 'rare');
  expect(linesOf(await server.hover(uri, 150_000, 4))[0]).toContain('**300,000 times**');
  expect(linesOf(await server.hover(uri, 300_000, 0))[0]).toContain('**1 time**');
  const highlights = await server.highlights(uri, 150_000, 4);
  expect([highlights.length, highlights[1000].range]).toEqual([2000, span(150_000, 2, 8)]);
  await expect.poll(async () => linesOf(await server.hover(uri, 300_000, 0))[1]).toBe('Rank 4 of 4 different words');
});

it('says when a word is too long to count', async () => {
  const lines = linesOf(await server.hover(await opened('z'.repeat(70_000)), 0, 5));
  expect(lines[0]).toContain('not counted: over 64 KiB');
  expect(lines[1]).toContain('70,000 characters');
});

it('sums a selection', async () => {
  const uri = await opened('one  two\nthree four');
  const ranges = [{ start: { line: 0, character: 1 }, end: { line: 1, character: 2 } }, span(1, 5, 6)];
  expect(await server.request('wordspace/private/selection', { uri, ranges })).toEqual({ words: 3, blanks: 3 });
});

it('writes plain text for a client that has no capabilities', async () => {
  const plain = await startServer({ capabilities: {} });
  await plain.open('untitled:a', 'a *b* a');
  const { contents } = await plain.hover('untitled:a', 0, 2);
  await plain.stop();
  expect([contents.kind, contents.value.split('\n')[0]]).toEqual(['plaintext', '*b* · 1 time · 33.3% of 3 words']);
});
