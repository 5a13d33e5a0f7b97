// Rows that have more or fewer fields than the table around them.
import { FieldClass } from '../../../kernel/shared/tables';
import type { Dialect } from '../../tables/dialect';
import { fieldsOf, isNumber, isWord, type Field } from '../../tables/fields';
import { formatNamed } from '../../tables/formats';
import type { Kind } from '../../tables/kind';
import type { AnyLayout } from '../../tables/layout';
import { countBits, firstColumns } from '../../tables/line-run';
import { isMessage } from '../../tables/prose';
import { counted, formatCount } from '../../wording';
import type { Docket, Suspects } from '../docket';
import type { Neighbours } from '../neighbours';
import { isList, resemblanceOf, type Resemblance } from '../resemblance';
import type { RuleName } from '../rule-book';
import { columnName, quote, startOf, type Segment } from '../segment';

/** So many rows of another width in a row are no slip, but a change. */
export const ROWS_OF_A_CHANGE = 8;
/** A table whose rows are interrupted more often than once in this many is ragged by nature. */
const ROWS_PER_INTERRUPTION = 6;
/** So many blank cells in an aligned table are its way to write a missing value. */
const HABIT = 3;
/** Arrays are wrapped at five or more values a line. */
const NARROWEST_WRAP = 5;
/** More rows of a word and a number than this are data, and no list of settings. */
const MOST_SETTINGS = 100;
const LOG = "a program's log lays its tables out for the eye";

interface Group {
  readonly suspects: Suspects;
  readonly table: Kind;
  readonly odd: Kind | undefined;
  readonly place: Neighbours['place'] | 'change';
  readonly width: number;
  /** Whether they stand where one frame ends and the next begins. */
  readonly isBetweenFrames: boolean;
  /** Whether each stands deep in the table, or is otherwise beyond doubt even in a program's log. */
  readonly isPlain: boolean;
  rows: number;
  /** The rows before the first of them, and how many of them came after just as many. */
  readonly period: number;
  timesInStep: number;
}

export class RowWidthRules {
  private readonly groups = new Map<string, Group>();

  constructor(private readonly docket: Docket) {}

  /** For a few lines beside a table's rows. False if they are nothing like its rows. */
  examine(odd: Segment, around: Neighbours, { dialect }: AnyLayout): boolean {
    const { table, place } = around;
    const [text = ''] = odd.first.excerptLines;
    const fields = fieldsOf(text, dialect);
    const usual = fieldsOf(table.usual.text, dialect);
    if (fields.length === 0 || usual.length === 0) return false;
    // Only the start of a very long row is at hand.
    const isLong = fields.length !== odd.first.width;
    const like: Resemblance | undefined = isLong
      ? { how: odd.first.width < table.width ? 'cut' : 'two rows' }
      : resemblanceOf(fields, table, usual);
    const intruder = intruderIn(text, fields, table);
    const spaced = dialect.delimiter === '\t' && fields.length < table.width && isRowWithSpaces(text, usual, dialect);
    if (!like && !intruder && !spaced && (dialect.delimiter === '' || place !== 'amid' || odd.first.role !== 'rows'))
      return false;
    const excuse = (intruder ?? spaced) ? undefined : explain(odd, around, fields, usual, like, dialect);
    if (excuse) {
      this.docket.excuse('wrong-width', odd, excuse);
      return true;
    }

    const fused = fields.find(
      ({ kind, text }) => kind === FieldClass.Malformed && /^-?\d*\.\d{2,}\.\d+$/.test(text) && text.length >= 7,
    );
    const isFused = fused && fields.length === table.width - 1 && dialect.delimiter === '';
    const isAligned = dialect.delimiter === '' && fields.length < table.width && hasBlankCell(text, around);
    const rule: RuleName = spaced
      ? 'spaces-for-tabs'
      : intruder
        ? 'interrupted-write'
        : isFused
          ? 'fused-numbers'
          : isAligned
            ? 'blank-cell'
            : 'wrong-width';
    const isDeep =
      place === 'amid' &&
      Math.min(around.rowsBefore, around.rowsAfter) >= ROWS_OF_A_CHANGE &&
      (odd.everReal === 0) === (table.everReal === 0);
    const group = this.groupFor(rule, odd, around, place, isDeep || intruder !== undefined || odd.last.isUnended);
    if (!group) return true;
    const at = isFused ? odd.first.placeAt(fused.index + fused.text.lastIndexOf('.')) : startOf(odd.first);
    const message = (): string => {
      if (isFused)
        return 'Numbers have grown together before this second point; the rows around it have a blank between them';
      if (spaced)
        return `Spaces between the fields of this row; the rows around it have ${counted(table.width, 'field')} between tabs`;
      return `${describeWidth(odd, table, place)}${intruder ? `. The row was cut short by ${quote(intruder)}` : causeOf(odd, table, like, isAligned)}`;
    };
    this.docket.suspect(group.suspects, at, message, odd.lines);
    return true;
  }

