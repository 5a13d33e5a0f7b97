// Snapshots of a file on disk, and how each follows from the one before.
import fs from 'node:fs';
import type { Summary } from '../analysis/summary';
import { openDescriptor } from '../bytes/file-source';
import { changeSince, type FileChange } from '../bytes/file-state';
import { LIMITS } from '../limits';
import type { ScanOptions } from '../scan/scan';
import { openText, type Text, type TextOptions } from '../words/text';
import { FileIndex } from './file-index';
import type { Settings } from './model';
import { Snapshot } from './snapshot';

/** How the user wants the file to be read. */
export type ReadingChoice = Pick<TextOptions, 'encoding' | 'binary' | 'partial' | 'separators'>;

/** It holds no handle: each piece of work opens the file, and checks that it is still as it was. */
export class FileSnapshot extends Snapshot {
  readonly origin = 'disk';
  readonly length: number | undefined;
  protected readonly checkMemory: FileIndex['checkMemory'];

  /** `examined` is closed. `change` is what happened to the file since the snapshot before. */
  constructor(
    readonly examined: Text,
    readonly choice: ReadingChoice,
    readonly change: FileChange,
    readonly index: FileIndex,
    settings: () => Settings,
  ) {
    super(settings, index.matchCounts);
    this.length = examined.length;
    this.checkMemory = index.checkMemory;
  }

  async withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result> {
    const { examined } = this;
    const text = await openText(examined.name, { ...this.choice, reading: examined, state: examined.file?.state });
    try {
      return await work(text);
    } finally {
      await text.close();
    }
  }

  protected summarize(text: Text, options: ScanOptions): Promise<Summary> {
    return this.index.extend(text, options);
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
  const foreseen = earlier && isChosenAlike ? changeAt(path, earlier) : undefined;
  if (earlier && foreseen === 'none') return earlier;

  earlier?.supersede();
  // A file keeps its encoding as it grows, once there is enough of it to tell.
  const keepsEncoding = foreseen === 'appended' && (earlier?.length ?? 0) > LIMITS.encodingSample;
  const text = await openText(path, { ...choice, reading: keepsEncoding ? earlier?.examined : undefined });
  try {
    const state = earlier?.examined.file?.state;
    const change = state && text.file ? changeSince(state, text.file.descriptor) : 'none';
    // A file that was only touched is read again too: it might have been rewritten, and its time set back.
    const keepsIndex =
      earlier &&
      (change === 'none' || (change === 'appended' && !text.compression)) &&
      choice.separators === earlier.choice.separators &&
      choice.partial === earlier.choice.partial &&
      text.compression === earlier.examined.compression &&
      text.encoding === earlier.examined.encoding &&
      text.bomLength === earlier.examined.bomLength;
    return new FileSnapshot(text, choice, change, keepsIndex ? earlier.index : new FileIndex(), settings);
  } finally {
    await text.close();
  }
}

function changeAt(path: string, { examined }: FileSnapshot): FileChange {
  const descriptor = openDescriptor(path);
  try {
    return examined.file ? changeSince(examined.file.state, descriptor) : 'replaced';
  } finally {
    fs.closeSync(descriptor);
  }
}
