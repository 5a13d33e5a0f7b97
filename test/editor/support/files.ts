import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { findPdfToText } from '../../../scripts/support/system-programs.mjs';

/** What a generated file holds, counted as it is made. */
export interface Table {
  bytes: number;
  lines: number;
  words: number;
  blanks: number;
  /** The text of a line, counted from 1, without its ending. */
  line(number: number): string;
  /** How many rows start with this word. */
  count(label: Label): number;
}

const LABELS = ['O', 'H', 'C', 'Na'] as const;
type Label = (typeof LABELS)[number];

const ROW_BYTES = 40;
const FIELDS = 4;
/** Prime, so that the repeats never line up with a block or a page. */
const PERIOD = 10_007;

/**
 * Writes a valid fixed-width table of at least `bytes`: a label and three numbers to a row, 40 bytes with the LF.
 * The rows come from the seed and repeat after 10,007, so a gigabyte takes only as long as the disk needs.
 */
export function writeTable(file: string, bytes: number, seed = 1): Table {
  let state = seed;
  const random = (): number => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const field = (): string => (random() * 200 - 100).toFixed(5).padStart(12);
  const rows = Array.from(
    { length: PERIOD },
    () => LABELS[Math.floor(random() * LABELS.length)].padEnd(3) + field() + field() + field(),
  );
  const lines = Math.ceil(bytes / ROW_BYTES);
  writeRepeated(file, Buffer.from(`${rows.join('\n')}\n`), lines * ROW_BYTES);
  const total = (perRow: (row: string) => number): number =>
    rows.reduce((sum, row, index) => sum + perRow(row) * Math.ceil((lines - index) / PERIOD), 0);
  return {
    bytes: lines * ROW_BYTES,
    lines,
    words: lines * FIELDS,
    blanks: total((row) => row.split(' ').length - 1),
    line: (number) => rows[(number - 1) % PERIOD],
    count: (label) => total((row) => Number(row.startsWith(`${label} `))),
  };
}

/** Writes a log of at least `bytes` in lines of 80, and returns their number and each one's text, counted from 1. */
export function writeLog(file: string, bytes: number): Pick<Table, 'lines' | 'line'> {
  const events = ['request served', 'cache miss for user', 'connection closed by', 'retrying job on'];
  const rows = Array.from({ length: PERIOD }, (_, index) => {
    const time = new Date(Date.UTC(2026, 2, 1) + 137 * index).toISOString();
    const event =
      index % 1000 === 499 ? 'ERROR Timeout waiting for' : `INFO  ${events[(index * index + (index >> 2)) % 4]}`;
    return `${time} ${event} node-${index % 7} (${(index * 31) % 900} ms)`.padEnd(79);
  });
  const lines = Math.ceil(bytes / 80);
  writeRepeated(file, Buffer.from(`${rows.join('\n')}\n`), lines * 80);
  return { lines, line: (number) => rows[(number - 1) % PERIOD] };
}

/** Writes a dump whose frames differ only in their step. `atom` gives the fields of a frame's row, counted from 1. */
export function writeTrajectory(
  file: string,
  frames: number,
  atoms: number,
  spike?: { frame: number; atom: number; vy: string },
): { atom(id: number): string[] } {
  const real = (seed: number, scale: number): string => String(Number((Math.sin(seed) * scale).toPrecision(6)));
  const atom = (id: number): string[] => [
    `${id}`,
    `${1 + (id % 3)}`,
    ...[40, 40, 40, 2, 2, 2].map((scale, column) => real(id * (column + 1.37), scale)),
  ];
  const lines = Array.from({ length: atoms }, (_, index) => `${atom(index + 1).join(' ')}\n`);
  const rows = Buffer.from(lines.join(''));
  if (spike) lines[spike.atom - 1] = `${atom(spike.atom).with(6, spike.vy).join(' ')}\n`;
  const box = `ITEM: BOX BOUNDS pp pp pp\n${'-40.0 40.0\n'.repeat(3)}`;
  fs.writeFileSync(file, '');
  for (let frame = 0; frame < frames; frame++) {
    const header = `ITEM: TIMESTEP\n${100 * frame}\nITEM: NUMBER OF ATOMS\n${atoms}\n${box}`;
    fs.appendFileSync(file, `${header}ITEM: ATOMS id type x y z vx vy vz\n`);
    fs.appendFileSync(file, frame + 1 === spike?.frame ? lines.join('') : rows);
  }
  return { atom };
}

function writeRepeated(file: string, period: Buffer, bytes: number): void {
  const descriptor = fs.openSync(file, 'w');
  try {
    for (let left = bytes; left > 0; left -= period.length) fs.writeFileSync(descriptor, period.subarray(0, left));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** For comparing files that are too large to hold. */
export async function digest(file: string): Promise<string> {
  const hash = createHash('sha1');
  for await (const chunk of fs.createReadStream(file, { highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash.digest('hex');
}

export function textOfPdf(file: string): string {
  return execFileSync(findPdfToText(), ['-enc', 'UTF-8', file, '-'], { encoding: 'utf8' });
}
