// The find widget. It goes to the next match first, and then counts them all.
import type { Filter, MatchQuery, MatchTotals, Pattern, RowCondition, Span } from '../../../server/src/protocol';
import { formatCount } from '../../../server/src/wording';
import { bindKeys, element, iconButton, IS_MAC } from './dom';
import { call, failureOf, save, saved } from './host';
import { Latest, oneAtATime } from './latest';
import { PatternInput } from './pattern-input';
import { SearchStatus } from './search-status';
import type { Selection } from './selection';

/** A search that has not been heard of for so long gets its stop button all the same. */
const SILENT_MILLISECONDS = 400;
/** So that a key which is held down does not run on long after it is let go. */
const STEPS_KEPT = 4;

export interface FindListener {
  /** If there is one, only the lines that it picks are searched. */
  filter(): Filter | undefined;
  /** The pattern, the match or the marks. */
  onChange(): void;
  onClose(): void;
  onKeep(pattern: Pattern): void;
  onFilter(pattern: Pattern): void;
}

export class Find {
  readonly #input = new PatternInput('Find', saved.find ?? { text: '' }, (delay) => this.#requery(delay));
  readonly #status = new SearchStatus(() => this.#cancel());
  readonly element = element(
    'div',
    { class: 'find', role: 'search', 'aria-label': 'Find' },
    this.#input.element,
    this.#status.element,
    iconButton('arrow-up', 'Previous Match', () => this.step(true), 'Shift+F3'),
    iconButton('arrow-down', 'Next Match', () => this.step(false), 'F3'),
    iconButton('pin', 'Keep Highlighted', () => this.#handOver('onKeep'), IS_MAC ? '⌘Enter' : 'Ctrl+Enter'),
    iconButton('close', 'Close', () => this.close(), 'Escape'),
  );
  /** As in the text editor, these also work while the focus is in the text. */
  readonly switchKeys = Object.fromEntries(
    Object.entries(this.#input.keys).map(([chord, turn]) => [chord, () => this.element.hidden || turn()]),
  );

  match: Span | undefined;
  totals: MatchTotals | undefined;
  readonly #work = new Latest();
  #typing: ReturnType<typeof setTimeout> | undefined;
  #state: 'idle' | 'busy' | 'stopped' | 'failed' = 'idle';
  /** The file has changed since the work under way began. */
  #isStale = false;
  /** While a match is being looked for, the steps asked for since: whether each is backward. */
  #steps: boolean[] | undefined;

  constructor(
    private readonly selection: Selection,
    private readonly listener: FindListener,
  ) {
    this.element.hidden = !saved.find?.isOpen;
    bindKeys(this.#input.input, {
      Enter: () => this.step(false),
      'Shift+Enter': () => this.step(true),
      'Mod+Enter': () => this.#handOver('onKeep'),
      'Alt+Enter': () => this.#handOver('onFilter'),
    });
  }

  /** Undefined while the widget is closed or empty, or its pattern has failed. */
  get pattern(): Pattern | undefined {
    const { pattern } = this.#input;
    return this.element.hidden || pattern.text === '' || this.#state === 'failed' ? undefined : pattern;
  }

  get #wanted(): { query: MatchQuery; where?: RowCondition } {
    const { criteria, where } = this.listener.filter() ?? {};
    return { query: { pattern: this.#input.pattern, criteria }, where };
  }

  open(seed?: string): void {
    const earlier = this.#input.pattern.text;
    if (seed !== undefined) this.#input.seed(seed);
    const isNew = this.element.hidden || this.#input.pattern.text !== earlier;
    this.element.hidden = false;
    this.#input.focus();
    if (!isNew) return;
    this.#forget();
    void this.#run((signal) => this.#count(signal));
  }

  close(): void {
    this.element.hidden = true;
    this.#forget();
    this.listener.onClose();
  }

  step(backward: boolean): void {
    if (this.#input.pattern.text === '') return this.open();
    if (this.element.hidden || this.#state === 'failed') {
      this.element.hidden = false;
      this.#forget();
    }
    if (this.#steps) return void (this.#steps.length < STEPS_KEPT && this.#steps.push(backward));
    void this.#search(this.#originOf(backward), backward);
  }

  /** The file has grown or, with `isNewText`, is another or is filtered anew. The view stays where it is. */
  fileChanged(isNewText: boolean): void {
    if (isNewText) this.#forget();
    this.#recount();
  }

  readonly #recount = oneAtATime(async () => {
    this.#isStale = this.#state === 'busy';
    if (this.#state === 'idle') await this.#run((signal) => this.#count(signal));
  });

  #originOf(backward: boolean): number {
    const { start, end } = this.selection.span;
    return !backward && this.match?.start === start && this.match.end === end ? start + 1 : start;
  }

  /** The widget closes, since its own marks would hide the result. */
  #handOver(receiver: 'onKeep' | 'onFilter'): void {
    const { pattern } = this;
    if (!pattern) return;
    this.close();
    this.listener[receiver](pattern);
  }

  #requery(delay: number): void {
    this.#forget();
    this.#typing = setTimeout(() => void this.#search(this.selection.span.start, false), delay);
  }

