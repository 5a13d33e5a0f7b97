// Copies the lines that meet some patterns, in one parallel pass that also serves a pipe.
import { streamBytes } from '../bytes/byte-source';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { byteList } from '../rows/growing-list';
import type { Pass, Visitor } from '../scan/pass';
import { scan } from '../scan/scan';
import { clueOf, type Clue } from '../search/clue';
import {
  endOfFirstLine,
  endOfLastLine,
  LineFeed,
  withPlainEndings,
  type LinePart,
  type LineVisitor,
} from '../search/line-feed';
import type { LineScanOptions } from '../search/line-pass';
import { LinePicker } from '../search/line-picker';
import type { Criterion, Span } from '../search/model';
import { Passage, sliceOf, type Decoded } from '../search/passage';
import { countLines } from '../search/pick-lines';
import { stopIfRunaway } from '../search/runaway';
import { formatLimit } from '../wording';
import { LARGE_CHUNK_SIZE, type ChunkReader } from '../words/chunk-reader';
import type { Kernel } from '../words/kernel';
import type { Separators } from '../words/separators';
import type { Text } from '../words/text';
import type { Sink } from './output';

/** The long s and the Kelvin sign, which match an ASCII letter when case is ignored. */
const FOLD_TO_ASCII = ['\u017f', '\u212a'].map((character) => Buffer.from(character));

interface MatchParams {
  readonly criteria: readonly Criterion[];
  readonly separators: Separators;
  readonly longestLine: number | undefined;
}

/** A span stands for a line that is too long to be held. */
interface MatchingLines {
  lines: number;
  pieces: (Uint8Array | Span)[];
}

/** Returns how many lines were written. */
export async function copyMatchingLines(
  text: Text,
  criteria: readonly Criterion[],
  sink: Sink,
  options: LineScanOptions,
): Promise<number> {
  let total = 0;
  const write = async ({ lines, pieces }: MatchingLines): Promise<void> => {
    total += lines;
    for (const piece of pieces) {
      if (piece instanceof Uint8Array) await sink(piece);
      else if (text.file ?? text.length)
        for await (const bytes of streamBytes(text.source(), piece.start, piece.end)) await sink(bytes);
      else
        throw new WordspaceError(
          'limit',
          `${text.name}: a pipe's line of over ${formatLimit(LIMITS.longestRow)} cannot be picked`,
        );
    }
  };
  await scan(text, matchingLinesPass, {
    ...options,
    mayStall: criteria.some(({ pattern }) => pattern.isRegex),
    params: { criteria, separators: text.separators, longestLine: options.longestLine },
    consume: (part) => (part.lines > 0 ? write(part) : undefined),
  });
  return total;
}

export const matchingLinesPass: Pass<MatchParams, MatchingLines> = {
  name: 'matching-lines',
  kernel: 'small',
  wholeLines: true,
  hasLargeParts: true,
  bytesPerThread: 32 * 1024 * 1024,
  reading: () => ({ offsets: true, tokenize: false, chunkSize: LARGE_CHUNK_SIZE }),
  start: (kernel, params) => new LineCopier(kernel, params),
};

