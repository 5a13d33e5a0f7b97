// Keeps long work on the calling thread from holding up requests.
import { setImmediate } from 'node:timers/promises';
import { throwIfCancelled } from '../errors';

const SLICE_MILLISECONDS = 3;

/** Returns a function to await between steps of long work: it lets the event loop turn, and throws on a cancel. */
export function pacer(signal?: AbortSignal): () => Promise<void> | undefined {
  let sliceStart = Date.now();
  return () => {
    throwIfCancelled(signal);
    // The clock may be set back.
    if (Math.abs(Date.now() - sliceStart) < SLICE_MILLISECONDS) return undefined;
    return setImmediate().then(() => {
      sliceStart = Date.now();
      throwIfCancelled(signal);
    });
  };
}
