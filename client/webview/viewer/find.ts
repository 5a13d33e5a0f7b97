import type { Span, Tally, ViewerQuery } from '../../../server/src/protocol';
import { formatCount } from '../../../server/src/wording';
import { bindKeys, div, element, iconButton, IS_MAC, setText } from './dom';
import { call, failureOf, save, saved } from './host';
import { Latest, oneAtATime } from './latest';
import type { Selection } from './selection';

const TYPING_MILLISECONDS = 150;
/** So that a key which is held down does not run on long after it is let go. */
const STEPS_KEPT = 4;

export interface FindListener {
  /** The query, the match or the marks. */
  onChange(): void;
  onClose(): void;
}

/** The find widget. It goes to the next match first, and then counts them all. */
export class Find {
  readonly #input = element('input', { type: 'text', placeholder: 'Find', 'aria-label': 'Find', spellcheck: 'false' });
  readonly #wholeWord = iconButton(
    'whole-word',
    'Match Whole Word',
    () => this.#toggleWholeWord(),
    IS_MAC ? '⌥⌘W' : 'Alt+W',
  );
  readonly #status = element('div', { class: 'find-status', role: 'status' });
  readonly #stop = iconButton('debug-stop', 'Stop Searching', () => this.#cancel());
  readonly #progress = element('progress', { max: '100', 'aria-label': 'Search progress' });
  readonly element = element(
    'div',
    { class: 'find', role: 'search', hidden: '' },
    div('find-input', this.#input, this.#wholeWord),
    this.#status,
    this.#stop,
    iconButton('arrow-up', 'Previous Match', () => this.step(true), 'Shift+F3'),
    iconButton('arrow-down', 'Next Match', () => this.step(false), 'F3'),
    iconButton('close', 'Close', () => this.close(), 'Escape'),
    this.#progress,
  );

  match: Span | undefined;
  tally: Tally | undefined;
  readonly #work = new Latest();
  #typing: ReturnType<typeof setTimeout> | undefined;
  #state: 'idle' | 'busy' | 'stopped' = 'idle';
  /** The file has changed since the work under way began. */
  #isStale = false;
  /** While a match is being looked for, the steps asked for since: whether each is backward. */
  #steps: boolean[] | undefined;

  constructor(
    private readonly selection: Selection,
    private readonly listener: FindListener,
  ) {
    this.#input.value = saved.find?.text ?? '';
    this.#wholeWord.ariaPressed = String(saved.find?.wholeWord ?? false);
    this.#show('');
    this.element.hidden = !saved.find?.isOpen;
    this.#input.addEventListener('input', () => this.#requery(TYPING_MILLISECONDS));
    bindKeys(this.#input, { Enter: () => this.step(false), 'Shift+Enter': () => this.step(true) });
    bindKeys(this.element, { [IS_MAC ? 'Mod+Alt+W' : 'Alt+W']: () => this.#toggleWholeWord() });
  }

  /** Undefined while the widget is closed or empty. */
  get query(): ViewerQuery | undefined {
    return this.element.hidden || this.#input.value === '' ? undefined : this.#typed;
  }

  get #typed(): ViewerQuery {
    return { text: this.#input.value, wholeWord: this.#wholeWord.ariaPressed === 'true' };
  }

  open(seed?: string): void {
    const isNew = this.element.hidden || (seed !== undefined && seed !== this.#input.value);
    this.element.hidden = false;
    if (seed !== undefined) this.#input.value = seed;
    this.#input.focus();
    this.#input.select();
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
    if (this.#input.value === '') return this.open();
    if (this.element.hidden) {
      this.element.hidden = false;
      this.#forget();
    }
    if (this.#steps) return void (this.#steps.length < STEPS_KEPT && this.#steps.push(backward));
    void this.#search(this.#originOf(backward), backward);
  }

  /** The file has grown or, with `isNewText`, is another. The view stays where it is. */
  fileChanged(isNewText: boolean): void {
    if (isNewText) this.#forget();
    this.#recount();
  }

  readonly #recount = oneAtATime(async () => {
    this.#isStale = this.#state === 'busy';
    if (this.#state === 'idle') await this.#run((signal) => this.#count(signal));
  });

  /** Matches may overlap, so the next can start within the selected one. */
  #originOf(backward: boolean): number {
    const { start, end } = this.selection.span;
    return !backward && this.match?.start === start && this.match.end === end ? start + 1 : start;
  }

  #toggleWholeWord(): void {
    this.#wholeWord.ariaPressed = String(!this.#typed.wholeWord);
    this.#requery(0);
  }

  #requery(delay: number): void {
    this.#forget();
    this.#typing = setTimeout(() => void this.#search(this.selection.span.start, false), delay);
  }

  #forget(): void {
    clearTimeout(this.#typing);
    this.#work.cancel();
    this.#state = 'idle';
    this.match = this.tally = this.#steps = undefined;
    this.#show('');
    save({ find: { ...this.#typed, isOpen: !this.element.hidden } });
    this.listener.onChange();
  }

  #cancel(): void {
    this.#work.cancel();
    this.#state = 'stopped';
    this.#steps = undefined;
    this.#input.focus();
    this.#show('Stopped');
  }

  #search(from: number, backward: boolean, steps: boolean[] = []): Promise<void> {
    clearTimeout(this.#typing);
    return this.#run(async (signal) => {
      const onProgress = (percentage: number): void => this.#show(`Searching… ${percentage}%`, percentage);
      this.#steps = steps;
      const match = await call('find', { query: this.#typed, from, backward }, { signal, onProgress }).finally(() => {
        if (this.#steps === steps) this.#steps = undefined;
      });
      this.match = match ?? undefined;
      if (!match) return this.#report({ total: 0, before: 0, marks: [] });
      this.selection.jumpTo(match);
      const [next, ...later] = steps;
      await (next === undefined ? this.#count(signal) : this.#search(this.#originOf(next), next, later));
    });
  }

  async #count(signal: AbortSignal): Promise<void> {
    const query = this.#typed;
    const { start, end } = this.selection.span;
    // A selection that the query came from is its first match.
    if (!this.match && start < end && end - start <= 4 * query.text.length) {
      const isMatch = !query.wholeWord && (await call('excerpt', { start, end }, { signal })) === query.text;
      if (isMatch) this.match = { start, end };
    }
    // The count of a file that has only grown is soon mended, and would flicker.
    const onProgress = (percentage: number): unknown =>
      this.tally ?? this.#show(`Counting… ${percentage}%`, percentage);
    this.#report(await call('tally', { query, offset: this.match?.start ?? 0 }, { signal, onProgress }));
  }

  async #run(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    if (!this.query) return;
    const signal = this.#work.begin();
    this.#state = 'busy';
    try {
      await work(signal);
    } catch (error) {
      const failure = failureOf(error);
      if (failure) this.#show('Search failed', undefined, failure.message);
    }
    if (signal.aborted) return;
    this.#state = 'idle';
    if (this.#isStale) this.#recount();
  }

  #report(tally: Tally): void {
    this.tally = tally;
    const { total, before } = tally;
    if (total === 0) this.#show('No results', undefined, 'No results');
    else this.#show(`${this.match ? formatCount(before + 1) : '?'} of ${formatCount(total)}`);
    this.listener.onChange();
  }

  #show(status: string, percentage?: number, problem = ''): void {
    // A screen reader is spared each percentage.
    this.#status.ariaBusy = String(percentage !== undefined);
    setText(this.#status, status);
    // It only widens, so that the input stays where it is.
    this.#status.style.minWidth = this.element.hidden ? '' : `${this.#status.offsetWidth}px`;
    this.#status.title = problem;
    this.#status.classList.toggle('problem', problem !== '');
    this.#stop.hidden = this.#progress.hidden = percentage === undefined;
    this.#progress.value = percentage ?? 0;
  }
}
