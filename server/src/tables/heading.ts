// Finds the names of a table's columns, and their units, among the lines above it.
import { FieldClass, MOST_COLUMNS, Syntax } from '../../kernel/shared/tables';
import type { Dialect } from './dialect';
import { fieldsOf, isNumber } from './fields';
import { NAME_LINES, NAME_LISTS, XVG } from './formats';
import { isComment, type HeaderLine } from './header';
import type { RowShape } from './kind';
import { isMessage, isSentence } from './prose';

export interface Heading {
  readonly line: number;
  readonly text: string;
  /** An empty one is no name. */
  readonly names: readonly string[];
  readonly units?: readonly string[];
  /** Whether a keyword says that these are names, so that it is no guess. */
  readonly isDeclared: boolean;
}

/** Lines of units or types that may stand between the names and the rows. */
const MOST_SUBHEADINGS = 3;
const UNIT =
  /^(?:[([<].*[)\]>]|\S*[/%°^]\S*|-+|[kMGmµμunpfch]?(?:m|s|g|l|L|V|A|W|J|N|K|T|Hz|Pa|eV|mol|bar|Wh|Ohm|rad|pc|Jy)\d?|[CF]|deg\w*|degrees?|sec|min|mn|h|hr|d|dy|day|mo|yr|year|ft|nmi|in|mi|kn?ots?|kts?|ppm|ppb|psu|dB|mag|mas|arcsec|Å|Angstrom|a\.u\.|UTC|TS|RN|Volts?|meters|percent|none|unitless)$/;
