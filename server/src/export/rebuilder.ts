// Drives the kernel through an export, and settles what spans chunks: picked lines and trailing blanks.
import { Ending, Layout, RebuildFigure } from '../../kernel/shared/rebuild';
import { streamBytes } from '../bytes/byte-source';
import { isBigEndian } from '../bytes/encoding';
import { Spool } from '../bytes/spool';
import { WordspaceError } from '../errors';
import { pacer } from '../scan/pacing';
import type { ScanOptions } from '../scan/scan';
import { formatCount } from '../wording';
import { ChunkReader } from '../words/chunk-reader';
import type { Kernel } from '../words/kernel';
import { placeAfter } from '../words/locator';
import { shortcutsOf } from '../words/shortcuts';
import type { Text } from '../words/text';
import type { Place } from '../words/text-window';
import { noChanges, type ChangeCounts } from './changes';
import type { RebuildOptions } from './options';
import type { Output } from './output';

const LAYOUTS = {
  keep: Layout.Keep,
  trim: Layout.Trim,
  collapse: Layout.Collapse,
  words: Layout.Words,
  tsv: Layout.Tsv,
  csv: Layout.Csv,
};
const ENDINGS = { keep: Ending.Keep, lf: Ending.Lf, crlf: Ending.Crlf };

/** Writes a text out again from its words and blanks, with what the options change. */
export class Rebuilder {
  readonly #counts = noChanges();
  readonly #layout: keyof typeof LAYOUTS;
  readonly #chunk: ChunkReader;
  /** Whether the output is UTF-8 from the decoded text, and not the source's own bytes. */
  readonly #converts: boolean;
  /** Blanks at the end of earlier chunks, until it is known whether they trail. */
  readonly #held = new Spool();
  #heldBlanks = 0;
  /** Of the chunk's start. Followed only where lines are picked or an error may have to name one. */
  #place: Place = { line: 1, column: 1 };

  constructor(
    private readonly kernel: Kernel,
    private readonly text: Text,
    private readonly output: Output,
    private readonly options: RebuildOptions,
    private readonly control: ScanOptions,
  ) {
    const { format, collapse, trim, utf8, eol, formulaGuard = true } = options;
    this.#layout = format ?? (collapse ? 'collapse' : trim ? 'trim' : 'keep');
    this.#converts = utf8 === true || (format !== undefined && text.encoding.family !== 'utf-8');
    const isTable = format === 'csv' || format === 'tsv';
    const reading = { lookahead: isTable ? ('word' as const) : 0, offsets: true, chunkSize: control.chunkSize };
    this.#chunk = new ChunkReader(kernel, text.source(), text, reading);
    kernel.exports.startRebuild(
      LAYOUTS[this.#layout],
      ENDINGS[eol ?? 'keep'],
      formulaGuard,
      this.#converts,
      this.#converts ? 1 : text.encoding.unit,
      isBigEndian(text.encoding),
    );
  }

  async run(): Promise<ChangeCounts> {
    const { text, options, output } = this;
    const chunk = this.#chunk;
    const pace = pacer(this.control.signal);
    const { from: firstLine = 1, to: lastLine = Infinity } = options.lines ?? {};
    if (text.bomLength > 0 && !options.utf8 && !options.format) await output.write(Uint8Array.from(text.encoding.bom));
    const start = firstLine > 1 ? await shortcutsOf(text)?.lineStart(firstLine) : undefined;
    if (start) {
      chunk.resumeAt(start.offset);
      this.#place = { line: start.line, column: 1 };
    }
    try {
      while (this.#place.line <= lastLine && (await chunk.read())) {
        const next = options.lines || this.#converts ? placeAfter(chunk, this.#place) : this.#place;
        if (next.line >= firstLine) {
          await this.#writeRange(
            this.#startOfLine(firstLine),
            next.line > lastLine ? this.#startOfLine(lastLine + 1) : chunk.length,
          );
        }
        this.#place = next;
        this.#counts.invalidBytes += chunk.invalidBytes;
        this.control.onProgress?.(text.fractionAt(chunk.end), chunk.end);
        await pace();
      }
      this.#counts.blanksTrimmed += this.#heldBlanks;
    } finally {
      this.#held.clear();
    }
    await output.advanceTo(this.kernel.exports.finishRebuild(output.position));
    this.#counts.rows += this.kernel.figures[RebuildFigure.RowsWritten];
    this.#counts.linesRead = this.#place.line - Number(this.#place.column === 1);
    return this.#counts;
  }

