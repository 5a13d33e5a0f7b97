/** Work of which only the newest piece matters. */
export class Latest {
  #controller = new AbortController();

  /** Cancels the piece under way, and gives the signal for the next. */
  begin(): AbortSignal {
    this.cancel();
    return (this.#controller = new AbortController()).signal;
  }

  cancel(): void {
    this.#controller.abort();
  }
}

/** Runs `work` when asked, but if it is under way then once more after it: a growing file asks several times a second. */
export function oneAtATime(work: () => Promise<void>): () => void {
  let isRunning = false;
  let isAsked = false;
  const run = (): void => {
    isAsked = isRunning;
    if (isRunning) return;
    isRunning = true;
    void work().finally(() => {
      isRunning = false;
      if (isAsked) run();
    });
  };
  return run;
}

/** Ends early if the signal aborts. */
export function rest(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, milliseconds);
    signal.addEventListener('abort', () => resolve());
  });
}
