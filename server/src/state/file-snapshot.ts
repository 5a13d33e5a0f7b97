// Snapshots of a file on disk, and how each follows from the one before.
import fs from 'node:fs';
import os from 'node:os';
import { Ranking } from '../analysis/ranking';
import type { Query } from '../analysis/search';
import type { Summary } from '../analysis/summary';
import type { Vocabulary } from '../analysis/vocabulary';
import { readBytes } from '../bytes/byte-source';
import { openDescriptor } from '../bytes/file-source';
import { changeSince, type FileChange } from '../bytes/file-state';
import { LIMITS } from '../limits';
import { Convoy } from '../scan/convoy';
import type { ScanOptions } from '../scan/scan';
import { GIGABYTE } from '../store/folder';
import { openText, type Text, type TextOptions } from '../words/text';
import { checkSettingsOf } from './check-memory';
import { sizeOf } from './file-index';
import { IndexedSnapshot } from './indexed-snapshot';
import { openIndexed, type Indexed } from './indexing';
import type { Settings } from './model';
import type { CostlyWork } from './snapshot';

/** In GB. */
const COUNTED_UNASKED = 20;

/** How the user wants the file to be read. */
export type ReadingChoice = Pick<TextOptions, 'encoding' | 'binary' | 'partial' | 'separators'>;

/** So many bytes stay in the system's cache, where going over them again costs no reading from the disk. */
function cachedBytes(): number {
  return Math.min(4 * GIGABYTE, Math.min(os.totalmem(), process.constrainedMemory() || Infinity) / 2);
}

/**
 * Whether a megabyte in the middle or near the end has no line ending, as where a crash has left NULs. The tables are
 * read a line at a time, so work that shared their reading would show no progress until such a line had ended.
 */
async function hasVastLine(text: Text): Promise<boolean> {
  if (text.length === undefined) return false;
  for (const share of [0.5, 0.99]) {
    const bytes = await readBytes(text.source(), Math.floor(text.length * share), 1024 * 1024);
    if (!bytes.includes('\n') && !bytes.includes('\r')) return true;
  }
  return false;
}

/** It holds no handle: each piece of work opens the file, and checks that it is still as it was. */
export class FileSnapshot extends IndexedSnapshot {
  readonly length: number | undefined;

  /** `examined` is closed. `change` is what happened to the file since the snapshot before. */
  constructor(
    readonly examined: Text,
    readonly choice: ReadingChoice,
    readonly change: FileChange,
    readonly indexed: Indexed,
    settings: () => Settings,
  ) {
    super(indexed.index, settings);
    this.length = examined.length;
    const words = this.index.commonWords.known(examined);
    this.ranking.result = words && new Ranking(words);
  }

  override isCostly(work: CostlyWork): boolean {
    const { index, examined } = this;
    const unread = {
      statistics: () => index.unsurveyed(examined),
      findings: () => index.unchecked(examined, checkSettingsOf(this.switches, this.tableOptions)),
      'any scan': () => sizeOf(examined),
    };
    return unread[work]() > (this.settings().countUpTo ?? COUNTED_UNASKED) * GIGABYTE;
  }

  async withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result> {
    const { examined } = this;
    const { keeper } = this.indexed;
    const text = await openText(examined.name, { ...this.choice, reading: examined, state: examined.file?.state });
    try {
      this.index.offerTo(text, keeper?.isOn ? keeper.stored : undefined);
      return await (keeper?.watch(work(text)) ?? work(text));
    } finally {
      await text.close();
    }
  }

  override rankInBackground(): void {
    const { commonWords } = this.index;
    const isCheap = !this.isCostly('any scan') && commonWords.isWorthListing(this.examined);
    if (isCheap || commonWords.known(this.examined)) super.rankInBackground();
  }

  /** The statistics alone are several times as quick, so they wait for the tables only where that spares the disk. */
  protected override async summarize(text: Text, options: ScanOptions): Promise<Summary> {
    const goesAlone = options.seat || this.index.unsurveyed(text) <= cachedBytes() || (await hasVastLine(text));
    if (goesAlone) return super.summarize(text, options);
    const convoy = new Convoy();
    const summary = convoy.add((seat) => super.summarize(text, { ...options, seat }));
    await Promise.allSettled([summary, convoy.add((seat) => this.checked.get({ signal: options.signal, seat }))]);
    return summary;
  }

  protected override listWords(text: Text, options: ScanOptions): Promise<Vocabulary> {
    return this.index.commonWords.list(text, options);
  }

  protected override async search(text: Text, query: Query, options: ScanOptions): Promise<number> {
    if (query.wholeWord) await this.index.commonWords.seedCount(text, query.text);
    return super.search(text, query, options);
  }
}

/** Looks at the file now. While it is unchanged and read the same way, this gives `earlier` back. */
export async function snapshotOfFile(
  path: string,
  choice: ReadingChoice,
  settings: () => Settings,
  earlier: FileSnapshot | undefined,
): Promise<FileSnapshot> {
  const isChosenAlike = JSON.stringify(earlier?.choice) === JSON.stringify(choice);
  let change = earlier ? changeAt(path, earlier) : 'none';
  if (earlier && isChosenAlike && change === 'none') return earlier;

  earlier?.supersede();
  if (
    earlier &&
    hasOnlyGrown(change) &&
    choice.separators === earlier.choice.separators &&
    choice.partial === earlier.choice.partial
  ) {
    // A file keeps its encoding as it grows, once there is enough of it to tell.
    const keepsEncoding = isChosenAlike && (earlier.length ?? 0) > LIMITS.encodingSample;
    const text = await openText(path, { ...choice, reading: keepsEncoding ? earlier.examined : undefined });
    try {
      const state = earlier.examined.file?.state;
      if (state && text.file) change = changeSince(state, text.file.descriptor);
    } finally {
      await text.close();
    }
    const keepsIndex =
      (change === 'none' || (change === 'appended' && !text.compression)) &&
      text.compression === earlier.examined.compression &&
      text.encoding === earlier.examined.encoding &&
      text.bomLength === earlier.examined.bomLength;
    if (keepsIndex) earlier.indexed.keeper?.noteState(text);
    if (keepsIndex) return new FileSnapshot(text, choice, change, earlier.indexed, settings);
  }
  if (!hasOnlyGrown(change)) await earlier?.indexed.keeper?.discard();
  const { text, ...indexed } = await openIndexed(path, choice, settings, !hasOnlyGrown(change));
  await text.close();
  return new FileSnapshot(text, choice, change, indexed, settings);
}

/** A file that was only touched might have been rewritten, and its time set back. */
function hasOnlyGrown(change: FileChange): boolean {
  return change === 'none' || change === 'appended';
}

function changeAt(path: string, { examined }: FileSnapshot): FileChange {
  const descriptor = openDescriptor(path);
  try {
    return examined.file ? changeSince(examined.file.state, descriptor) : 'replaced';
  } finally {
    fs.closeSync(descriptor);
  }
}
