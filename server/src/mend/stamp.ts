// Tells whether a file is still the one that some changes were made to.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { readBytes } from '../bytes/byte-source';
import { openDescriptor } from '../bytes/file-source';
import { captureState, readSamples } from '../bytes/file-state';
import type { Span } from '../search/model';
import type { Text } from '../words/text';
import type { Change, FileStamp, Proof, Standing } from './model';

/** A change that is no longer than twice this is proved whole. */
const PROOF_BYTES = 2048;
/** An insertion replaces nothing, so only the bytes before it show that its place is still right. */
const BYTES_BEFORE = 32;

function digestOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('base64url').slice(0, 11);
}

export function stampAt(path: string): FileStamp {
  return withOpen(path, (descriptor) => stampOf(path, descriptor));
}

export function standingAt(path: string, earlier: FileStamp): Standing {
  return withOpen(path, (descriptor) => standingOf(earlier, path, descriptor));
}

function withOpen<Result>(path: string, work: (descriptor: number) => Result): Result {
  const descriptor = openDescriptor(path);
  try {
    return work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function stampOf(path: string, descriptor: number): FileStamp {
  const { stat, samples } = captureState(path, descriptor);
  return {
    size: Number(stat.size),
    modified: String(stat.mtimeNs),
    changed: String(stat.ctimeNs),
    attributes: [stat.mode, stat.uid, stat.gid, stat.nlink].join(),
    samples: digestOf(samples),
  };
}

function standingOf(earlier: FileStamp, path: string, descriptor: number): Standing {
  const now = stampOf(path, descriptor);
  if (now.size > earlier.size)
    return digestOf(readSamples(descriptor, earlier.size)) === earlier.samples ? 'grown' : 'changed';
  // A rewrite whose modification time was set back shows only in the change time.
  const isUntouched = now.changed === earlier.changed || now.attributes !== earlier.attributes;
  const isAlike = now.size === earlier.size && now.modified === earlier.modified && now.samples === earlier.samples;
  return isAlike && isUntouched ? 'same' : 'changed';
}

/** The change that puts `bytes` in the place of a span. `isEnded` is false for a last line with no line ending. */
export async function changeOf(text: Text, { start, end }: Span, bytes: string, isEnded: boolean): Promise<Change> {
  // Such a line may yet be continued, which the byte after the file's end would show.
  const [from, to] = [Math.max(0, start - BYTES_BEFORE), isEnded ? end : end + 1];
  const places =
    to - from <= 2 * PROOF_BYTES
      ? [[from, to]]
      : [
          [from, from + PROOF_BYTES],
          [to - PROOF_BYTES, to],
        ];
  const proofs: Proof[] = [];
  for (const [first, last] of places)
    proofs.push({ start: first, end: last, digest: await digestAt(text, first, last) });
  return { start, end, bytes, proofs };
}

/** Whether the text still has what a change was made to. Undefined if the change does not say. */
export async function isProved(text: Text, { proofs }: Change): Promise<boolean | undefined> {
  for (const { start, end, digest } of proofs ?? []) if ((await digestAt(text, start, end)) !== digest) return false;
  return proofs && true;
}

async function digestAt(text: Text, start: number, end: number): Promise<string> {
  return digestOf(await readBytes(text.source(), start, end - start));
}
