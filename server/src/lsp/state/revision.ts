import { MatchCounts } from '../../analysis/match-counts';
import { Ranking } from '../../analysis/ranking';
import type { Query } from '../../analysis/search';
import { toStatistics } from '../../analysis/statistics';
import type { Statistics } from '../../analysis/statistics-model';
import type { Summary } from '../../analysis/summary';
import { commonestWords } from '../../analysis/vocabulary';
import { check } from '../../findings/check';
import type { Findings, FindingSwitches } from '../../findings/model';
import { LIMITS } from '../../limits';
import type { Origin } from '../../protocol';
import type { ScanOptions } from '../../scan/scan';
import type { Text } from '../../words/text';
import { SharedWork, type Waiting } from './shared-work';
import { Turns } from './turns';

/** What the user waits on goes first. */
export const PRIORITY = { asked: 2, statistics: 1, background: 0 } as const;

/** Up to this size, a text is ranked in the time of a hover and in little memory. */
export const QUICKLY_RANKED = 1024 * 1024;

/** One large vocabulary at a time, so that all tabs share one memory budget. */
export const vocabularyTurns = new Turns();

export function inServer(waiting: Waiting, priority: number): ScanOptions {
  return { ...waiting, priority, keepCallerFree: true };
}

/** One state of a buffer or of a file, with what has been found out about it. */
export abstract class Revision {
  abstract readonly origin: Origin;
  /** In bytes; undefined for an archive. */
  abstract readonly length: number | undefined;

  readonly statistics = new SharedWork<Statistics>((waiting) =>
    this.withText(async (text) =>
      toStatistics(text, await this.summarize(text, inServer(waiting, PRIORITY.statistics))),
    ),
  );

  readonly ranking = new SharedWork<Ranking>(async (waiting) => {
    const options = inServer(waiting, PRIORITY.background);
    const rank = async (): Promise<Ranking> =>
      new Ranking(await this.withText((text) => commonestWords(text, LIMITS.rankedWords, options)));
    return (this.length ?? Infinity) <= QUICKLY_RANKED ? rank() : vocabularyTurns.take(rank);
  });

  readonly findings = new SharedWork<Findings>(async (waiting) => {
    const { findings, totals } = await this.withText((text) =>
      check(text, this.switches, inServer(waiting, PRIORITY.background)),
    );
    return { findings, totals };
  });

  readonly #superseded = new AbortController();

  constructor(
    readonly switches: FindingSwitches | undefined,
    protected readonly matchCounts = new MatchCounts(),
  ) {}

  /** Lends the text in this state, or fails with `changed`. */
  abstract withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result>;

  protected abstract summarize(text: Text, options: ScanOptions): Promise<Summary> | Summary;

  async count(query: Query, waiting: Waiting = {}): Promise<number> {
    const ranked = query.wholeWord ? this.ranking.result?.countOf(query.text) : undefined;
    return ranked ?? this.withText((text) => this.matchCounts.count(text, query, inServer(waiting, PRIORITY.asked)));
  }

  /** Starts the ranking for later hovers. If it fails, they only lack the rank. */
  rankInBackground(): void {
    this.ranking.get({ signal: this.#superseded.signal }).catch(() => {});
  }

  /** Stops the work that nobody waits for. */
  supersede(): void {
    this.#superseded.abort();
  }
}
