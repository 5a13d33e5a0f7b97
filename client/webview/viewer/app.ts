// Joins the viewer's parts.
import type { Page, ViewedFile } from '../../../server/src/protocol';
import type { Destination, SelectionAction } from '../../src/viewer/messages';
import { CaretWord } from './caret-word';
import { bindKeys, div } from './dom';
import { FileNews } from './file-news';
import { FilterBar } from './filter-bar';
import { Find } from './find';
import { FindingsList } from './findings';
import { highlightsOf } from './highlights';
import { call, on, post, save, saved } from './host';
import { Hover } from './hover';
import { KeptPatterns } from './kept-patterns';
import { isInTables, LineLookups } from './line-lookups';
import { MatchSpans } from './match-spans';
import { Mending } from './mending/mending';
import { selectWithMouse } from './mouse';
import { Overview } from './overview';
import { PageSource } from './page-source';
import { Screen } from './screen';
import { Selection } from './selection';
import { bindShortcuts } from './shortcuts';
import { Toolbar, type ToolbarActions } from './toolbar';
import { END, Viewport } from './viewport';
import { Whereabouts } from './whereabouts';

export class App {
  readonly #redraw = (): void => {
    if (!this.#awaitsFrame) requestAnimationFrame(() => this.#draw());
    this.#awaitsFrame = true;
  };
  readonly #focus = (): void => this.#screen.text.focus();
  readonly #news: FileNews = new FileNews({
    onActivity: (text) => (this.#toolbar.activity = text),
    onRetry: () => this.#viewport.refresh(),
    onLeave: this.#focus,
  });
  readonly #pages = new PageSource((params) =>
    call('page', params, { onProgress: (percentage) => this.#news.say(`Unpacking… ${percentage}%`) }),
  );
  readonly #viewport: Viewport = new Viewport(
    {
      fetch: async (range) => this.#mending.layOver(await this.#pages.fetch(range)),
      onPage: (page, earlier) => this.#takePage(page, earlier),
      onMove: this.#redraw,
      onFailure: (error) => this.#news.fail(error),
    },
    saved.follows ? END : saved.top,
  );
  readonly #overview = new Overview(this.#viewport, this.#pages);
  readonly #screen = new Screen(this.#viewport, this.#overview, this.#redraw, saved.left);
  readonly #selection: Selection = new Selection(
    this.#viewport,
    this.#screen,
    { onChange: (byKey) => this.#takeSelection(byKey), onFailure: (error) => this.#news.fail(error) },
    saved.selection,
  );
  readonly #filterBar = new FilterBar({
    onFilter: () => this.#takeFilter(),
    onMore: () => this.#viewport.refresh(),
    currentTable: () => this.#whereabouts.table,
    onLeave: this.#focus,
  });
  readonly #kept = new KeptPatterns({ onChange: this.#redraw, onLeave: this.#focus });
  readonly #find = new Find(this.#selection, {
    filter: () => this.#filterBar.filter,
    onChange: () => this.#mark(),
    onClose: this.#focus,
    onKeep: (pattern) => this.#kept.add(pattern),
    onFilter: (pattern) => this.#filterBar.open(pattern),
  });
  readonly #findings = new FindingsList({
    onChange: () => this.#mark(),
    onJump: (offset) => this.#selection.jumpTo({ start: offset, end: offset }),
    onClose: this.#focus,
    onFix: () => this.#mending.run('quickFix'),
  });
  readonly #mending: Mending = new Mending({
    viewport: this.#viewport,
    pages: this.#pages,
    screen: this.#screen,
    selection: this.#selection,
    news: this.#news,
    findingsIn: (span) => this.#findings.between(span),
    onChange: () => this.#mark(),
  });
  readonly #hover = new Hover(
    this.#screen,
    (span) => this.#findings.between(span).map(({ message }) => message),
    this.#redraw,
  );
  readonly #whereabouts: Whereabouts = new Whereabouts({
    onTables: () => {
      this.#filterBar.tables = this.#whereabouts.tables;
      this.#viewport.refresh();
    },
    goTo: (destination) => void this.#goTo(destination),
  });
  readonly #actions: ToolbarActions = {
    goTo: () => post({ type: 'askDestination', table: this.#whereabouts.framedTable }),
    encoding: () => post({ type: 'askEncoding', current: this.#viewport.page?.file.encoding }),
    blanks: () => this.#toggle(() => save({ showsBlanks: !saved.showsBlanks })),
    // Wrapped rows have no columns, so each of these turns the other off.
    wrap: () => this.#toggle(() => save({ wraps: !saved.wraps, aligns: false })),
    align: () =>
      this.#toggle(() => this.#whereabouts.tables.length > 0 && save({ aligns: !saved.aligns, wraps: false })),
    follow: () => this.#toggle(() => this.#viewport.moveTo(this.#viewport.isPinnedToEnd ? END - 1 : END)),
    filter: () => this.#toggle(() => (this.#filterBar.element.hidden ? this.#editFilter() : this.#filterBar.close())),
    find: () => this.#openFind(),
  };
  readonly #toolbar = new Toolbar(this.#actions, this.#whereabouts.element, this.#findings.button);
  readonly #caretWord = new CaretWord();
  readonly #matchSpans = new MatchSpans(this.#redraw);
  readonly #lookups = new LineLookups(this.#news);
  #awaitsFrame = false;
  #mayHaveChanged = false;
  #drawnPlace = '';

  constructor(body: HTMLElement) {
    body.append(
      this.#toolbar.element,
      this.#news.banner.element,
      this.#mending.bar.element,
      this.#filterBar.element,
      this.#kept.element,
      this.#find.element,
      div('stage', this.#screen.element, this.#news.placeholder),
      this.#findings.element,
      this.#hover.element,
      this.#caretWord.element,
    );
    this.#toolbar.element.append(this.#mending.button);
    this.#pages.filter = this.#filterBar.filter;
    selectWithMouse(this.#viewport, this.#screen, this.#selection);
    bindKeys(body, this.#find.switchKeys);
    bindShortcuts(body, this.#screen.text, {
      ...this.#actions,
      editFilter: () => this.#toggle(() => this.#editFilter()),
      stepMatch: (backward) => this.#find.step(backward),
      stepFinding: (backward) => this.#findings.step(this.#selection.caret, backward),
      stepFrame: (step) => this.#whereabouts.stepFrame(step),
      escape: () => this.#escape(),
      copy: () => this.#act('copy'),
    });
    this.#listenToHost();
    window.addEventListener('focus', () => document.activeElement === body && this.#focus());
    if (document.hasFocus()) this.#focus();
    post({ type: 'ready', readAs: saved.readAs });
    post({ type: 'filter', filter: this.#pages.filter });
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
    on('command', ({ command }) => {
      const { caret, anchor } = this.#selection;
      if (command === 'showHover') this.#hover.revealAndShow(anchor < caret ? caret - 1 : caret);
      else this.#act(command);
    });
  }

  #toggle(change: () => void): void {
    change();
    this.#redraw();
  }

  #act(action: SelectionAction): void {
    post({ type: 'act', action, selection: this.#selection.span, filter: this.#filterBar.filter });
  }

  #escape(): void {
    if (this.#hover.span) this.#hover.hide();
    else if (!this.#find.element.hidden) this.#find.close();
    else this.#selection.set(this.#selection.caret);
  }

  /** Starts from the selection, or from the word at the caret. */
  #openFind(): void {
    const { anchor, caret, text } = this.#selection;
    const seed = anchor === caret ? this.#caretWord.pattern?.text : text;
    this.#find.open(this.#find.element.contains(document.activeElement) ? undefined : seed || undefined);
  }

  /** A closed filter starts from what is being found, or from the selection. */
  #editFilter(): void {
    const { text } = this.#selection;
    const seed = this.#find.pattern ?? (text === '' ? undefined : { text });
    this.#filterBar.open(this.#filterBar.element.hidden ? seed : undefined);
  }

  async #goTo(destination: Destination): Promise<void> {
    this.#focus();
    const start = await this.#lookups.locate(destination, this.#viewport.page?.file.length ?? 0);
    if (start === undefined) return;
    if (!isInTables(destination)) return this.#selection.jumpTo({ start, end: start });
    // At the top, and with the same columns in sight, so that one frame can be compared with the next.
    this.#selection.set(start);
    this.#viewport.moveTo(start);
  }

  #takePage(page: Page, earlier: ViewedFile | undefined): void {
    const { epoch, length } = page.file;
    const isNewText = epoch !== earlier?.epoch;
    const { anchor, caret } = this.#selection;
    if (this.#news.takePage(page)) this.#selection.set(Math.min(caret, length));
    else if (Math.max(anchor, caret) > length) this.#selection.set(Math.min(anchor, length), Math.min(caret, length));
    if (isNewText) this.#hover.hide();
    if (isNewText || this.#mayHaveChanged || length !== earlier.length) {
      this.#mayHaveChanged = false;
      this.#find.fileChanged(isNewText);
      this.#findings.refresh(isNewText);
      this.#whereabouts.fileChanged(isNewText);
    }
    this.#filterBar.takePage(page);
    void this.#lookups.number(page).then((isNumbered) => isNumbered && this.#redraw());
  }

  #takeFilter(): void {
    this.#pages.filter = this.#filterBar.filter;
    post({ type: 'filter', filter: this.#pages.filter });
    this.#viewport.rebuild(this.#selection.caret, { byCaret: true });
    this.#find.fileChanged(true);
  }

  #takeSelection(byKey: boolean): void {
    this.#lookups.stopLocating();
    this.#hover.hide();
    this.#caretWord.noteMove(byKey);
    this.#redraw();
  }

  #mark(): void {
    this.#overview.mark(this.#find.totals?.marks ?? [], this.#findings.findings, this.#mending.state.marks);
    this.#redraw();
  }

  #draw(): void {
    this.#awaitsFrame = false;
    const { page, top, isPinnedToEnd: follows } = this.#viewport;
    if (!page) return;
    const { caret, span: selection } = this.#selection;
    const { showsBlanks = false, wraps = false, aligns = false } = saved;
    const sources = {
      matchSpans: this.#matchSpans,
      caretWord: this.#caretWord,
      filterBar: this.#filterBar,
      find: this.#find,
      findings: this.#findings,
      hover: this.#hover,
      kept: this.#kept,
      selection: this.#selection,
    };
    this.#caretWord.update(page, this.#selection);
    this.#screen.draw({
      caret,
      hasSelection: selection.start < selection.end,
      showsBlanks,
      wraps,
      aligns,
      showsGaps: Boolean(this.#pages.filter?.context),
      highlights: (rows) => highlightsOf(page, rows, sources),
    });
    const filters = !this.#filterBar.element.hidden;
    this.#toolbar.show({
      page,
      caret,
      selection,
      hasTables: this.#whereabouts.tables.length > 0,
      switches: { align: aligns, blanks: showsBlanks, wrap: wraps, follow: follows, filter: filters },
    });
    this.#whereabouts.show(page, this.#viewport, caret);
    this.#mending.draw();
    this.#rewrap(wraps);
    const where = { top: page.rows[Math.round(top)]?.offset, left: this.#screen.sideways.left };
    save({ ...where, selection, follows });
    if (JSON.stringify(where) !== this.#drawnPlace && this.#hover.span) this.#hover.hide();
    this.#drawnPlace = JSON.stringify(where);
  }

  /** After a frame, since the gutter that was drawn decides how much room the text has. */
  #rewrap(wraps: boolean): void {
    const { columns, metrics } = this.#screen;
    const wrap = wraps ? { columns, tabSize: metrics.tabSize } : undefined;
    if (JSON.stringify(wrap) === JSON.stringify(this.#pages.wrap)) return;
    this.#pages.wrap = wrap;
    this.#viewport.rebuild(this.#selection.caret);
  }
}
