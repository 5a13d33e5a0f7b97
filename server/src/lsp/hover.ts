// Hover, highlights and selection figures. They describe what the editor shows, so they come from its buffer.
import { setTimeout } from 'node:timers/promises';
import {
  DocumentHighlightKind,
  DocumentHighlightRequest,
  HoverRequest,
  type Connection,
  type DocumentHighlight,
  type Hover,
} from 'vscode-languageserver';
import { describePlace, type WordAt } from '../analysis/place';
import { search } from '../analysis/search';
import { summarizeRange } from '../analysis/statistics';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { SelectionRequest, type PlaceHover, type Span, type ViewerCalls } from '../protocol';
import { readProseWord } from '../search/prose-counts';
import type { Documents } from '../state/documents';
import type { EditorSnapshot } from '../state/editor-snapshot';
import type { Waiting, Working } from '../state/shared-work';
import { QUICKLY_RANKED, type Snapshot } from '../state/snapshot';
import type { HoverText } from '../viewer/model';
import type { ClientTraits } from './client-traits';
import { plotLink, proseLine, runHover, toMarkdown, toPlainText, wordHover, type WordFigures } from './hover-text';
import { AT_POSITION, RANGE, WITH_URI, type AtPosition } from './params';
import { onRequest } from './requests';
import { tableHoverAt } from './table-hover';
import { cellHover } from './table-hover-text';

/** Highlights are looked for this far to each side of the cursor, which is far more than any screen shows. */
const HIGHLIGHT_REACH = 1024 * 1024;
/** The text editor cannot fill a hover in later, so it waits this long for the count of a reader's word or a cell. */
const COUNT_MILLISECONDS = 500;
/** It waits this long for a large text's tables, or a column's values. That brings the tables up to date after an edit. */
const TABLES_MILLISECONDS = 100;

/** The exact count, and what else is known by then. */
export async function figuresOf(
  snapshot: Snapshot,
  place: WordAt,
  signal: AbortSignal,
  onProgress?: Waiting['onProgress'],
): Promise<WordFigures> {
  if (!place.isCountable) return {};
  if ((snapshot.length ?? Infinity) <= QUICKLY_RANKED) await snapshot.ranking.get({ signal });
  const count = await snapshot.count({ text: place.text, wholeWord: true }, { signal, onProgress });
  const words = snapshot.isCostly?.('statistics') ? undefined : (await snapshot.statistics.get({ signal })).words;
  snapshot.rankInBackground();
  return { count, words, rank: snapshot.ranking.result?.rankOf(count) };
}

/** For a word that is still being counted. */
function figuresSoFar(snapshot: Snapshot, place: WordAt): WordFigures {
  const { count, upTo = 0 } = snapshot.countSoFar({ text: place.text, wholeWord: true }) ?? {};
  const { length = 0 } = snapshot;
  return count === undefined || upTo >= length ? {} : { soFar: { count, upTo, length } };
}

async function wordHoverIn(
  snapshot: EditorSnapshot,
  place: WordAt,
  offset: number,
  signal: AbortSignal,
): Promise<HoverText> {
  const figures = await figuresOf(snapshot, place, signal);
  const word = await readProseWord(snapshot.text, place, offset);
  if (!word) return wordHover(place, figures);
  const count = await within(COUNT_MILLISECONDS, snapshot.countProse(word));
  return { ...wordHover(place, figures), prose: proseLine(word, count, figures.count) };
}

/** The work goes on, for a later hover. Another hover or an edit may stop it, and this hover is good without it. */
function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result | undefined> {
  const result = work.catch(() => undefined);
  if (milliseconds === Infinity) return result;
  return Promise.race([result, setTimeout(milliseconds, undefined, { ref: false })]);
}

async function editorHover(
  snapshot: EditorSnapshot,
  offset: number,
  signal: AbortSignal,
): Promise<(Span & { text: HoverText }) | undefined> {
  const place = await describePlace(snapshot.text, offset, Infinity, { signal });
  if (!place) return undefined;
  const patience = snapshot.length <= QUICKLY_RANKED ? Infinity : TABLES_MILLISECONDS;
  const checked = snapshot.checked.result ?? (await within(patience, snapshot.checkInBackground()));
  const { describe, values, cell } = (checked && (await tableHoverAt(snapshot, checked, place, offset))) ?? {};
  const wording = async (): Promise<HoverText> => {
    if (cell) return cellHover(cell, await within(COUNT_MILLISECONDS, cell.count.get()));
    return place.kind === 'run' ? runHover(place) : wordHoverIn(snapshot, place, offset, signal);
  };
  const [text] = await Promise.all([wording(), values && within(patience, values.get())]);
  return { ...(cell ?? place), text: { ...text, table: describe?.() } };
}