  /** A row with words after it is a row, unless the words are a message or a header that was written into it. */
  examineRemark(row: Segment, table: Kind, { dialect }: AnyLayout): void {
    const intruder = intruderIn(row.first.text, fieldsOf(row.first.text, dialect), table);
    if (!intruder) return this.docket.excuse('wrong-width', row, 'it ends in a remark');
    const group = this.groupFor(
      'interrupted-write',
      row,
      { table, rowsBefore: 0, isBetweenFrames: false },
      'amid',
      true,
    );
    const message = (): string => `${describeWidth(row, table, 'last')}. The row runs into ${quote(intruder)}`;
    if (group) this.docket.suspect(group.suspects, startOf(row.first), message, row.lines);
  }

  /** For many rows that follow those of another width with nothing between. */
  examineChange(changed: Segment, before: Segment, table: Kind, { dialect, sorter }: AnyLayout): void {
    const { kind } = changed;
    if (!kind || kind.firstLine < table.firstLine || kind.width === table.width) return;
    const fields = fieldsOf(changed.first.text, dialect);
    const usual = fieldsOf(table.usual.text, dialect);
    const like = resemblanceOf(fields, table, usual);
    const isBare = sorter.textLines <= 1 && sorter.kinds.length <= 3;
    const isOtherTable =
      !like ||
      like.how === 'same end' ||
      (kind.width === 1 && table.width > 2) ||
      kind.label !== table.label ||
      (changed.everReal === 0) !== (before.everReal === 0) ||
      (before.everReal === 0 && !isBare && dialect.delimiter === '') ||
      isList(fields, table, usual) ||
      Number(fields[0].text) === fields.length - 1 ||
      startsOtherwise(fields, usual, table) ||
      table.rows === table.promise?.rows;
    if (isOtherTable) return this.docket.excuse('width-changes', changed, 'these rows are of another kind');
    const around = { table, place: 'last', rowsBefore: before.count, rowsAfter: 0, isBetweenFrames: false } as const;
    const group = this.groupFor('width-changes', changed, around, 'change', true);
    const message = (): string =>
      `${counted(kind.width, 'field')} in ${counted(changed.count, 'row')} from here; the rows before them have ${formatCount(table.width)}`;
    if (group) this.docket.suspect(group.suspects, startOf(changed.first), message, changed.lines);
  }

  finish(layout: AnyLayout): void {
    const byTable = new Map<Kind, Group[]>();
    for (const group of this.groups.values()) byTable.set(group.table, [...(byTable.get(group.table) ?? []), group]);
    for (const all of byTable.values()) {
      const blankCells = all.reduce(
        (sum, { suspects }) => sum + (suspects.rule === 'blank-cell' ? suspects.total : 0),
        0,
      );
      const goesByPlaces = blankCells >= HABIT || formatNamed(layout.dialect.format)?.fixedColumns;
      for (const group of all) {
        const isHabit = group.suspects.rule === 'blank-cell' && goesByPlaces;
        const suspects = isHabit ? this.docket.refile(group.suspects, 'habitual-blank-cell') : group.suspects;
        this.docket.decide(suspects, excuseFor(group, all, layout));
      }
    }
  }

  private groupFor(
    rule: RuleName,
    odd: Segment,
    { table, rowsBefore, isBetweenFrames }: Pick<Neighbours, 'table' | 'rowsBefore' | 'isBetweenFrames'>,
    place: Group['place'],
    isPlain: boolean,
  ): Group | undefined {
    const { width } = odd.first;
    const key = `${rule} ${table.id} ${width} ${place} ${isBetweenFrames} ${isPlain}`;
    const group = this.docket.groupIn(this.groups, key, () => ({
      ...{ suspects: this.docket.open(rule, table), table, odd: odd.kind, place, width, isBetweenFrames, isPlain },
      ...{ rows: 0, period: rowsBefore, timesInStep: 0 },
    }));
    if (group) group.rows += odd.count;
    if (group?.period === rowsBefore) group.timesInStep++;
    return group;
  }
}

