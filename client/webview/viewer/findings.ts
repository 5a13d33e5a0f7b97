// The file's findings in the viewer.
import type { Finding, Findings, Row, Span } from '../../../server/src/protocol';
import { counted, formatCount } from '../../../server/src/wording';
import { bindKeys, button, clamp, div, element, icon, iconButton, place, setText } from './dom';
import { call, failureOf, save, saved } from './host';
import { Latest, oneAtATime, rest } from './latest';
import { rowAt, textEnd, wordOrBlanksAt } from './row-text';

const ITEM_HEIGHT = 22;
/** A check reads the whole file, so one that keeps growing is checked only a part of the time. */
const REST_PER_CHECK = 9;

export interface FindingsListener {
  onChange(): void;
  onJump(offset: number): void;
  onClose(): void;
  /** For the finding that was last jumped to. */
  onFix(): void;
}

/** The list of the file's findings, and the button that shows it. Only the items in sight are drawn. */
export class FindingsList {
  findings: readonly Finding[] = [];
  readonly button = button('tool', () => this.#setOpen(this.element.hidden !== false));
  readonly #summary = div('summary');
  readonly #items = div('items');
  readonly #list = element(
    'div',
    { class: 'list', role: 'listbox', tabindex: '0', 'aria-label': 'Findings' },
    this.#items,
  );
  readonly element = element(
    'section',
    { class: 'findings', hidden: '' },
    div(
      'heading',
      div('title', 'Findings'),
      this.#summary,
      iconButton('close', 'Close Findings', () => this.#setOpen(false)),
    ),
    this.#list,
  );
  readonly #work = new Latest();
  #active = -1;

  constructor(private readonly listener: FindingsListener) {
    this.button.hidden = true;
    this.button.title = 'Findings (F8 for the next)';
    this.#list.addEventListener('scroll', () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(this.#list);
    this.#list.addEventListener('click', ({ clientY, target }) => {
      const index = Math.floor((clientY - this.#items.getBoundingClientRect().top) / ITEM_HEIGHT);
      if (index < this.findings.length) this.#activate(index);
      if ((target as Element).closest('.fix')) listener.onFix();
    });
    const pageItems = (): number => Math.floor(this.#list.clientHeight / ITEM_HEIGHT);
    bindKeys(this.#list, {
      ArrowDown: () => this.#activate(this.#active + 1),
      ArrowUp: () => this.#activate(this.#active - 1),
      PageDown: () => this.#activate(this.#active + pageItems()),
      PageUp: () => this.#activate(this.#active - pageItems()),
      Home: () => this.#activate(0),
      End: () => this.#activate(Infinity),
      Enter: () => listener.onClose(),
      Escape: () => this.#setOpen(false),
    });
  }

  /** The file or the settings have changed. Unless the file is a new text, the list stays until the next has come. */
  refresh(isNewText: boolean): void {
    if (isNewText) {
      this.#work.cancel();
      this.#show({ findings: [], totals: {} });
    }
    this.#load();
  }

  /** Goes to the finding after or before an offset, and around at the ends. */
  step(offset: number, backward: boolean): void {
    const { findings } = this;
    // Several can be at one offset.
    const near = findings[this.#active]?.offset === offset ? this.#active + (backward ? -1 : 1) : undefined;
    const next = backward
      ? findings.findLastIndex((finding) => finding.offset < offset)
      : Math.max(
          0,
          findings.findIndex((finding) => finding.offset >= offset),
        );
    if (findings.length === 0) return;
    this.#activate(((near ?? next) + findings.length) % findings.length);
    if (this.element.hidden) this.#setOpen(true, false);
  }

  /** What to underline in some rows: the word, the blanks or the row at each finding. */
  spansIn(rows: readonly Row[], severity: Finding['severity']): Span[] {
    const within = this.between({ start: rows[0]?.offset ?? 0, end: rows.at(-1)?.end ?? 0 });
    return within
      .filter((finding) => finding.severity === severity && finding.offset < rows[rowAt(rows, finding.offset)].end)
      .map(({ offset, code }) => {
        const row = rows[rowAt(rows, offset)];
        if (code === 'ragged-row') return { start: offset, end: textEnd(row) };
        return offset < textEnd(row) ? wordOrBlanksAt(row, offset) : { start: textEnd(row), end: row.end };
      });
  }

  between({ start, end }: Span): Finding[] {
    return this.findings.filter(({ offset }) => start <= offset && offset < end);
  }

  readonly #load = oneAtATime(async () => {
    const signal = this.#work.begin();
    const startedAt = performance.now();
    try {
      this.#show(await call('findings', {}, { signal }));
      await rest(REST_PER_CHECK * (performance.now() - startedAt), signal);
    } catch (error) {
      const failure = failureOf(error);
      if (!failure) return;
      this.#show({ findings: [], totals: {} });
      // What ails the file itself is in the banner already.
      if (failure.kind === 'missing' || failure.kind === 'changed') return;
      this.button.replaceChildren(icon('error'), 'Not checked');
      this.button.ariaLabel = null;
      this.button.hidden = false;
      setText(this.#summary, failure.message);
    }
  });

  #show({ findings, totals }: Findings): void {
    const total = Object.values(totals).reduce((sum, count) => sum + count, 0);
    const kinds = Object.entries(totals).map(([code, count]) => `${formatCount(count)} ${code}`);
    const cap =
      total > findings.length ? [`the first of each kind are listed, ${formatCount(findings.length)} in all`] : [];
    this.findings = findings;
    this.#active = Math.min(this.#active, findings.length - 1);
    this.button.replaceChildren(
      icon(findings.some(({ severity }) => severity === 'warning') ? 'warning' : 'info'),
      formatCount(total),
    );
    this.button.ariaLabel = counted(total, 'finding');
    this.button.hidden = total === 0;
    this.element.hidden = total === 0 || !saved.showsFindings;
    this.button.ariaExpanded = String(!this.element.hidden);
    setText(this.#summary, [...kinds, ...cap].join(' · '));
    place(this.#items, { height: findings.length * ITEM_HEIGHT });
    this.#draw();
    this.listener.onChange();
  }

  #setOpen(isOpen: boolean, takesFocus = true): void {
    save({ showsFindings: isOpen });
    this.element.hidden = !isOpen;
    this.button.ariaExpanded = String(isOpen);
    if (!isOpen) return this.listener.onClose();
    if (takesFocus) this.#list.focus();
    this.#scrollToActive();
  }

  #activate(index: number): void {
    this.#active = clamp(index, 0, this.findings.length - 1);
    this.#scrollToActive();
    const finding = this.findings[this.#active];
    if (finding) this.listener.onJump(finding.offset);
  }

  #scrollToActive(): void {
    const top = Math.max(0, this.#active) * ITEM_HEIGHT;
    this.#list.scrollTop = clamp(this.#list.scrollTop, top + ITEM_HEIGHT - this.#list.clientHeight, top);
    this.#draw();
  }

  #draw(): void {
    const first = Math.floor(this.#list.scrollTop / ITEM_HEIGHT);
    const inSight = this.findings.slice(first, first + Math.ceil(this.#list.clientHeight / ITEM_HEIGHT) + 1);
    const items = inSight.map(({ severity, message, code, line, column }, at) => {
      const index = first + at;
      const attributes = {
        class: 'item',
        id: `finding-${index}`,
        role: 'option',
        title: message,
        'aria-selected': String(index === this.#active),
        'aria-posinset': String(index + 1),
        'aria-setsize': String(this.findings.length),
      };
      const where = div('where', `${code} [Ln ${formatCount(line)}, Col ${formatCount(column)}]`);
      const fix = element('span', { class: 'fix', title: 'Fix or Remove…' }, icon('lightbulb'));
      return place(element('div', attributes, icon(severity), div('message', message), where, fix), {
        top: index * ITEM_HEIGHT,
      });
    });
    this.#items.replaceChildren(...items);
    this.#list.setAttribute('aria-activedescendant', this.#active < 0 ? '' : `finding-${this.#active}`);
  }
}
