// The library's reader of words and lines.
import { readBytes, type ByteSource } from '../bytes/byte-source';
import { FileSource } from '../bytes/file-source';
import { openBytes, openStream } from '../bytes/input';
import { PageCache } from '../bytes/page-cache';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { CHUNK_SIZE } from './chunk-reader';
import { Excerpt } from './excerpt';
import { emptyGap, extendGap } from './gap';
import { Locator } from './locator';
import type { Gap, Line, ReaderOptions, Span, Word } from './reader-model';
import { openAsText, openText, type Text } from './text';
import { TextCursor } from './text-cursor';
import type { Place, TextWindow } from './text-window';

const START: Place = { line: 1, column: 1 };
const NOWHERE: Place = { line: 0, column: 0 };

/** Reads words, and every blank between them, through a fixed buffer. Await each call before the next. */
export class WordReader implements AsyncIterable<Word> {
  /** What follows the last word. Set once `next` has reached the end. */
  after: Gap | undefined;
  readonly encoding: string;
  readonly encodingGuessed: boolean;
  readonly bom: boolean;

  readonly #text: Text;
  readonly #source: ByteSource;
  readonly #cursor: TextCursor;
  readonly #locator: Locator | undefined;
  readonly #windowStarts = new WeakMap<TextWindow, Place>();
  #peeked: { word: Word | undefined; from: number } | undefined;
  #isClosed = false;

  /** Reads a file, a pipe or an archive. Close the reader when done. */
  static async open(path: string, options: ReaderOptions = {}): Promise<WordReader> {
    const { separators, encoding, binary } = checked(options);
    return new WordReader(await openText(path, { separators, encoding, binary, pipes: true }), options);
  }

  /** Reads bytes, a string (as UTF-8), or a stream of either. */
  static async from(
    content: Uint8Array | string | AsyncIterable<Uint8Array | string>,
    options: ReaderOptions = {},
  ): Promise<WordReader> {
    const { separators, encoding, binary } = checked(options);
    if (typeof content !== 'string' && !(content instanceof Uint8Array) && !(Symbol.asyncIterator in Object(content)))
      throw new WordspaceError('usage', 'the content must be a Uint8Array, a string, or an async iterable of either');
    const text = await openAsText(
      (inputOptions) => {
        if (typeof content === 'string')
          return openBytes('text', Buffer.from(content), { encoding: 'utf-8', binary: true });
        return content instanceof Uint8Array
          ? openBytes('bytes', content, inputOptions)
          : openStream('stream', content, inputOptions);
      },
      { separators, encoding, binary },
    );
    return new WordReader(text, options);
  }

