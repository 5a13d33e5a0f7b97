// Lets one step of an export read the bytes that another one writes.

export class Handover implements AsyncIterable<Uint8Array> {
  #offered: { bytes: Uint8Array; settle: (failure?: Error) => void } | undefined;
  #ended: { failure?: Error } | undefined;
  #wake: (() => void) | undefined;

  /** Resolves once the reader has asked for the bytes after these. */
  readonly write = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      if (this.#ended) return reject(this.#ended.failure ?? new Error('the reader has gone'));
      this.#offered = { bytes, settle: (failure) => (failure ? reject(failure) : resolve()) };
      this.#wake?.();
    });

  /** Either side may end it. A failure reaches the other. */
  end(failure?: Error): void {
    this.#ended ??= { failure };
    this.#offered?.settle(failure);
    this.#wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    while (!this.#ended) {
      const offered = this.#offered;
      if (!offered) {
        await new Promise<void>((resolve) => (this.#wake = resolve));
        continue;
      }
      yield offered.bytes;
      this.#offered = undefined;
      offered.settle();
    }
    if (this.#ended.failure) throw this.#ended.failure;
  }
}
