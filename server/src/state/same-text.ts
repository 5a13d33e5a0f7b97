// Whether an editor shows a file's text. It may not, though it calls the document saved: it reloads only once it notices.
import { createHash } from 'node:crypto';
import { pacer } from '../scan/pacing';
import { ChunkReader } from '../words/chunk-reader';
import { withKernel } from '../words/kernel';
import type { Snapshot } from './snapshot';

/** CR, and the first bytes of U+FFFD and of the surrogates that stand for invalid bytes. */
const BYTES_THAT_EDITORS_CHANGE = [0x0d, 0xef, 0xed];

const digests = new WeakMap<Snapshot, string>();

/** Editors unify line endings and replace invalid bytes, so those do not count. */
export async function isSameText(buffer: Snapshot, disk: Snapshot, signal?: AbortSignal): Promise<boolean> {
  // No encoding takes more than four bytes for one of UTF-8, nor eight for a line ending.
  if ((disk.length ?? Infinity) > 8 * (buffer.length ?? 0) + 12) return false;
  return (await digestOf(buffer, signal)) === (await digestOf(disk, signal));
}

async function digestOf(snapshot: Snapshot, signal: AbortSignal | undefined): Promise<string> {
  const digest =
    digests.get(snapshot) ??
    (await snapshot.withText((text) =>
      withKernel('small', async (kernel) => {
        const hash = createHash('sha256');
        const pace = pacer(signal);
        const chunk = new ChunkReader(kernel, text.source(), text, { tokenize: false });
        while (await chunk.read()) {
          hash.update(comparable(chunk.text.subarray(0, chunk.length)));
          await pace();
        }
        text.verifyUnchanged();
        return hash.digest('hex');
      }),
    ));
  digests.set(snapshot, digest);
  return digest;
}

function comparable(bytes: Buffer): Buffer | string {
  if (!BYTES_THAT_EDITORS_CHANGE.some((byte) => bytes.includes(byte))) return bytes;
  return bytes.toString().replace(/\r\n?/g, '\n').replaceAll('\ufffd', '');
}
