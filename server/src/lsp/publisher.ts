// Sends a followed subject's statistics whenever they may have changed.
import { setTimeout } from 'node:timers/promises';
import type { Connection } from 'vscode-languageserver';
import { likelierEncoding } from '../bytes/detect-encoding';
import { explain } from '../errors';
import { FailureNotification, ScanProgressNotification, StatisticsNotification, type Statistics } from '../protocol';
import { inPercent } from './requests';
import { DiskRevision } from './state/disk-file';
import type { Revision } from './state/revision';
import type { Subject } from './state/subject';
import type { Cause, SubjectListener } from './state/subjects';

/** Long enough to gather a burst of keystrokes, or a didOpen and the state that follows it. */
const DELAY_MILLISECONDS: Record<Cause, number> = { edited: 100, opened: 20, settings: 20, watched: 0, disk: 0 };
/** A scan that ends sooner shows no spinner. */
const PROGRESS_DELAY_MILLISECONDS = 100;

interface Run {
  readonly controller: AbortController;
  isStale: boolean;
}

export class Publisher implements SubjectListener {
  readonly #runs = new Map<Subject, Run>();

  constructor(
    private readonly connection: Connection,
    private readonly onPublished: (subject: Subject, revision: Revision) => void,
  ) {}

  onChange(subject: Subject, cause: Cause): void {
    const running = this.#runs.get(subject);
    // A file that keeps growing would never be finished if each append started its scan anew.
    if (running && (cause === 'disk' || cause === 'watched')) {
      running.isStale = true;
      return;
    }
    running?.controller.abort();
    const run = { controller: new AbortController(), isStale: false };
    this.#runs.set(subject, run);
    void this.#publish(subject, cause, run.controller.signal).then(() => {
      if (this.#runs.get(subject) !== run) return;
      this.#runs.delete(subject);
      if (run.isStale) this.onChange(subject, 'disk');
    });
  }

  onUnfollow(subject: Subject): void {
    this.#runs.get(subject)?.controller.abort();
    this.#runs.delete(subject);
  }

  async #publish(subject: Subject, cause: Cause, signal: AbortSignal): Promise<void> {
    const { connection } = this;
    const { uri } = subject;
    try {
      await setTimeout(DELAY_MILLISECONDS[cause], undefined, { signal });
      const showsProgressAt = Date.now() + PROGRESS_DELAY_MILLISECONDS;
      const onProgress = inPercent((percentage) => {
        if (Date.now() > showsProgressAt)
          void connection.sendNotification(ScanProgressNotification, { uri, percentage });
      });
      const revision = await subject.current(signal);
      const statistics = await revision.statistics.get({ signal, onProgress });
      const looksLike = await otherEncodingOf(revision, statistics);
      if (signal.aborted) return;
      const version = subject.document?.version ?? null;
      await connection.sendNotification(StatisticsNotification, {
        uri,
        version,
        source: revision.origin,
        statistics,
        looksLike,
      });
      // An edit or a close may have come while a slow client was taking that.
      if (signal.aborted) return;
      if (cause !== 'edited') subject.document?.revision.rankInBackground();
      this.onPublished(subject, revision);
    } catch (error) {
      const { kind, message } = explain(error, subject.name);
      // The change that spoilt this scan starts the next.
      if (!signal.aborted && kind !== 'changed')
        void connection.sendNotification(FailureNotification, { uri, kind, message });
    }
  }
}

async function otherEncodingOf(revision: Revision, statistics: Statistics): Promise<string | undefined> {
  if (!(revision instanceof DiskRevision) || revision.choice.encoding === undefined) return undefined;
  return revision.withText(
    async (text) => (await likelierEncoding(text.source(), text.encoding, statistics.invalidBytes > 0))?.name,
  );
}
