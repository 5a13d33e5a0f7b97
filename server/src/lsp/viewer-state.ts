// What the server keeps for a file that is open in the viewer.
import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import type { Query } from '../analysis/search';
import type { Summary } from '../analysis/summary';
import { Survey } from '../analysis/survey';
import { isSameFile } from '../bytes/file-state';
import { throwIfCancelled } from '../errors';
import type { ScanOptions } from '../scan/scan';
import { Finder } from '../viewer/finder';
import { LineIndex } from '../viewer/lines';
import type { ViewedFile } from '../viewer/model';
import { Unpacked } from '../viewer/unpacked';
import type { Text } from '../words/text';
import type { DiskRevision } from './state/disk-file';
import { Revision } from './state/revision';
import { SharedWork, type Waiting } from './state/shared-work';
import type { Subject } from './state/subject';

const INDEX_POLL_MILLISECONDS = 20;

/** An archive's content, which unlike the archive can be scanned by many threads and indexed. */
class UnpackedRevision extends Revision {
  readonly origin = 'disk';
  readonly length: number;

  constructor(
    readonly unpacked: Unpacked,
    private readonly survey: Survey,
    private readonly archive: DiskRevision,
  ) {
    super(archive.switches);
    this.length = unpacked.length;
  }

  withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result> {
    return this.unpacked.withText(work);
  }

  protected summarize(text: Text, options: ScanOptions): Promise<Summary> {
    return this.archive.lineage.surveyTurns.take(() => this.survey.extend(text, options));
  }
}

/** The time in which a file only grows and is read the same way, with all that holds for that long. */
class Epoch {
  readonly id = crypto.randomUUID();
  readonly lines: LineIndex;
  readonly unpacking: SharedWork<UnpackedRevision> | undefined;
  readonly ended = new AbortController();
  #finder: Finder | undefined;

  constructor(
    public latest: DiskRevision,
    readonly change: ViewedFile['change'],
  ) {
    const isArchive = latest.length === undefined;
    const survey = isArchive ? new Survey() : latest.lineage.survey;
    this.lines = new LineIndex(survey.checkpoints);
    if (isArchive) this.unpacking = new SharedWork((waiting) => this.#unpack(survey, waiting));
    // It goes on while the tab is hidden. Those who wait for it hear of a failure.
    this.unpacking?.get({ signal: this.ended.signal }).catch(() => {});
  }

  finderOf(query: Query): Finder {
    const known = this.#finder?.query;
    const isKnown = known?.text === query.text && known.wholeWord === query.wholeWord;
    return (this.#finder = (isKnown && this.#finder) || new Finder(query));
  }

  end(): void {
    this.ended.abort();
    this.unpacking?.result?.supersede();
    this.unpacking?.result?.unpacked.discard();
  }

  async #unpack(survey: Survey, { signal, onProgress }: Required<Waiting>): Promise<UnpackedRevision> {
    const options = { signal: AbortSignal.any([signal, this.ended.signal]), onProgress };
    const unpacked = await this.latest.withText((archive) => Unpacked.from(archive, options));
    if (options.signal.aborted) unpacked.discard();
    throwIfCancelled(options.signal);
    return new UnpackedRevision(unpacked, survey, this.latest);
  }
}

/** The file in one state, as one request sees it. */
export interface Viewing {
  readonly file: ViewedFile;
  /** It can be read at any offset. */
  readonly revision: Revision;
  readonly epoch: Pick<Epoch, 'latest' | 'lines' | 'finderOf'>;
}

export class View {
  readonly #closed = new AbortController();
  readonly closed = this.#closed.signal;
  #epoch: Epoch | undefined;

  constructor(
    readonly subject: Subject,
    private readonly unfollow: () => void,
  ) {
    // Each request under way listens.
    setMaxListeners(0, this.closed);
  }

  /** The progress is that of unpacking. */
  async current(waiting: Waiting): Promise<Viewing> {
    const disk = await this.subject.onDisk();
    throwIfCancelled(this.closed);
    let epoch = this.#epoch;
    if (epoch?.latest.lineage !== disk.lineage) {
      epoch?.end();
      epoch = this.#epoch = new Epoch(disk, epoch && changeAfter(epoch, disk));
    }
    epoch.latest = disk;
    const revision = (await epoch.unpacking?.get(waiting)) ?? disk;
    const { bomLength, encoding, encodingGuessed, compression, separators } = disk.examined;
    const reading = { bomLength, encoding: encoding.name, encodingGuessed, compression, separators };
    return {
      epoch,
      revision,
      file: { epoch: epoch.id, change: epoch.change, length: revision.length ?? 0, ...reading },
    };
  }

  close(): void {
    this.#closed.abort();
    this.#epoch?.end();
    this.unfollow();
  }
}

/** Revisions that the viewer never saw may lie between the two, so `change` of the later one does not tell. */
function changeAfter({ latest: earlier, change }: Epoch, later: DiskRevision): ViewedFile['change'] {
  const [before, now] = [earlier, later].map(({ examined }) => examined.file?.state);
  if (!before || !now || !isSameFile(before.stat, now.stat)) return 'replaced';
  if (now.stat.size < before.stat.size) return 'truncated';
  const isReadAnew =
    JSON.stringify(earlier.choice) !== JSON.stringify(later.choice) ||
    (later.change === 'appended' && earlier.examined.encoding !== later.examined.encoding);
  if (isReadAnew) return undefined;
  // Cutting a large file takes a while, and sets its size first and its times last.
  const looksTheSame = now.stat.size === before.stat.size && now.samples.equals(before.samples);
  return change === 'truncated' && looksTheSame ? change : 'rewritten';
}

/** Keeps the survey going until `isFarEnough`, or to its end. */
export async function awaitIndex(revision: Revision, isFarEnough: () => boolean, waiting: Waiting): Promise<void> {
  if (isFarEnough()) return;
  const enough = new AbortController();
  const signal = AbortSignal.any([enough.signal, ...(waiting.signal ? [waiting.signal] : [])]);
  // The index may be growing through the scan of an earlier revision, whose progress this one does not hear of.
  const poll = async (): Promise<void> => {
    while (!isFarEnough()) await setTimeout(INDEX_POLL_MILLISECONDS, undefined, { signal: enough.signal });
  };
  try {
    await Promise.race([revision.statistics.get({ ...waiting, signal }), poll()]);
  } finally {
    enough.abort();
  }
}
