// The parallel pass that counts a pattern's matches, and finds the first and the last.
import { search, whyNoWord } from '../analysis/search';
import { searchPlaces } from '../analysis/word-places';
import { lastIndexWhere } from '../binary-search';
import { scan } from '../scan/scan';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';
import { surroundingsOf, type LinePart, type LineVisitor } from './line-feed';
import { linePass, type LineParams, type LineScanOptions } from './line-pass';
import { LinePicker } from './line-picker';
import { MatchFinder } from './match-finder';
import type { MatchQuery, Pattern, Span } from './model';
import { Passage } from './passage';
import { compilePattern } from './pattern';

export interface Matches {
  count: number;
  first?: Span;
  last?: Span;
}

export interface CountOptions extends LineScanOptions {
  /** Only the matches that start between these offsets. An empty one can start at the text's very end. */
  from: number;
  to: number;
  /** The start and the end of each span in which matches count, in order. By default they count everywhere. */
  within?: Float64Array;
  /** Hears in order how many start in each `size` bytes from `from` on, as each count becomes final. */
  bins?: { size: number; onBin(count: number): void };
}

interface CountParams extends LineParams, Required<MatchQuery> {
  readonly range: Span;
  readonly binSize: number;
  readonly within: Float64Array | undefined;
}

/** `bins` has the counts that are not 0, by their bin's number. */
type BlockMatches = Matches & { bins: Map<number, number> };

/** For a seekable text. */
export async function countMatches(text: Text, query: MatchQuery, options: CountOptions): Promise<Matches> {
  const { pattern, criteria = [] } = query;
  const { separators, length = 0 } = text;
  const { from, to, longestLine, bins, within } = options;
  // A bad pattern is refused even where there is nothing to search.
  compilePattern(pattern, separators);
  if (from >= to) return { count: 0 };
  const indexed = await countThroughIndex(text, query, options);
  if (indexed) return indexed;
  if (criteria.length === 0 && !within && isExactText(pattern, text)) return countExactText(text, pattern, options);

  const range = { start: from, end: to };
  const read = await surroundingsOf(
    new TextCursor(text.source(), text),
    range,
    criteria.length > 0 ? Infinity : longestLine,
  );
  const mayRunAway = [{ pattern }, ...criteria].some((each) => each.pattern.isRegex);
  const all = noMatches();
  let binsGiven = 0;
  const giveBins = (count: number): void => {
    for (; binsGiven < count; binsGiven++) bins?.onBin(all.bins.get(binsGiven) ?? 0);
  };
  const binSize = bins?.size ?? Infinity;
  await scan(text, countMatchesPass, {
    ...options,
    from: read.start,
    to: read.end,
    mayStall: mayRunAway,
    params: { pattern, criteria, separators, longestLine, mayRunAway, range, binSize, within },
    consume(matches, block) {
      join(all, matches);
      if (block && block.start < block.end) giveBins(Math.floor((Math.min(to, block.end - 1) - from) / binSize));
    },
  });
  giveBins(Math.ceil((Math.min(to, length + 1) - from) / binSize));
  return { count: all.count, first: all.first, last: all.last };
}

/** Undefined where no word index helps. */
async function countThroughIndex(text: Text, query: MatchQuery, options: CountOptions): Promise<Matches | undefined> {
  const { text: word, wholeWord, isRegex, matchCase } = query.pattern;
  if (!wholeWord || isRegex || whyNoWord(word, text) || (matchCase ? /\p{Surrogate}/u : /[^!-~]/).test(word)) return;
  const { from, to, bins } = options;
  const size = bins?.size ?? Number.MAX_SAFE_INTEGER;
  const all = noMatches();
  let binsGiven = 0;
  const giveBins = (count: number): void => {
    for (; binsGiven < count; binsGiven++) bins?.onBin(all.bins.get(binsGiven) ?? 0);
  };
  const hasSearched = await searchPlaces(
    text,
    { text: word, ignoresCase: !matchCase },
    options,
    async (plain, place) => {
      for (let start = place.from; start < place.to;) {
        const bin = Math.floor((start - from) / size);
        const end = Math.min(place.to, from + (bin + 1) * size);
        giveBins(bin);
        const found = await countMatches(plain, query, {
          ...options,
          from: start,
          to: end,
          bins: undefined,
          onProgress: undefined,
        });
        join(all, { ...found, bins: new Map([[bin, found.count]]) });
        start = end;
      }
    },
  );
  if (!hasSearched) return undefined;
  giveBins(Math.ceil((Math.min(to, (text.length ?? 0) + 1) - from) / size));
  return { count: all.count, first: all.first, last: all.last };
}

