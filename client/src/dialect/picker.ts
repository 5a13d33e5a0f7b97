// Asks how one file's lines divide into fields. It shows the guess, and a row as each delimiter would divide it.
import * as vscode from 'vscode';
import type { DialectChoices, TableSettings } from '../../../server/src/protocol';
import { counted, delimiterInWords } from '../../../server/src/wording';

const DECIMALS = { '.': 'point', ',': 'comma' } as const;

interface Item extends vscode.QuickPickItem {
  /** Gives what is to change, or undefined if the user gave up. */
  choose?: () => TableSettings | Thenable<TableSettings | undefined>;
}

export async function askDialect(
  fileName: string,
  { guess, delimiters }: DialectChoices,
  { delimiter = 'auto', decimal = 'auto', missing = [] }: TableSettings,
): Promise<TableSettings | undefined> {
  const separator = (label: string): Item => ({ label, kind: vscode.QuickPickItemKind.Separator });
  const option = (label: string, isInUse: boolean, choose: Item['choose'], description?: string): Item => ({
    label: label[0].toUpperCase() + label.slice(1),
    iconPath: new vscode.ThemeIcon(isInUse ? 'check' : 'blank'),
    // A description may hold icons, which the file's text must not turn into.
    description: description?.replaceAll('$(', '\\$('),
    choose,
  });
  const items = [
    separator('Delimiter'),
    option(`guess: ${delimiterInWords(guess.delimiter)}`, delimiter === 'auto', () => ({ delimiter: 'auto' })),
    ...delimiters.map(({ name, width, fields }) => {
      const preview = `${counted(width, 'field')}:  ${fields.join('  │  ')}`;
      return option(delimiterInWords(name), delimiter === name, () => ({ delimiter: name }), preview);
    }),
    option('another character…', false, askCharacter),
    separator('Decimal mark'),
    option(`guess: decimal ${DECIMALS[guess.decimal]}`, decimal === 'auto', () => ({ decimal: 'auto' })),
    ...(['.', ','] as const).map((mark) =>
      option(`decimal ${DECIMALS[mark]}`, decimal === mark, () => ({ decimal: mark }), `3${mark}14`),
    ),
    separator('Missing values'),
    option('further missing values…', missing.length > 0, () => askMissing(missing), missing.join(', ')),
  ];
  const picked = await vscode.window.showQuickPick(items, {
    placeHolder: `Select how to read the tables of ${fileName}`,
  });
  return picked?.choose?.();
}

async function askCharacter(): Promise<TableSettings | undefined> {
  const delimiter = await vscode.window.showInputBox({
    prompt: 'The character between the fields.',
    validateInput: (text) => (/^[^"]?$/u.test(text) ? undefined : 'Type one character, other than a quote.'),
  });
  return delimiter ? { delimiter } : undefined;
}

async function askMissing(current: string[]): Promise<TableSettings | undefined> {
  const typed = await vscode.window.showInputBox({
    prompt: 'What stands for a missing value, besides an empty cell and NA. Put commas between several.',
    placeHolder: '-9999, none',
    value: current.join(', '),
  });
  const missing = typed?.split(',').map((value) => value.trim());
  return missing && { missing: missing.filter(Boolean) };
}
