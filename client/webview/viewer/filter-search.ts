// Has the server search the file for a filter's lines, shows them as they are found, and keeps up as the file grows.
import type { Criterion, Filter, Page } from '../../../server/src/protocol';
import { counted, formatCount } from '../../../server/src/wording';
import { call, failureOf } from './host';
import { Latest, rest } from './latest';
import { isPartial } from './page';
import { SearchStatus } from './search-status';

/** A small file is done by the first look, and so never flashes an empty page. */
const LOOK_MILLISECONDS = 100;
/** What has been appended is searched at once, and showing its progress would only flicker. */
const QUIET_BYTES = 32 * 1024 * 1024;

export interface FilterSearchListener {
  /** The pages are to have another filter, or none. */
  onFilter(): void;
  /** More lines may have been found. */
  onMore(): void;
  onProblem(message: string, criterion: Criterion | undefined): void;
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
  restore(filter: Filter | undefined): void {
    this.filter = filter;
  }

  start(filter: Filter | undefined): void {
    this.#hasEnded = false;
    if (filter) return void this.#run(filter);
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

  async #run(filter: Filter): Promise<void> {
    const signal = this.#work.begin();
    this.#state = 'busy';
    let looking: ReturnType<typeof setInterval> | undefined;
    let checked: Criterion | undefined;
    try {
      for (checked of filter === this.filter ? [] : filter.criteria)
        await call('checkCriterion', { criterion: checked }, { signal });
      checked = undefined;
      // A file that never stops growing would otherwise be searched without a pause.
      if (this.#hasEnded) await rest(LOOK_MILLISECONDS, signal);
      looking = setInterval(() => this.#adopt(filter), LOOK_MILLISECONDS);
      await call('filter', { criteria: filter.criteria }, { signal });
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
    this.listener.onMore();
  }
}
