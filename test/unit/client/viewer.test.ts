import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseDestination } from '../../../client/src/viewer/destination';
import { Layout } from '../../../client/webview/viewer/layout';
import { lineOf } from '../../../client/webview/viewer/page';
import { wordAt, wordOrBlanksAt } from '../../../client/webview/viewer/row-text';
import { END, Viewport } from '../../../client/webview/viewer/viewport';
import { wrapRow } from '../../../client/webview/viewer/wrap';
import { LIMITS } from '../../../server/src/limits';
import { holds, textPieces } from '../../support/arbitrary';

it.each([
  ['1,200,000', { line: 1_200_000 }],
  [':7', { line: 7 }],
  [' 12.5 %', { percentage: 12.5 }],
  ['@0', { offset: 0 }],
  ['@5 000 000 000', { offset: 5e9 }],
  ['0x1F', { offset: 31 }],
  ['f 1,590', { frame: 1590 }],
  ['Frame 7', { frame: 7 }],
  ['t2', { table: 2 }],
  ...['', 'f0', 'f', 't1.5', '0', '-1', '1.5', '101%', '@', 'ten', '9'.repeat(20)].map((input) => [input, undefined]),
])('takes "%s" as the destination %j', (input, expected) => expect(parseDestination(input)).toEqual(expected));

describe('layout', () => {
  it.each([
    ['ab\tc\t', ['plain 2', 'tab 2', 'plain 1', 'tab 3']],
    ['日é😀ｱ', ['glyph 2', 'glyph 1', 'glyph 2', 'glyph 1']],
    ['ae\u0301b', ['plain 1', 'glyph 1', 'plain 1']],
    ['👩‍🔬🇸🇪❤️©', ['glyph 2', 'glyph 2', 'glyph 2', 'glyph 1']],
    ['1\u200d2\ufe0f', ['plain 1', 'invisible 6', 'plain 1', 'invisible 6']],
    ['\0\udcff\ud800\u00a0\u3000', ['invisible 3', 'invalid 4', 'invalid 6', 'odd-space 1', 'odd-space 2']],
    ['\0\0\0\x1b\t\t', ['invisible 5', 'invisible 3', 'tab 4', 'tab 4']],
  ])('gives %j its cells', (text, expected) => {
    expect(new Layout(text, 4).pieces.map(({ kind, width }) => `${kind} ${width}`)).toEqual(expected);
  });

  it('steps over every character both ways, and finds each again by its column', () =>
    holds({ pieces: textPieces }, 200, async ({ pieces }) => {
      const text = pieces.join('');
      const layout = new Layout(text, 8);
      expect(layout.pieces.map(({ index, length }) => text.slice(index, index + length)).join('')).toBe(text);
      for (let index = 0; index < text.length; index = layout.step(index, 1)) {
        expect(layout.indexAt(layout.columnOf(index) + 0.5)).toBe(index);
        expect(layout.step(layout.step(index, 1), -1)).toBe(index);
      }
    }));
});

it('finds a word across a fold, but not across a line ending', () => {
  const rows = [
    { offset: 0, end: 4, text: 'a wo', words: [0, 1, 2, 4] },
    { offset: 4, end: 11, text: 'rd wo', words: [0, 2, 3, 5], ending: 'CRLF', continues: true },
    { offset: 11, end: 14, text: 'rd', words: [0, 2], ending: 'LF' },
    { offset: 90, end: 92, text: '  ', words: [], line: 40 },
  ];
  for (const offset of [2, 4, 6]) expect(wordAt(rows, offset)).toEqual({ text: 'word', start: 2, end: 6 });
  expect([wordAt(rows, 8).text, wordAt(rows, 90)]).toEqual(['wo', undefined]);
  expect(wordOrBlanksAt(rows[3], 92)).toEqual({ start: 90, end: 92, isBlank: true });
  expect([1, 2, 3].map((index) => lineOf({ rows, line: 9 }, index))).toEqual([9, 10, 40]);
});

describe('wrap', () => {
  /** Each unit is taken for a byte. */
  const rowOf = (text) => {
    const words = [...text.matchAll(/\S+/g)].flatMap(({ index, 0: word }) => [index, index + word.length]);
    return { offset: 100, end: 101 + text.length, text, words, ending: 'LF', line: 7 };
  };

  it('breaks before a word, and within one that is too long', () => {
    const parts = wrapRow(rowOf('one two three abcdefghijklm'), 10, 4);
    expect(parts.map(({ text }) => text)).toEqual(['one two ', 'three ', 'abcdefghij', 'klm']);
    expect(parts.at(-1)).toEqual({ offset: 124, end: 128, text: 'klm', words: [0, 3], ending: 'LF', continues: true });
    expect(wordAt(parts, 126).text).toBe('abcdefghijklm');
  });

  it('loses nothing, and leaves no part too wide that could be cut', () =>
    holds({ pieces: textPieces, columns: fc.integer({ min: 1, max: 40 }) }, 100, async ({ pieces, columns }) => {
      const row = rowOf(pieces.join('').replace(/[\r\n]/g, ''));
      const parts = wrapRow(row, columns, 4);
      expect(parts.map(({ text }) => text).join('')).toBe(row.text);
      expect([row.offset, ...parts.map(({ end }) => end)]).toEqual([...parts.map(({ offset }) => offset), row.end]);
      const layouts = parts.map(({ text }) => new Layout(text, 4));
      const isCuttable = ({ pieces }) => pieces.length > 1 || pieces[0].kind === 'plain';
      expect(layouts.filter((layout) => layout.width > columns && isCuttable(layout))).toEqual([]);
    }));
});

