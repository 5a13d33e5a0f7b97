// Fields that are no numbers in a column of numbers, and the place where a column first turns NaN or infinite.
import { FieldClass, LineFlag, MASKED_COLUMNS } from '../../../kernel/shared/tables';
import { fieldsOf, isNumber, type Field } from '../../tables/fields';
import { formatNamed } from '../../tables/formats';
import type { Kind } from '../../tables/kind';
import type { AnyLayout } from '../../tables/layout';
import type { LineRun } from '../../tables/line-run';
import { counted } from '../../wording';
import type { Docket, Suspects } from '../docket';
import { capitalized, columnName, quote } from '../segment';

/** A column with more odd fields than one in this many rows is not simply one of numbers. */
const ROWS_PER_MALFORMED = 10;
const ROWS_PER_WORD = 20;
const MOST_WORDS = 2;
/** More different faults than this in one row are one: the row is something else. */
const MOST_PER_ROW = 3;
const CODE = /^(?:[A-Z]{1,3}|[a-z]{1,2}|[<>≤≥~].*|[([][\d.]+[)\]])$/;
/** "4 or more", a number with a footnote, and hexadecimal that happens to end in E. */
const NUMBERED_CODE = /^\d+[+*E]$/;
const RANGE = /^(\d+(\.\d+)?)-(\d+(\.\d+)?)$/;

type NumberRule = 'overflow' | 'bare-exponent' | 'malformed-number' | 'word-among-numbers';

interface OddColumn {
  readonly table: Kind;
  readonly column: number;
  readonly groups: Map<NumberRule, Suspects>;
  /** Rows that have no number there, by the rule that they fall under. */
  readonly rows: Map<NumberRule | 'other', number>;
}

export class NumberRules {
  private readonly columns = new Map<string, OddColumn>();
  private readonly nonFinite = new Map<string, Suspects>();

  constructor(private readonly docket: Docket) {}

  examine(run: LineRun, table: Kind, { dialect }: AnyLayout): void {
    for (const found of run.nonFinite ?? []) {
      const group = this.docket.groupIn(this.nonFinite, `${table.id} ${found.field}`, () =>
        this.docket.open('not-finite', table),
      );
      const turn = found.isInfinite ? 'infinite' : 'NaN';
      if (group?.total === 0)
        this.docket.suspect(
          group,
          found,
          () => `${capitalized(columnName(table, found.field))} first turns ${turn} here`,
        );
    }
    const { usual } = table;
    const isWide = table.width > MASKED_COLUMNS;
    const differsFarOut = isWide && (run.texts !== usual.texts || run.suspects !== usual.suspects);
    const odd = (run.textMask | run.suspectMask) & table.everNumber;
    if ((odd === 0 && !differsFarOut) || run.text.includes('\0') || run.has(LineFlag.UnclosedQuote)) return;

    const usualFields = differsFarOut ? fieldsOf(usual.text, dialect) : [];
    const isNumeric = (column: number): boolean =>
      column < MASKED_COLUMNS
        ? ((odd >>> column) & 1) === 1
        : column < usualFields.length && isNumber(usualFields[column]);
    const fields = fieldsOf(run.text, dialect).slice(0, table.width);
    let reported = 0;
    for (const [column, field] of fields.entries()) {
      if (!isNumeric(column) || (isNumber(field) && field.kind !== FieldClass.BareExponent)) continue;
      if (field.kind === FieldClass.Missing || field.kind === FieldClass.Placeholder) continue;
      const entry = this.docket.groupIn(this.columns, `${table.id} ${column}`, (): OddColumn => ({
        table,
        column,
        groups: new Map(),
        rows: new Map(),
      }));
      const rule = ruleFor(field);
      entry?.rows.set(rule ?? 'other', (entry.rows.get(rule ?? 'other') ?? 0) + run.count);
      if (!rule)
        this.docket.excuse('word-among-numbers', run, `${quote(field.text)} may be a code, a limit or a range`);
      if (!entry || !rule || ++reported > MOST_PER_ROW) continue;
      const group = entry.groups.get(rule) ?? this.docket.open(rule, table);
      entry.groups.set(rule, group);
      const isCut = run.has(LineFlag.Unended) && column === table.width - 1;
      const extent = run.count > 1 ? `, and no number in the next ${counted(run.count - 1, 'row')} either` : '';
      const message = (): string =>
        `${quote(field.text)} in ${columnName(table, column)}, which holds numbers${extent}${causeOf(field, isCut, dialect.decimal)}`;
      const place = run.placeAt(field.index);
      this.docket.suspect(group, place, message, run.line + run.lines - place.line);
    }
  }

