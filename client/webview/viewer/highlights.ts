// Says what is drawn behind the text, from the bottom up.
import type { Page, Pattern, Row } from '../../../server/src/protocol';
import type { CaretWord } from './caret-word';
import type { FilterBar } from './filter-bar';
import type { Find } from './find';
import type { FindingsList } from './findings';
import type { Hover } from './hover';
import type { KeptPatterns } from './kept-patterns';
import type { MatchSpans } from './match-spans';
import type { Highlight } from './overlay';
import type { Selection } from './selection';

export interface HighlightSources {
  matchSpans: MatchSpans;
  caretWord: CaretWord;
  filterBar: FilterBar;
  find: Find;
  findings: FindingsList;
  hover: Hover;
  kept: KeptPatterns;
  selection: Selection;
}

/** `rows` are those of the page that are on the screen. */
export function highlightsOf(page: Page, rows: readonly Row[], sources: HighlightSources): Highlight[] {
  const { matchSpans, caretWord, filterBar, find, findings, hover, kept, selection } = sources;
  const searched: { className: string; pattern: Pattern }[] = [];
  const add = (className: string, pattern: Pattern | undefined): unknown =>
    pattern && searched.push({ className, pattern });
  for (const { pattern, negated } of filterBar.filter?.criteria ?? []) if (!negated) add('picked', pattern);
  for (const { pattern, colour } of kept.all) add(`kept colour-${colour}`, pattern);
  if (find.pattern) add('match', find.pattern);
  else add('occurrence', caretWord.pattern);
  const found = matchSpans.of(
    page,
    searched.map(({ pattern }) => pattern),
  );
  const matches = searched.map(({ className }, index) => ({ className, spans: found[index] }));
  return [
    ...matches.filter(({ className }) => className !== 'match'),
    { className: 'hovered', spans: hover.span ? [hover.span] : [] },
    { className: 'selection', spans: [selection.span] },
    // Find does not look at a filter's context.
    ...matches.filter(({ className }) => className === 'match').map((match) => ({ ...match, skipsContext: true })),
    { className: 'current-match', spans: find.match ? [find.match] : [] },
    { className: 'finding info', spans: findings.spansIn(rows, 'info') },
    { className: 'finding warning', spans: findings.spansIn(rows, 'warning') },
  ];
}
