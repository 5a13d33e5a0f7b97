// One version of the text that an editor has open.
import type { Summary } from '../analysis/summary';
import { commonestWords } from '../analysis/vocabulary';
import { UTF8 } from '../bytes/encoding';
import { inputOf } from '../bytes/input';
import { ProseCounts, WordList } from '../search/prose-counts';
import type { ProseWord } from '../search/prose-words';
import { checkTables, type Checked } from '../findings/check';
import type { Judge } from '../findings/judge';
import type { FindingSwitches } from '../findings/model';
import type { ScanOptions } from '../scan/scan';
import type { TableOptions } from '../tables/model';
import { EditMemory } from '../tables/memory';
import type { Separators } from '../words/separators';
import type { Text } from '../words/text';
import { CheckMemory, checkSettingsOf } from './check-memory';
import { DocumentBuffer, type Range } from './document-buffer';
import type { Settings } from './model';
import { SharedWork } from './shared-work';
import { inServer, PRIORITY, QUICKLY_RANKED, Snapshot, vocabularyTurns } from './snapshot';

/** The different words of some 30 MB of prose. */
const WORDS_LISTED = 250_000;

/** New text for a range, or for the whole document. */
export interface TextChange {
  range?: Range;
  text: string;
}

/** What all versions of one open document have in common. */
export interface EditorSetup {
  readonly name: string;
  readonly settings: () => Settings;
  /** The editor is known to keep a lone CR inside its line, as Vim and Emacs do. */
  readonly keepsCrInLine: boolean;
}

let snapshotsMade = 0;

export class EditorSnapshot extends Snapshot {
  readonly origin = 'buffer';
  /** Unlike a version, it does not come again when the document is opened anew. */
  readonly id = ++snapshotsMade;
  readonly length: number;
  readonly text: Text;
  readonly #proseCounts = new ProseCounts();
  #proseCounting: { word: string; count: Promise<number>; stop: AbortController } | undefined;
  readonly #wordList = new SharedWork<WordList | null>(async (waiting) => {
    const list = async (signal: AbortSignal): Promise<WordList | null> => {
      const vocabulary = await commonestWords(this.text, WORDS_LISTED, inServer({ signal }, PRIORITY.background));
      return WordList.of(vocabulary, this.text.separators);
    };
    return (await this.ranking.get(waiting)).distinct > WORDS_LISTED
      ? null
      : vocabularyTurns.takeInBackground(list, waiting.signal);
  });

  static of(text: string, version: number, separators: Separators, setup: EditorSetup): EditorSnapshot {
    // Even such an editor ends lines with CR if it has read the file as one from an old Mac.
    const crEndsLine = !setup.keepsCrInLine || (text.includes('\r') && !text.includes('\n'));
    return new EditorSnapshot(DocumentBuffer.of(text, { separators, crEndsLine }), version, setup, false);
  }

  /** `mayHaveDrifted`: an edit came while positions were uncertain, so this text may differ from the editor's. */
  private constructor(
    readonly buffer: DocumentBuffer,
    readonly version: number,
    private readonly setup: EditorSetup,
    private readonly mayHaveDrifted: boolean,
    private readonly checkMemory = new CheckMemory(() => new EditMemory<Judge>()),
  ) {
    super(setup.settings);
    this.length = buffer.length;
    const input = inputOf(setup.name, buffer, { encoding: UTF8, encodingGuessed: false, bomLength: buffer.bomLength });
    this.text = { ...input, separators: buffer.format.separators };
  }

  /** Whether a position means the same place to us as to the editor. If not, we must make no edit. */
  get hasCertainPositions(): boolean {
    return !this.mayHaveDrifted && !(this.buffer.hasLoneCr && this.buffer.format.crEndsLine);
  }

  edited({ range, text }: TextChange, version: number): EditorSnapshot {
    if (!range) return EditorSnapshot.of(text, version, this.text.separators, this.setup);
    const buffer = this.buffer.edited(range, text);
    const [start, end] = [range.start, range.end]
      .map((position) => this.buffer.offsetAt(position))
      .sort((one, other) => one - other);
    const checkMemory = this.checkMemory.changed((memory) =>
      memory.edited(start, end, end + buffer.length - this.length),
    );
    return new EditorSnapshot(buffer, version, this.setup, !this.hasCertainPositions, checkMemory);
  }

  withSeparators(separators: Separators): EditorSnapshot {
    const buffer = DocumentBuffer.of(this.buffer.toString(), { ...this.buffer.format, separators });
    return new EditorSnapshot(buffer, this.version, this.setup, this.mayHaveDrifted);
  }

  withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result> {
    return work(this.text);
  }

  /** A slow count goes on until another word is asked for, so that the next hover on this one has it. */
  async countProse(word: ProseWord): Promise<number> {
    // A list of sentences is no shorter than the text.
    if (!word.isSegmented && this.length > QUICKLY_RANKED) {
      if (this.#wordList.result) return this.#wordList.result.count(word);
      this.#wordList.get({ signal: this.superseded }).catch(() => {});
    }
    if (this.#proseCounting?.word === word.text) return this.#proseCounting.count;
    this.#proseCounting?.stop.abort();
    const stop = new AbortController();
    const count = this.#proseCounts.count(this.text, word, inServer({ signal: stop.signal }, PRIORITY.asked));
    this.#proseCounting = { word: word.text, count, stop };
    return count;
  }

  override supersede(): void {
    super.supersede();
    this.#proseCounting?.stop.abort();
  }

  protected check(
    text: Text,
    switches: FindingSwitches | undefined,
    tableOptions: TableOptions,
    options: ScanOptions,
  ): Promise<Checked> {
    const memory = this.checkMemory.for(checkSettingsOf(switches, tableOptions));
    return checkTables(text, switches, { ...options, tableOptions, memory });
  }

  protected summarize(): Summary {
    return this.buffer.summary();
  }
}
