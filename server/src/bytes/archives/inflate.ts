// Runs one of Node's own inflaters over the next bytes of an archive.
import type { Gunzip, InflateRaw } from 'node:zlib';
import { corrupt, cutShort } from './fault';
import type { PackedReader } from './packed-reader';

export const INFLATE_OPTIONS = { chunkSize: 256 * 1024 };

/** Afterwards `packed` stands at the first byte that the inflater had no use for. */
export async function* inflate(inflater: Gunzip | InflateRaw, packed: PackedReader): AsyncGenerator<Buffer, void> {
  let isAbandoned = false;
  let isFed = false;
  // A stream that fails drops what it still holds, which for a cut archive would be good text.
  const endIfDrained = (): void => {
    if (isFed && inflater.readableLength === 0 && inflater.writable) inflater.end();
  };

  // The inflater works on another thread, so it is fed while the consumer is busy with its last piece.
  const feed = async (): Promise<void> => {
    for (let bytes = await packed.peekSome(); bytes.length > 0 && !inflater.destroyed;) {
      const before = inflater.bytesWritten;
      await new Promise((resolve) => {
        inflater.once('close', resolve).write(bytes, () => resolve(inflater.off('close', resolve)));
      });
      const used = inflater.bytesWritten - before;
      packed.skip(used);
      if (isAbandoned || used < bytes.length) return;
      bytes = await packed.peekSome();
    }
    isFed = true;
    endIfDrained();
  };

  const feeding = feed();
  feeding.catch((error: Error) => inflater.destroy(error));
  try {
    for await (const piece of inflater as AsyncIterable<Buffer>) {
      yield piece;
      endIfDrained();
    }
    await feeding;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw error;
    throw code === 'Z_BUF_ERROR' ? cutShort() : corrupt(message);
  } finally {
    isAbandoned = true;
    inflater.destroy();
  }
}