/** What was written into a row: its table's header, as after a restart, or a message. */
export function intruderIn(text: string, fields: readonly Field[], { heading, frames }: Kind): string | undefined {
  const glued = fields.find(
    (field, index) =>
      (index > 0 || fields.length > 1) && isWord(field) && /^[-+]?[\d.]+(?:e[-+]?\d+)?[^\d.]{2}/i.test(field.text),
  );
  const start = glued
    ? glued.index + (/^[-+]?[\d.]+(?:e[-+]?\d+)?/i.exec(glued.text)?.[0].length ?? 0)
    : fields.find(isWord)?.index;
  const rest = start ? text.slice(start) : '';
  const firstWord = /^\S{3,}/.exec(rest)?.[0];
  if (!firstWord || (!/^\s*[-+.\d]/.test(text) && !glued)) return undefined;
  const isHeader = heading?.text.trim().startsWith(rest.trim()) === true || (rest.length > 8 && frames.opensWith(rest));
  return isHeader || (isMessage(rest) && rest.includes(' ')) ? rest : undefined;
}

function isRowWithSpaces(text: string, usual: readonly Field[], dialect: Dialect): boolean {
  const words = fieldsOf(text.trim().replace(/\s+/g, '\t'), dialect);
  const isTelling = usual.length > 2 || words.some(isNumber);
  return (
    isTelling && words.length === usual.length && !words.some((word, column) => isWord(word) && isNumber(usual[column]))
  );
}

/** A table whose rows all start with one word has no row that starts with another. */
function startsOtherwise(fields: readonly Field[], usual: readonly Field[], table: Kind): boolean {
  return isWord(usual[0]) && isWord(fields[0]) && !table.firstWordVaries && fields[0].text !== usual[0].text;
}

/** A setting with several values, or a log's line such as "step 9 loss 0.5" that has one name and value more or less. */
function hasNamedValues(fields: readonly Field[], { width, textMask, heading, firstWordVaries, rows }: Kind): boolean {
  if (heading || !isWord(fields[0])) return false;
  if (width === 2) return textMask === 1 && firstWordVaries && fields.length > 2 && rows < MOST_SETTINGS;
  return (
    textMask === (0x55555555 & firstColumns(width)) && width % 2 === 0 && fields.length % 2 === 0 && !firstWordVaries
  );
}

/** The row is as long as its neighbours, so its columns are in their places, and one is blank or touches the next. */
function hasBlankCell(text: string, { table, beside }: Neighbours): boolean {
  const { length } = text.trimEnd();
  return / {2}/.test(text) && [table.usual, ...beside].every((run) => run.text.trimEnd().length === length);
}

