// The viewer's hover.
import type { HoverLine, HoverText, PlaceHover, Span } from '../../../server/src/protocol';
import type { Appearance } from '../../src/viewer/messages';
import { clamp, div, element, place } from './dom';
import { call, failureOf, post } from './host';
import { Latest, oneAtATime, rest } from './latest';
import { offsetAt } from './row-text';
import type { Screen } from './screen';

/** Time for the pointer to cross into the hover, whose text can be selected. */
const HIDING_MILLISECONDS = 150;
const SO_FAR_MILLISECONDS = 250;

/** What is at a place: shown at once, and again when its count and its column have come. Hiding it cancels those. */
export class Hover {
  readonly element = element('div', { class: 'hover', role: 'tooltip', 'aria-live': 'polite', hidden: '' });
  /** What it describes, while it is shown. */
  span: Span | undefined;
  appearance: Appearance | undefined;
  readonly #work = new Latest();
  #showing: ReturnType<typeof setTimeout> | undefined;
  #hiding: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly screen: Screen,
    private readonly notesAt: (span: Span) => string[],
    private readonly redraw: () => void,
  ) {
    screen.text.addEventListener('pointermove', (event) => this.#point(event));
    screen.text.addEventListener('pointerleave', () => this.#leave());
    this.element.addEventListener('pointerenter', () => this.#stay());
    this.element.addEventListener('pointerleave', () => this.#leave());
    window.addEventListener('blur', () => this.hide());
  }

  async show(offset: number): Promise<void> {
    this.hide();
    const signal = this.#work.begin();
    let prose: HoverText['prose'];
    try {
      let shown = await call('hover', { offset, count: false }, { signal });
      const draw = (): void => {
        if (!shown) return;
        this.span = { start: shown.start, end: shown.end };
        this.#fill({ ...shown.text, prose: shown.isCell ? undefined : prose }, offset);
      };
      const addProse = async (): Promise<void> => {
        prose = (await call('proseHover', { offset }, { signal })) ?? undefined;
        if (prose) draw();
      };
      const show = (hover: PlaceHover | null): void => {
        shown = hover;
        draw();
      };
      draw();
      if (shown?.isCounting) show(await count(offset, signal, show));
      await Promise.all([
        shown?.lacksTables && call('hover', { offset, count: true, tables: true }, { signal }).then(show),
        shown?.text.word !== undefined && !shown.isCell && addProse(),
      ]);
    } catch (error) {
      const failure = failureOf(error);
      if (failure) this.#fill({ headline: 'Not counted', details: [failure.message] }, offset);
    }
  }

  revealAndShow(offset: number): void {
    this.screen.reveal({ start: offset, end: offset });
    // After the frame that shows the place, since a move hides the hover.
    requestAnimationFrame(() => void this.show(offset));
  }

  hide(): void {
    this.#work.cancel();
    this.#stay();
    this.element.hidden = true;
    if (this.span) this.redraw();
    this.span = undefined;
  }

  #point(event: PointerEvent): void {
    const hit = event.buttons === 0 && this.appearance?.hoverEnabled ? this.screen.hit(event) : undefined;
    const layout = hit?.isOnRow ? this.screen.layoutOf(hit.row) : undefined;
    if (!hit || !layout || hit.column >= layout.width) return this.#leave();
    const offset = offsetAt(hit.row, layout.indexAt(hit.column));
    if (this.span && this.span.start <= offset && offset < Math.max(this.span.end, this.span.start + 1))
      return this.#stay();
    this.#leave();
    this.#showing = setTimeout(() => void this.show(offset), this.appearance?.hoverDelay);
  }

  #stay(): void {
    clearTimeout(this.#showing);
    clearTimeout(this.#hiding);
    this.#showing = this.#hiding = undefined;
  }

  #leave(): void {
    clearTimeout(this.#showing);
    if (this.element.hidden) return this.#work.cancel();
    this.#hiding ??= setTimeout(() => {
      // The next place's hover is still due.
      const showing = this.#showing;
      this.#showing = undefined;
      this.hide();
      this.#showing = showing;
    }, HIDING_MILLISECONDS);
  }

  #plotLink(offset: number): HTMLElement {
    const link = element('button', { class: 'plot-link' }, 'Plot Column');
    link.addEventListener('click', () => {
      post({ type: 'act', action: 'plot', selection: { start: offset, end: offset } });
      this.hide();
    });
    return link;
  }

  #fill({ word, headline, remark, details, prose, table }: HoverText, offset: number): void {
    const point = this.screen.pointOf(offset);
    if (!point) return this.hide();
    const first = [
      ...(word === undefined ? [] : [element('code', {}, word), ' · ']),
      element('strong', {}, headline),
      remark ? ` · ${remark}` : '',
    ];
    const notes = this.span ? this.notesAt(this.span) : [];
    this.element.replaceChildren(
      ...notes.map((note) => div('part', note)),
      div('part', div('', ...first), ...details.map((detail) => div('', detail))),
      ...(prose ? [div('part', element('code', {}, prose.word), ` · ${prose.remark}`)] : []),
      ...(table ? [div('part', ...table.lines.map((line) => div('', ...line.map(drawPiece))))] : []),
      ...(table?.numericColumn === undefined ? [] : [div('part', this.#plotLink(offset))]),
    );
    this.element.hidden = false;

    const start = this.span && this.screen.pointOf(this.span.start);
    const area = this.screen.text.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = place(this.element, { left: 0 });
    const left = start?.y === point.y ? Math.max(start.x, area.left, point.x - width / 2) : point.x;
    const top = point.y - height >= area.top ? point.y - height : point.y + this.screen.metrics.rowHeight;
    place(this.element, { left: clamp(left, 0, area.right - width), top });
    this.redraw();
  }
}

function drawPiece(piece: HoverLine[number]): Node | string {
  if (typeof piece === 'string') return piece;
  const code = element('code', {}, piece.code);
  return piece.isStrong ? element('strong', {}, code) : code;
}

/** A count that takes a while is shown as far as it has come. */
async function count(
  offset: number,
  signal: AbortSignal,
  showSoFar: (hover: PlaceHover) => void,
): Promise<PlaceHover | null> {
  let isCounting = true;
  const onProgress = oneAtATime(async () => {
    await rest(SO_FAR_MILLISECONDS, signal);
    const soFar =
      isCounting && (await call('hover', { offset, count: false, soFar: true }, { signal }).catch(() => null));
    if (soFar && isCounting) showSoFar(soFar);
  });
  return call('hover', { offset, count: true }, { signal, onProgress }).finally(() => (isCounting = false));
}
