// Characters that pass for others, stray tabs, and numbers grown together: the faults that have a fix.
import { FieldClass, Syntax } from '../../../kernel/shared/tables';
import { hasSyntax } from '../../tables/dialect';
import { fieldsOf, isNumber, type Field } from '../../tables/fields';
import { formatNamed } from '../../tables/formats';
import type { Kind } from '../../tables/kind';
import type { AnyLayout } from '../../tables/layout';
import type { LineRun } from '../../tables/line-run';
import { isSentence } from '../../tables/prose';
import { nameOf } from '../../words/character-names';
import type { Docket, Suspects } from '../docket';
import type { EditLog } from '../edit-log';
import { examineLine, type Oddity } from '../odd-line';
import { capitalized } from '../segment';

const CLEAN_ROWS_NEEDED = 2;
const ROWS_PER_STRAY_TAB = 10;
const ROWS_PER_ODD_LABEL = 4;

/** Why a line is taken for data: it is a row of a table, nothing but numbers, or a command of a script. */
type Setting = 'table' | 'numbers' | 'script';

interface Group {
  readonly suspects: Suspects;
  readonly setting: Setting;
  readonly isInNumber: boolean;
  lines: number;
  /** Lines that are rows of the table as they stand. */
  ownLines: number;
}

export class CharacterRules {
  private readonly groups = new Map<string, Group>();

  constructor(
    private readonly docket: Docket,
    private readonly edits: EditLog | undefined,
  ) {}

  /** `nearby` are the kinds of the rows around, largest first. True if the line's fields are not as they were meant. */
  examine(run: LineRun, nearby: readonly Kind[], { dialect }: AnyLayout): boolean {
    const { oddities, meant } = examineLine(run.text, dialect);
    const fields = fieldsOf(meant, dialect);
    const hasThousands = oddities.some(({ rule, isInNumber }) => rule === 'unusual-space' && !isInNumber);
    const fitting = nearby.find(({ width, label }) => width === fields.length && label === run.label);
    const table = run.role === 'rows' ? (fitting ?? (hasThousands ? nearby.at(0) : run.kind)) : undefined;
    const setting = settingOf(meant, fields, dialect.isProse);
    const changes: (Oddity['changes'][0] & { group: Suspects; isFirst: boolean })[] = [];
    const counted = new Set<Group>();
    let isMisread = false;
    for (const oddity of oddities) {
      const { rule, isInNumber } = oddity;
      if (rule === 'stray-tab' && hasSyntax(dialect, Syntax.UsualTabs)) continue;
      if (rule === 'fused-numbers' && (!fitting || fitting === run.kind)) continue;
      const ownSetting = isInNumber && rule !== 'fused-numbers' ? setting : 'table';
      if (!table && ownSetting === 'table') continue;
      const group = this.docket.groupIn(this.groups, `${rule} ${isInNumber} ${ownSetting} ${table?.id}`, () => ({
        suspects: this.docket.open(rule, table),
        setting: ownSetting,
        isInNumber,
        lines: 0,
        ownLines: 0,
      }));
      if (!group) continue;
      this.docket.suspect(group.suspects, run.placeAt(oddity.index), () => describe(oddity));
      changes.push(
        ...oddity.changes.map((change, index) => ({ ...change, group: group.suspects, isFirst: index === 0 })),
      );
      isMisread ||= rule !== 'stray-tab' && (isInNumber || table !== run.kind);
      counted.add(group);
    }
    for (const group of counted) {
      group.lines++;
      if (table === run.kind) group.ownLines++;
    }
    for (const { group, isFirst, index, length, text } of this.edits
      ? changes.sort((one, other) => one.index - other.index)
      : []) {
      const { line, offset } = run.placeAt(index);
      this.edits?.propose(group, isFirst, {
        line,
        offset,
        byteLength: run.placeAt(index + length).offset - offset,
        text,
      });
    }
    return isMisread;
  }

  finish(layout: AnyLayout): void {
    for (const group of this.groups.values()) this.docket.decide(group.suspects, excuseFor(group, layout));
  }
}

function settingOf(meant: string, fields: Field[], isProse: boolean): Setting {
  if (fields.every(isNumber) && fields.filter(({ kind }) => kind === FieldClass.Real).length >= 2) return 'numbers';
  const code = meant.replace(/\s[#!].*/, '');
  const isCommand =
    /^\s*[\w$*&-][ -~\t]*$/.test(code) && !/["'`<>|\\]|[.:?]\s*$|^\s*[*-]\s/.test(code) && !isSentence(code);
  return isCommand && !isProse ? 'script' : 'table';
}

function excuseFor(
  { suspects: { rule, table }, setting, isInNumber, lines, ownLines }: Group,
  layout: AnyLayout,
): string | undefined {
  if (setting !== 'table') return undefined;
  if (!table || !layout.isTable(table)) return 'the line is in no table, and not in a script';
  const cleanRows = table.rows - ownLines;
  if (rule === 'fused-numbers') {
    if (formatNamed(layout.dialect.format)?.fixedColumns) return 'this format tells its columns by their places';
    return cleanRows < CLEAN_ROWS_NEEDED ? 'too few rows have the numbers apart' : undefined;
  }
  if (rule === 'stray-tab')
    return table.rows >= (lines === 1 ? 5 : lines * ROWS_PER_STRAY_TAB) ? undefined : 'tabs are common in this table';
  if (isInNumber) return undefined;
  return cleanRows >= CLEAN_ROWS_NEEDED && table.rows >= ROWS_PER_ODD_LABEL * lines
    ? undefined
    : 'so many rows have it that it is meant';
}

function describe({ rule, character, changes }: Oddity): string {
  const name = nameOf(character.charCodeAt(0));
  switch (rule) {
    case 'fused-numbers':
      return 'Numbers have grown together at this sign; the rows around it have a blank between them';
    case 'lookalike':
      return capitalized(`${name} in a number; a parser expects "${changes[0]?.text ?? '-'}"`);
    case 'unusual-space':
      return capitalized(`${name} in a data row; a parser expects a plain space`);
    case 'invisible':
      return `Invisible ${name} in a data row; a parser takes it as part of the field`;
    case 'stray-tab':
      return 'Tab in this row; the rows around it use only spaces';
  }
}
