// The sections that need no file of their own.
import type { Findings } from '../../findings/model';
import { LIMITS } from '../../limits';
import { counted, formatCount, formatLimit, formatShare } from '../../wording';
import type { ReportVocabulary, Shape } from '../model';
import { meter, stackedBar, swatch } from './charts';
import { html, quoted, type Content } from '../../markup';
import { countAndShare, dataTable, link, note, sum, type Medium } from './parts';

const FINDINGS_SHOWN_PER_CODE = 5;

const BYTE_KINDS: Record<keyof Shape['bytes'], string> = {
  words: 'Words',
  spaces: 'Spaces',
  tabs: 'Tabs',
  otherBlanks: 'Other blanks',
  lineEndings: 'Line endings',
  bom: 'Byte-order mark',
};

export function bytesByKind({ bytes }: Shape): Content {
  const total = sum(Object.values(bytes));
  const kinds = Object.entries(BYTE_KINDS)
    .map(([kind, name]) => ({ name, className: `of-${kind}`, count: bytes[kind as keyof typeof BYTE_KINDS] }))
    .filter(({ className, count }) => count > 0 || className !== 'of-bom');
  const gist = `Words take ${formatShare(bytes.words, total)} of ${counted(total, 'byte')}.`;
  const rows = kinds.map(({ name, className, count }) => [
    html`${swatch(className)} ${name}`,
    ...countAndShare(count, total),
  ]);
  return [note(gist), stackedBar(gist, kinds), dataTable(['<Kind', 'Bytes', 'Share'], rows)];
}

export function findingList({ findings, totals }: Findings, medium: Medium): Content {
  const rows = Object.entries(totals).flatMap(([code, total]) => {
    const shown = findings.filter((finding) => finding.code === code).slice(0, FINDINGS_SHOWN_PER_CODE);
    const places = shown.map(({ line, column, offset, message }): Content[] => [
      link(medium, { offset }, 'Go to this finding', `${formatCount(line)}:${column}`),
      message,
    ]);
    if (total > shown.length)
      places.push(['', html`<span class="faint">and ${formatCount(total - shown.length)} more</span>`]);
    return places.map((place, index) => [index === 0 && code, index === 0 && formatCount(total), ...place]);
  });
  return dataTable(['<Kind', 'Count', 'Line:column', '<What is there'], rows);
}

export function commonestWords(
  { top, certainAbove, overlongWords }: ReportVocabulary,
  words: number,
  medium: Medium,
): Content {
  const rows = top.map(({ word, count }) => [
    link(medium, { word }, 'Go to its first occurrence', quoted(word, 32)),
    ...countAndShare(count, words),
    meter(count, top[0].count),
  ]);
  const halves =
    rows.length > 10 ? [rows.slice(0, Math.ceil(rows.length / 2)), rows.slice(Math.ceil(rows.length / 2))] : [rows];
  return [
    certainAbove > 0 &&
      html`<p class="caution">
        There are too many different words to rank them all. No ${top.length > 0 && 'other '}word occurs more than
        ${counted(certainAbove, 'time')} (${formatShare(certainAbove, words)}).
      </p>`,
    overlongWords > 0 &&
      html`<p class="caution">
        Left out of the list: ${counted(overlongWords, 'word')} of over ${formatLimit(LIMITS.longestWord)}.
      </p>`,
    rows.length > 0 &&
      html`<div class="pair words">${halves.map((half) => dataTable(['<Word', 'Count', 'Share', '<'], half))}</div>`,
  ];
}

export const WORD_COUNTER = html`<form class="counter">
  <input
    name="word"
    type="text"
    aria-label="A word to count"
    placeholder="Count any word"
    spellcheck="false"
    autocomplete="off"
  />
  <button>Count</button>
  <output aria-live="polite"></output>
</form>`;
