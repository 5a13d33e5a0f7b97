// Hover, highlights and selection figures. They describe what the editor shows, so they come from its buffer.
import {
  DocumentHighlightKind,
  DocumentHighlightRequest,
  HoverRequest,
  type Connection,
  type MarkupKind,
} from 'vscode-languageserver';
import { describePlace, type WordAt } from '../analysis/place';
import { search } from '../analysis/search';
import { summarizeRange } from '../analysis/statistics';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { SelectionRequest } from '../protocol';
import { runHover, toMarkdown, toPlainText, wordHover, type WordFigures } from './hover-text';
import { AT_POSITION, RANGE, WITH_URI } from './params';
import { onRequest } from './requests';
import { QUICKLY_RANKED, type Revision } from './state/revision';
import type { Subjects } from './state/subjects';

/** Highlights are looked for this far to each side of the cursor, which is far more than any screen shows. */
const HIGHLIGHT_REACH = 1024 * 1024;

/** The exact count, and what else is known by then. */
export async function figuresOf(revision: Revision, place: WordAt, signal: AbortSignal): Promise<WordFigures> {
  if (!place.isCountable) return {};
  if ((revision.length ?? Infinity) <= QUICKLY_RANKED) await revision.ranking.get({ signal });
  const count = await revision.count({ text: place.text, wholeWord: true }, { signal });
  const { words } = await revision.statistics.get({ signal });
  revision.rankInBackground();
  return { count, words, rank: revision.ranking.result?.rankOf(count) };
}

export function serveHover(connection: Connection, subjects: Subjects, markup: () => MarkupKind): void {
  onRequest(connection, HoverRequest.type, AT_POSITION, async ({ textDocument, position }, signal) => {
    const revision = subjects.find(textDocument.uri)?.document?.revision;
    const place =
      revision && (await describePlace(revision.text, revision.buffer.offsetAt(position), Infinity, { signal }));
    if (!revision || !place) return null;
    const hover = place.kind === 'run' ? runHover(place) : wordHover(place, await figuresOf(revision, place, signal));
    const kind = markup();
    return {
      contents: { kind, value: kind === 'markdown' ? toMarkdown(hover) : toPlainText(hover) },
      range: revision.buffer.rangesAt([place])[0],
    };
  });

  onRequest(connection, DocumentHighlightRequest.type, AT_POSITION, async ({ textDocument, position }, signal) => {
    const revision = subjects.find(textDocument.uri)?.document?.revision;
    if (!revision) return null;
    const { text, buffer } = revision;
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
  });

  onRequest(connection, SelectionRequest, { ...WITH_URI, ranges: [RANGE] }, async ({ uri, ranges }, signal) => {
    const revision = subjects.find(uri)?.document?.revision;
    if (!revision) throw new WordspaceError('usage', `${uri}: the document is not open`);
    const figures = { words: 0, blanks: 0 };
    for (const { start, end } of ranges) {
      const { words, blanks } = await summarizeRange(
        revision.text,
        revision.buffer.offsetAt(start),
        revision.buffer.offsetAt(end),
        { signal },
      );
      figures.words += words;
      figures.blanks += blanks;
    }
    return figures;
  });
}
