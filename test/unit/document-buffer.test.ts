import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toStatistics } from '../../server/src/analysis/statistics';
import { UTF8 } from '../../server/src/bytes/encoding';
import { inputOf } from '../../server/src/bytes/input';
import { DocumentBuffer } from '../../server/src/state/document-buffer';
import { parseSeparators } from '../../server/src/words/separators';
import { holds, textPieces } from '../support/arbitrary';
import { statisticsOf } from '../support/reference';

const separators = parseSeparators();
const texts = textPieces.map((pieces) => pieces.join(''));

/** Every place between characters that an editor's position can name. */
function placesIn(text, crEndsLine) {
  const places = [{ index: 0, offset: 0, position: { line: 0, character: 0 } }];
  for (const [piece] of text.matchAll(crEndsLine ? /\r\n|[^]/gu : /[^]/gu)) {
    const { index, offset, position } = places.at(-1);
    const next = (crEndsLine ? /[\r\n]/ : /\n/).test(piece)
      ? { line: position.line + 1, character: 0 }
      : { line: position.line, character: position.character + piece.length };
    places.push({ index: index + piece.length, offset: offset + Buffer.byteLength(piece), position: next });
  }
  return places;
}

it.each([true, false])(
  'follows any edits: its text, statistics and positions (a lone CR ends a line: %s)',
  (crEndsLine) => {
    const edits = fc.array(
      fc.record({ from: fc.nat(), length: fc.nat(40), insert: texts.map((text) => [...text].slice(0, 12).join('')) }),
      { maxLength: 8 },
    );
    return holds(
      { initial: texts, edits, pieceSize: fc.integer({ min: 4, max: 64 }) },
      400,
      async ({ initial, edits, pieceSize }) => {
        let text = initial;
        let buffer = DocumentBuffer.of(text, { separators, crEndsLine, pieceSize });
        for (const { from, length, insert } of edits) {
          const places = placesIn(text, crEndsLine);
          const start = places[from % places.length];
          const end = places[Math.min(places.length - 1, (from % places.length) + length)];
          buffer = buffer.edited({ start: start.position, end: end.position }, insert);
          text = text.slice(0, start.index) + insert + text.slice(end.index);
        }
        expect(buffer.toString()).toBe(text);
        const lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
        const spans = lines.map((_, index) => buffer.line(index + 1));
        expect(spans.map(({ start, end }) => Buffer.from(text).toString('utf8', start, end))).toEqual(lines);
        const input = inputOf('', buffer, { encoding: UTF8, encodingGuessed: false, bomLength: buffer.bomLength });
        expect(toStatistics({ ...input, separators }, buffer.summary())).toMatchObject(statisticsOf(Buffer.from(text)));
        const places = placesIn(text, crEndsLine);
        expect(places.map(({ position }) => buffer.offsetAt(position))).toEqual(places.map(({ offset }) => offset));
        expect(buffer.positionsAt(places.map(({ offset }) => offset))).toEqual(places.map(({ position }) => position));
      },
    );
  },
);

it.each([true, false])('takes a position past the end of a line or of the text as that end', (crEndsLine) => {
  const buffer = DocumentBuffer.of('abcdefghij\r\nklmnopqrst', { separators, crEndsLine, pieceSize: 4 });
  expect(buffer.offsetAt({ line: 0, character: 99 })).toBe(10);
  expect(buffer.offsetAt({ line: 1, character: 99 })).toBe(22);
  expect(buffer.offsetAt({ line: 7, character: 0 })).toBe(22);
});
