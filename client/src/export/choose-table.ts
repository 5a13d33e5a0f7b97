// The menu for exporting a table: its first lines narrow the table down, and a format ends it.
import * as vscode from 'vscode';
import type { ExportOptions, ExportTables } from '../../../server/src/protocol';
import { counted, formatCount, parseFrameRange } from '../../../server/src/wording';
import type { FileTables } from './file-tables';

type Table = ExportTables['tables'][number];

interface Item extends vscode.QuickPickItem {
  /** Gives the options to go on with, or nothing if the user backs out. */
  change?: () => Promise<ExportOptions | undefined> | ExportOptions;
  format?: ExportOptions['format'];
}

const TITLE = 'Export a Table';

const FORMATS: Item[] = [
  { label: 'As in the file' },
  { label: 'CSV', format: 'csv' },
  { label: 'TSV', format: 'tsv' },
  { label: 'Parquet', description: 'typed columns, for DuckDB, pandas or R', format: 'parquet' },
  { label: 'NumPy', description: 'the numbers as one .npy matrix', format: 'npy' },
];

/** `shown` has the picks of the viewer's filter. Undefined if the user backs out. */
export async function chooseTable(
  known: ExportTables,
  reader: FileTables,
  shown: ExportOptions = {},
): Promise<ExportOptions | undefined> {
  let options: ExportOptions = { ...shown, context: undefined, table: shown.table ?? 1 };
  while (true) {
    const items: Item[] = [...narrowings(known, reader, options, shown), separator('export as'), ...FORMATS];
    const item = await vscode.window.showQuickPick(items, {
      title: TITLE,
      placeHolder: 'Narrow it down, or pick a format',
    });
    if (!item?.change) return item && { ...options, format: item.format };
    options = { ...options, ...(await item.change()) };
  }
}

export function separator(label: string): vscode.QuickPickItem {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

function narrowings(
  { tables, hasBrokenRows }: ExportTables,
  reader: FileTables,
  options: ExportOptions,
  shown: ExportOptions,
): Item[] {
  const { columns, where, frames, dropBroken, patterns } = options;
  const table = tables[(options.table ?? 1) - 1] ?? tables[0];
  const chosenNames = columns?.map((number) => nameOf(table, Number(number) - 1)).join(', ');
  const items: (Item | false)[] = [
    tables.length > 1 && {
      label: 'Table…',
      description: describeTable(table),
      change: () => askForTable(tables, table),
    },
    {
      label: 'Columns…',
      description: chosenNames ?? `all ${formatCount(table.width)}`,
      change: () => askForColumns(table, columns),
    },
    {
      label: 'Rows…',
      description: where ?? `all ${formatCount(table.rows)}`,
      change: () => askForRows(reader, table, where),
    },
    table.frames !== null && {
      label: 'Frames…',
      description: frames ? frameText(frames) : `all ${formatCount(table.frames)}`,
      change: () => askForFrames(table.frames ?? 0, frames),
    },
    Boolean(shown.patterns?.length) && {
      label: "The viewer's patterns",
      description: patterns ? 'applied' : 'not applied',
      change: () => ({ patterns: patterns ? undefined : shown.patterns }),
    },
    hasBrokenRows && {
      label: table.frames === null ? 'Rows with a warning' : 'Frames with a warning',
      description: dropBroken ? 'dropped' : 'kept',
      change: () => ({ dropBroken: !dropBroken }),
    },
  ];
  return items.filter((item) => item !== false);
}

function nameOf({ names }: Table, column: number): string {
  return names[column] || `$${column + 1}`;
}

function describeTable({ id, rows, width, label, firstLine }: Table): string {
  const size = `${counted(rows, label ? `"${label}" row` : 'row')} of ${counted(width, 'field')}`;
  return `${id}: ${size}, from line ${formatCount(firstLine)}`;
}

async function askForTable(tables: Table[], current: Table): Promise<ExportOptions | undefined> {
  const items = tables.map((table) => ({
    label: describeTable(table),
    description: table.names.slice(0, 12).join(' '),
    table,
  }));
  const table = (await vscode.window.showQuickPick(items, { title: TITLE, placeHolder: 'Which table?' }))?.table;
  return table && table !== current
    ? { table: table.id, columns: undefined, where: undefined, frames: undefined }
    : undefined;
}

async function askForColumns(table: Table, chosen: string[] = []): Promise<ExportOptions | undefined> {
  const items = Array.from({ length: table.width }, (_, column) => ({
    label: nameOf(table, column),
    description: `${column + 1}`,
    picked: chosen.includes(`${column + 1}`),
  }));
  const placeHolder = 'Tick the columns to keep, or none for all';
  const ticked = await vscode.window.showQuickPick(items, {
    title: TITLE,
    placeHolder,
    canPickMany: true,
    matchOnDescription: true,
  });
  const numbers = ticked?.map(({ description }) => description).sort((one, other) => Number(one) - Number(other));
  return numbers && { columns: numbers.length > 0 ? numbers : undefined };
}

async function askForRows(reader: FileTables, table: Table, value?: string): Promise<ExportOptions | undefined> {
  const name = nameOf(table, table.width - 1);
  const answer = await vscode.window.showInputBox({
    title: TITLE,
    value,
    prompt: 'A condition that rows must meet, or nothing for all.',
    placeHolder: `${/^[\w$]+$/.test(name) ? name : `$${table.width}`} > 1.5 and $1 != "C"`,
    validateInput: (text) => (text.trim() === '' ? undefined : reader.faultOf(text, table)),
  });
  return answer === undefined ? undefined : { where: answer.trim() || undefined };
}

function frameText({ from, to, step }: NonNullable<ExportOptions['frames']>): string {
  return `${from ?? ''}:${to ?? ''}${step ? `:${step}` : ''}`;
}

export async function askForFrames(
  total: number,
  chosen?: ExportOptions['frames'],
): Promise<ExportOptions | undefined> {
  const answer = await vscode.window.showInputBox({
    title: 'Export Frames',
    value: chosen && frameText(chosen),
    prompt: `FIRST:LAST:STEP, of ${counted(total, 'frame')} counted from 1. Any part may be left out.`,
    placeHolder: '::10',
    validateInput(text) {
      const range = text === '' ? {} : parseFrameRange(text);
      if (!range) return 'Write one number, or a range such as 5:20 or ::10';
      return (range.from ?? 1) > total ? `The file has only ${counted(total, 'frame')}` : undefined;
    },
  });
  return answer === undefined ? undefined : { frames: parseFrameRange(answer) };
}
