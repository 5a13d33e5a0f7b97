// What is known of a file and stays true while the file only grows, so that an append costs only its own bytes.
import { MatchCounts, type SettledCounts } from '../analysis/match-counts';
import type { Summary } from '../analysis/summary';
import { Survey } from '../analysis/survey';
import { checkTables, type Checked } from '../findings/check';
import type { Judge } from '../findings/judge';
import type { FindingSwitches } from '../findings/model';
import type { ScanOptions } from '../scan/scan';
import { ProseCounts } from '../search/prose-counts';
import { FIGURE_RULES } from '../store/classes';
import { pack, unpack } from '../store/packing';
import type { Sections, StoredFile } from '../store/stored-file';
import type { Layout } from '../tables/layout';
import { AppendMemory } from '../tables/memory';
import type { DialectOptions } from '../tables/model';
import { LineIndex } from '../viewer/lines';
import { offerShortcuts } from '../words/shortcuts';
import type { Text } from '../words/text';
import { CheckMemory, checkSettingsOf } from './check-memory';
import { CommonWords } from './common-words';
import { Turns } from './turns';
import { WholeResults } from './whole-results';

/** The work that can be taken up again where it stopped. */
interface Progress {
  survey: Survey;
  counts: SettledCounts;
  check?: { settings: string; settled: Layout<Judge> | undefined };
}

/** Snapshots that differ only by appends share one index. Any other change of the file starts a new one. */
export class FileIndex {
  readonly id = crypto.randomUUID();
  readonly matchCounts: MatchCounts;
  readonly proseCounts = new ProseCounts();
  readonly checkMemory: CheckMemory<AppendMemory<Judge>>;
  readonly results: WholeResults;
  readonly commonWords: CommonWords;
  readonly lines: LineIndex;
  readonly #survey: Survey;
  readonly #turns = new Turns();

  /** `sections` are those of `toSections`, from an earlier run. */
  constructor(sections?: Sections) {
    const packed = sections?.get('progress');
    const { survey, counts, check }: Partial<Progress> = packed ? (unpack(packed, FIGURE_RULES) as Progress) : {};
    this.#survey = survey ?? new Survey();
    this.lines = new LineIndex(this.#survey.checkpoints);
    this.matchCounts = new MatchCounts(counts);
    const kept = check && { settings: check.settings, memory: new AppendMemory(check.settled) };
    this.checkMemory = new CheckMemory(() => new AppendMemory<Judge>(), kept);
    this.results = new WholeResults(sections?.get('results'));
    this.commonWords = new CommonWords(this.results, this.matchCounts);
  }

  /** Changes whenever there is more to store. */
  get version(): string {
    const checkedTo = this.checkMemory.kept?.memory.settled?.end;
    return [this.#survey.settledEnd, checkedTo, this.results.version, this.matchCounts.version].join();
  }

  toSections(): Sections {
    const { kept } = this.checkMemory;
    const check = kept && { settings: kept.settings, settled: kept.memory.settled };
    const progress: Progress = { survey: this.#survey, counts: this.matchCounts.settled, check };
    return new Map([
      ['progress', pack(progress, FIGURE_RULES)],
      ['results', this.results.pack()],
    ]);
  }

  /** Lets all work on `text` find its lines and words through the index. */
  offerTo(text: Text, stored: StoredFile | undefined): void {
    if (text.length === undefined) return;
    offerShortcuts(text, {
      lineStart: (line) => this.lines.nearestStart(text, line),
      placesOf: stored?.placesIn(text) ?? (() => Promise.resolve(undefined)),
    });
  }

  /** Scans what is new in `text`, and gives the summary of all of it. */
  extend(text: Text, options: ScanOptions): Promise<Summary> {
    return this.#turns.take(() => this.results.remember('summary', '', text, () => this.#survey.extend(text, options)));
  }

  check(
    text: Text,
    switches: FindingSwitches | undefined,
    tableOptions: DialectOptions,
    options: ScanOptions,
  ): Promise<Checked> {
    const settings = checkSettingsOf(switches, tableOptions);
    return this.results.remember('checked', settings, text, () =>
      checkTables(text, switches, { ...options, tableOptions, memory: this.checkMemory.for(settings) }),
    );
  }

  /** Undefined where nothing is known for these settings, and a reading for a narrower purpose would be quicker. */
  async checkIfBegun(
    ...[text, switches, tableOptions, options]: Parameters<FileIndex['check']>
  ): Promise<Checked | undefined> {
    const isBegun = this.unchecked(text, checkSettingsOf(switches, tableOptions)) < sizeOf(text);
    return isBegun ? this.check(text, switches, tableOptions, options) : undefined;
  }

  /** The bytes of the file that `extend` would read. */
  unsurveyed(text: Text): number {
    return this.results.has('summary', '', text.length) ? 0 : sizeOf(text) - this.#survey.settledEnd;
  }

  /** The bytes of the file that `check` would read. */
  unchecked(text: Text, settings: string): number {
    const { kept } = this.checkMemory;
    const checkedTo = text.length !== undefined && kept?.settings === settings ? (kept.memory.settled?.end ?? 0) : 0;
    return this.results.has('checked', settings, text.length) ? 0 : sizeOf(text) - checkedTo;
  }
}

/** On disk, so for an archive it is the packed size. */
export function sizeOf({ file }: Text): number {
  return Number(file?.state.stat.size ?? 0);
}
