// Unpacks gzip as a stream.
import { explain, WordspaceError } from '../errors';

/** Unpacks every member of a gzip stream. An archive that is cut, corrupt or followed by other data is an error. */
export async function* gunzip(name: string, packed: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  const { createGunzip } = await import('node:zlib');
  const inflater = createGunzip({ chunkSize: 256 * 1024 });

  const feed = async (): Promise<void> => {
    let fed = 0;
    for await (const bytes of packed) {
      if (inflater.bytesWritten === fed && !inflater.destroyed) {
        await new Promise((resolve) => {
          inflater.once('close', resolve).write(bytes, () => resolve(inflater.off('close', resolve)));
        });
      }
      if (isAbandoned || inflater.errored) return;
      // zlib stops quietly at a zero byte after a member. Padding is fine, but more data would be lost.
      if (bytes.subarray(Math.max(0, inflater.bytesWritten - fed)).some((byte) => byte !== 0)) {
        throw new WordspaceError('damaged', `${name}: the gzip archive is followed by other data`);
      }
      fed += bytes.length;
    }
    inflater.end();
  };

  let isAbandoned = false;
  const feeding = feed();
  feeding.catch((error: unknown) => inflater.destroy(explain(error, name)));
  try {
    yield* inflater as AsyncIterable<Buffer>;
    await feeding;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw explain(error, name);
    const cause = code === 'Z_BUF_ERROR' ? 'is cut short' : `is corrupt (${message})`;
    throw new WordspaceError('damaged', `${name}: the gzip archive ${cause}`);
  } finally {
    isAbandoned = true;
    inflater.destroy();
  }
}
