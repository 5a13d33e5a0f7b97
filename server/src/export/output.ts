// Where the kernel writes an export's bytes, on their way to the sink.
import type { Kernel } from '../words/kernel';

/** Takes the bytes of an export. They are overwritten once the promise is settled. */
export type Sink = (bytes: Uint8Array) => Promise<void>;

const WRITE_SIZE = 512 * 1024;

/** The kernel's OUTPUT region in two halves: one is filled while the other is being written. */
export class Output {
  /** Where the kernel is to write next. */
  position: number;
  written = 0;
  #start: number;
  #writing: Promise<void> = Promise.resolve();

  constructor(
    private readonly kernel: Kernel,
    private readonly sink: Sink,
  ) {
    this.position = this.#start = kernel.exports.OUTPUT.value;
  }

  async advanceTo(position: number): Promise<void> {
    this.position = position;
    if (position - this.#start >= WRITE_SIZE) await this.#swap();
  }

  /** For up to a chunk's worth of bytes that did not come from the kernel. */
  async write(bytes: Uint8Array): Promise<void> {
    this.kernel.memory.set(bytes, this.position);
    await this.advanceTo(this.position + bytes.length);
  }

  async flush(): Promise<void> {
    if (this.position > this.#start) await this.#swap();
    await this.#writing;
  }

  /** Waits until the sink has let go of the kernel's memory, whatever the outcome. */
  async settle(): Promise<void> {
    await this.#writing.catch(() => {});
  }

  async #swap(): Promise<void> {
    await this.#writing;
    const { OUTPUT, OUTPUT_SIZE } = this.kernel.exports;
    this.#writing = this.sink(this.kernel.memory.subarray(this.#start, this.position));
    // The failure is raised when the write is next awaited; until then it must not count as unhandled.
    void this.settle();
    this.written += this.position - this.#start;
    this.position = this.#start = this.#start === OUTPUT.value ? OUTPUT.value + OUTPUT_SIZE.value / 2 : OUTPUT.value;
  }
}
