// The strip above the text with the names of the current table, each over its column.
import type { Page, Row, ViewedTable } from '../../../server/src/protocol';
import type { AlignedColumn, Alignment } from './alignment';
import { cellOf, columnAt, countCells, labelOf, type Extent } from './cells';
import { div, element, place } from './dom';
import type { Layout } from './layout';
import { placeNames, type NamePlace } from './name-places';
import type { Sight } from './overlay';
import { bandsOf } from './tints';

/** A table with no more rows on the screen, such as the box in a frame's header, gives way to the next. */
const FEW_ROWS = 3;
const GUESS = '(a guess from the start of the file, until all of it has been read)';

export interface NamesScene {
  page: Page;
  /** Those on the screen. */
  rows: readonly Row[];
  /** If it is on the screen. */
  caret: { row: Row; offset: number } | undefined;
  sight: Sight;
  alignment: Alignment;
  layoutOf: (row: Row) => Layout;
}

export class ColumnNames {
  readonly #sheet = element('div', { class: 'names-sheet', role: 'list', 'aria-label': 'Columns' });
  readonly element = element('div', { class: 'names', hidden: '' }, div('names-paper', this.#sheet));
  readonly #pen = element('canvas').getContext('2d');
  #epoch: string | undefined;
  #drawn = '';

  draw({ page, rows, caret, sight, alignment, layoutOf }: NamesScene): void {
    const table = currentTable(page, rows);
    // Once there it stays, so that the text does not jump as tables come and go.
    if (page.tables && page.file.epoch !== this.#epoch) [this.#epoch, this.element.hidden] = [page.file.epoch, true];
    if (table) this.element.hidden = false;

    const own = rows.filter(({ cells }) => table && cells?.table === table.id && !cells.isHeading);
    const aligned = alignment.columnsOf(table?.id);
    const extents = aligned ?? extentsIn(own, layoutOf);
    const active = caret && own.includes(caret.row) ? columnAt(caret.row, caret.offset) : undefined;
    // A tooltip lasts only as long as its element.
    const drawing = JSON.stringify([table, extents, active, sight, aligned !== undefined]);
    if (drawing === this.#drawn) return;
    this.#drawn = drawing;
    const names = table ? this.#drawNames(table, extents, { active, sight, aligned }) : [];
    place(this.#sheet, { left: -Math.round(sight.left) }).replaceChildren(...bandsOf(aligned ?? [], sight), ...names);
  }

  #drawNames(
    table: ViewedTable,
    extents: readonly Extent[],
    { active, sight, aligned }: { active: number | undefined; sight: Sight; aligned?: readonly AlignedColumn[] },
  ): HTMLElement[] {
    const { cellWidth } = sight;
    const pen = this.#pen;
    const { fontSize, fontFamily } = getComputedStyle(this.#sheet);
    if (pen) pen.font = `600 ${fontSize} ${fontFamily}`;
    const wanted = extents.map(({ start, end }, column) => ({
      start: start * cellWidth,
      end: end * cellWidth,
      width: Math.ceil(pen?.measureText(labelOf(table, column)).width ?? 0),
      side: aligned ? sideOf(aligned[column]) : 0.5,
    }));
    return placeNames(wanted).flatMap((name, column) => {
      const isInSight = name.left < sight.left + sight.width && name.left + wanted[column].width > sight.left;
      return isInSight ? [drawName(table, column, name, column === active)] : [];
    });
  }
}

/** The table that the top of the screen is in, or else comes to. One column without a name has nothing to show. */
export function currentTable({ tables = [] }: Page, rows: readonly Row[]): ViewedTable | undefined {
  const isNamed = ({ columns }: ViewedTable): boolean => columns.some(({ name }) => name !== null);
  const ofRows = rows
    .flatMap(({ cells }) => tables.filter(({ id }) => id === cells?.table && !cells.isHeading))
    .filter((table) => table.width > 1 || isNamed(table));
  const matters = (table: ViewedTable): boolean =>
    isNamed(table) || ofRows.filter((other) => other === table).length > FEW_ROWS;
  return ofRows.find(matters) ?? ofRows.at(0);
}

/** From 0 for the left to 1 for the right. A name stands where the column's cells line up. */
function sideOf({ start, end, isNumeric, fraction }: AlignedColumn): number {
  return isNumeric ? 1 - fraction / (end - start) : 0;
}

/** Where most of the rows have each column. */
function extentsIn(rows: readonly Row[], layoutOf: (row: Row) => Layout): Extent[] {
  const count = Math.max(0, ...rows.map(countCells));
  const whole = rows.filter((row) => countCells(row) === count);
  const middle = (column: number, edge: keyof Extent): number =>
    whole.map((row) => layoutOf(row).columnOf(cellOf(row, column)[edge])).sort((one, other) => one - other)[
      whole.length >> 1
    ];
  return Array.from({ length: count }, (_, column) => ({ start: middle(column, 'start'), end: middle(column, 'end') }));
}

function drawName(table: ViewedTable, column: number, { left, room }: NamePlace, isActive: boolean): HTMLElement {
  const { name, unit } = table.columns.at(column) ?? {};
  const title = [name, unit && `(${unit})`, name && '·', `column ${column + 1}`, table.isGuess && GUESS];
  const drawn = element('div', { class: 'name', role: 'listitem' }, labelOf(table, column));
  drawn.title = title.filter(Boolean).join(' ');
  drawn.classList.toggle('unnamed', !name);
  drawn.classList.toggle('guessed', table.isGuess === true);
  drawn.classList.toggle('active', isActive);
  if (room !== undefined) drawn.style.setProperty('--room', `${room}px`);
  return place(drawn, { left });
}
