// What a hover says, in the text editor and in the viewer alike.
import type { RunAt, WordAt } from '../analysis/place';
import type { Rank } from '../analysis/ranking';
import { LIMITS } from '../limits';
import type { ProseWord } from '../search/prose-words';
import type { HoverLine, HoverText, Quoted } from '../viewer/model';
import { counted, formatCount, formatLimit, formatShare } from '../wording';
import { nameOf } from '../words/character-names';
import { makeVisible } from '../words/strings';

const CHARACTERS_SHOWN = 60;
const KINDS_SHOWN = 8;

/** Each is left out while it is not known. */
export interface WordFigures {
  count?: number;
  words?: number;
  rank?: Rank;
  /** The count in the first bytes of a text of `length`, while the rest is being searched. */
  soFar?: { count: number; upTo: number; length: number };
}

export function shownWord(text: string): string {
  const characters = Array.from(text.slice(0, 2 * CHARACTERS_SHOWN + 2));
  return (
    makeVisible(characters.slice(0, CHARACTERS_SHOWN).join('')) + (characters.length > CHARACTERS_SHOWN ? '…' : '')
  );
}

export function wordHover(place: WordAt, { count, words, rank, soFar }: WordFigures): HoverText {
  const word = shownWord(place.text);
  const field =
    place.field &&
    `field ${formatCount(place.field)}${place.fields ? ` of ${formatCount(place.fields)}` : ''} on its line`;
  const length = `${place.isWhole ? '' : 'At least '}${counted(place.characters, 'character')}`;
  const details = [...(rank ? [describeRank(rank)] : []), field ? `${length} · ${field}` : length];
  if (!place.isCountable) return { word, headline: `not counted: over ${formatLimit(LIMITS.longestWord)}`, details };
  if (soFar) {
    const remark = `counting… ${Math.floor((100 * soFar.upTo) / soFar.length)}% of the file`;
    return { word, headline: `${counted(soFar.count, 'time')} so far`, remark, details };
  }
  if (count === undefined) return { word, headline: 'counting…', details };
  const remark = words === undefined ? undefined : `${formatShare(count, words)} of ${counted(words, 'word')}`;
  return { word, headline: counted(count, 'time'), remark, details };
}

/** Undefined where it would say nothing new. `count` is the reader's word's, and `exactCount` that of the whole word. */
export function proseLine(
  { text, isSegmented, isAlone }: ProseWord & { isAlone: boolean },
  count: number | undefined,
  exactCount: number | undefined,
): HoverText['prose'] {
  if (isAlone && count === exactCount) return undefined;
  if (count === undefined) return { word: text, remark: 'still being counted as a reader sees it' };
  const method = isSegmented ? 'as a word, divided by Intl.Segmenter' : 'ignoring punctuation and case';
  return { word: text, remark: `${counted(count, 'time')} ${method}` };
}

function describeRank({ place, isShared, distinct, distinctExact }: Rank): string {
  const among = distinctExact
    ? counted(distinct, 'different word')
    : `about ${formatCount(Number(distinct.toPrecision(3)))} different words`;
  return `Rank ${formatCount(place)}${isShared ? ' (shared)' : ''} of ${among}`;
}

export function runHover({ blanks, isWhole, role }: RunAt): HoverText {
  const counts = new Map<string, number>();
  for (const { text, count } of blanks.parts) counts.set(text, (counts.get(text) ?? 0) + count);
  const kinds = [...counts].map(([text, count]) => {
    const name = nameOf(text.codePointAt(0) ?? 0);
    return name === 'space' || name === 'tab' ? counted(count, name) : `${formatCount(count)} × ${name}`;
  });
  const makeUp = [
    ...kinds.slice(0, KINDS_SHOWN),
    ...(kinds.length > KINDS_SHOWN || blanks.truncated || !isWhole ? ['and more'] : []),
  ];
  return {
    headline: `${isWhole ? '' : 'At least '}${counted(blanks.blanks, 'blank')}`,
    remark: role === 'between' ? undefined : role,
    details: [makeUp.join(', ')],
  };
}

export function toPlainText(hover: HoverText): string {
  const tableLines = hover.table?.lines.map((line) => joined(line, ({ code }) => code));
  return [wordLines(hover), ...(tableLines ? [tableLines] : [])].map((lines) => lines.join('\n')).join('\n\n');
}

export function toMarkdown(hover: HoverText): string {
  const word = hover.word === undefined ? undefined : codeSpan(hover.word);
  const prose = hover.prose && { ...hover.prose, word: codeSpan(hover.prose.word) };
  const tableLines = hover.table?.lines.map((line) =>
    joined(line, ({ code, isStrong }) => (isStrong ? `**${codeSpan(code)}**` : codeSpan(code))),
  );
  const parts = [
    wordLines({ ...hover, word, prose, headline: `**${hover.headline}**` }),
    ...(tableLines ? [tableLines] : []),
  ];
  return parts.map((lines) => lines.join('  \n')).join('\n\n---\n\n');
}

/** A last line of Markdown, for a column of numbers. */
export function plotLink({ table }: HoverText, uri: string, command: string | undefined): string {
  if (command === undefined || table?.numericColumn === undefined) return '';
  // VS Code decodes the arguments twice, so they must hold no percent sign.
  const json = JSON.stringify([uri, { table: table.id, column: table.numericColumn }]).replaceAll('%', '\\u0025');
  return `  \n[Plot Column](<command:${command}?${encodeURIComponent(json)}> "Plot this column")`;
}

function wordLines({ word, headline, remark, details, prose }: HoverText): string[] {
  const last = prose ? [`${prose.word} · ${prose.remark}`] : [];
  return [[word, headline, remark].filter(Boolean).join(' · '), ...details, ...last];
}

function joined(line: HoverLine, show: (quoted: Quoted) => string): string {
  return line.map((piece) => (typeof piece === 'string' ? piece : show(piece))).join('');
}

/** Nothing in a code span is markup, as long as its fence is longer than any run of backticks in it. */
function codeSpan(text: string): string {
  const fence = '`'.repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const padding = fence.length > 1 || (/^ .* $/.test(text) && text.trim() !== '') ? ' ' : '';
  return `${fence}${padding}${text}${padding}${fence}`;
}