const TYPE = /^(?:int|integer|long|float|real|double|char|string|date|null|Avg|Smp|Min|Max|Tot|Std|\d+[sdn])$/;
const COMMENT_START = /^\s*(?:[#%!;@]+|\/\/+|\*+(?=\s))/;

/** `lines` are those above the first row, nearest first. */
export function findHeading(lines: readonly HeaderLine[], shape: RowShape, dialect: Dialect): Heading | undefined {
  const heading = declaredHeading(lines, shape.width, dialect) ?? plainHeading(lines, shape, dialect);
  return (
    heading && {
      ...heading,
      text: heading.text.slice(0, 1000),
      names: heading.names,
      units: heading.units?.slice(0, MOST_COLUMNS),
    }
  );
}

function declaredHeading(lines: readonly HeaderLine[], width: number, dialect: Dialect): Heading | undefined {
  for (const { text, line } of lines) {
    for (const pattern of NAME_LISTS) {
      const list = pattern.exec(text)?.[1];
      const names = list && splittings(list, dialect).find(({ length }) => length === width);
      if (names) return { line, text, names, isDeclared: true };
    }
  }
  const inOrder = lines.toReversed();
  for (const pattern of NAME_LINES) {
    // Lines that follow each other form a list, and the last list of the right length counts.
    let list: { line: number; name: string }[] = [];
    let found: typeof list | undefined;
    for (const { text, line } of [...inOrder, { text: 'end', line: 0 }]) {
      const name = pattern.exec(text)?.slice(1).find(Boolean);
      if (name) list.push({ line, name });
      else if (/^\s*\w/.test(text) || /^[@~]/.test(text)) [found, list] = [list.length === width ? list : found, []];
    }
    if (found && width > 1)
      return { line: found[0].line, text: '', names: found.map(({ name }) => name), isDeclared: true };
  }
  return xvgHeading(inOrder, width);
}

function xvgHeading(lines: readonly HeaderLine[], width: number): Heading | undefined {
  const names = Array.from({ length: Math.min(width, MOST_COLUMNS) }, () => '');
  let first: number | undefined;
  for (const { text, line } of lines.filter(({ text }) => text.startsWith('@'))) {
    const [axis, value, legend] = [XVG.axis, XVG.value, XVG.legend].map((pattern) => pattern.exec(text));
    if (axis) names[0] = axis[1];
    if (value && width === 2) names[1] ||= value[1];
    if (legend && Number(legend[1]) + 1 >= width) return undefined;
    if (legend) names[Number(legend[1]) + 1] = legend[2];
    if (axis ?? legend) first ??= line;
  }
  return first === undefined ? undefined : { line: first, text: '', names, isDeclared: true };
}

/** The nearest line that has a name for each column, unless it is one of units under such a line. */
function plainHeading(lines: readonly HeaderLine[], shape: RowShape, dialect: Dialect): Heading | undefined {
  const candidates = lines.filter(({ text, role }) => role !== 'rows' && /[\p{L}\d%]/u.test(text) && !isMessage(text));
  // The line after a count is a frame's title, whatever words it has.
  const isFrameTitle =
    candidates[1]?.role === 'count' && candidates[1].line + 1 === candidates[0].line && shape.textMask & 1;
  if (isFrameTitle && !/\bx\W+y\W+z\b/i.test(candidates[0].text)) return undefined;
  // A heading that is no comment may have any number of comments under it.
  const uncommented = candidates.findIndex(({ text }) => !isComment(text, dialect));
  const { role, run } = candidates.at(Math.max(0, uncommented)) ?? {};
  const isAboveComments = uncommented > 0 && role === 'text' && run?.width === shape.width && dialect.delimiter !== '';
  if (isAboveComments) candidates.splice(0, uncommented);
  let found: Heading | undefined;
  let units: readonly string[] | undefined;
  for (const line of candidates.slice(0, MOST_SUBHEADINGS + 1)) {
    const names = namesIn(line, shape, dialect);
    const subheading = subheadingKind(names ?? splittings(line.text.replace(COMMENT_START, ''), dialect)[0]);
    if (names) found = { line: line.line, text: line.text, names, units, isDeclared: false };
    if (!subheading && (names ?? line.role !== 'count')) break;
    if (subheading === 'units') units = names?.map((unit) => unit.replace(/^[([](.*)[)\]]$/, '$1'));
  }
  return found;
}

function subheadingKind(words: readonly string[]): 'units' | 'types' | undefined {
  const filled = words.filter(Boolean);
  if (filled.length > 0 && filled.every((word) => TYPE.test(word))) return 'types';
  return filled.filter((word) => UNIT.test(word)).length * 2 > filled.length ? 'units' : undefined;
}

function namesIn(
  { text, role, run }: HeaderLine,
  { width, textMask }: RowShape,
  dialect: Dialect,
): string[] | undefined {
  if (role === 'count') return undefined;
  const isCommented = isComment(text, dialect);
  const bare = isCommented ? text.replace(COMMENT_START, '') : text;
  const ways = splittings(bare, dialect);
  // Only the start of a very long line is at hand.
  if (run.lines === 1 && run.width === width && ways[0].length > MOST_COLUMNS) return ways[0];
  const [own] = ways;
  // A line such as "p cnf 900 200" gives sizes. Years as names have at most one word beside them.
  const givesSizes = dialect.delimiter === '' && ((run.texts > 1 && run.texts * 2 <= width) || /=\s*\d/.test(text));
  if (role === 'text' && own.length === width) return givesSizes ? undefined : own;
  // R leaves the column of row names without a name, and a spreadsheet pads a heading with empty cells.
  const isRowNamed =
    own.length === width - 1 && width > 2 && (text.includes('"') || (role === 'text' && (textMask & 1) === 1));
  const isPadded = dialect.delimiter !== '' && own.length > width && own.slice(width).every((name) => name === '');
  const lacksLast = dialect.delimiter !== '' && own.length === width - 1 && width > 2;
  const names =
    ways.find(({ length }) => length === width) ??
    (isPadded ? own.slice(0, width) : isRowNamed ? ['', ...own] : lacksLast ? [...own, ''] : undefined);
  if (!names || names.some((name) => name === '=')) return undefined;
  const plain = { ...dialect, delimiter: '\n', comments: '' };
  const numbers = names.filter((name) => /^[-+.\d]/.test(name) && fieldsOf(name, plain).some(isNumberOrDate)).length;
  if (numbers > (width > 4 && !isCommented ? width / 4 : 0)) return undefined;
  const isSpaced = names === own && dialect.delimiter === '';
  return isSpaced && (isSentence(bare) || (names[0].endsWith(':') && width > 1) || /^[$@<>]/.test(text.trim()))
    ? undefined
    : names;
}

function isNumberOrDate(field: Parameters<typeof isNumber>[0]): boolean {
  return isNumber(field) || field.kind === FieldClass.Date;
}

/** The ways in which a line may divide into names, likeliest first. The first is the dialect's own. */
function splittings(line: string, dialect: Dialect): string[][] {
  const own = fieldsOf(line, { ...dialect, comments: '', syntax: Syntax.Quotes }).map(({ text }) =>
    text.replaceAll('""', '"'),
  );
  const trimmed = line.trim();
  const by = (divider: RegExp): string[] =>
    trimmed
      .split(divider)
      .map((name) => name.trim().replace(/^"(.*)"$/, '$1'))
      .filter(Boolean);
  const withUnits = by(/\s+(?![([])/);
  const atCommas = by(/,/);
  const hasCommas = dialect.delimiter === '' && own.length > 1 && atCommas.length === own.length;
  return [hasCommas ? atCommas : own, by(/\t/), by(/\|/), withUnits, by(/\s{2,}|\t/), atCommas, by(/[\s()]+/)].filter(
    (names, index) => index === 0 || names.length > 1,
  );
}
