// What the viewer asks the user, in VS Code's own quick input.
import * as vscode from 'vscode';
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

export async function askDestination(): Promise<Destination | undefined> {
  const forms = 'a line (1200000), a percentage (50%) or a byte offset (@4096, 0x1000)';
  const input = await vscode.window.showInputBox({
    prompt: `Go to ${forms}.`,
    validateInput: (text) => (text.trim() === '' || parseDestination(text) ? undefined : `Type ${forms}.`),
  });
  return parseDestination(input ?? '');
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
