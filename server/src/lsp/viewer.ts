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
import { readExcerpt } from '../viewer/passage';
import { readRows } from '../viewer/rows';
import { runHover, wordHover } from './hover-text';
import { figuresOf } from './hover';
import { BOOLEAN, COUNT, STRING, WITH_URI, type Shape } from './params';
import { inPercent, onNotification, onRequest } from './requests';
import { inServer, PRIORITY } from './state/revision';
import type { Waiting } from './state/shared-work';
import type { Subject } from './state/subject';
import type { Subjects } from './state/subjects';
import { awaitIndex, View, type Viewing } from './viewer-state';

const QUERY = { text: STRING, wholeWord: BOOLEAN };
/** A request that a change of the file spoils is tried on the new state, but not for ever. */
const ATTEMPTS = 3;

export function serveViewer(connection: Connection, subjects: Subjects): void {
  const views = keepViews(connection, subjects);

  function serve<Params extends ViewerParams, Result>(
    type: RequestType<Params, Result, unknown>,
    fields: Record<string, Shape>,
    answer: (params: Params, viewing: Viewing, waiting: Required<Waiting>) => Promise<NoInfer<Result>>,
  ): void {
    onRequest(connection, type, { ...WITH_URI, 'ticket?': STRING, ...fields }, async (params, cancelled) => {
      const { uri, ticket } = params;
      const subject = subjects.find(uri);
      const view = subject && views.get(subject);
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

  serve(VIEWER_REQUESTS.page, { offset: COUNT, before: COUNT, after: COUNT }, (range, { file, revision, epoch }) => {
    if (range.before + range.after > LIMITS.viewerRows)
      throw new WordspaceError('limit', `a page has at most ${LIMITS.viewerRows} rows`);
    return revision.withText(async (text) => {
      const rows = await readRows(text, range);
      const start = rows[0]?.offset ?? 0;
      const line = epoch.lines.reachesOffset(start) ? await epoch.lines.lineAt(text, start) : undefined;
      text.verifyUnchanged();
      return { file, rows, line };
    });
  });

  serve(VIEWER_REQUESTS.line, { offset: COUNT }, async ({ offset }, { file, revision, epoch }, waiting) => {
    await awaitIndex(revision, () => epoch.lines.reachesOffset(Math.min(offset, file.length)), waiting);
    return revision.withText(async (text) => {
      // The row's start, since an offset within a CRLF would count as the line after it.
      const [row] = await readRows(text, { offset, before: 0, after: 0 });
      return epoch.lines.lineAt(text, row?.offset ?? 0);
    });
  });

  serve(VIEWER_REQUESTS.lineStart, { line: COUNT }, async ({ line }, { revision, epoch }, waiting) => {
    await awaitIndex(revision, () => epoch.lines.reachesLine(line), waiting);
    return revision.withText((text) => epoch.lines.startOf(text, line));
  });

  serve(VIEWER_REQUESTS.excerpt, { start: COUNT, end: COUNT }, ({ start, end }, { revision }) =>
    revision.withText(async (text) => {
      const excerpt = await readExcerpt(text, start, end);
      text.verifyUnchanged();
      return excerpt;
    }),
  );

  serve(
    VIEWER_REQUESTS.hover,
    { offset: COUNT, count: BOOLEAN },
    async ({ offset, count }, { revision }, { signal }) => {
      const place = await revision.withText((text) => describePlace(text, offset, LIMITS.hoverReach, { signal }));
      if (!place) return null;
      const { start, end } = place;
      if (place.kind === 'run') return { start, end, text: runHover(place), isCounting: false };
      const figures = count ? await figuresOf(revision, place, signal) : {};
      return { start, end, text: wordHover(place, figures), isCounting: place.isCountable && !count };
    },
  );

  const finding = { query: QUERY, from: COUNT, backward: BOOLEAN };
  serve(VIEWER_REQUESTS.find, finding, async ({ query, from, backward }, { file, revision, epoch }, waiting) => {
    if (query.wholeWord && whyNoWord(query.text, file)) return null;
    const options = inServer(waiting, PRIORITY.asked);
    return (await revision.withText((text) => epoch.finderOf(query).next(text, from, backward, options))) ?? null;
  });

  serve(VIEWER_REQUESTS.tally, { query: QUERY, offset: COUNT }, async ({ query, offset }, viewing, waiting) => {
    if (query.wholeWord && whyNoWord(query.text, viewing.file)) return { total: 0, before: 0, marks: [] };
    const options = inServer(waiting, PRIORITY.asked);
    return viewing.revision.withText((text) => viewing.epoch.finderOf(query).tally(text, offset, options));
  });

  // Those of the file itself, also for an archive, since the status item wants the same.
  serve(VIEWER_REQUESTS.findings, {}, async (_, { epoch: { latest } }, { signal }) => {
    await latest.statistics.get({ signal });
    return latest.findings.get({ signal });
  });
}

function keepViews(connection: Connection, subjects: Subjects): ReadonlyMap<Subject, View> {
  const views = new Map<Subject, View>();
  onNotification(connection, ViewerOpenNotification, WITH_URI, ({ uri }) => {
    const { subject, unfollow } = subjects.follow(uri);
    if (views.has(subject)) unfollow();
    else views.set(subject, new View(subject, unfollow));
  });
  onNotification(connection, ViewerCloseNotification, WITH_URI, ({ uri }) => {
    const subject = subjects.find(uri);
    if (!subject) return;
    views.get(subject)?.close();
    views.delete(subject);
  });
  subjects.listen({
    onChange(subject, cause) {
      if (views.has(subject) && cause !== 'edited' && cause !== 'watched')
        void connection.sendNotification(ViewerChangedNotification, { uri: subject.uri });
    },
  });
  return views;
}