  private constructor(text: Text, options: ReaderOptions) {
    const source = text.source();
    this.#text = text;
    this.#source = source instanceof FileSource ? new PageCache(new FileSource(source.file, false)) : source;
    this.#locator = options.lineNumbers === false ? undefined : new Locator(this.#source, text);
    this.#cursor = new TextCursor(this.#source, text, options.bufferSize, (left, entered) => {
      const start = this.#knownStartOf(left);
      if (start) this.#windowStarts.set(entered, left.placeOf(left.text.length, start));
    });
    this.encoding = text.encoding.name;
    this.encodingGuessed = text.encodingGuessed;
    this.bom = text.bomLength > 0;
  }

  /** In bytes. Undefined for a stream or an archive, which can only be read forwards. */
  get size(): number | undefined {
    return this.#source.length;
  }

  /** Where the next read starts, in bytes of the source. */
  get offset(): number {
    return this.#peeked?.from ?? this.#cursor.offset;
  }

  /** The next word, or undefined at the end. */
  async next(): Promise<Word | undefined> {
    this.#requireOpen();
    if (this.#peeked) {
      const { word } = this.#peeked;
      this.#peeked = undefined;
      return word;
    }
    const before = emptyGap();
    await this.#cursor.forward('gap', (window, from, to) => extendGap(before, window, from, to));
    const span = await this.#readSpan('word');
    if (span) return Object.assign(span, { before });
    this.after ??= before;
    return undefined;
  }

  /** What `next` will give. */
  async peek(): Promise<Word | undefined> {
    const from = this.offset;
    this.#peeked = { word: await this.next(), from };
    return this.#peeked.word;
  }

  /** Steps back over the word before the cursor, and its gap, so that `next` gives it again. */
  async previous(): Promise<Word | undefined> {
    await this.#moveTo(this.offset);
    await this.#cursor.backward('gap');
    if (!(await this.#cursor.behind())) return undefined;
    await this.#cursor.backward('word');
    await this.#cursor.backward('gap');
    return this.peek();
  }

  /** The rest of the current line, or undefined at the end. */
  async nextLine(): Promise<Line | undefined> {
    this.#requireOpen();
    if (this.#peeked) await this.#moveTo(this.offset);
    const span = await this.#readSpan('line');
    if (!span) return undefined;
    const window = await this.#cursor.ahead();
    const from = this.#cursor.position;
    this.#cursor.position += window?.endingWidthAt(from) ?? 0;
    return { ...span, ending: (window?.text.toString('latin1', from, this.#cursor.position) ?? '') as Line['ending'] };
  }

  /** Steps back to the start of the line that the character before the cursor belongs to, and gives all of it. */
  async previousLine(): Promise<Line | undefined> {
    const from = this.offset;
    await this.#moveTo(from - 1);
    if (from === this.#text.bomLength) return undefined;
    await this.#cursor.backward('line');
    const start = this.offset;
    const line = await this.nextLine();
    await this.#moveTo(start);
    return line;
  }

  /** Goes to a byte offset; from inside a word or a character, back to its start. Returns where it is now. */
  async seek(offset: number): Promise<number> {
    await this.#moveTo(checkedOffset(offset));
    const window = await this.#cursor.ahead();
    if (window && window.skip('word', this.#cursor.position) > this.#cursor.position)
      await this.#cursor.backward('word');
    return this.offset;
  }

  /** The source's own bytes between two offsets. The cursor stays where it is. */
  async slice(from: number, to: number): Promise<Uint8Array> {
    const end = Math.min(checkedOffset(to), this.#requireSeekable());
    return await readBytes(this.#source, from, Math.max(0, end - checkedOffset(from)));
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Word> {
    for (let word = await this.next(); word; word = await this.next()) yield word;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#text.close();
  }

  async #readSpan(kind: 'word' | 'line'): Promise<Span | undefined> {
    const cursor = this.#cursor;
    const window = await cursor.ahead();
    if (!window) {
      this.#text.verifyUnchanged();
      return undefined;
    }
    const { offset } = cursor;
    const { line, column } = this.#locator
      ? window.placeOf(cursor.position, this.#knownStartOf(window) ?? (await this.#locate(window, this.#locator)))
      : NOWHERE;
    const excerpt = new Excerpt(LIMITS.readerText);
    await cursor.forward(kind, excerpt.add);
    const { text, truncated, characters: length } = excerpt;
    return { text, truncated, length, offset, byteLength: cursor.offset - offset, line, column };
  }

  #knownStartOf(window: TextWindow): Place | undefined {
    return window.start === this.#text.bomLength ? START : this.#windowStarts.get(window);
  }

  async #locate(window: TextWindow, locator: Locator): Promise<Place> {
    const place = await locator.placeOf(window.start);
    this.#windowStarts.set(window, place);
    return place;
  }

  async #moveTo(offset: number): Promise<void> {
    this.#requireSeekable();
    this.#peeked = this.after = undefined;
    await this.#cursor.moveTo(offset);
  }

  #requireSeekable(): number {
    this.#requireOpen();
    if (this.size === undefined)
      throw new WordspaceError('usage', `${this.#text.name}: a stream can only be read forwards`);
    return this.size;
  }

  #requireOpen(): void {
    if (this.#isClosed) throw new WordspaceError('usage', `${this.#text.name}: the reader is closed`);
  }
}

function checked(options: ReaderOptions): ReaderOptions {
  const { bufferSize = CHUNK_SIZE } = options;
  if (Number.isInteger(bufferSize) && bufferSize >= 1 && bufferSize <= CHUNK_SIZE) return options;
  throw new WordspaceError('usage', `bufferSize must be a whole number from 1 to ${CHUNK_SIZE}`);
}

function checkedOffset(offset: number): number {
  if (offset >= 0 && (Number.isInteger(offset) || offset === Infinity)) return offset;
  throw new WordspaceError('usage', `${offset} is no byte offset`);
}