  finish(layout: AnyLayout): void {
    for (const entry of this.columns.values())
      for (const [rule, group] of entry.groups) this.docket.decide(group, excuseFor(rule, group, entry, layout));
    for (const group of this.nonFinite.values()) {
      const { table, listed } = group;
      const excuse =
        !table || !layout.isTable(table)
          ? 'the line is in no table'
          : listed[0].line === table.firstLine
            ? 'the column starts that way'
            : undefined;
      this.docket.decide(group, excuse);
    }
  }
}

function ruleFor({ kind, text }: Field): NumberRule | undefined {
  if (kind === FieldClass.Overflow) return 'overflow';
  if (kind === FieldClass.BareExponent) return 'bare-exponent';
  if (kind === FieldClass.Lookalike || NUMBERED_CODE.test(text)) return undefined;
  const [, low, lowFraction, high, highFraction] = RANGE.exec(text) ?? [];
  if (low !== undefined && Number(low) < Number(high) && lowFraction?.length === highFraction?.length) return undefined;
  if (kind === FieldClass.Malformed || kind === FieldClass.Grouped)
    return /^\d+[dDeE]\d*[dDeE]?$/.test(text) && !/e$/i.test(text) ? undefined : 'malformed-number';
  return CODE.test(text) ? undefined : 'word-among-numbers';
}

function causeOf({ kind, text }: Field, isCut: boolean, decimal: string): string {
  if (kind === FieldClass.Overflow) return '; the value was too wide for its field';
  if (kind === FieldClass.BareExponent) return '; its exponent has lost its letter, which few parsers accept';
  if (/\d[eEdD][-+]?$/.test(text)) return `; its exponent is cut off${isCut ? ' where the file ends' : ''}`;
  if (isCut) return '; the file ends inside it';
  if (decimal === '.' && /^[-+]?\d+,\d+(?:[eE][-+]?\d+)?$/.test(text))
    return '; it has a comma where the others have a decimal point';
  if (decimal === ',' && /^[-+]?\d+\.\d+$/.test(text)) return '; it has a point where the others have a decimal comma';
  if (kind === FieldClass.Grouped) return '; it has marks between its thousands';
  if (kind === FieldClass.Malformed && /\..*\./.test(text)) return '; it has more than one point';
  if (kind === FieldClass.Date) return '; a spreadsheet may have turned a number into this date';
  return /^[-+]?\d*\.\d+[^\d\s]{3}/.test(text) ? '; something else was written into the number' : '';
}

function excuseFor(
  rule: NumberRule,
  { total }: Suspects,
  { table, rows, column }: OddColumn,
  layout: AnyLayout,
): string | undefined {
  if (!layout.isTable(table)) return 'the line is in no table';
  const rowsOf = (...rules: (NumberRule | 'other')[]): number =>
    rules.reduce((sum, other) => sum + (rows.get(other) ?? 0), 0);
  const own = rowsOf(rule);
  const textual = rowsOf('malformed-number', 'word-among-numbers', 'other');
  const isMainTable = layout.shareOf(table) >= 0.3;
  if (textual > Math.max(1, table.rows / ROWS_PER_MALFORMED) || table.rows < (isMainTable ? 4 : 8))
    return 'the column is not plainly one of numbers';
  if (rule === 'bare-exponent') return undefined;
  if (rule !== 'overflow' && formatNamed(layout.dialect.format)?.isFreeForm) return 'this format has no columns';
  if (rule === 'overflow') {
    if (layout.dialect.delimiter !== '' && own > 2) return 'stars that recur between delimiters mark missing values';
    return own === table.rows ? 'the column never has a number' : undefined;
  }
  if (rule === 'malformed-number' && total <= MOST_WORDS && (isMainTable || textual === own)) return undefined;
  if (rule === 'malformed-number')
    return textual === own && own * 100 <= table.rows ? undefined : 'the column has other codes too';
  const hasReals = column >= MASKED_COLUMNS || ((table.everReal >>> column) & 1) === 1;
  if (textual > MOST_WORDS || table.rows < ROWS_PER_WORD) return 'the column has words now and then';
  return isMainTable && (hasReals || table.textMask === 0) ? undefined : 'a column of whole numbers may have names too';
}