class LineCopier implements Visitor<MatchingLines>, LineVisitor {
  readonly #picker: LinePicker;
  readonly #feed: LineFeed;
  readonly #clue: Clue | undefined;
  readonly #run: (work: () => void) => void;
  readonly #output = byteList();
  #taken: MatchingLines = { lines: 0, pieces: [] };
  /** The file's bytes of the current chunk, and of the line that earlier chunks have left open. */
  #raw = { start: 0, bytes: Buffer.alloc(0) as Buffer };
  #held = { start: 0, bytes: byteList() };
  /** A stream's blocks end anywhere. */
  #goesOn = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly params: MatchParams,
  ) {
    const { criteria, separators, longestLine } = params;
    const { LONGEST_CLUE, NEEDLE } = kernel.exports;
    this.#picker = new LinePicker(criteria, separators);
    this.#feed = new LineFeed(this, longestLine);
    this.#run = criteria.some(({ pattern }) => pattern.isRegex) ? stopIfRunaway : (work) => work();
    this.#clue = criteria
      .flatMap(({ pattern, negated }) => (negated ? [] : (clueOf(pattern, LONGEST_CLUE.value) ?? [])))
      .sort((one, other) => other.text.length - one.text.length)
      .at(0);
    Buffer.from(this.#clue?.text ?? '').forEach((byte, at) => {
      const mask = !this.#clue?.matchCase && /[a-z]/i.test(String.fromCharCode(byte)) ? 0x20 : 0;
      kernel.memory[NEEDLE.value + at] = byte | mask;
      kernel.memory[NEEDLE.value + LONGEST_CLUE.value + at] = mask;
    });
  }

  visit(chunk: ChunkReader): void {
    const { start, end } = chunk;
    this.#goesOn = chunk.source.length === undefined && !chunk.isLast;
    this.#raw = { start, bytes: this.kernel.bytes(this.kernel.exports.RAW, end - start) };
    this.#run(() =>
      this.#clue && canFind(this.#clue, chunk)
        ? this.#addByClue(chunk, this.#clue)
        : this.#feed.add(chunk, this.kernel.exports.hasLoneCr() === 1),
    );
    this.#holdOpenLine();
  }

  take(): MatchingLines {
    if (!this.#goesOn && this.#feed.hasOpenLine) this.#run(() => this.#feed.finish());
    const taken = this.#taken;
    taken.pieces.push(this.#output.take());
    this.#taken = { lines: 0, pieces: [] };
    return taken;
  }

  visitLines(text: string, passage: Passage): void {
    this.#pick(text, (from, to) => this.#copy(passage.offsetOf(from), passage.offsetOf(to)));
  }

  visitPart(part: LinePart): void {
    this.#picker.visitPart(part);
  }

  endLongLine(line: Span): void {
    if (!this.#picker.endLongLine()) return;
    this.#taken.lines++;
    if (line.end - line.start <= LIMITS.longestRow) this.#copy(line.start, line.end);
    else this.#taken.pieces.push(this.#output.take(), line);
  }

  #pick(text: string, copy: (from: number, to: number) => void): void {
    this.#picker.pick(text, (from, to) => {
      this.#taken.lines += countLines(text, from, to);
      copy(from, to);
    });
  }

  /** The kernel takes the whole lines, in stretches that no long line fits in, and the feed what is left. */
  #addByClue(chunk: Decoded, clue: Clue): void {
    const { text } = chunk;
    const stretch = Math.ceil((this.params.longestLine ?? LIMITS.patternLine) / 2);
    for (let at = 0; at < text.length;) {
      const end = this.#feed.hasOpenLine ? at : (endOfLastLine(text, at, Math.min(text.length, at + stretch)) ?? at);
      const next = end > at ? end : (endOfFirstLine(text, at) ?? text.length);
      if (end > at) this.#gather(at, end, clue);
      else this.#feed.add(sliceOf(chunk, at, next));
      at = next;
    }
  }

  #gather(from: number, to: number, clue: Clue): void {
    const { kernel } = this;
    const text = kernel.bytes(kernel.exports.OUTPUT, kernel.exports.gatherLines(from, to, clue.text.length));
    const [lines, loneCrs] = kernel.figures;
    if (clue.isAll && this.params.criteria.length === 1) {
      this.#taken.lines += lines;
      return this.#output.add(text);
    }
    const passage = new Passage([{ start: 0, end: text.length, text, offsetOf: (position) => position }]);
    this.#pick(loneCrs > 0 ? withPlainEndings(passage.text) : passage.text, (first, last) =>
      this.#output.addPart(text, passage.offsetOf(first), passage.offsetOf(last)),
    );
  }

  #copy(start: number, end: number): void {
    const [held, raw] = [this.#held, this.#raw];
    if (start < raw.start) this.#output.addPart(held.bytes.items, start - held.start, raw.start - held.start);
    this.#output.addPart(raw.bytes, Math.max(0, start - raw.start), end - raw.start);
  }

  #holdOpenLine(): void {
    const [held, raw, start] = [this.#held, this.#raw, this.#feed.openLineStart];
    if (start === undefined) return;
    if (start >= raw.start) [held.start, held.bytes.length] = [start, 0];
    if (held.bytes.length <= LIMITS.longestRow) held.bytes.add(raw.bytes.subarray(Math.max(0, start - raw.start)));
    this.#raw = { start: raw.start + raw.bytes.length, bytes: raw.bytes.subarray(0, 0) };
  }
}

function canFind({ text, matchCase }: Clue, chunk: ChunkReader): boolean {
  if (chunk.isTranscoded) return false;
  return (
    matchCase || chunk.isAscii || !/[ks]/i.test(text) || !FOLD_TO_ASCII.some((bytes) => chunk.text.includes(bytes))
  );
}