describe('viewport', () => {
  /** A file of 10-byte lines, of which none is held. */
  function viewportOn(lines, height) {
    const file = { lines, fetches: 0, failures: [], fails: false, every: 1, searched: Infinity };
    const viewport = new Viewport({
      async fetch({ offset, before, after }) {
        file.fetches++;
        await setImmediate();
        if (file.fails || before + after > LIMITS.viewerRows) throw new Error('refused');
        // A filter shows one line in `every`, as far as it has searched.
        const [searched, step] = [Math.min(file.lines, file.searched), 10 * file.every];
        const shown = Math.ceil(searched / file.every);
        const held = Math.min(Math.ceil((offset - 9) / step), shown - 1);
        const rows = [];
        for (let row = Math.max(0, held - before); row < Math.min(shown, held + after + 1); row++)
          rows.push({ offset: row * step, end: row * step + 10, text: '', ending: 'LF' });
        const filtered =
          file.every > 1 ? { searched: searched * 10, start: 0, end: (shown - 1) * step + 10 } : undefined;
        return { rows, filtered, file: { length: file.lines * 10, bomLength: 0 } };
      },
      onPage() {},
      onMove() {},
      onFailure: (error) => file.failures.push(error),
    });
    viewport.height = height;
    viewport.refresh();
    /** The line at the top, once nothing is being fetched. */
    const top = async () => {
      for (let seen = -1; seen !== file.fetches; await setImmediate()) {
        seen = file.fetches;
        expect(seen).toBeLessThan(500);
      }
      return (viewport.rows[0]?.offset ?? 0) / 10 + viewport.top;
    };
    return { file, viewport, top };
  }

  const step = fc.oneof(
    fc.record({ scroll: fc.integer({ min: -900, max: 900 }).map((quarters) => quarters / 4) }),
    fc.record({ jump: fc.double({ min: 0, max: 1, noNaN: true }) }),
  );
  const heights = fc.constantFrom(1, 7.5, 40, 250);

  it('goes where a plain count of lines says, in a file of up to a billion', () =>
    holds(
      { lines: fc.constantFrom(0, 1, 30, 500, 1e9), height: heights, steps: fc.array(step) },
      200,
      async (given) => {
        const { file, viewport, top } = viewportOn(given.lines, given.height);
        let expected = await top();
        for (const { scroll, jump } of given.steps) {
          const line = Math.min(given.lines - 1, Math.floor(jump * given.lines));
          if (scroll === undefined) viewport.moveTo(Math.max(0, line) * 10 + 3);
          else viewport.scrollBy(scroll);
          expected = Math.max(0, Math.min(scroll === undefined ? line : expected + scroll, given.lines - given.height));
          expect(await top()).toBeCloseTo(expected);
        }
        expect(file.failures).toEqual([]);
      },
    ));

  it('skips the places that a drag passes while a page is on its way', async () => {
    const { file, viewport, top } = viewportOn(1e9, 40);
    await top();
    file.fetches = 0;
    for (let line = 1e6; line <= 1e8; line += 1e6) viewport.moveTo(line * 10);
    expect(await top()).toBe(1e8);
    expect(file.fetches).toBeLessThanOrEqual(3);
  });

  it('stays at the end of a growing file until it is scrolled up', async () => {
    const { file, viewport, top } = viewportOn(1000, 40);
    const grow = () => {
      file.lines += 5000;
      viewport.refresh();
      return top();
    };
    viewport.moveTo(END);
    viewport.scrollBy(3);
    expect(await grow()).toBe(5960);
    viewport.scrollBy(-1);
    expect(await grow()).toBe(5959);
  });

  it('goes back to its place after a filter, and waits for a filter that has yet to get there', async () => {
    const { file, viewport, top } = viewportOn(1e6, 40);
    viewport.moveTo(500_007 * 10);
    await top();
    Object.assign(file, { every: 1000, searched: 100_000 });
    viewport.rebuild(0);
    await top();
    expect(viewport.rows.at(-1).offset).toBe(99_000 * 10);
    file.searched = 1e6;
    viewport.refresh();
    await top();
    expect(viewport.rows[viewport.top].offset).toBe(501_000 * 10);
    file.every = 1;
    viewport.rebuild(0);
    expect(await top()).toBe(500_007);
  });

  it('reports a failed read once, and reads again when asked', async () => {
    const { file, viewport, top } = viewportOn(1e6, 40);
    await top();
    file.fails = true;
    viewport.moveTo(5000 * 10);
    expect([await top(), file.failures.length]).toEqual([0, 1]);
    file.fails = false;
    viewport.refresh();
    expect(await top()).toBe(5000);
  });
});
