// What the server keeps for a file that is open in the viewer.
import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { isSameFile } from '../bytes/file-state';
import { throwIfCancelled } from '../errors';
import type { ViewedFile } from '../viewer/model';
import type { Document } from './document';
import type { FileIndex } from './file-index';
import type { FileSnapshot } from './file-snapshot';
import { Searches } from './searches';
import type { Waiting } from './shared-work';
import type { Snapshot } from './snapshot';
import { Unpacking } from './unpacking';
import { ViewedTables } from './viewed-tables';

const INDEX_POLL_MILLISECONDS = 20;

/** The file as one request sees it. */
export interface Viewing {
  readonly file: ViewedFile;
  /** The file itself, even if it is an archive. */
  readonly onDisk: FileSnapshot;
  /** The text that is shown. It can be read at any offset. */
  readonly snapshot: Snapshot & { readonly index: FileIndex };
  readonly searches: Searches;
  readonly tables: ViewedTables;
}

export class ViewerState {
  readonly #closed = new AbortController();
  readonly closed = this.#closed.signal;
  #latest: FileSnapshot | undefined;
  // These hold for as long as the file keeps its index.
  #change: ViewedFile['change'];
  #tables = new ViewedTables();
  #searches = new Searches(this.#tables);
  #unpacking: Unpacking | undefined;

  constructor(
    readonly document: Document,
    private readonly unfollow: () => void,
    private readonly onGrowth: () => void,
  ) {
    // Each request under way listens.
    setMaxListeners(0, this.closed);
  }

  /** An archive is waited for until it is unpacked past `offset`, and the progress is that of unpacking. */
  async current(waiting: Waiting, offset = Infinity): Promise<Viewing> {
    const onDisk = await this.document.onDisk();
    throwIfCancelled(this.closed);
    if (this.#latest?.index !== onDisk.index) this.#startOver(onDisk);
    this.#latest = onDisk;
    const [change, searches, tables, unpacking] = [this.#change, this.#searches, this.#tables, this.#unpacking];
    const snapshot = await this.#shown(onDisk, offset, waiting);
    const { bomLength, encoding, encodingGuessed, compression } = onDisk.examined;
    const reading = { bomLength, encoding: encoding.name, encodingGuessed, compression };
    const unpacked = { unpackedSoFar: unpacking?.fraction, isCut: unpacking?.wasCut };
    const isUncounted = this.document.holdsBack(snapshot, 'statistics') || undefined;
    return {
      file: { isUncounted, epoch: onDisk.index.id, change, length: snapshot.length ?? 0, ...reading, ...unpacked },
      onDisk,
      snapshot,
      searches,
      tables,
    };
  }

  close(): void {
    this.#closed.abort();
    this.#discardUnpacked();
    this.unfollow();
  }

  async #shown(onDisk: FileSnapshot, offset: number, waiting: Waiting): Promise<Viewing['snapshot']> {
    const unpacking = this.#unpacking;
    try {
      return (await unpacking?.reach(offset, waiting)) ?? onDisk;
    } catch (error) {
      // The next request tries again, since a full disk may have been cleared. Damage would only be met again.
      const mayPass = unpacking?.failure?.kind === 'io' || unpacking?.failure?.kind === 'changed';
      if (mayPass && unpacking === this.#unpacking) this.#latest = undefined;
      throw error;
    }
  }

  #startOver(onDisk: FileSnapshot): void {
    const [saved, found] = [this.document.lastSaved, onDisk.examined.file?.state.stat];
    const isOwnSave = saved && saved.size === found?.size && saved.mtimeNs === found.mtimeNs;
    this.#change = this.#latest && !isOwnSave ? changeBetween(this.#latest, onDisk, this.#change) : undefined;
    this.#tables = new ViewedTables();
    this.#searches = new Searches(this.#tables);
    this.#discardUnpacked();
    if (onDisk.length === undefined) this.#unpacking = new Unpacking(onDisk, this.onGrowth);
  }

  #discardUnpacked(): void {
    this.#unpacking?.discard();
    this.#unpacking = undefined;
  }
}

/** Snapshots that the viewer never saw may lie between the two, so `change` of the later one does not tell. */
function changeBetween(earlier: FileSnapshot, later: FileSnapshot, shown: ViewedFile['change']): ViewedFile['change'] {
  const [before, now] = [earlier, later].map(({ examined }) => examined.file?.state);
  if (!before || !now || !isSameFile(before.stat, now.stat)) return 'replaced';
  if (now.stat.size < before.stat.size) return 'truncated';
  const isReadAnew =
    JSON.stringify(earlier.choice) !== JSON.stringify(later.choice) ||
    (later.change === 'appended' && earlier.examined.encoding !== later.examined.encoding);
  if (isReadAnew) return undefined;
  const looksTheSame = now.stat.size === before.stat.size && now.samples.equals(before.samples);
  // Cutting a large file takes a while, and sets its size first and its times last.
  if (looksTheSame && shown === 'truncated') return shown;
  // Only its name, owner or permissions have changed, for all that can be seen.
  return looksTheSame && now.stat.mtimeNs === before.stat.mtimeNs ? undefined : 'rewritten';
}

/** Keeps the survey going until `isFarEnough`, or to its end. */
export async function awaitIndex(snapshot: Snapshot, isFarEnough: () => boolean, waiting: Waiting): Promise<void> {
  if (isFarEnough()) return;
  const enough = new AbortController();
  const signal = AbortSignal.any([enough.signal, ...(waiting.signal ? [waiting.signal] : [])]);
  // The index may be growing through the scan of an earlier snapshot, whose progress this one does not hear of.
  const poll = async (): Promise<void> => {
    while (!isFarEnough()) await setTimeout(INDEX_POLL_MILLISECONDS, undefined, { signal: enough.signal });
  };
  try {
    await Promise.race([snapshot.statistics.get({ ...waiting, signal }), poll()]);
  } finally {
    enough.abort();
  }
}