/** Whether the kernel's search, which is many times as quick where matches are dense, finds just the same. */
function isExactText({ text, matchCase, wholeWord, isRegex }: Pattern, searched: Text): boolean {
  if (isRegex || /[\r\n\p{Surrogate}]/u.test(text) || (!matchCase && /[^ -@[-`{-~]/.test(text))) return false;
  if (wholeWord) return whyNoWord(text, searched) === undefined;
  // The kernel counts matches that overlap, which takes a text that ends as it starts.
  for (let at = 1; at < text.length; at++) if (text.startsWith(text.slice(at))) return false;
  return true;
}

async function countExactText(text: Text, pattern: Pattern, options: CountOptions): Promise<Matches> {
  const { bins } = options;
  let counted = 0;
  const { count, first, last } = await search(
    text,
    { text: pattern.text, wholeWord: pattern.wholeWord ?? false },
    {
      ...options,
      listed: 1,
      blockSize: bins?.size ?? options.blockSize,
      onMatches(matches) {
        bins?.onBin(matches.count - counted);
        counted = matches.count;
      },
    },
  );
  // The same text can have other bytes at each place, in an encoding with two codes for a character.
  const spanAt = async (start: number): Promise<Span> => {
    const passage = await Passage.read(text, start, start + 4 * pattern.text.length);
    return { start, end: passage.offsetOf(passage.indexOf(start) + pattern.text.length) };
  };
  return count === 0 ? { count } : { count, first: await spanAt(first[0]), last: await spanAt(last[0]) };
}

export const countMatchesPass = linePass<CountParams, BlockMatches>('count-matches', (params) => new Counter(params));

class Counter implements LineVisitor {
  readonly #finder: MatchFinder;
  readonly #picker: LinePicker;
  #found = noMatches();
  /** They count only if the line turns out to be picked. */
  #inLongLine = noMatches();

  constructor(private readonly params: CountParams) {
    this.#finder = new MatchFinder(params.pattern, params.separators);
    this.#picker = new LinePicker(params.criteria, params.separators);
  }

  visitLines(text: string, passage: Passage): void {
    this.#picker.pick(text, (start, end) =>
      this.#finder.inLines(text.slice(start, end), (from, to) =>
        this.#add(this.#found, passage.offsetOf(start + from), passage.offsetOf(start + to)),
      ),
    );
  }

  visitPart(part: LinePart): void {
    this.#picker.visitPart(part);
    this.#finder.inPart(part, (from, to) => this.#add(this.#inLongLine, part.offsetOf(from), part.offsetOf(to)));
  }

  endLongLine(): void {
    if (this.#picker.endLongLine()) join(this.#found, this.#inLongLine);
    this.#inLongLine = noMatches();
  }

  take(): BlockMatches {
    const taken = this.#found;
    this.#found = noMatches();
    return taken;
  }

  #add(matches: BlockMatches, start: number, end: number): void {
    const { range, binSize, within } = this.params;
    if (start < range.start || start >= range.end) return;
    if (within && lastIndexWhere(within.length, (at) => within[at] <= start) % 2 !== 0) return;
    matches.count++;
    matches.first ??= { start, end };
    matches.last = { start, end };
    const bin = Math.floor((start - range.start) / binSize);
    matches.bins.set(bin, (matches.bins.get(bin) ?? 0) + 1);
  }
}

function noMatches(): BlockMatches {
  return { count: 0, first: undefined, last: undefined, bins: new Map() };
}

function join(earlier: BlockMatches, later: BlockMatches): void {
  earlier.count += later.count;
  earlier.first ??= later.first;
  earlier.last = later.last ?? earlier.last;
  for (const [bin, count] of later.bins) earlier.bins.set(bin, (earlier.bins.get(bin) ?? 0) + count);
}
