// Lets one step of an export read, a part at a time, what another one writes.

export class Handover<Part> implements AsyncIterable<Part> {
  #offered: { part: Part; settle: (failure?: Error) => void } | undefined;
  #ended: { failure?: Error } | undefined;
  #wake: (() => void) | undefined;

  /** Resolves once the reader has asked for the part after this one. */
  readonly write = (part: Part): Promise<void> =>
    new Promise((resolve, reject) => {
      if (this.#ended) return reject(this.#ended.failure ?? new Error('the reader has gone'));
      this.#offered = { part, settle: (failure) => (failure ? reject(failure) : resolve()) };
      this.#wake?.();
    });

  /** Either side may end it. A failure reaches the other. */
  end(failure?: Error): void {
    this.#ended ??= { failure };
    this.#offered?.settle(failure);
    this.#wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Part> {
    while (!this.#ended) {
      const offered = this.#offered;
      if (!offered) {
        await new Promise<void>((resolve) => (this.#wake = resolve));
        continue;
      }
      yield offered.part;
      this.#offered = undefined;
      offered.settle();
    }
    if (this.#ended.failure) throw this.#ended.failure;
  }
}
