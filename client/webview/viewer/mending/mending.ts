// Editing in the viewer: the switch, its keys and commands, and the changes laid over each page.
import type { Finding, Page, Row, Span } from '../../../../server/src/protocol';
import type { MendingCommand, MendingNews, MendingState, Placement, ShownChange } from '../../../src/mend/messages';
import { bindKeys, chordOf, iconButton, IS_MAC } from '../dom';
import type { FileNews } from '../file-news';
import { call, failureOf, on, save, saved } from '../host';
import { indexIn, rangesOf } from '../page';
import type { PageSource } from '../page-source';
import { textOf } from '../row-text';
import type { Screen } from '../screen';
import type { Selection } from '../selection';
import type { Viewport } from '../viewport';
import { wrapRow } from '../wrap';
import { ChangeMarks } from './change-marks';
import { withChanges } from './changed-page';
import { LineEditor } from './line-editor';
import { MendingBar } from './mending-bar';
import './mending.css';

/** The longest line that can be edited is folded into no more. */
const ROWS_OF_A_LINE = 20;

export interface MendingParts {
  viewport: Viewport;
  pages: PageSource;
  screen: Screen;
  selection: Selection;
  news: FileNews;
  findingsIn(span: Span): Finding[];
  /** The marks for the scrollbar have changed, or something else that is drawn. */
  onChange(): void;
}

