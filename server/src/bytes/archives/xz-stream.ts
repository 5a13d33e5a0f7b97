// Drives XZ Embedded. The library's own wrapper unpacks only one archive at a time, and cannot tell a cut one.
import { LIMITS } from '../../limits';
import { formatLimit } from '../../wording';
import { startDecoder } from './decoder-module';
import { ArchiveFault, corrupt, cutShort, followedByData, unsupported } from './fault';

interface Xz {
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, size: number): void;
  get_next_output(context: number): number;
}

/** The start of the library's context, in 32-bit fields. */
const FIELD = { bufferSize: 0, input: 1, inputUsed: 2, inputSize: 3, output: 4, outputUsed: 5, count: 6 };
const RESULT = { ok: 0, streamEnd: 1, noMemory: 3, windowTooLarge: 4, noStream: 5, unknownOption: 6 };

export class XzStream {
  readonly #xz = startDecoder<Xz>('xz.wasm');
  #context = this.#xz.create_context();

  /** Makes ready for another stream. */
  restart(): void {
    this.#xz.destroy_context(this.#context);
    this.#context = this.#xz.create_context();
  }

  /** Gives what `bytes` unpack to. One stream may follow another. */
  *feed(bytes: Uint8Array): Generator<Uint8Array> {
    const { memory } = this.#xz;
    const [bufferSize, input] = this.#fields();
    for (let used = 0; used < bytes.length; used += bufferSize) {
      const part = bytes.subarray(used, used + bufferSize);
      new Uint8Array(memory.buffer).set(part, input);
      this.#xz.supply_input(this.#context, part.length);
      for (let hasMore = true; hasMore;) {
        const result = this.#xz.get_next_output(this.#context);
        if (result !== RESULT.ok) throw faultOf(result);
        const fields = this.#fields();
        const length = fields[FIELD.outputUsed];
        fields[FIELD.outputUsed] = 0;
        hasMore = fields[FIELD.inputUsed] < part.length || length === bufferSize;
        yield new Uint8Array(memory.buffer, fields[FIELD.output], length).slice();
      }
    }
  }

  /** Fails unless what was fed ends where a stream does. The decoder takes an empty input for the end. */
  finish(): void {
    this.#xz.supply_input(this.#context, 0);
    if (this.#xz.get_next_output(this.#context) !== RESULT.streamEnd) throw cutShort();
  }

  /** A view, which ends when the memory grows. */
  #fields(): Uint32Array {
    return new Uint32Array(this.#xz.memory.buffer, this.#context, FIELD.count);
  }
}

function faultOf(result: number): ArchiveFault {
  if (result === RESULT.windowTooLarge || result === RESULT.noMemory)
    return new ArchiveFault('limit', `needs a window of over ${formatLimit(LIMITS.xzWindow)}; unpack it first`);
  if (result === RESULT.noStream) return followedByData();
  if (result === RESULT.unknownOption) return unsupported('uses a filter other than LZMA2, or mixes kinds of checks');
  return corrupt('its data does not match its checks');
}
