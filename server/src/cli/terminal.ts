// Standard output and standard error.
import fs from 'node:fs';
import { explain } from '../errors';
import { makeVisible } from '../words/strings';

const BAR_WIDTH = 24;
const FIRST_DRAW_MILLISECONDS = 250;
const REDRAW_MILLISECONDS = 100;

let isBarShown = false;
let isListening = false;
let errorStream: NodeJS.WriteStream | undefined;

/** Resolves once the system has taken the bytes. */
export async function print(output: string | Uint8Array): Promise<void> {
  clearProgress();
  const bytes = typeof output === 'string' ? Buffer.from(output) : output;
  const written = typeof output === 'string' ? writeAtOnce(bytes) : 0;
  if (written < bytes.length) await writeToStream(bytes.subarray(written));
}

/** Spares a short answer the time to set up Node's stream. A terminal needs that for its encoding, on Windows. */
function writeAtOnce(bytes: Uint8Array): number {
  try {
    return fs.fstatSync(1).isCharacterDevice() && process.platform === 'win32' ? 0 : fs.writeSync(1, bytes);
  } catch {
    // A full pipe is for the stream to wait on, and any other failure for it to report.
    return 0;
  }
}

function writeToStream(output: Uint8Array): Promise<void> {
  // The write's callback gets the error as well.
  if (!isListening) process.stdout.on('error', () => {});
  isListening = true;
  return new Promise((resolve, reject) => {
    process.stdout.write(output, (error) => (error ? reject(explain(error, 'standard output')) : resolve()));
  });
}

/** A message that cannot be shown must not end the work, nor change the exit status. */
function writeError(text: string): void {
  (errorStream ??= process.stderr.on('error', () => {})).write(text);
}

/** One line on standard error. A file's name or words cannot break it or steer the terminal. */
export function tell(message: string): void {
  clearProgress();
  writeError(`wordspace: ${makeVisible(message)}\n`);
}

export function clearProgress(): void {
  if (isBarShown) writeError('\r\x1b[K');
  isBarShown = false;
}

/** Draws only on a terminal, and only for work that takes a while. */
export function progressBar(label: string): (fraction: number | undefined, bytes: number) => void {
  let nextDraw = Date.now() + FIRST_DRAW_MILLISECONDS;
  return (fraction, bytes) => {
    if (Date.now() < nextDraw || !process.stderr.isTTY) return;
    nextDraw = Date.now() + REDRAW_MILLISECONDS;
    const filled = '#'.repeat(Math.floor((fraction ?? 0) * BAR_WIDTH));
    const bar =
      fraction === undefined
        ? ''
        : `[${filled.padEnd(BAR_WIDTH, '.')}] ${`${Math.floor(fraction * 100)}`.padStart(3)}%  `;
    const line = `${bar}${Math.round(bytes / 1e6)} MB  ${makeVisible(label)}`;
    writeError(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    isBarShown = true;
  };
}
