import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toStatistics } from '../../server/src/analysis/statistics';
import { DocumentBuffer } from '../../server/src/state/document-buffer';
import { EditorSnapshot } from '../../server/src/state/editor-snapshot';
import { parseSeparators } from '../../server/src/words/separators';
import { holds, textPieces } from '../support/arbitrary';
import { statisticsOf } from '../support/reference';

const texts = textPieces.map((pieces) => pieces.join(''));

/** Every place between characters that an LSP position can name. */
function placesIn(text) {
  const places = [{ index: 0, offset: 0, position: { line: 0, character: 0 } }];
  for (const [piece] of text.matchAll(/\r\n|[^]/gu)) {
    const { index, offset, position } = places.at(-1);
    const next = /[\r\n]/.test(piece)
      ? { line: position.line + 1, character: 0 }
      : { line: position.line, character: position.character + piece.length };
    places.push({ index: index + piece.length, offset: offset + Buffer.byteLength(piece), position: next });
  }
  return places;
}

it('follows any edits: its text, its statistics and its positions', () => {
  const edits = fc.array(
    fc.record({ from: fc.nat(), length: fc.nat(40), insert: texts.map((text) => [...text].slice(0, 12).join('')) }),
    { maxLength: 8 },
  );
  return holds(
    { initial: texts, edits, pieceSize: fc.integer({ min: 4, max: 64 }) },
    400,
    async ({ initial, edits, pieceSize }) => {
      let text = initial;
      let buffer = DocumentBuffer.of(text, parseSeparators(), pieceSize);
      for (const { from, length, insert } of edits) {
        const places = placesIn(text);
        const start = places[from % places.length];
        const end = places[Math.min(places.length - 1, (from % places.length) + length)];
        buffer = buffer.edited({ start: start.position, end: end.position }, insert);
        text = text.slice(0, start.index) + insert + text.slice(end.index);
      }
      expect(buffer.toString()).toBe(text);
      expect(toStatistics(new EditorSnapshot('', 1, buffer, () => ({})).text, buffer.summary())).toMatchObject(
        statisticsOf(Buffer.from(text)),
      );
      const places = placesIn(text);
      expect(places.map(({ position }) => buffer.offsetAt(position))).toEqual(places.map(({ offset }) => offset));
      expect(buffer.positionsAt(places.map(({ offset }) => offset))).toEqual(places.map(({ position }) => position));
    },
  );
});

it('takes a position past the end of a line or of the text as that end', () => {
  const buffer = DocumentBuffer.of('abcdefghij\r\nklmnopqrst', parseSeparators(), 4);
  expect(buffer.offsetAt({ line: 0, character: 99 })).toBe(10);
  expect(buffer.offsetAt({ line: 1, character: 99 })).toBe(22);
  expect(buffer.offsetAt({ line: 7, character: 0 })).toBe(22);
});
