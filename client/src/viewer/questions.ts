// What the viewer asks the user, in VS Code's own quick input.
import * as vscode from 'vscode';
import type { ViewedTable } from '../../../server/src/protocol';
import { counted, formatCount } from '../../../server/src/wording';
import { parseDestination } from './destination';
import type { Destination, ReadAs } from './messages';

/** By the names that the server reports. */
const ENCODINGS = {
  'utf-8': 'Unicode',
  'utf-16le': 'Unicode',
  'utf-16be': 'Unicode',
  'utf-32le': 'Unicode',
  'utf-32be': 'Unicode',
  'windows-1252': 'Western',
  'iso-8859-1': 'Western',
  'iso-8859-15': 'Western',
  macroman: 'Western',
  cp437: 'DOS',
  cp850: 'Western DOS',
  'windows-1250': 'Central European',
  'iso-8859-2': 'Central European',
  cp852: 'Central European DOS',
  'windows-1251': 'Cyrillic',
  'iso-8859-5': 'Cyrillic',
  'koi8-r': 'Cyrillic',
  'koi8-u': 'Cyrillic',
  cp866: 'Cyrillic DOS',
  'windows-1253': 'Greek',
  'iso-8859-7': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  gbk: 'Simplified Chinese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'big5-hkscs': 'Traditional Chinese',
  'euc-kr': 'Korean',
};

/** `table` is the one whose frames are meant. */
export async function askDestination(table: number | undefined): Promise<Destination | undefined> {
  const forms = 'a line (1200000), a percentage (50%), a byte offset (@4096, 0x1000), a frame (f901) or a table (t2)';
  const input = await vscode.window.showInputBox({
    prompt: `Go to ${forms}.`,
    validateInput: (text) => (text.trim() === '' || parseDestination(text) ? undefined : `Type ${forms}.`),
  });
  const destination = parseDestination(input ?? '');
  return destination && 'frame' in destination ? { table, ...destination } : destination;
}

export async function askFrame(table: number, frames: number): Promise<Destination | undefined> {
  const frameIn = (text: string): number | undefined => {
    const frame = Number(text.replace(/[,_\s]/g, ''));
    return Number.isInteger(frame) && frame >= 1 && frame <= frames ? frame : undefined;
  };
  const range = `a frame from 1 to ${formatCount(frames)}`;
  const input = await vscode.window.showInputBox({
    prompt: `Go to ${range}.`,
    validateInput: (text) => (text.trim() === '' || frameIn(text) ? undefined : `Type ${range}.`),
  });
  const frame = frameIn(input ?? '');
  return frame === undefined ? undefined : { table, frame };
}

export async function askTable(tables: readonly ViewedTable[]): Promise<Destination | undefined> {
  const items = tables.map(({ id, rows, width, frames, firstLine, label, columns }) => {
    const names = columns.flatMap(({ name }) => name ?? []).join(', ');
    const inFrames = frames === null ? '' : ` in ${counted(frames, 'frame')}`;
    return {
      id,
      label: `Table ${id}`,
      description: `${counted(rows, 'row')} of ${counted(width, 'field')}${inFrames}, from line ${formatCount(firstLine)}`,
      // A name such as $(x) would be drawn as an icon.
      detail: (names || (label === null ? undefined : `Rows that start with ${label}`))?.replaceAll('$(', '\\$('),
    };
  });
  const options = { placeHolder: 'Select the table to go to', matchOnDescription: true, matchOnDetail: true };
  const item = await vscode.window.showQuickPick(items, options);
  return item && { table: item.id };
}

export async function askEncoding(current: string | undefined): Promise<ReadAs | undefined> {
  const items: (vscode.QuickPickItem & ReadAs)[] = [
    { label: 'Detect from the content' },
    { label: '', kind: vscode.QuickPickItemKind.Separator },
    ...Object.entries(ENCODINGS).map(([encoding, script]) => ({
      label: encoding.toUpperCase(),
      description: encoding === current ? `${script} · in use` : script,
      encoding,
    })),
  ];
  const item = await vscode.window.showQuickPick(items, {
    placeHolder: 'Select the encoding to read the file in',
    matchOnDescription: true,
  });
  return item && { encoding: item.encoding };
}
