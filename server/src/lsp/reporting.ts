// The report's requests: building it, saving it, and following its links into the text.
import type { Connection } from 'vscode-languageserver';
import { search, whyNoWord } from '../analysis/search';
import { writeSafely } from '../bytes/safe-write';
import { throwIfCancelled } from '../errors';
import {
  FirstOccurrenceRequest,
  PlaceRequest,
  ReportProgressNotification,
  ReportRequest,
  SaveReportRequest,
  type ReportPage,
} from '../protocol';
import { buildReport } from '../report/build';
import { formatOf, formatReport } from '../report/formats';
import type { Draft } from '../report/model';
import type { Documents } from '../state/documents';
import { sourcesOfSnapshot } from '../state/report-parts';
import { inServer, PRIORITY } from '../state/snapshot';
import { Locator } from '../words/locator';
import type { Text } from '../words/text';
import { targetOf } from './exporting';
import { COUNT, STRING, URI_STRING, WITH_URI } from './params';
import { inPercent, onRequest } from './requests';

export function serveReports(connection: Connection, documents: Documents): void {
  const progressOf = (job: string): ((fraction: number | undefined) => void) =>
    inPercent((percentage) => void connection.sendNotification(ReportProgressNotification, { job, percentage }));

  onRequest(connection, ReportRequest, { ...WITH_URI, job: STRING }, async ({ uri, job }, signal) => {
    const { renderLive } = await import('../report/report-page');
    const document = documents.ask(uri);
    const snapshot = await document.current(signal);
    const wasHeldBack = document.holdsBack(snapshot, 'findings');
    const { origin } = snapshot;
    const pageOf = (draft: Draft): ReportPage => ({
      html: renderLive(draft, origin === 'buffer' ? 'from the text in the editor' : 'from the file on disk'),
      source: origin,
      bytes: draft.statistics.bytes,
      isPacked: draft.statistics.compression !== undefined,
    });
    const report = await buildReport(
      sourcesOfSnapshot(snapshot),
      { signal, onProgress: progressOf(job) },
      (draft) => void connection.sendNotification(ReportProgressNotification, { job, page: pageOf(draft) }),
    );
    if (wasHeldBack) documents.changed(document, 'settings');
    return pageOf(report);
  });

  onRequest(
    connection,
    SaveReportRequest,
    { ...WITH_URI, target: URI_STRING, job: STRING },
    async ({ uri, target, job }, signal) => {
      const document = documents.ask(uri);
      const { path, sources } = targetOf(document, target);
      const format = formatOf(path);
      const snapshot = await document.current(signal);
      await writeSafely(path, { sources, overwrite: true, signal }, async (write) => {
        const report = await buildReport(sourcesOfSnapshot(snapshot), { signal, onProgress: progressOf(job) });
        await write(await formatReport(report, format));
      });
      return null;
    },
  );

  onRequest(connection, FirstOccurrenceRequest, { ...WITH_URI, word: STRING }, async ({ uri, word }, signal) => {
    if (whyNoWord(word, documents)) return null;
    const snapshot = await documents.ask(uri).current(signal);
    const offset = await snapshot.withText((text) => firstOccurrence(text, word, signal));
    return offset === undefined ? null : { offset };
  });

  onRequest(connection, PlaceRequest, { ...WITH_URI, offset: COUNT }, async ({ uri, offset }, signal) => {
    const snapshot = await documents.ask(uri).current(signal);
    return snapshot.withText((text) => new Locator(text.source(), text).placeOf(offset));
  });
}

/** Stops at the first block that has the word. */
async function firstOccurrence(text: Text, word: string, signal: AbortSignal): Promise<number | undefined> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  let offset: number | undefined;
  throwIfCancelled(signal);
  signal.addEventListener('abort', stop);
  try {
    await search(
      text,
      { text: word, wholeWord: true },
      {
        ...inServer({ signal: controller.signal }, PRIORITY.asked),
        listed: 1,
        onMatches({ first }) {
          offset = first.at(0);
          if (offset !== undefined) stop();
        },
      },
    );
  } catch (error) {
    if (offset === undefined) throw error;
  }
  return offset;
}