/** Why a row that resembles the table's may be meant as it is. */
function explain(
  odd: Segment,
  around: Neighbours,
  fields: readonly Field[],
  usual: readonly Field[],
  like: Resemblance | undefined,
  dialect: Dialect,
): string | undefined {
  const { table, place } = around;
  const format = formatNamed(dialect.format);
  const { text, label } = odd.first;
  const { isUnended } = odd.last;
  if (fields.length >= (format?.optionalAfter ?? Infinity)) return 'this format lets a row end in optional fields';
  if (format?.fixedColumns && odd.first.text.length === table.usual.text.length)
    return 'this format tells its columns by their places';
  if (fields.length > 1 && startsOtherwise(fields, usual, table)) return 'its first word makes it another kind of row';
  if (text.includes('/*')) return 'it has a comment of a program in it';
  if (place === 'last' && table.rows === table.promise?.rows) return 'the table has all the rows that it should';
  if (dialect.delimiter !== '') {
    const closesList = place === 'last' && /[\]})]\W*$/.test(text) && usual[usual.length - 1].text === '';
    if (closesList) return 'the last item of a list has no comma after it';
    const isFreeText =
      dialect.delimiter === '|' && fields.length > table.width && usual[usual.length - 1].text.includes(' ');
    if (isFreeText) return 'the last column is free text, which may have a bar in it';
    if (place === 'amid' || around.followsHeading) return undefined;
    if (
      isUnended &&
      odd.count === 1 &&
      !fields[0].text.includes(' ') &&
      fields.length === 1 &&
      !usual[0].text.includes(' ')
    )
      return undefined;
    if (odd.first.role !== 'rows' || (odd.first.values === 0 && table.usual.values !== 0 && !isUnended))
      return 'it is a title or a note';
    if (place === 'first')
      return like?.how === 'lacks' || like?.how === 'gains'
        ? around.startsFile
          ? undefined
          : 'it may belong to the header'
        : 'it may belong to the header';
  } else {
    if (odd.first.role === 'gap' && !isUnended && (table.width === 2 || /^\s*end|:\s*$/i.test(text)))
      return 'it is a keyword';
    if (odd.everReal === 0 && table.everReal !== 0 && around.precedesOtherRows && label === 0)
      return 'it may start another table';
    if (odd.first.role === 'count' && place === 'last' && !around.endsFile && !around.precedesHeader)
      return 'it gives the size of what follows';
    const isDescribed = (line: string): boolean => /\d\s+[!#]\s*[A-Za-z]/.test(line);
    if (table.width < 4 && [odd.first, table.usual, ...around.beside].every((run) => isDescribed(run.text)))
      return 'these lines are settings, each with its description';
    if (isList(fields, table, usual)) return 'it is a list, which may have any length';
    if (hasNamedValues(fields, table)) return 'it names its values, and may have more or fewer of them';
    const tabsIn = (text: string): number => text.trimEnd().split('\t').length - 1;
    if (
      tabsIn(odd.first.text) === tabsIn(table.usual.text) &&
      tabsIn(table.usual.text) >= table.width - 1 &&
      table.width > 1
    )
      return 'tabs divide it into as many cells as the others';
    if (like?.how === 'gains' && fields.slice(table.width).every(isWord) && !isWord(usual[usual.length - 1]))
      return 'it ends in a remark';
    if (table.width === 1 && (place !== 'amid' || odd.everReal === 0))
      return 'a single column says too little of what is usual';
    if (place === 'amid') {
      const isSecondLine = odd.line === table.firstLine + 1 && !table.heading;
      return isSecondLine && odd.everReal === 0 && Math.abs(fields.length - table.width) > 1
        ? 'it may belong to the header'
        : undefined;
    }
  }
  if (like?.how === 'same end' || (like?.how === 'lacks' && like.column === 0 && !around.followsHeading))
    return 'it may be a line of totals or of sizes';
  if (place === 'first') {
    const isSlip =
      odd.count === 1 &&
      like?.how !== 'two rows' &&
      (fields.length > 1 || table.width === 2) &&
      (odd.everReal === 0) === (table.everReal === 0);
    const isLikeRows = like?.how !== 'cut' && table.width > 2 && (table.everReal !== 0 || table.textMask !== 0);
    return isSlip && (around.followsHeading || (isLikeRows && (around.startsFile || around.followsCount)))
      ? undefined
      : 'it may belong to the header';
  }
  const hasTextColumns = table.textMask > (table.firstWordVaries ? 0 : 1) || table.textMask < 0;
  const reals = countBits(table.everReal);
  const hasUnlikeColumns = hasTextColumns || (reals > 0 && reals < countBits(table.everNumber));
  if (fields.length > table.width)
    return odd.count === 1 && (table.everReal !== 0 || hasTextColumns || around.isBare)
      ? undefined
      : 'it may start another table';
  if (odd.count > 1) return 'it may start another table';
  const endsAbruptly = isUnended && !(text.endsWith(' ') && table.usual.text.endsWith(' '));
  if (around.endsFile && (table.heading || (endsAbruptly && around.rowsBefore >= ROWS_OF_A_CHANGE))) return undefined;
  if (hasUnlikeColumns || table.heading)
    return like?.how === 'lacks' || isUnended || around.precedesHeader ? undefined : 'it may close the table';
  return around.endsFile && around.isBare && (isUnended || table.width < NARROWEST_WRAP)
    ? undefined
    : 'a wrapped array ends in a short row';
}

function describeWidth({ first, count }: Segment, table: Kind, place: Neighbours['place']): string {
  const extent = count > 1 ? ` in ${counted(count, 'row')} from here` : '';
  const where = place === 'amid' ? 'around' : place === 'last' ? 'before' : 'after';
  return `${counted(first.width, 'field')}${extent}; the rows ${where} ${count > 1 ? 'them' : 'it'} have ${formatCount(table.width)}`;
}

