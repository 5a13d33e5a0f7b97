// Joins the viewer's parts.
import type { Page, Row, Span, ViewedFile, ViewerQuery } from '../../../server/src/protocol';
import { formatCount } from '../../../server/src/wording';
import type { Destination, SelectionAction } from '../../src/viewer/messages';
import { Banner } from './banner';
import { bindKeys, div, element, IS_MAC, setText } from './dom';
import { Find } from './find';
import { FindingsList } from './findings';
import { call, failureOf, on, post, save, saved } from './host';
import { Hover } from './hover';
import { Latest } from './latest';
import { selectWithMouse } from './mouse';
import { indexAt, matchesIn, offsetAt, textEnd, wordAt } from './row-text';
import { Screen, type Highlight } from './screen';
import { Selection } from './selection';
import { Toolbar } from './toolbar';
import { END, indexIn, Viewport } from './viewport';

const CHANGES = {
  truncated: 'The file was truncated.',
  rewritten: 'The file was rewritten.',
  replaced: 'The file was replaced by another, as when a log is rotated.',
};
const SPOKEN_CHARACTERS = 400;

export class App {
  readonly #redraw = (): void => {
    if (!this.#awaitsFrame) requestAnimationFrame(() => this.#draw());
    this.#awaitsFrame = true;
  };
  readonly #viewport = new Viewport(
    {
      fetch: (range) => call('page', range, { onProgress: (percentage) => this.#say(`Unpacking… ${percentage}%`) }),
      onPage: (page, earlier) => this.#takePage(page, earlier),
      onMove: this.#redraw,
      onFailure: (error) => this.#fail(error),
    },
    saved.follows ? END : saved.top,
  );
  readonly #screen = new Screen(this.#viewport, this.#redraw, saved.left);
  readonly #selection: Selection = new Selection(
    this.#viewport,
    this.#screen,
    { onChange: (byKey) => this.#takeSelection(byKey), onFailure: (error) => this.#fail(error) },
    saved.selection,
  );
  readonly #focus = (): void => this.#screen.text.focus();
  readonly #find = new Find(this.#selection, { onChange: () => this.#mark(), onClose: this.#focus });
  readonly #findings = new FindingsList({
    onChange: () => this.#mark(),
    onJump: (offset) => this.#selection.jumpTo({ start: offset, end: offset }),
    onClose: this.#focus,
  });
  readonly #hover = new Hover(
    this.#screen,
    (span) => this.#findings.between(span).map(({ message }) => message),
    this.#redraw,
  );
  readonly #banner = new Banner(this.#focus);
  readonly #toolbar = new Toolbar(
    {
      goTo: () => post({ type: 'askDestination' }),
      encoding: () => post({ type: 'askEncoding', current: this.#viewport.page?.file.encoding }),
      blanks: () => this.#toggle(() => save({ showsBlanks: !saved.showsBlanks })),
      follow: () => this.#toggle(() => this.#viewport.moveTo(this.#viewport.isPinnedToEnd ? END - 1 : END)),
      find: () => this.#openFind(),
    },
    this.#findings.button,
  );
  readonly #placeholder = div('placeholder', 'Reading the file…');
  readonly #spoken = element('div', { class: 'spoken', 'aria-live': 'polite' });
  readonly #numbering = new Latest();
  readonly #journey = new Latest();
  #awaitsFrame = false;
  /** The word that the caret was put in, whose occurrences are marked. */
  #marked: ViewerQuery | undefined;
  #caretNews: 'moved' | 'moved by key' | undefined;
  #mayHaveChanged = false;
  #drawnPlace = '';

  constructor(body: HTMLElement) {
    const stage = div('stage', this.#screen.element, this.#placeholder, this.#find.element);
    body.append(
      this.#toolbar.element,
      this.#banner.element,
      stage,
      this.#findings.element,
      this.#hover.element,
      this.#spoken,
    );
    selectWithMouse(this.#viewport, this.#screen, this.#selection);
    this.#bindKeys(body);
    this.#listenToHost();
    window.addEventListener('focus', () => document.activeElement === body && this.#focus());
    if (document.hasFocus()) this.#focus();
    post({ type: 'ready', readAs: saved.readAs });
  }

  #listenToHost(): void {
    on('appearance', ({ appearance }) => {
      this.#screen.appearance = this.#hover.appearance = appearance;
      this.#viewport.refresh();
    });
    on('changed', () => {
      this.#mayHaveChanged = true;
      this.#viewport.refresh();
    });
    on('readAs', ({ readAs }) => save({ readAs }));
    on('select', ({ span }) => this.#selection.jumpTo(span));
    on('goTo', ({ destination }) => void this.#goTo(destination));
    on('command', ({ command }) => (command === 'showHover' ? this.#hoverAtCaret() : this.#act(command)));
  }

  #bindKeys(body: HTMLElement): void {
    const escape = (): void => {
      if (this.#hover.span) return this.#hover.hide();
      if (!this.#find.element.hidden) return this.#find.close();
      this.#selection.set(this.#selection.caret);
    };
    const [next, previous] = [() => this.#find.step(false), () => this.#find.step(true)];
    bindKeys(body, {
      'Mod+F': () => this.#openFind(),
      F3: next,
      'Shift+F3': previous,
      ...(IS_MAC && { 'Mod+G': next, 'Mod+Shift+G': previous }),
      [IS_MAC ? 'Ctrl+G' : 'Mod+G']: () => post({ type: 'askDestination' }),
      F8: () => this.#findings.step(this.#selection.caret, false),
      'Shift+F8': () => this.#findings.step(this.#selection.caret, true),
      Escape: escape,
    });
    // Text that is selected in a hover is the browser's to copy.
    const copy = (): unknown => (getSelection()?.toString() ? document.execCommand('copy') : this.#act('copy'));
    bindKeys(this.#screen.text, { 'Mod+C': copy, 'Mod+Insert': copy });
  }

  #toggle(change: () => void): void {
    change();
    this.#redraw();
  }

  #act(action: SelectionAction): void {
    post({ type: 'act', action, selection: this.#selection.span });
  }

  #say(activity: string): void {
    if (this.#viewport.page) this.#toolbar.activity = activity;
    else setText(this.#placeholder, activity);
  }

  #takePage(page: Page, earlier: ViewedFile | undefined): void {
    const { file } = page;
    const isNewText = file.epoch !== earlier?.epoch;
    this.#say('');
    setText(this.#placeholder, page.rows.length === 0 ? 'The file is empty.' : '');
    if (this.#banner.shown?.severity === 'error') this.#banner.hide();
    // It may have happened while the tab was hidden.
    if (file.change && saved.epoch !== undefined && saved.epoch !== file.epoch) {
      this.#banner.show({
        severity: 'warning',
        message: `${CHANGES[file.change]} This is what it holds now.`,
      });
      this.#selection.set(Math.min(this.#selection.caret, file.length));
    }
    save({ epoch: file.epoch });
    const { anchor, caret } = this.#selection;
    if (Math.max(anchor, caret) > file.length)
      this.#selection.set(Math.min(anchor, file.length), Math.min(caret, file.length));
    if (isNewText) this.#hover.hide();
    if (isNewText || this.#mayHaveChanged || file.length !== earlier.length) {
      this.#mayHaveChanged = false;
      this.#find.fileChanged(isNewText);
      this.#findings.refresh(isNewText);
    }
    void this.#number(page);
  }

  /** Fills in the line numbers of a page that came before the index. */
  async #number(page: Page): Promise<void> {
    const signal = this.#numbering.begin();
    if (page.line !== undefined) return;
    const onProgress = (percentage: number): void => this.#say(`Numbering lines… ${percentage}%`);
    try {
      page.line = await call('line', { offset: page.rows[0].offset }, { signal, onProgress });
      this.#say('');
      this.#redraw();
    } catch (error) {
      this.#fail(error);
    }
  }

  #takeSelection(byKey: boolean): void {
    this.#journey.cancel();
    this.#hover.hide();
    this.#caretNews = byKey ? 'moved by key' : 'moved';
    this.#redraw();
  }

  #fail(error: unknown): void {
    const failure = failureOf(error);
    if (!failure) return;
    const { kind, message } = failure;
    const isDeleted = kind === 'missing' && this.#viewport.page !== undefined;
    this.#say('');
    this.#banner.show({
      severity: 'error',
      message: isDeleted
        ? 'The file was deleted or moved. This is what it last held.'
        : `The file cannot be shown: ${message}.`,
      actions:
        kind === 'binary'
          ? { 'Show It as Text Anyway': () => post({ type: 'readAsText' }) }
          : { Retry: () => this.#viewport.refresh() },
    });
  }

  async #goTo(destination: Destination): Promise<void> {
    const signal = this.#journey.begin();
    const length = this.#viewport.page?.file.length ?? 0;
    this.#focus();
    try {
      let offset = 'offset' in destination ? destination.offset : 0;
      if ('percentage' in destination) offset = Math.floor((length * destination.percentage) / 100);
      if ('line' in destination) {
        const onProgress = (percentage: number): void =>
          this.#say(`Looking for line ${formatCount(destination.line)}… ${percentage}% (Escape to stop)`);
        offset = await call('lineStart', destination, { signal, onProgress }).finally(() => this.#say(''));
      }
      const { rows, index } = await this.#viewport.rowsAround(offset, 0);
      const row = rows[index];
      if (signal.aborted || !row) return;
      const start = 'offset' in destination ? offsetAt(row, indexAt(row, offset)) : row.offset;
      this.#selection.jumpTo({ start, end: start });
    } catch (error) {
      this.#fail(error);
    }
  }

  #hoverAtCaret(): void {
    const { caret, anchor } = this.#selection;
    const offset = anchor < caret ? caret - 1 : caret;
    this.#screen.reveal({ start: offset, end: offset });
    // After the frame that shows the place, since a move hides the hover.
    requestAnimationFrame(() => void this.#hover.show(offset));
  }

  /** Starts from the selection, if it lies within a row, or from the marked word. */
  #openFind(): void {
    const { start, end } = this.#selection.span;
    const row = this.#rowAt(start);
    const selected = row && end <= textEnd(row) ? row.text.slice(indexAt(row, start), indexAt(row, end)) : '';
    const seed = start < end ? selected : this.#marked?.text;
    this.#find.open(this.#find.element.contains(document.activeElement) ? undefined : seed || undefined);
  }

  #rowAt(offset: number): Row | undefined {
    const { page } = this.#viewport;
    return page?.rows[indexIn(page, offset) ?? -1];
  }

  #mark(): void {
    const length = this.#viewport.page?.file.length || 1;
    this.#screen.vertical.mark([
      ...(this.#find.tally?.marks ?? []).map((offset) => ({ at: offset / length, kind: 'match' as const })),
      ...this.#findings.findings.map(({ offset, severity }) => ({ at: offset / length, kind: severity })),
    ]);
    this.#redraw();
  }

  #draw(): void {
    this.#awaitsFrame = false;
    const { page, top, isPinnedToEnd: follows } = this.#viewport;
    if (!page) return;
    const { caret, span: selection } = this.#selection;
    const showsBlanks = saved.showsBlanks ?? false;
    this.#noteCaret(page);
    this.#screen.draw({
      caret,
      hasSelection: selection.start < selection.end,
      showsBlanks,
      highlights: (rows) => this.#highlights(rows, page.file),
    });
    this.#toolbar.show({ page, caret, selection, showsBlanks, follows });
    const where = { top: page.rows[Math.round(top)]?.offset, left: this.#screen.left };
    save({ ...where, selection, follows });
    if (JSON.stringify(where) !== this.#drawnPlace && this.#hover.span) this.#hover.hide();
    this.#drawnPlace = JSON.stringify(where);
  }

  /** Once the caret's row is there: marks the word that it touches, and reads the row to a screen reader. */
  #noteCaret({ rows, file }: Page): void {
    const { caret, span } = this.#selection;
    const row = this.#rowAt(caret);
    if (!row || !this.#caretNews) return;
    if (this.#caretNews === 'moved by key') setText(this.#spoken, row.text.slice(0, SPOKEN_CHARACTERS) || 'blank');
    this.#caretNews = undefined;
    const word = wordAt(rows, caret, file.separators);
    const holdsSelection = word && word.start <= span.start && span.end <= word.end;
    this.#marked = holdsSelection ? { text: word.text, wholeWord: true } : undefined;
  }

  #highlights(rows: readonly Row[], { separators }: ViewedFile): Highlight[] {
    const { query, match } = this.#find;
    const matchesOf = (wanted: ViewerQuery | undefined): Span[] => (wanted ? matchesIn(rows, wanted, separators) : []);
    return [
      { className: 'occurrence', spans: query ? [] : matchesOf(this.#marked) },
      { className: 'hovered', spans: this.#hover.span ? [this.#hover.span] : [] },
      { className: 'selection', spans: [this.#selection.span] },
      { className: 'match', spans: matchesOf(query) },
      { className: 'current-match', spans: match ? [match] : [] },
      { className: 'finding info', spans: this.#findings.spansIn(rows, 'info', separators) },
      { className: 'finding warning', spans: this.#findings.spansIn(rows, 'warning', separators) },
    ];
  }
}
