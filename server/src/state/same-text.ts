import { createHash } from 'node:crypto';
import { pacer } from '../scan/pacing';
import { ChunkReader } from '../words/chunk-reader';
import { withKernel } from '../words/kernel';
import type { Snapshot } from './snapshot';

const digests = new WeakMap<Snapshot, string>();

/** Whether a buffer is what an editor makes of a file: editors unify line endings and replace invalid bytes. */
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
          const plain = chunk.text.toString('utf8', 0, chunk.length).replace(/\r\n?/g, '\n').replaceAll('\ufffd', '');
          hash.update(plain);
          await pace();
        }
        return hash.digest('hex');
      }),
    ));
  digests.set(snapshot, digest);
  return digest;
}
