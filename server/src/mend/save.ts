// Writes a file with its pending changes: over itself, or under another name.
import type fs from 'node:fs';
import path from 'node:path';
import { readBytes } from '../bytes/byte-source';
import { writeSafely, type WriteOptions } from '../bytes/safe-write';
import { throwIfCancelled, WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { pacer } from '../scan/pacing';
import type { ScanOptions } from '../scan/scan';
import { formatCount } from '../wording';
import type { Text } from '../words/text';
import { withChanges } from './changed-text';
import type { Change, Pending, Saved, Standing } from './model';
import { checkReplaceable, checkRoom, refusal } from './obstacles';
import { isProved, stampAt, standingAt } from './stamp';

const COPY_SIZE = 1024 * 1024;

type Control = Pick<ScanOptions, 'signal' | 'onProgress'>;

export interface SaveOptions extends Control {
  /** Whether the file has been seen to grow a short while ago. */
  isGrowing?: boolean;
  /** Hears what the new file is like just before it takes the old one's place. */
  onReplace?: (stat: fs.BigIntStats) => void;
}

/** Puts the changed file in the place of the one that `text` reads, and closes that. Whatever fails, it is whole. */
export async function saveInPlace(text: Text, { file, changes }: Pending, options: SaveOptions = {}): Promise<Saved> {
  const { name } = text;
  const checkSame = (): void => {
    const standing = standingAt(name, file);
    if (standing !== 'same') throw refusal(`it has ${standing} on disk since the changes were made`);
  };
  if (text.compression) throw refusal('it is an archive');
  // A rewrite also looks like growth to whoever sees it half done.
  if (options.isGrowing && standingAt(name, file) !== 'changed') throw refusal('it is still being written');
  checkSame();
  await checkPlaces(text, changes, 'same', options.signal);
  await checkReplaceable(name);
  const replaced = await readReplaced(text, changes);

  const beforeRename = async (finished: fs.BigIntStats): Promise<void> => {
    // Windows replaces no file that is open.
    await text.close();
    await checkReplaceable(name);
    checkSame();
    options.onReplace?.(finished);
  };
  await write(withChanges(text, changes), name, { sources: [], keepsOwner: true, beforeRename }, options);
  return { file: stampAt(name), replaced };
}

/** The text with its changes, for a copy. The file may have changed, as long as the changed lines are where they were. */
export async function readChanged(text: Text, { file, changes }: Pending, signal?: AbortSignal): Promise<Text> {
  const standing = standingAt(text.name, file);
  if (!text.compression) await checkPlaces(text, changes, standing, signal);
  else if (standing !== 'same') throw refusal('the archive has changed on disk since the changes were made');
  return withChanges(text, changes);
}

export async function saveCopy(text: Text, pending: Pending, target: string, control: Control = {}): Promise<void> {
  // Its name would say that it is packed, and it is not.
  if (text.compression && path.extname(target).toLowerCase() === path.extname(text.name).toLowerCase())
    throw refusal(`the text is written unpacked, so choose a name that does not end in ${path.extname(target)}`);
  const sources = text.file ? [text.file.state] : [];
  await write(await readChanged(text, pending, control.signal), target, { sources }, control);
}

async function checkPlaces(text: Text, changes: Change[], standing: Standing, signal?: AbortSignal): Promise<void> {
  const pace = pacer(signal);
  for (const change of changes) {
    if (!((await isProved(text, change)) ?? standing === 'same')) {
      const cause = `the lines at byte ${formatCount(change.start)} are no longer those that were changed`;
      throw new WordspaceError('damaged', cause);
    }
    await pace();
  }
}

async function readReplaced(text: Text, changes: Change[]): Promise<Saved['replaced']> {
  const replaced = [];
  let room = LIMITS.undoneAfterSave;
  for (const { start, end } of changes) {
    const fits = end - start <= room;
    if (fits) room -= end - start;
    replaced.push(fits ? (await readBytes(text.source(), start, end - start)).toString('latin1') : null);
  }
  return replaced;
}

async function write(
  changed: Text,
  target: string,
  options: Omit<WriteOptions, 'overwrite'>,
  { signal, onProgress }: Control,
): Promise<void> {
  await checkRoom(target, changed.length ?? 0);
  await writeSafely(target, { ...options, overwrite: true, signal }, async (sink) => {
    const source = changed.source();
    // One is filled while the other is being written.
    const buffers = [Buffer.allocUnsafe(COPY_SIZE), Buffer.allocUnsafe(COPY_SIZE)];
    let position = 0;
    for (let count = await source.read(buffers[0], 0); count > 0; buffers.reverse()) {
      throwIfCancelled(signal);
      position += count;
      [, count] = await Promise.all([sink(buffers[0].subarray(0, count)), source.read(buffers[1], position)]);
      onProgress?.(changed.fractionAt(position), position);
    }
    changed.verifyUnchanged();
  });
}
