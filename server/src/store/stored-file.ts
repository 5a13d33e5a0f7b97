// All that is stored about one data file, for one way of reading it: its figures and its word index.
import { encodingsNamed } from '../bytes/encoding';
import { statIfPossible } from '../bytes/file-identity';
import type { FileState } from '../bytes/file-state';
import type { Reading } from '../bytes/detect-encoding';
import { WordspaceError } from '../errors';
import type { ScanOptions } from '../scan/scan';
import { parseSeparators } from '../words/separators';
import type { Shortcuts } from '../words/shortcuts';
import { openText, type Text, type TextOptions } from '../words/text';
import { readRecord, tryReading, writeContainer } from './container';
import { removeFile, type Entry } from './folder';
import { pack, unpack } from './packing';
import { freshnessOf, hasStampedTimes, stampOf, type Freshness, type Stamp } from './stamp';
import { identityOf, WordIndex } from './word-index';
import { writeWordIndex } from './word-index-writer';

/** The build sets it to a hash of the server's sources. */
declare const SOURCE_HASH: string | undefined;
/** Figures hold the inner state of the code that made them, so only that code may read them. */
const CODE = typeof SOURCE_HASH === 'string' ? SOURCE_HASH : 'not built';

/** Each is packed by itself, and named for what it holds. */
export type Sections = Map<string, Buffer>;

interface FiguresRecord {
  code: string;
  stamp: Stamp;
  reading: { encoding: string; encodingGuessed: boolean; bomLength: number };
  sections: Sections;
}

export class StoredFile {
  readonly #figuresFile: string;
  #words: WordIndex | undefined;
  #wordsCheckedFor: FileState | undefined;

  constructor(
    readonly entry: Entry,
    private readonly options: TextOptions,
  ) {
    const { encoding, binary = false, separators } = options;
    this.#figuresFile = entry.fileFor('figures', [CODE, encoding, binary, parseSeparators(separators)]);
  }

  /**
   * Opens the data file, and gives the figures that are still true of it. What is not true is removed.
   * `wasRewritten` says that the file is known to have had other changes than appends.
   */
  async open(path: string, wasRewritten = false): Promise<{ text: Text; sections?: Sections }> {
    if (!this.entry.exists) return { text: await openText(path, this.options) };
    const record = tryReading(this.#figuresFile, (descriptor) => unpack(readRecord(descriptor)) as FiguresRecord);
    const stat = statIfPossible(path);
    // Detecting the encoding would read more than all the rest.
    const seemsSame = record?.code === CODE && stat && hasStampedTimes(record.stamp, stat);
    const text = await openText(path, { ...this.options, reading: seemsSame ? await readingOf(record) : undefined });
    const words = WordIndex.open(this.#wordsFileOf(text));
    const [ofFigures, ofWords] = [record?.stamp, words?.directory.stamp].map(
      (stamp) => stamp && freshnessOf(stamp, text),
    );
    // If one has seen a rewrite, the other must not take it for an append.
    const isInDoubt = wasRewritten || ofFigures === 'stale' || ofWords === 'stale';
    const holds = (freshness: Freshness | undefined): boolean =>
      freshness === 'same' || (freshness === 'grown' && !isInDoubt);
    if (words && !holds(ofWords)) removeFile(words.file);
    else this.#words = words;
    this.entry.noteUse();
    const isReadAlike = record?.reading.encoding === text.encoding.name && record.reading.bomLength === text.bomLength;
    if (record?.code === CODE && isReadAlike && holds(ofFigures) && (!seemsSame || ofFigures === 'same'))
      return { text, sections: record.sections };
    if (record) removeFile(this.#figuresFile);
    if (!seemsSame) return { text };
    await text.close();
    return { text: await openText(path, this.options) };
  }

  /** `text` is the latest state of the file that the sections are true of. It may be closed. `budget` is in bytes. */
  async saveFigures(text: Text, sections: Sections, budget: number): Promise<void> {
    const { encoding, encodingGuessed, bomLength } = text;
    const reading = { encoding: encoding.name, encodingGuessed, bomLength };
    const record = pack({ code: CODE, stamp: stampOf(stateOf(text)), reading, sections } satisfies FiguresRecord);
    this.entry.create();
    await writeContainer(this.#figuresFile, () => record);
    this.entry.keepBudget(budget);
  }

  /** Reads only what no earlier word index covers. */
  async buildWords(text: Text, budget: number, options: ScanOptions): Promise<void> {
    const earlier = this.#wordsFor(text);
    const state = stateOf(text);
    if (earlier?.isCompleteFor(text.length ?? 0)) return;
    this.entry.create();
    try {
      await writeWordIndex(text, { ...options, file: this.#wordsFileOf(text), stamp: stampOf(state), earlier, budget });
    } finally {
      this.entry.keepBudget(budget);
    }
  }

  /** Those in the part of the text that the word index covers. */
  invalidBytesOf(text: Text): number {
    return this.#wordsFor(text)?.directory.groups.reduce((sum, group) => sum + group.invalidBytes, 0) ?? 0;
  }

  placesIn(text: Text): Shortcuts['placesOf'] {
    return async (word, range, signal) => {
      const words = this.#wordsFor(text);
      const places = await words?.placesOf(word, range, text.length ?? 0, signal);
      // A damaged index would otherwise pass for a complete one, and never be built again.
      if (words && !places && words === this.#wordsFor(text)) removeFile(words.file);
      return places;
    };
  }

  /** Another process may build or remove the word index at any time. */
  #wordsFor(text: Text): WordIndex | undefined {
    const file = this.#wordsFileOf(text);
    const stat = text.length !== undefined && this.entry.exists ? statIfPossible(file) : undefined;
    if (!stat) return undefined;
    if (this.#words?.identity !== identityOf(stat))
      [this.#words, this.#wordsCheckedFor] = [WordIndex.open(file), undefined];
    if (!this.#words || this.#wordsCheckedFor === text.file?.state) return this.#words;
    if (freshnessOf(this.#words.directory.stamp, text) === 'stale') return undefined;
    this.#wordsCheckedFor = text.file?.state;
    return this.#words;
  }

  #wordsFileOf({ encoding, bomLength, separators }: Text): string {
    return this.entry.fileFor('words', [encoding.name, bomLength, separators]);
  }
}

function stateOf({ file, name }: Text): FileState {
  if (!file) throw new WordspaceError('usage', `${name}: only a regular file can be indexed`);
  return file.state;
}

async function readingOf({ reading }: FiguresRecord): Promise<Reading> {
  return { ...reading, encoding: (await encodingsNamed(reading.encoding))[0] };
}
