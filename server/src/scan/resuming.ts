// A file's last block is read again after each append, so a reading that goes on near the end takes small blocks.

const NEAR_THE_END = 8 * 1024 * 1024;
const SMALL_BLOCK = 128 * 1024;

/** `settled` is how many bytes an earlier reading has dealt with for good. */
export function blockSizeToResume(settled: number, length: number | undefined, usual: number): number {
  return settled > SMALL_BLOCK && (length ?? Infinity) - settled <= NEAR_THE_END ? Math.min(usual, SMALL_BLOCK) : usual;
}
