// A snapshot is a text at one moment, with all that has been worked out about it so far.
import { MatchCounts } from '../analysis/match-counts';
import { Ranking } from '../analysis/ranking';
import type { Query } from '../analysis/search';
import { toStatistics } from '../analysis/statistics';
import type { Statistics } from '../analysis/statistics-model';
import type { Summary } from '../analysis/summary';
import { commonestWords, type Vocabulary } from '../analysis/vocabulary';
import type { Checked } from '../findings/check';
import type { FindingSwitches } from '../findings/model';
import { LIMITS } from '../limits';
import type { ScanOptions } from '../scan/scan';
import { optionsFrom } from '../tables/dialect';
import type { TableOptions } from '../tables/model';
import type { Text } from '../words/text';
import { checkSettingsOf } from './check-memory';
import type { Origin, Settings } from './model';
import { SharedWork, type Waiting } from './shared-work';
import { YieldingTurns } from './turns';

/** What the user waits on goes first. */
export const PRIORITY = { asked: 2, statistics: 1, background: 0 } as const;

/** Up to this size, a text is ranked in the time of a hover and in little memory. */
export const QUICKLY_RANKED = 1024 * 1024;

/** One large vocabulary at a time, so that all tabs share one memory budget. */
export const vocabularyTurns = new YieldingTurns();

/** The options for a scan that leaves this thread free to answer requests. */
export function inServer(waiting: Waiting, priority: number): ScanOptions {
  return { ...waiting, priority, keepCallerFree: true };
}

export type CostlyWork = 'statistics' | 'findings' | 'any scan';

export abstract class Snapshot {
  abstract readonly origin: Origin;
  /** In bytes; undefined for an archive. */
  abstract readonly length: number | undefined;

  readonly statistics = new SharedWork<Statistics>((waiting) =>
    this.withText(async (text) =>
      toStatistics(text, await this.summarize(text, inServer(waiting, PRIORITY.statistics))),
    ),
  );

  readonly ranking = new SharedWork<Ranking>((waiting) => {
    const rank = async (signal: AbortSignal): Promise<Ranking> => {
      const options = inServer({ signal }, PRIORITY.background);
      return new Ranking(await this.withText((text) => this.listWords(text, options)));
    };
    const isQuick = (this.length ?? Infinity) <= QUICKLY_RANKED;
    return isQuick ? rank(waiting.signal) : vocabularyTurns.takeInBackground(rank, waiting.signal);
  });

  #checked: { settings: string; work: SharedWork<Checked> } | undefined;
  readonly #superseded = new AbortController();
  protected readonly superseded = this.#superseded.signal;

  /** `settings` gives those in force at the time of the call. */
  constructor(
    readonly settings: () => Settings,
    protected readonly matchCounts = new MatchCounts(),
  ) {}

  /** Lends the text as it was at this moment, or fails with `changed`. */
  abstract withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result>;

  /** Whether the work would take more reading than is done unasked. */
  isCostly?(work: CostlyWork): boolean;

  protected abstract summarize(text: Text, options: ScanOptions): Promise<Summary> | Summary;

  protected abstract check(
    text: Text,
    switches: FindingSwitches | undefined,
    tableOptions: TableOptions,
    options: ScanOptions,
  ): Promise<Checked>;

  protected listWords(text: Text, options: ScanOptions): Promise<Vocabulary> {
    return commonestWords(text, LIMITS.rankedWords, options);
  }

  get switches(): FindingSwitches | undefined {
    return this.settings().findings;
  }

  get tableOptions(): TableOptions {
    return optionsFrom(this.settings().tables ?? {});
  }

  /** The tables and the findings, by the settings in force now. Nothing else in a snapshot depends on those. */
  get checked(): SharedWork<Checked> {
    const { switches, tableOptions } = this;
    const settings = checkSettingsOf(switches, tableOptions);
    if (this.#checked?.settings === settings) return this.#checked.work;
    const work = new SharedWork<Checked>((waiting) =>
      this.withText((text) => this.check(text, switches, tableOptions, inServer(waiting, PRIORITY.background))),
    );
    this.#checked = { settings, work };
    return work;
  }

  async count(query: Query, waiting: Waiting = {}): Promise<number> {
    const ranked = query.wholeWord ? this.ranking.result?.countOf(query.text) : undefined;
    return ranked ?? this.withText((text) => this.search(text, query, inServer(waiting, PRIORITY.asked)));
  }

  /** How far a count has come that is under way, or was cancelled. */
  countSoFar(query: Query): { count: number; upTo: number } | undefined {
    return this.matchCounts.soFar(query);
  }

  protected search(text: Text, query: Query, options: ScanOptions): Promise<number> {
    return this.matchCounts.count(text, query, options);
  }

  /** Starts the ranking for later hovers. If it fails, they only lack the rank. */
  rankInBackground(): void {
    this.ranking.get({ signal: this.superseded }).catch(() => {});
  }

  /** Reads the tables for later hovers. It gives undefined if that fails, or a newer snapshot comes first. */
  checkInBackground(): Promise<Checked | undefined> {
    return this.checked.get({ signal: this.superseded }).catch(() => undefined);
  }

  /** Stops the work that nobody waits for, since a newer snapshot has taken this one's place. */
  supersede(): void {
    this.#superseded.abort();
  }
}