  #forget(): void {
    clearTimeout(this.#typing);
    this.#work.cancel();
    this.#state = 'idle';
    this.match = this.totals = this.#steps = undefined;
    this.#status.show('');
    this.#input.problem = '';
    save({ find: { ...this.#input.pattern, isOpen: !this.element.hidden } });
    this.listener.onChange();
  }

  #cancel(): void {
    this.#work.cancel();
    this.#state = 'stopped';
    this.#steps = undefined;
    this.#input.input.focus();
    this.#status.show('Stopped');
  }

  #search(from: number, backward: boolean, steps: boolean[] = []): Promise<void> {
    clearTimeout(this.#typing);
    return this.#run(async (signal) => {
      const onProgress = (percentage: number): void => this.#status.show(`Searching… ${percentage}%`, { percentage });
      this.#steps = steps;
      const match = await call('find', { ...this.#wanted, from, backward }, { signal, onProgress }).finally(() => {
        if (this.#steps === steps) this.#steps = undefined;
      });
      this.match = match ?? undefined;
      if (!match) return this.#report({ total: 0, marks: [] });
      this.selection.jumpTo(match);
      const [next, ...later] = steps;
      await (next === undefined ? this.#count(signal) : this.#search(this.#originOf(next), next, later));
    });
  }

  async #count(signal: AbortSignal): Promise<void> {
    // A selection that the pattern came from is its first match.
    const selection = this.match ?? this.selection.span;
    // The count of a file that has only grown is soon mended, and would flicker.
    const onProgress = (percentage: number): unknown =>
      this.totals ?? this.#status.show(`Counting… ${percentage}%`, { percentage });
    const totals = await call('matchTotals', { ...this.#wanted, selection }, { signal, onProgress });
    this.match = totals.selected === undefined ? undefined : selection;
    this.#report(totals);
  }

  async #run(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    if (!this.pattern) return;
    const signal = this.#work.begin();
    const silence = setTimeout(() => {
      if (!signal.aborted && !this.totals && !this.#status.isBusy) this.#status.show('Searching…', { percentage: 0 });
    }, SILENT_MILLISECONDS);
    this.#state = 'busy';
    try {
      await work(signal);
    } catch (error) {
      const failure = failureOf(error);
      if (failure) this.#status.show('Search failed', { isProblem: true });
      // What ails the file is in the banner.
      if (failure?.kind === 'usage' || failure?.kind === 'limit') {
        this.#input.problem = failure.message;
        this.#state = 'failed';
        return this.listener.onChange();
      }
    } finally {
      clearTimeout(silence);
    }
    if (signal.aborted) return;
    this.#state = 'idle';
    if (this.#isStale) this.#recount();
  }

  #report(totals: MatchTotals): void {
    this.totals = totals;
    const { total, selected } = totals;
    if (total === 0) this.#status.show('No results', { isProblem: true });
    else this.#status.show(`${selected === undefined ? '?' : formatCount(selected)} of ${formatCount(total)}`);
    this.listener.onChange();
  }
}
