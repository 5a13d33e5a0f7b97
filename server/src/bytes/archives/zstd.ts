// Unpacks Zstandard with the reference decoder. The library's own wrapper overlooks its errors, so it is driven from here.
import { LIMITS } from '../../limits';
import { formatLimit } from '../../wording';
import { startDecoder } from './decoder-module';
import { ArchiveFault, corrupt, cutShort, followedByData, unsupported } from './fault';
import type { PackedReader } from './packed-reader';

interface Zstd {
  malloc(size: number): number;
  ZSTD_createDCtx(): number;
  /** 0 at the end of a frame, and an error's code negated. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const BUFFER_SIZE = 256 * 1024;
/** ZSTD_inBuffer and ZSTD_outBuffer, one after the other, in 32-bit fields. */
const FIELD = { input: 0, inputSize: 1, inputUsed: 2, output: 3, outputSize: 4, outputUsed: 5, count: 6 };
const ERROR = { unknownFrame: 10, windowTooLarge: 16, wrongChecksum: 22, needsDictionary: 32 };

export async function* decode(packed: PackedReader): AsyncGenerator<Uint8Array> {
  const zstd = startDecoder<Zstd>('zstd.wasm');
  const context = zstd.ZSTD_createDCtx();
  const [input, output, buffers] = [BUFFER_SIZE, BUFFER_SIZE, 4 * FIELD.count].map((size) => zstd.malloc(size));
  // A view ends when the memory grows.
  const fields = (): Uint32Array => new Uint32Array(zstd.memory.buffer, buffers, FIELD.count);

  let isInFrame = true;
  for (let bytes = await packed.peekSome(BUFFER_SIZE); bytes.length > 0; bytes = await packed.peekSome(BUFFER_SIZE)) {
    packed.skip(bytes.length);
    new Uint8Array(zstd.memory.buffer).set(bytes, input);
    fields().set([input, bytes.length, 0, output, BUFFER_SIZE]);
    for (let hasMore = true; hasMore;) {
      fields()[FIELD.outputUsed] = 0;
      const result = zstd.ZSTD_decompressStream(context, buffers + 4 * FIELD.output, buffers);
      if (result < 0) throw faultOf(-result);
      const length = fields()[FIELD.outputUsed];
      isInFrame = result !== 0;
      hasMore = fields()[FIELD.inputUsed] < bytes.length || (isInFrame && length === BUFFER_SIZE);
      yield new Uint8Array(zstd.memory.buffer, output, length).slice();
    }
  }
  if (isInFrame) throw cutShort();
}

function faultOf(code: number): ArchiveFault {
  if (code === ERROR.unknownFrame) return followedByData();
  if (code === ERROR.needsDictionary) return unsupported('needs a dictionary');
  if (code === ERROR.windowTooLarge)
    return new ArchiveFault('limit', `needs a window of over ${formatLimit(LIMITS.zstdWindow)}; unpack it first`);
  return corrupt(code === ERROR.wrongChecksum ? 'its checksum does not match' : `error ${code} of the decoder`);
}
