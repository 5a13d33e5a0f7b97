// The menu of Export Reconstructed File…. It offers a filter, tables and frames only where the file has them.
import * as vscode from 'vscode';
import type { ExportOptions, Filter } from '../../../server/src/protocol';
import { counted, formatCount } from '../../../server/src/wording';
import { askForFrames, chooseTable, separator } from './choose-table';
import type { FileTables } from './file-tables';

type Lines = NonNullable<ExportOptions['lines']>;

interface Choice extends vscode.QuickPickItem {
  options?: ExportOptions;
}

export interface Given {
  /** The viewer's selection. Only what it shows of these lines is exported. */
  lines?: Lines;
  /** The viewer's. */
  filter?: Filter;
}

const TITLE = 'Export Reconstructed File';

const EXACT: Choice = { label: 'Exact copy', description: 'byte for byte', options: {} };

const CLEAN_UPS: Choice[] = [
  { label: 'Remove trailing blanks', options: { trim: true } },
  { label: 'Collapse blanks', description: 'one space between words', options: { collapse: true } },
  { label: 'Fix findings', description: 'only where no value can change', options: { fix: true } },
  { label: 'End lines with LF', description: 'Linux, macOS', options: { eol: 'lf' } },
  { label: 'End lines with CRLF', description: 'Windows', options: { eol: 'crlf' } },
  { label: 'Convert to UTF-8', description: 'with no byte-order mark', options: { utf8: true } },
];

const FORMATS: Choice[] = [
  { label: 'CSV', description: 'a row for each line, of its words or cells', options: { format: 'csv' } },
  { label: 'TSV', description: 'the same, with tabs', options: { format: 'tsv' } },
  { label: 'One word a line', options: { format: 'words' } },
];

const UNGUARDED: Choice = {
  label: 'Leave formulas unmarked',
  description: "in CSV and TSV, put no ' before a word like =A1",
  options: { formulaGuard: false },
};

const SOME_LINES: Choice = { label: 'Only some lines…', options: { lines: {} } };

const SOME_FRAMES: Choice = { label: 'Only some frames…', options: { frames: {} } };

const DROP_BROKEN: Choice = {
  label: 'Drop broken rows',
  description: 'those with a warning, or their whole frames',
  options: { dropBroken: true },
};

const A_TABLE: Choice = { label: 'A table…', description: 'some of its columns or rows; also as Parquet or NumPy' };

const COMBINE: Choice = { label: 'Combine several…' };

/** Asks what to export. Undefined if the user backs out. */
export async function chooseOptions(reader: FileTables, { lines, filter }: Given): Promise<ExportOptions | undefined> {
  const shown = filter && picksOf(filter);
  const settled = lines ? { ...shown, lines } : {};
  const title = lines ? `${TITLE}: ${shown ? 'what is shown of ' : ''}${describeLines(lines)}` : TITLE;
  const known = await reader.soon();
  const when = (applies: boolean, choice: Choice): Choice[] => (applies ? [choice] : []);
  const filtered =
    shown && !lines ? [{ label: 'What the filter shows', description: describePicks(shown), options: shown }] : [];
  const cleanUps = [...CLEAN_UPS, ...when(known?.hasBrokenRows ?? true, DROP_BROKEN)];
  const changes = [separator('clean-ups'), ...cleanUps, separator('formats'), ...FORMATS];
  const hasFrames = known?.tables.some(({ frames }) => frames !== null) ?? true;
  const ranges = [...when(!lines, SOME_LINES), ...when(!lines && hasFrames, SOME_FRAMES)];
  const parts = [separator('parts'), ...when(known?.tables.length !== 0, A_TABLE), ...ranges];
  const first = await vscode.window.showQuickPick<Choice>(
    [...filtered, EXACT, ...parts, ...changes, separator(''), COMBINE],
    {
      title,
      placeHolder: 'An exact copy, a part, or a cleaned one?',
    },
  );
  if (first === A_TABLE) {
    const table = await askForTable(reader, shown);
    return table && { ...table, ...(lines && { lines }) };
  }
  const choices =
    first === COMBINE ? await pickSeveral(title, [...filtered, ...ranges, ...changes, UNGUARDED]) : first && [first];
  if (!choices) return undefined;

  const options = choices.reduce<ExportOptions>((all, choice) => ({ ...all, ...choice.options }), settled);
  if (choices.includes(SOME_LINES) && !(options.lines = await askForLines())) return undefined;
  if (!choices.includes(SOME_FRAMES)) return options;
  const frames = await askForSomeFrames(reader);
  return frames && { ...options, ...frames };
}

function picksOf({ criteria, where, context }: Filter): ExportOptions {
  const patterns = criteria.map(({ pattern, negated }) => ({ ...pattern, negated }));
  return { patterns, context, ...(where && { table: where.table, where: where.condition }) };
}

function describePicks({ patterns = [], where, context }: ExportOptions): string {
  const parts = patterns.map(({ text, negated }) => `${negated ? 'without' : 'with'} ${text}`);
  return [...parts, where, context && `${counted(context, 'line')} of context`].filter(Boolean).join(', ');
}

async function askForTable(reader: FileTables, shown: ExportOptions | undefined): Promise<ExportOptions | undefined> {
  const known = await reader.whenRead();
  if (known?.tables.length === 0) return void vscode.window.showInformationMessage('No table was found in this file.');
  return known && chooseTable(known, reader, shown);
}

async function askForSomeFrames(reader: FileTables): Promise<ExportOptions | undefined> {
  const known = await reader.whenRead();
  const frames = known?.tables.find((table) => table.frames !== null)?.frames;
  if (known && !frames) void vscode.window.showInformationMessage('No frames were found in this file.');
  return frames ? askForFrames(frames) : undefined;
}

/** Ticking a choice unticks any other that sets the same option. */
function pickSeveral(title: string, choices: Choice[]): Promise<readonly Choice[] | undefined> {
  const picker = vscode.window.createQuickPick<Choice>();
  Object.assign(picker, { title, items: choices, canSelectMany: true, placeholder: 'Tick all that should apply' });
  let earlier: readonly Choice[] = [];
  picker.onDidChangeSelection((ticked) => {
    const newestLast = [
      ...earlier.filter((choice) => ticked.includes(choice)),
      ...ticked.filter((choice) => !earlier.includes(choice)),
    ];
    earlier = [...new Map(newestLast.map((choice) => [Object.keys(choice.options ?? {}).join(), choice])).values()];
    if (earlier.length < ticked.length) picker.selectedItems = earlier;
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      resolve(earlier);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}

async function askForLines(): Promise<Lines | undefined> {
  const answer = await vscode.window.showInputBox({
    title: TITLE,
    prompt: 'The first and the last line, counted from 1. Either may be left out.',
    placeHolder: '100:200',
    validateInput: (text) =>
      text === '' || parseLines(text) ? undefined : 'Write FIRST:LAST, such as 100:200 or 100:',
  });
  return answer === undefined ? undefined : parseLines(answer);
}

function parseLines(text: string): Lines | undefined {
  const match = /^([1-9]\d{0,14})?:([1-9]\d{0,14})?$/.exec(text.replace(/[\s,]/g, ''));
  if (!match) return undefined;
  const [from, to] = [match[1], match[2]].map((digits) => (digits ? Number(digits) : undefined));
  return (from ?? 1) <= (to ?? Infinity) ? { from, to } : undefined;
}

function describeLines({ from = 1, to }: Lines): string {
  return from === to
    ? `line ${formatCount(from)}`
    : `lines ${formatCount(from)} to ${to === undefined ? 'the end' : formatCount(to)}`;
}
