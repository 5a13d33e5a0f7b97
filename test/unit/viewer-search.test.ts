import fc from 'fast-check';
import { expect, it } from 'vitest';
import { holdsEnd, holdsStart, lineOf } from '../../client/webview/viewer/page';
import { readExcerpt } from '../../server/src/viewer/excerpt';
import { FilteredLines } from '../../server/src/viewer/filtered-lines';
import { readFilteredPage, shownBetween } from '../../server/src/viewer/filtered-page';
import { Finder } from '../../server/src/viewer/finder';
import { LineIndex } from '../../server/src/viewer/lines';
import { matchSpans } from '../../server/src/viewer/match-spans';
import { holds, samples, sizes } from '../support/arbitrary';
import { scratchFolder } from '../support/files';
import { joined, searchableLines, searches } from '../support/reference-search';

const scratch = scratchFolder();
const matching = (text) => [{ kind: 'pattern', pattern: { text, isRegex: true } }];

it('steps through, counts and highlights the matches of the reference', () =>
  holds({ sample: samples, search: searches, place: fc.nat() }, 300, ({ sample, search, place }) =>
    scratch.withText(sample, async (text) => {
      const { pattern, criteria, longestLine } = search;
      const lines = searchableLines(sample);
      const spans = lines.flatMap((line) => (line.meets(criteria) ? line.matches(pattern) : []));
      const from = place % (text.length + 1);
      const earlier = spans.filter(({ start }) => start < from);
      const next = spans[earlier.length];
      const finder = new Finder(search);
      // The second time it knows which parts to skip.
      for (let pass = 0; pass < 2; pass++) {
        expect(await finder.next(text, from, false, { longestLine })).toEqual(next ?? spans[0]);
        expect(await finder.next(text, from, true, { longestLine })).toEqual(earlier.at(-1) ?? spans.at(-1));
        const { total, selected, marks } = await finder.totals(text, next ?? { start: from, end: from + 1 }, {
          longestLine,
        });
        expect([total, selected, marks.length > 0]).toEqual([spans.length, next && earlier.length + 1, total > 0]);
      }
      const drawn = lines
        .flatMap((line) => line.matches(pattern))
        .filter(({ start, end }) => start < end && end > from);
      const ranges = from < text.length ? [{ start: from, end: text.length }] : [];
      expect(await matchSpans(text, [pattern], ranges, longestLine)).toEqual([joined(drawn)]);
    }),
  ));

it("a filter's page and its copied text have the lines of the reference, with their own numbers", () =>
  holds(
    {
      sample: samples,
      search: searches,
      context: fc.nat(2),
      blockSize: sizes,
      place: fc.nat(),
      before: fc.nat(4),
      after: fc.nat(4),
    },
    200,
    ({ sample, search: { criteria, longestLine }, context, blockSize, place, before, after }) =>
      scratch.withText(sample, async (text) => {
        const all = searchableLines(sample);
        // Longer lines are folded.
        fc.pre(all.every(({ start, end }) => end - start < 4096));
        const met = all.filter((line) => line.meets(criteria));
        const shown = all.filter((near) => met.some(({ line }) => Math.abs(line - near.line) <= context));
        const offset = place % (text.length + 2);
        const held = Math.min(shown.filter(({ end }) => end <= offset).length, shown.length - 1);
        const expected = shown.slice(Math.max(0, held - before), held + after + 1);

        const lines = new FilteredLines(criteria);
        await lines.extend(text, { blockSize, longestLine });
        const filtering = { text, lines, context, options: { longestLine } };
        const page = {
          file: text,
          ...(await readFilteredPage(filtering, { offset, before, after }, new LineIndex([]))),
        };
        expect(page.rows.map((row, index) => [lineOf(page, index), row.offset, row.text, !row.isContext])).toEqual(
          expected.map((line) => [line.line, line.start, line.text, met.includes(line)]),
        );
        expect([holdsStart(page), holdsEnd(page)]).toEqual([
          expected[0] === shown[0],
          expected.at(-1) === shown.at(-1),
        ]);
        const pickedBefore = met.filter(({ line }) => line < expected[0].line).length;
        expect(page.filtered).toMatchObject({ picked: met.length, pickedBefore, searched: text.length });

        const selection = { start: all[place % all.length]?.start ?? 0, end: all.at(-1)?.start ?? 0 };
        const selected = shown.filter(({ start }) => selection.start <= start && start < selection.end);
        const parts = await Promise.all(selected.map((line) => readExcerpt(text, line)));
        expect(await readExcerpt(text, selection, shownBetween(filtering, selection))).toBe(parts.join(''));
      }),
  ));

it('picks the lines of a block anew where there were too many to keep', () =>
  scratch.withText({ bytes: Buffer.from('a\nb\n'.repeat(30_000)) }, async (text) => {
    const lines = new FilteredLines(matching('b'));
    await lines.extend(text, { blockSize: 10_000 });
    const range = { offset: 50_000, before: 2, after: 1 };
    const { rows, filtered } = await readFilteredPage(
      { text, lines, context: 0, options: {} },
      range,
      new LineIndex([]),
    );
    expect([rows.map(({ line }) => line), filtered.pickedBefore]).toEqual([[24_998, 25_000, 25_002, 25_004], 12_498]);
  }));

it('keeps a count and a filter exact while the text grows, wherever an append cuts it', () =>
  holds(
    {
      parts: fc.array(fc.string({ unit: fc.constantFrom(...'aab \r\n'), maxLength: 90, size: 'max' })),
      blockSize: sizes,
    },
    60,
    async ({ parts, blockSize }) => {
      const patterns = [
        { text: 'aba' },
        { text: 'a', wholeWord: true, matchCase: true },
        { text: 'b$', isRegex: true },
      ];
      const finders = patterns.map((pattern) => new Finder({ pattern }));
      const filter = new FilteredLines(matching('a$|^$'));
      let content = '';
      for (const part of parts) {
        const sample = { bytes: Buffer.from((content += part)), encoding: 'utf-8' };
        const lines = searchableLines(sample);
        await scratch.withText(sample, async (text) => {
          for (const [index, finder] of finders.entries()) {
            const { total } = await finder.totals(text, { start: 0, end: 0 });
            expect(total).toBe(lines.flatMap((line) => line.matches(patterns[index])).length);
          }
          await filter.extend(text, { blockSize });
          expect(filter.picked).toBe(lines.filter((line) => line.meets(matching('a$|^$'))).length);
        });
      }
    },
  ));