/** It waits only for what is wanted, and says what more there is to be had. */
export async function viewerHover(
  snapshot: Snapshot,
  { offset, count, tables, soFar }: ViewerCalls['hover'][0],
  { signal, onProgress }: Working,
): Promise<PlaceHover | null> {
  const place = await snapshot.withText((text) => describePlace(text, offset, LIMITS.hoverReach, { signal }));
  if (!place) return null;
  const checked = tables ? await snapshot.checked.get({ signal }) : snapshot.checked.result;
  const { describe, values, cell } = (checked && (await tableHoverAt(snapshot, checked, place, offset))) ?? {};
  const wantedValues = snapshot.isCostly?.('any scan') ? undefined : values;
  if (tables) await wantedValues?.get({ signal });
  const table = describe?.();
  const lacksValues = wantedValues !== undefined && wantedValues.result === undefined;
  const lacksTables = checked ? lacksValues : !snapshot.isCostly?.('findings');
  const known = { start: (cell ?? place).start, end: (cell ?? place).end, lacksTables };
  if (cell) {
    const times = count ? await cell.count.get({ signal }) : cell.count.result;
    return { ...known, text: { ...cellHover(cell, times), table }, isCounting: times === undefined, isCell: true };
  }
  if (place.kind === 'run') return { ...known, text: runHover(place), isCounting: false };
  const figures = count
    ? await figuresOf(snapshot, place, signal, onProgress)
    : soFar
      ? figuresSoFar(snapshot, place)
      : {};
  return { ...known, text: { ...wordHover(place, figures), table }, isCounting: place.isCountable && !count };
}

export function serveHover(connection: Connection, documents: Documents, client: ClientTraits): void {
  onRequest<AtPosition, Hover | null>(
    connection,
    HoverRequest.type,
    AT_POSITION,
    async ({ textDocument, position }, signal) => {
      const snapshot = documents.find(textDocument.uri)?.inEditor;
      if (!snapshot) return null;
      const hover = await editorHover(snapshot, snapshot.buffer.offsetAt(position), signal);
      if (!hover) return null;
      const kind = client.markup;
      const link = plotLink(hover.text, textDocument.uri, client.plotCommand);
      return {
        contents: { kind, value: kind === 'markdown' ? toMarkdown(hover.text) + link : toPlainText(hover.text) },
        range: snapshot.buffer.rangesAt([hover])[0],
      };
    },
  );

  onRequest<AtPosition, DocumentHighlight[] | null>(
    connection,
    DocumentHighlightRequest.type,
    AT_POSITION,
    async ({ textDocument, position }, signal) => {
      const snapshot = documents.find(textDocument.uri)?.inEditor;
      if (!snapshot) return null;
      const { text, buffer } = snapshot;
      const offset = buffer.offsetAt(position);
      const reach = 2 * LIMITS.longestWord;
      let place = await describePlace(text, offset, reach, { signal });
      // A cursor right after a word still touches it.
      if (place?.kind === 'run' && place.start === offset && position.character > 0)
        place = await describePlace(text, offset - 1, reach, { signal });
      if (place?.kind !== 'word' || !place.isCountable) return null;

      const query = { text: place.text, wholeWord: true };
      const listed = LIMITS.highlights / 2;
      const before = await search(text, query, {
        signal,
        listed,
        from: Math.max(0, place.start - HIGHLIGHT_REACH),
        to: place.start,
      });
      const after = await search(text, query, { signal, listed, from: place.start, to: place.start + HIGHLIGHT_REACH });
      const length = place.end - place.start;
      const ranges = buffer.rangesAt([...before.last, ...after.first].map((start) => ({ start, end: start + length })));
      return ranges.map((range) => ({ range, kind: DocumentHighlightKind.Text }));
    },
  );

  onRequest(connection, SelectionRequest, { ...WITH_URI, ranges: [RANGE] }, async ({ uri, ranges }, signal) => {
    const snapshot = documents.find(uri)?.inEditor;
    if (!snapshot) throw new WordspaceError('usage', `${uri}: the document is not open`);
    const figures = { words: 0, blanks: 0 };
    for (const { start, end } of ranges) {
      const { words, blanks } = await summarizeRange(
        snapshot.text,
        snapshot.buffer.offsetAt(start),
        snapshot.buffer.offsetAt(end),
        { signal },
      );
      figures.words += words;
      figures.blanks += blanks;
    }
    return figures;
  });
}
