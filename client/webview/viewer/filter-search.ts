// Has the server search the file for a filter's lines, shows them as they are found, and keeps up as the file grows.
import type { Criterion, Filter, Page } from '../../../server/src/protocol';
import { counted, formatCount } from '../../../server/src/wording';
import type { Clause } from './criterion-editor';
import { call, CallFailure, failureOf } from './host';
import { Latest, rest } from './latest';
import { isPartial } from './page';
import { SearchStatus } from './search-status';

/** A small file is done by the first look, and so never flashes an empty page. */
const LOOK_MILLISECONDS = 100;
/** What has been appended is searched at once, and showing its progress would only flicker. */
const QUIET_BYTES = 32 * 1024 * 1024;

/** A filter as the bar has it. */
export interface Clauses {
  criteria: Clause[];
  context: number;
}

export interface FilterSearchListener {
  /** The pages are to have another filter, or none. */
  onFilter(): void;
  /** More lines may have been found. */
  onMore(): void;
  onProblem(message: string, clause: Clause | undefined): void;
}

export class FilterSearch {
  readonly status = new SearchStatus(() => this.#stop());
  /** The one that the pages are to have. One that is refused leaves the earlier in place. */
  filter: Filter | undefined;
  readonly #work = new Latest();
  #state: 'idle' | 'busy' | 'stopped' | 'failed' = 'idle';
  /** Whether the search has reached the end of the file once. */
  #hasEnded = false;

  constructor(private readonly listener: FilterSearchListener) {}

  /** Takes the filter from before the tab was hidden. The first page says if there is more to search. */
  restore(clauses: Clauses | undefined): void {
    this.filter = clauses && filterOf(clauses);
  }

  start(clauses: Clauses | undefined): void {
    this.#hasEnded = false;
    if (clauses) return void this.#run(filterOf(clauses), clauses.criteria);
    this.#work.cancel();
    this.#state = 'idle';
    this.status.show('');
    this.#adopt(undefined);
  }

  takePage(page: Page): void {
    const { filtered, file } = page;
    if (!filtered || !this.filter || this.#state === 'failed') return;
    const { picked, searched } = filtered;
    const percentage = Math.floor((100 * searched) / file.length);
    if (!isPartial(page)) {
      this.#hasEnded = true;
      return this.status.show(picked === 0 ? 'No lines' : counted(picked, 'line'), { isProblem: picked === 0 });
    }
    if (this.#state === 'stopped') return this.status.show(`Stopped at ${percentage}%: ${counted(picked, 'line')}`);
    if (!this.#hasEnded || file.length - searched > QUIET_BYTES)
      this.status.show(`${formatCount(picked)} so far… ${percentage}%`, { percentage });
    if (this.#state === 'idle') void this.#run(this.filter);
  }

  /** `unchecked` are looked at one by one first, so that a message can stand under the right one. */
  async #run(filter: Filter, unchecked: Clause[] = []): Promise<void> {
    const signal = this.#work.begin();
    this.#state = 'busy';
    let looking: ReturnType<typeof setInterval> | undefined;
    let checked: Clause | undefined;
    try {
      for (checked of unchecked) await this.#check(checked, filter, signal);
      checked = undefined;
      // A file that never stops growing would otherwise be searched without a pause.
      if (this.#hasEnded) await rest(LOOK_MILLISECONDS, signal);
      looking = setInterval(() => this.#adopt(filter), LOOK_MILLISECONDS);
      await call('filter', { criteria: filter.criteria, where: filter.where }, { signal });
      this.#state = 'idle';
      this.#adopt(filter);
    } catch (error) {
      const failure = failureOf(error);
      if (signal.aborted) return;
      // What ails the file or the server is in the banner, and the next page that comes starts the search again.
      this.#state = failure?.kind === 'usage' || failure?.kind === 'limit' ? 'failed' : 'idle';
      if (!failure || this.#state === 'idle') return this.#setFilter(filter);
      this.status.show(checked ? 'Not applied' : 'Stopped', { isProblem: true });
      this.listener.onProblem(failure.message, checked);
    } finally {
      clearInterval(looking);
    }
  }

  async #check(clause: Clause, { where }: Filter, signal: AbortSignal): Promise<unknown> {
    const { table, pattern } = clause;
    if (table === undefined) return call('checkCriterion', { criterion: criterionOf(clause) }, { signal });
    if (table !== where?.table) throw new CallFailure('usage', 'the conditions of a filter must be about one table');
    const onProgress = (percentage: number): void => this.status.show(`Reading tables… ${percentage}%`, { percentage });
    return call('checkCondition', { table, condition: pattern.text }, { signal, onProgress });
  }

  #adopt(filter: Filter | undefined): void {
    this.#setFilter(filter);
    this.listener.onMore();
  }

  #setFilter(filter: Filter | undefined): void {
    const isNew = JSON.stringify(filter) !== JSON.stringify(this.filter);
    this.filter = filter;
    if (isNew) this.listener.onFilter();
  }

  #stop(): void {
    this.#work.cancel();
    this.#state = 'stopped';
    this.status.show('Stopped');
    this.listener.onMore();
  }
}

function filterOf({ criteria: clauses, context }: Clauses): Filter {
  const criteria = clauses.filter(({ table }) => table === undefined).map(criterionOf);
  const conditions = clauses.filter(({ table }) => table !== undefined);
  const texts = conditions.map(({ pattern: { text } }) => (conditions.length > 1 ? `(${text})` : text));
  const table = conditions.at(0)?.table;
  return { criteria, where: table === undefined ? undefined : { table, condition: texts.join(' and ') }, context };
}

function criterionOf({ pattern, negated }: Clause): Criterion {
  return { kind: 'pattern', pattern, negated };
}