function causeOf({ last, first }: Segment, table: Kind, like: Resemblance | undefined, isAligned: boolean): string {
  if (last.isUnended && first.width < table.width) return '. The file ends inside this row';
  if (isAligned) return '. A cell is blank, or two columns touch';
  if (like?.how === 'lacks' && like.column !== undefined) return `. It lacks ${columnName(table, like.column)}`;
  return like?.how === 'two rows' ? '. It looks like one row written into another' : '';
}

/** Why suspects may be meant, by what the whole file shows. `all` are the groups of the same table. */
function excuseFor(group: Group, all: readonly Group[], layout: AnyLayout): string | undefined {
  const { table, odd, place, suspects, width } = group;
  if (!layout.isTable(table) || table.rows < 4) return 'the rows around it are no table';
  const format = formatNamed(layout.dialect.format);
  if (format?.isFreeForm) return 'this format has no columns';
  if (suspects.rule === 'interrupted-write') return layout.isLog(table) && table.rows < MOST_SETTINGS ? LOG : undefined;
  const isSettings = (table.textMask & 1) === 1 && table.firstWordVaries && table.rows < MOST_SETTINGS;
  if (isSettings && layout.shareOf(table) < (table.heading ? 0.03 : 0.1))
    return 'these lines are settings, which may have more or fewer values';
  if (place === 'change' && format?.fixedColumns) return 'this format tells its columns by their places';
  if (suspects.rule === 'fused-numbers' && format?.fixedColumns) return 'this format tells its columns by their places';
  const alike = all.filter((other) => other.width === width);
  const times = alike.reduce((sum, other) => sum + other.suspects.total, 0);
  const frames = table.frames.total(table.rows);
  const sections = table.stretches - table.interruptions;
  if (place === 'change')
    return layout.isLog(table) || (times > 1 && times >= sections) || table.interruptions > 2
      ? 'tables of both widths take turns'
      : undefined;
  if (frames && group.isBetweenFrames && times > 1 && times * 2 >= frames - 1) return 'each frame has such a line';
  if (place !== 'amid' && times > 1 && times * 2 >= sections) return 'each section of the table has such a line';
  if (table.label === 0 && table.interruptions > 2 && table.interruptions * ROWS_PER_INTERRUPTION > table.rows)
    return 'the width changes so often that the table is ragged by nature';
  const oddRows = alike.reduce((sum, other) => sum + other.rows, 0);
  if (place === 'first' && odd && odd.stretches > 1 && odd.stretches * 2 >= sections)
    return 'each section of the table has such a line';
  const loneRows = layout.sorter.kinds.filter((kind) => kind.width === width && kind.longest === 1);
  if (place === 'first' && width === table.width + 1 && loneRows.reduce((sum, { rows }) => sum + rows, 0) > 2)
    return 'each record starts with such a row, and goes on in narrower ones';
  const rowsOfWidth = layout.sorter.kinds
    .filter((kind) => kind === odd || (kind.width === width && !kind.heading && isWithin(kind, table)))
    .reduce((sum, { rows }) => sum + rows, 0);
  if (rowsOfWidth > 2 && rowsOfWidth * ROWS_PER_INTERRUPTION > table.rows) return 'rows of that width are common here';
  const isWrapped = table.width >= NARROWEST_WRAP && table.width - width > 1 && times >= 10;
  const keepsStep = alike.some((other) => other.timesInStep >= 2 && other.timesInStep * 2 > other.suspects.total);
  const closesTable = odd !== undefined && odd.nextLine > table.nextLine && times > 1;
  if (keepsStep && (closesTable || oddRows > times || isWrapped))
    return 'it comes back after the same number of rows, as in a wrapped array';
  const widths = new Set(all.map((other) => other.width)).size;
  const allTimes = all.reduce((sum, other) => sum + other.suspects.total, 0);
  if (widths >= 3 && allTimes >= (table.everReal === 0 ? 6 : 20) && allTimes * 100 > table.rows)
    return 'the table has rows of many widths, and is ragged by nature';
  return layout.isLog(table) && !group.isPlain ? LOG : undefined;
}

function isWithin(kind: Kind, table: Kind): boolean {
  return kind.label === table.label && kind.firstLine > table.firstLine && kind.firstLine < table.nextLine;
}