  /** Zero for a line that started before the chunk. */
  #startOfLine(wanted: number): number {
    let { line } = this.#place;
    if (wanted <= line) return 0;
    const { text } = this.#chunk;
    const { exports } = this.kernel;
    for (const position of this.kernel.numbers(exports.ENDINGS, exports.listEndings())) {
      const isHalfCrlf = text[position] === 0x0d && text[position + 1] === 0x0a;
      if (!isHalfCrlf && ++line === wanted) return position + 1;
    }
    return this.#chunk.length;
  }

  async #writeRange(from: number, to: number): Promise<void> {
    if (from >= to) return;
    if (this.#converts && this.#chunk.invalidBytes > 0) this.#refuseInvalid(from, to);
    const { exports, figures } = this.kernel;
    const counts = this.#counts;
    const end = this.#layout === 'trim' ? await this.#settleBlanks(from, to) : to;
    await this.output.advanceTo(exports.rebuild(from, end, this.output.position));
    counts.blanksTrimmed += figures[RebuildFigure.BlanksTrimmed];
    counts.endingsRewritten += figures[RebuildFigure.EndingsRewritten];
    counts.blanksReplaced += figures[RebuildFigure.SeparatorsThatWereNoSpace];
    counts.words += figures[RebuildFigure.WordsWritten];
    counts.rows += figures[RebuildFigure.RowsWritten];
    counts.wordsGuarded += figures[RebuildFigure.FormulasGuarded];
    if (this.#layout === 'collapse')
      counts.blanksCollapsed += exports.countBlanks(from, to) - figures[RebuildFigure.SeparatorsWritten];
  }

  /** Writes or drops the held blanks if this range decides them, holds its own last ones, and returns their start. */
  async #settleBlanks(from: number, to: number): Promise<number> {
    const { exports } = this.kernel;
    const chunk = this.#chunk;
    const firstRunEnd = exports.skipSet(exports.BLANK_PLANE.value, from);
    if (firstRunEnd < to && this.#heldBlanks > 0) {
      const trails = exports.skipSet(exports.WORD_PLANE.value, firstRunEnd) === firstRunEnd;
      if (trails) this.#counts.blanksTrimmed += this.#heldBlanks;
      else
        for await (const bytes of streamBytes(this.#held.source(), 0, this.#held.length))
          await this.output.write(bytes);
      this.#held.clear();
      this.#heldBlanks = 0;
    }
    const lastRun = Math.max(from, exports.skipSetBack(exports.BLANK_PLANE.value, to));
    const raw = this.kernel
      .bytes(exports.RAW, chunk.offsetOf(to) - chunk.start)
      .subarray(chunk.offsetOf(lastRun) - chunk.start);
    if (lastRun < to) this.#held.append(this.#converts ? chunk.text.subarray(lastRun, to) : raw);
    this.#heldBlanks += exports.countBlanks(lastRun, to);
    return lastRun;
  }

  #refuseInvalid(from: number, to: number): void {
    const chunk = this.#chunk;
    const bytes = chunk.text;
    for (let at = bytes.indexOf(0xed, from); at >= 0 && at < to; at = bytes.indexOf(0xed, at + 1)) {
      if (bytes[at + 1] < 0xa0) continue;
      const { line, column } = placeAfter(chunk, this.#place, at);
      const cause = `the byte at offset ${formatCount(chunk.offsetOf(at))} is not valid ${this.text.encoding.name}`;
      throw new WordspaceError('damaged', `${this.text.name}:${line}:${column}: ${cause}, and would be lost in UTF-8`);
    }
  }
}
