import * as vscode from 'vscode';
import type { ExportOptions } from '../../../server/src/protocol';
import { formatCount } from '../../../server/src/wording';

type Lines = NonNullable<ExportOptions['lines']>;

interface Choice extends vscode.QuickPickItem {
  options: ExportOptions;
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
  { label: 'CSV', description: 'a row for each line that has words', options: { format: 'csv' } },
  { label: 'TSV', description: 'the same, with tabs', options: { format: 'tsv' } },
  { label: 'One word a line', options: { format: 'words' } },
];

const UNGUARDED: Choice = {
  label: 'Leave formulas unmarked',
  description: "in CSV and TSV, put no ' before a word like =A1",
  options: { formulaGuard: false },
};

const SOME_LINES: Choice = { label: 'Only some lines…', options: { lines: {} } };

const COMBINE: Choice = { label: 'Combine several…', options: {} };

/** Asks what to export. With `lines`, that part of the answer is given. Undefined if the user backs out. */
export async function chooseOptions(lines?: Lines): Promise<ExportOptions | undefined> {
  const title = lines ? `${TITLE}: ${describeLines(lines)}` : TITLE;
  const ranges = lines ? [] : [SOME_LINES];
  const changes = [separator('clean-ups'), ...CLEAN_UPS, separator('formats'), ...FORMATS];
  const first = await vscode.window.showQuickPick([EXACT, ...changes, separator(''), ...ranges, COMBINE], {
    title,
    placeHolder: 'An exact copy, or a cleaned one?',
  });
  const choices =
    first === COMBINE ? await pickSeveral(title, [...changes, UNGUARDED, separator(''), ...ranges]) : first && [first];
  if (!choices) return undefined;

  const options = choices.reduce<ExportOptions>((all, choice) => ({ ...all, ...choice.options }), {});
  if (!lines && !options.lines) return options;
  const range = lines ?? (await askForLines());
  return range && { ...options, lines: range };
}

function separator(label: string): Choice {
  return { label, kind: vscode.QuickPickItemKind.Separator, options: {} };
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
    earlier = [...new Map(newestLast.map((choice) => [Object.keys(choice.options).join(), choice])).values()];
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
