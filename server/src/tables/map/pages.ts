// Packs the stretches of a map into pages. A frame takes a byte or two there, and a very long map goes to a temporary file.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { Spool } from '../../bytes/spool';
import type { LineStart, Page, RowStretch } from './model';

const STRETCHES_IN_A_PAGE = 2048;
const BYTES_KEPT_IN_MEMORY = 2 * 1024 * 1024;
const NO_HEADER = -1;

/** Each is counted from the end of the stretch before, or from the stretch's own start, so that the numbers repeat. */
enum Slot {
  Kind,
  HeaderLines,
  GapLines,
  GapBreaks,
  GapBytes,
  Rows,
  Breaks,
  Bytes,
  Size,
}

/** How many rows and frames a kind of row has had so far. */
export type Totals = Map<number, { rows: number; frames: number }>;

export interface UnpackedPage {
  /** At the page's start. */
  readonly totals: Totals;
  readonly stretches: RowStretch[];
}

export type NewStretch = Pick<RowStretch, 'kind' | 'start' | 'end' | 'headerLines'>;
type PageContent = [totals: [number, { rows: number; frames: number }][], slots: number[]];

/** Copies of a layout share one spool, so it is cleared only when the last page in it has been dropped. */
const spoolClearer = new FinalizationRegistry<Spool>((spool) => spool.clear());

/** It is copied with its layout: see copy-of.ts. */
export class PageWriter {
  private readonly pages: Page[] = [];
  private slots: number[] = [];
  private totals: Totals = new Map();
  private end: LineStart;
  private bytesKept = 0;
  private shelf: Readonly<{ spool: Spool }> | undefined = undefined;

  /** `start` is that of the open page. */
  constructor(private start: LineStart) {
    this.end = start;
  }

  get isPageFull(): boolean {
    return this.slots.length >= STRETCHES_IN_A_PAGE * Slot.Size;
  }

  add({ kind, start, end, headerLines = NO_HEADER }: NewStretch): void {
    const { slots, end: before } = this;
    const last = slots.length - Slot.Size;
    const rows = end.record - start.record;
    const [breaks, bytes] = [end.line - start.line - rows, end.offset - start.offset];
    this.end = end;
    if (last >= 0 && slots[last + Slot.Kind] === kind && start.line === before.line && headerLines === NO_HEADER) {
      slots[last + Slot.Rows] += rows;
      slots[last + Slot.Breaks] += breaks;
      slots[last + Slot.Bytes] += bytes;
      return;
    }
    const gapLines = start.line - before.line;
    const gapBreaks = gapLines - (start.record - before.record);
    slots.push(kind, headerLines, gapLines, gapBreaks, start.offset - before.offset, rows, breaks, bytes);
  }

  /** `liveKinds` are those that may still get rows, or be tables. */
  turnPage(liveKinds: readonly number[]): void {
    const packed = this.pack();
    this.bytesKept += packed.length;
    const kept = this.bytesKept > BYTES_KEPT_IN_MEMORY ? this.putAside(packed) : packed;
    this.pages.push(Object.freeze({ start: this.start, packed: kept }));
    const totals = addUp(this.totals, this.slots);
    this.totals = new Map(liveKinds.map((kind) => [kind, totals.get(kind) ?? { rows: 0, frames: 0 }]));
    [this.start, this.slots] = [this.end, []];
  }

  /** With the open one. */
  allPages(): Page[] {
    return [...this.pages, { start: this.start, packed: this.pack() }];
  }

  private pack(): Uint8Array {
    const content: PageContent = [[...this.totals], this.slots];
    // The copy frees the rest of zlib's larger buffer.
    return new Uint8Array(deflateRawSync(JSON.stringify(content), { level: 2 }));
  }

  private putAside(packed: Uint8Array): Page['packed'] {
    if (!this.shelf) {
      this.shelf = Object.freeze({ spool: new Spool(0) });
      spoolClearer.register(this.shelf, this.shelf.spool);
    }
    const position = this.shelf.spool.length;
    this.shelf.spool.append(packed);
    return { shelf: this.shelf, position, length: packed.length };
  }
}

function addUp(before: Totals, slots: readonly number[]): Totals {
  const totals: Totals = new Map([...before].map(([kind, total]) => [kind, { ...total }]));
  for (let at = 0; at < slots.length; at += Slot.Size) countStretch(totals, slots, at);
  return totals;
}

function countStretch(totals: Totals, slots: readonly number[], at: number): { rows: number; frames: number } {
  let total = totals.get(slots[at + Slot.Kind]);
  if (!total) totals.set(slots[at + Slot.Kind], (total = { rows: 0, frames: 0 }));
  total.rows += slots[at + Slot.Rows];
  total.frames += Number(slots[at + Slot.HeaderLines] !== NO_HEADER);
  return total;
}

export function bytesOf({ packed }: Page): Uint8Array {
  return 'shelf' in packed ? packed.shelf.spool.read(packed.position, packed.length) : packed;
}

export function unpack(page: Page): UnpackedPage {
  const [entries, slots] = JSON.parse(inflateRawSync(bytesOf(page)).toString()) as PageContent;
  const totals: Totals = new Map(entries);
  const running = addUp(totals, []);
  const stretches: RowStretch[] = [];
  for (let at = 0, end = page.start; at < slots.length; at += Slot.Size) {
    const [rows, headerLines] = [slots[at + Slot.Rows], slots[at + Slot.HeaderLines]];
    const start = moved(end, slots[at + Slot.GapLines], slots[at + Slot.GapBreaks], slots[at + Slot.GapBytes]);
    end = moved(start, rows + slots[at + Slot.Breaks], slots[at + Slot.Breaks], slots[at + Slot.Bytes]);
    const total = countStretch(running, slots, at);
    stretches.push({
      kind: slots[at + Slot.Kind],
      start,
      end,
      rows,
      rowsBefore: total.rows - rows,
      frame: total.frames,
      headerLines: headerLines === NO_HEADER ? undefined : headerLines,
    });
  }
  return { totals, stretches };
}

export function moved({ line, offset, record }: LineStart, lines: number, breaks: number, bytes: number): LineStart {
  return { line: line + lines, offset: offset + bytes, record: record + lines - breaks };
}
