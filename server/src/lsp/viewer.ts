// The Large File Viewer's requests. They always describe the file on disk.
import type { Connection, RequestType } from 'vscode-languageserver';
import { describePlace } from '../analysis/place';
import { whyNoWord } from '../analysis/search';
import { explain, WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import {
  ViewerChangedNotification,
  ViewerCloseNotification,
  ViewerOpenNotification,
  ViewerProgressNotification,
  VIEWER_REQUESTS,
  type ViewerParams,
} from '../protocol';
import type { Document } from '../state/document';
import type { Documents } from '../state/documents';
import type { Waiting } from '../state/shared-work';
import { inServer, PRIORITY } from '../state/snapshot';
import { awaitIndex, ViewerState, type Viewing } from '../state/viewer';
import { readExcerpt } from '../viewer/passage';
import { readRows } from '../viewer/rows';
import { figuresOf } from './hover';
import { runHover, wordHover } from './hover-text';
import { BOOLEAN, COUNT, STRING, WITH_URI, type Shape } from './params';
import { inPercent, onNotification, onRequest } from './requests';

const QUERY = { text: STRING, wholeWord: BOOLEAN };
/** A request that a change of the file spoils is tried on the new state, but not for ever. */
const ATTEMPTS = 3;

export function serveViewer(connection: Connection, documents: Documents): void {
  const views = keepViews(connection, documents);

  function serve<Params extends ViewerParams, Result>(
    type: RequestType<Params, Result, unknown>,
    fields: Record<string, Shape>,
    answer: (params: Params, viewing: Viewing, waiting: Required<Waiting>) => Promise<NoInfer<Result>>,
  ): void {
    onRequest(connection, type, { ...WITH_URI, 'ticket?': STRING, ...fields }, async (params, cancelled) => {
      const { uri, ticket } = params;
      const document = documents.find(uri);
      const view = document && views.get(document);
      if (!view) throw new WordspaceError('usage', `${uri}: the file is not open in the viewer`);
      const onProgress = inPercent((percentage) => {
        if (ticket !== undefined)
          void connection.sendNotification(ViewerProgressNotification, { uri, ticket, percentage });
      });
      // Not AbortSignal.any, which in Node 20 leaves a trace of each request in the signal that lives on.
      const controller = new AbortController();
      const abort = (): void => controller.abort();
      for (const cause of [cancelled, view.closed]) cause.addEventListener('abort', abort);
      if (cancelled.aborted) abort();
      const waiting = { signal: controller.signal, onProgress };
      try {
        for (let attempt = 1; ; attempt++) {
          try {
            return await answer(params, await view.current(waiting), waiting);
          } catch (error) {
            if (attempt === ATTEMPTS || explain(error).kind !== 'changed') throw error;
          }
        }
      } finally {
        view.closed.removeEventListener('abort', abort);
      }
    });
  }

  serve(VIEWER_REQUESTS.page, { offset: COUNT, before: COUNT, after: COUNT }, (range, { file, snapshot }) => {
    if (range.before + range.after > LIMITS.viewerRows)
      throw new WordspaceError('limit', `a page has at most ${LIMITS.viewerRows} rows`);
    return snapshot.withText(async (text) => {
      const rows = await readRows(text, range);
      const start = rows[0]?.offset ?? 0;
      const line = snapshot.index.lines.reachesOffset(start)
        ? await snapshot.index.lines.lineAt(text, start)
        : undefined;
      text.verifyUnchanged();
      return { file, rows, line };
    });
  });

  serve(VIEWER_REQUESTS.line, { offset: COUNT }, async ({ offset }, { file, snapshot }, waiting) => {
    await awaitIndex(snapshot, () => snapshot.index.lines.reachesOffset(Math.min(offset, file.length)), waiting);
    return snapshot.withText(async (text) => {
      // The row's start, since an offset within a CRLF would count as the line after it.
      const [row] = await readRows(text, { offset, before: 0, after: 0 });
      return snapshot.index.lines.lineAt(text, row?.offset ?? 0);
    });
  });

  serve(VIEWER_REQUESTS.lineStart, { line: COUNT }, async ({ line }, { snapshot }, waiting) => {
    await awaitIndex(snapshot, () => snapshot.index.lines.reachesLine(line), waiting);
    return snapshot.withText((text) => snapshot.index.lines.startOf(text, line));
  });

  serve(VIEWER_REQUESTS.excerpt, { start: COUNT, end: COUNT }, ({ start, end }, { snapshot }) =>
    snapshot.withText(async (text) => {
      const excerpt = await readExcerpt(text, start, end);
      text.verifyUnchanged();
      return excerpt;
    }),
  );

  serve(
    VIEWER_REQUESTS.hover,
    { offset: COUNT, count: BOOLEAN },
    async ({ offset, count }, { snapshot }, { signal }) => {
      const place = await snapshot.withText((text) => describePlace(text, offset, LIMITS.hoverReach, { signal }));
      if (!place) return null;
      const { start, end } = place;
      if (place.kind === 'run') return { start, end, text: runHover(place), isCounting: false };
      const figures = count ? await figuresOf(snapshot, place, signal) : {};
      return { start, end, text: wordHover(place, figures), isCounting: place.isCountable && !count };
    },
  );

  const finding = { query: QUERY, from: COUNT, backward: BOOLEAN };
  serve(VIEWER_REQUESTS.find, finding, async ({ query, from, backward }, { file, snapshot, finderOf }, waiting) => {
    if (query.wholeWord && whyNoWord(query.text, file)) return null;
    const options = inServer(waiting, PRIORITY.asked);
    return (await snapshot.withText((text) => finderOf(query).next(text, from, backward, options))) ?? null;
  });

  serve(VIEWER_REQUESTS.tally, { query: QUERY, offset: COUNT }, async ({ query, offset }, viewing, waiting) => {
    if (query.wholeWord && whyNoWord(query.text, viewing.file)) return { total: 0, before: 0, marks: [] };
    const options = inServer(waiting, PRIORITY.asked);
    return viewing.snapshot.withText((text) => viewing.finderOf(query).tally(text, offset, options));
  });

  // Those of the file itself, also for an archive, since the status item wants the same.
  serve(VIEWER_REQUESTS.findings, {}, async (_, { onDisk }, { signal }) => {
    await onDisk.statistics.get({ signal });
    return onDisk.findings.get({ signal });
  });
}

function keepViews(connection: Connection, documents: Documents): ReadonlyMap<Document, ViewerState> {
  const views = new Map<Document, ViewerState>();
  onNotification(connection, ViewerOpenNotification, WITH_URI, ({ uri }) => {
    const { document, unfollow } = documents.follow(uri);
    if (views.has(document)) unfollow();
    else views.set(document, new ViewerState(document, unfollow));
  });
  onNotification(connection, ViewerCloseNotification, WITH_URI, ({ uri }) => {
    const document = documents.find(uri);
    if (!document) return;
    views.get(document)?.close();
    views.delete(document);
  });
  documents.listen({
    onChange(document, cause) {
      if (views.has(document) && cause !== 'edited' && cause !== 'watched')
        void connection.sendNotification(ViewerChangedNotification, { uri: document.uri });
    },
  });
  return views;
}