export class Mending {
  state: MendingState = { count: 0, marks: [], isSaving: false, isStale: false, mayCopy: true };
  readonly button = iconButton('edit', 'Edit Lines', () => this.#turn(!saved.edits));
  readonly bar = new MendingBar({
    list: () => this.run('showChanges'),
    save: () => void call('mend/run', { command: 'save' }),
    saveAs: () => void call('mend/run', { command: 'saveAs' }),
    revert: () => void call('mend/run', { command: 'revert' }),
  });
  readonly #marks: ChangeMarks;
  readonly #editor: LineEditor;
  /** Where an empty row is shown for a line that is being typed and is in no change yet. */
  #room: Span | undefined;

  constructor(private readonly parts: MendingParts) {
    const { screen, viewport } = parts;
    this.#marks = new ChangeMarks(screen, viewport, () => this.run('quickFix'));
    this.#editor = new LineEditor({
      onChange: () => this.#makeRoom(),
      onType: () => this.#revealEditor(),
      onLeave: () => screen.text.focus(),
    });
    screen.text.after(this.#editor.element);
    screen.element.append(this.#marks.element);
    this.#bindKeys();
    screen.text.addEventListener('click', (event) => {
      const change = screen.hit(event)?.row.change;
      if (saved.edits && change?.isAdded && parts.selection.anchor === parts.selection.caret) this.#edit(change);
    });
    on('mending', ({ state, ...news }) => this.#takeState(state, news));
    on('mendingCommand', ({ command }) => this.run(command));
  }

  async layOver(page: Page): Promise<Page> {
    const { epoch, length } = page.file;
    const ranges = page.rows.length > 0 ? rangesOf(page) : [{ start: length, end: length }];
    let changes: ShownChange[] = this.state.count > 0 ? await call('mend/shown', { epoch, ranges }) : [];
    const room = this.#room;
    if (room && !changes.some(({ start, end }) => start === room.start && end === room.end))
      changes = [...changes, { ...room, lines: [''] }].sort(
        (one, other) => one.start - other.start || one.end - other.end,
      );
    const { wrap } = this.parts.pages;
    const fit = (row: Row): Row[] => (wrap ? wrapRow(row, wrap.columns, wrap.tabSize) : [row]);
    return changes.length > 0 ? withChanges(page, changes, fit) : page;
  }

  /** A command is given on purpose, so it needs no switch, and turns it on. */
  run(command: MendingCommand): void {
    if (command !== 'showChanges' && command !== 'quickFix') this.#turn(true);
    const actions = {
      editLine: () => this.#edit('here'),
      insertLine: () => this.#edit('below'),
      removeLines: () => this.#remove(),
      quickFix: () => this.#quickFix(),
      showChanges: () => this.#list(),
    };
    actions[command]();
  }

  draw(): void {
    const { editing } = this.#editor;
    const isOn = saved.edits === true;
    this.button.ariaPressed = String(isOn);
    this.bar.show(this.state, isOn, editing !== undefined);
    const line = editing ? [] : this.#caretLine();
    this.#marks.draw(this.#findingsOf(line).length > 0 ? line[0] : undefined);
    if (editing) this.#editor.moveTo(this.#marks.topOf(this.#editedRow()), this.parts.screen.metrics.tabSize);
  }

  #bindKeys(): void {
    const { text } = this.parts.screen;
    const keys: Record<string, () => void> = {
      Enter: () => this.#edit('here'),
      F2: () => this.#edit('here'),
      'Mod+Enter': () => this.#edit('below'),
      'Mod+Shift+Enter': () => this.#edit('above'),
      Delete: () => this.#remove(),
      'Mod+Shift+K': () => this.#remove(),
      ...(IS_MAC && { 'Mod+Backspace': () => this.#remove() }),
    };
    // While editing is off, these keys are not the viewer's.
    text.addEventListener('keydown', (event) => {
      const chord = chordOf(event);
      if (!saved.edits || !Object.hasOwn(keys, chord)) return;
      event.preventDefault();
      event.stopPropagation();
      keys[chord]();
    });
    bindKeys(document.body, { 'Mod+.': () => this.#editor.editing ?? this.#quickFix() });
    // In a text box, undo is about its text. VS Code would undo a change of the file.
    document.body.addEventListener('keydown', (event) => {
      const command = { 'Mod+Z': 'undo', 'Mod+Shift+Z': 'redo', 'Mod+Y': 'redo' }[chordOf(event)];
      if (!command || !(event.target as Element).matches('input, textarea')) return;
      event.preventDefault();
      event.stopPropagation();
      document.execCommand(command);
    });
  }

  #turn(isOn: boolean): void {
    save({ edits: isOn });
    this.parts.screen.text.focus();
    this.parts.onChange();
  }

  #takeState(state: MendingState, { hasSaved, reveal }: MendingNews): void {
    const { viewport, selection } = this.parts;
    this.state = state;
    if (hasSaved) {
      const top = viewport.rows.at(viewport.visible.first);
      const offsets = [top?.offset ?? 0, selection.anchor, selection.caret];
      void call('mend/moved', { offsets }).then(([first, anchor, caret]) => {
        selection.set(anchor, caret);
        if (!viewport.isPinnedToEnd) viewport.moveTo(first);
        viewport.rebuild(caret);
      });
    } else viewport.refresh();
    if (reveal !== undefined && document.hasFocus()) selection.jumpTo({ start: reveal, end: reveal });
    this.parts.onChange();
  }

  /** Does something that needs the page's offsets to hold, and says why if it fails. */
  #attempt(outcome: string, work: (epoch: string, selected: Span) => Promise<unknown>): void {
    const { viewport, news, selection } = this.parts;
    const complain = (cause: string): void =>
      news.banner.show({ severity: 'warning', message: `${outcome}: ${cause}.`, isPassing: true });
    if (news.banner.shown?.isPassing) news.banner.hide();
    if (!viewport.page) return;
    if (this.state.isSaving) return complain('the file is being saved');
    if (this.state.isStale)
      return complain('the file has changed on disk, so save or discard the earlier changes first');
    const { epoch } = viewport.page.file;
    selection.settledSpan
      .then((span) => work(epoch, span))
      .catch((error: unknown) => {
        const failure = failureOf(error);
        if (failure) complain(failure.message);
      });
  }

  /** Opens the box on the caret's line, on a new line beside it, or on what a change has added. */
  #edit(what: Placement | Span): void {
    const { viewport } = this.parts;
    this.#attempt('The line cannot be edited', async (epoch, { start, end }) => {
      if (!(await this.#editor.commit())) return;
      const line = await this.#lineAt(start);
      const draft = await (typeof what === 'string'
        ? call('mend/draft', { epoch, offset: start, placement: what })
        : call('mend/draftOf', { epoch, span: { start: what.start, end: what.end } }));
      const indexOf = (offset: number): number =>
        draft.newLineAt ??
        (what === 'here' ? textOf(line, { start: draft.span.start, end: offset }) : draft.text).length;
      this.#editor.open({ epoch, draft }, [indexOf(start), indexOf(end)]);
      // The row for a new line comes with the next page.
      if (draft.span.start === draft.span.end) viewport.reveal(draft.span.start);
      else this.#revealEditor();
    });
  }

  #remove(): void {
    const { pages, screen } = this.parts;
    this.#attempt('Nothing was removed', async (epoch, span) => {
      if (span.start === span.end) {
        await this.#lineAt(span.start);
        screen.reveal(span);
      }
      await call('mend/remove', { epoch, selection: span, filter: pages.filter });
    });
  }

  #quickFix(): void {
    const { screen } = this.parts;
    const { count } = this.state;
    this.#attempt('Nothing was changed', async (epoch, { start }) => {
      const line = await this.#lineAt(start);
      const held = line.at(0)?.change;
      const change = held && { start: held.start, end: held.end };
      await call('mend/quickFix', { epoch, findings: this.#findingsOf(line), change });
      if (this.state.count !== count) this.#turn(true);
      screen.text.focus();
    });
  }

  #list(): void {
    const { selection, screen, news } = this.parts;
    call('mend/list', {}).then(
      (span) => {
        screen.text.focus();
        if (span) selection.jumpTo({ start: span.start, end: span.start });
      },
      (error: unknown) => news.fail(error),
    );
  }

  /** The rows of the line at an offset, which need not be on the screen. It fails for one that a filter hides. */
  async #lineAt(offset: number): Promise<Row[]> {
    const { viewport } = this.parts;
    const { rows, index } = await viewport.rowsAround(offset, ROWS_OF_A_LINE);
    if (viewport.page?.filtered && indexIn({ ...viewport.page, rows: [...rows] }, offset) === undefined)
      throw new Error('the caret is in a line that is not shown');
    return rows.length > 0 ? lineAround(rows, index) : [];
  }

  /** As far as the page has it. */
  #caretLine(): Row[] {
    const { page } = this.parts.viewport;
    const offset = this.parts.selection.caret;
    const index = page && indexIn(page, offset);
    return page && index !== undefined ? lineAround(page.rows, index) : [];
  }

  #findingsOf(line: Row[]): Finding[] {
    return line.length === 0 ? [] : this.parts.findingsIn({ start: line[0].offset, end: line[line.length - 1].end });
  }

  /** The first row of what is being typed over. */
  #editedRow(): Row | undefined {
    const { start, end } = this.#editor.editing?.draft.span ?? {};
    const { rows } = this.parts.viewport;
    const added = rows.find(({ change }) => change?.isAdded && change.start === start && change.end === end);
    if (added || start === end) return added;
    // A line that is folded may start above the screen.
    const own = rows.filter((row) => !row.change?.isAdded && row.offset >= (start ?? 0) && row.offset < (end ?? 0));
    return own.find((row) => this.#marks.topOf(row) !== undefined);
  }

  #revealEditor(): void {
    const span = this.#editor.editing?.draft.span;
    const row = this.#editedRow();
    if (span && this.#marks.topOf(row) === undefined)
      this.parts.viewport.reveal(row?.offset ?? span.start, { centred: true });
  }

  #makeRoom(): void {
    const span = this.#editor.editing?.draft.span;
    const room = span?.start === span?.end ? span : undefined;
    if (room !== this.#room) {
      this.#room = room;
      this.parts.viewport.refresh();
    }
    this.parts.onChange();
  }
}

function lineAround(rows: readonly Row[], index: number): Row[] {
  let [first, end] = [index, index + 1];
  while (first > 0 && rows[first].continues) first--;
  while (rows.at(end)?.continues) end++;
  return rows.slice(first, end);
}
