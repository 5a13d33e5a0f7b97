// Sends a followed document's statistics whenever they may have changed.
import { setTimeout } from 'node:timers/promises';
import type { Connection } from 'vscode-languageserver';
import { likelierEncoding } from '../bytes/detect-encoding';
import { explain } from '../errors';
import { FailureNotification, ScanProgressNotification, StatisticsNotification, type Statistics } from '../protocol';
import type { Document } from '../state/document';
import type { Cause, DocumentListener } from '../state/documents';
import { sizeOf } from '../state/file-index';
import { FileSnapshot } from '../state/file-snapshot';
import type { Snapshot } from '../state/snapshot';
import { announce } from './audience';
import { errorDataOf, inPercent } from './requests';

/** Long enough to gather a burst of keystrokes, or a didOpen and the state that follows it. */
const DELAY_MILLISECONDS: Record<Cause, number> = { edited: 100, opened: 20, settings: 20, watched: 0, disk: 0 };
/** A scan that ends sooner shows no spinner. */
const PROGRESS_DELAY_MILLISECONDS = 100;

interface Run {
  readonly controller: AbortController;
  isStale: boolean;
}

export class Publisher implements DocumentListener {
  readonly #runs = new Map<Document, Run>();

  constructor(
    private readonly connection: Connection,
    private readonly onPublished: (document: Document, snapshot: Snapshot) => void,
  ) {}

  onChange(document: Document, cause: Cause): void {
    const running = this.#runs.get(document);
    // A file that keeps growing would never be finished if each append started its scan anew.
    if (running && (cause === 'disk' || cause === 'watched')) {
      running.isStale = true;
      return;
    }
    running?.controller.abort();
    const run = { controller: new AbortController(), isStale: false };
    this.#runs.set(document, run);
    void this.#publish(document, cause, run.controller.signal).then(() => {
      if (this.#runs.get(document) !== run) return;
      this.#runs.delete(document);
      if (run.isStale) this.onChange(document, 'disk');
    });
  }

  onUnfollow(document: Document): void {
    this.#runs.get(document)?.controller.abort();
    this.#runs.delete(document);
  }

  async #publish(document: Document, cause: Cause, signal: AbortSignal): Promise<void> {
    const { connection } = this;
    const { uri } = document;
    try {
      await setTimeout(DELAY_MILLISECONDS[cause], undefined, { signal });
      const showsProgressAt = Date.now() + PROGRESS_DELAY_MILLISECONDS;
      const onProgress = inPercent((percentage) => {
        if (Date.now() > showsProgressAt) void announce(connection, ScanProgressNotification, { uri, percentage });
      });
      const snapshot = await document.current(signal);
      if (snapshot instanceof FileSnapshot && document.holdsBack(snapshot, 'statistics')) {
        const uncountedBytes = sizeOf(snapshot.examined);
        const message = `${document.name}: the file is larger than wordspace.countUpTo`;
        if (!signal.aborted)
          await announce(connection, FailureNotification, { uri, kind: 'limit', message, uncountedBytes });
        return;
      }
      const statistics = await snapshot.statistics.get({ signal, onProgress });
      const looksLike = await otherEncodingOf(snapshot, statistics);
      if (signal.aborted) return;
      const version = document.inEditor?.version ?? null;
      await announce(connection, StatisticsNotification, {
        uri,
        version,
        source: snapshot.origin,
        statistics,
        looksLike,
      });
      // An edit or a close may have come while a slow client was taking that.
      if (signal.aborted) return;
      if (cause !== 'edited') document.inEditor?.rankInBackground();
      if (!document.holdsBack(snapshot, 'findings')) this.onPublished(document, snapshot);
    } catch (error) {
      const { kind, message } = explain(error, document.name);
      // The change that spoilt this scan starts the next.
      if (!signal.aborted && kind !== 'changed')
        void announce(connection, FailureNotification, { uri, message, ...errorDataOf(error) });
    }
  }
}

async function otherEncodingOf(snapshot: Snapshot, statistics: Statistics): Promise<string | undefined> {
  if (!(snapshot instanceof FileSnapshot) || snapshot.choice.encoding === undefined) return undefined;
  return snapshot.withText(
    async (text) => (await likelierEncoding(text.source(), text.encoding, statistics.invalidBytes > 0))?.name,
  );
}
