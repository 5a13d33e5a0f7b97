// The commonest words of a file, and what their counts are still good for once the file has grown.
import type { MatchCounts } from '../analysis/match-counts';
import { commonestWords, type Vocabulary, type VocabularyOptions } from '../analysis/vocabulary';
import { FileSource } from '../bytes/file-source';
import { LIMITS } from '../limits';
import type { Text } from '../words/text';
import type { WholeResults } from './whole-results';

const NAME = 'commonest words';
/** A large file's words are listed anew only when it has grown by this share. */
const GROWTH_WORTH_A_LIST = 0.25;

export class CommonWords {
  constructor(
    private readonly results: WholeResults,
    private readonly counts: MatchCounts,
  ) {}

  known({ length }: Text): Vocabulary | undefined {
    return this.results.recall(NAME, '', length);
  }

  list(text: Text, options: VocabularyOptions): Promise<Vocabulary> {
    return this.results.remember(NAME, '', text, () => commonestWords(text, LIMITS.rankedWords, options));
  }

  /** False for a large file that has grown a little, since a list cannot be brought up to date from the new bytes. */
  isWorthListing({ length = 0 }: Text): boolean {
    const listed = this.results.latest(NAME)?.length ?? 0;
    return listed <= LIMITS.storedFile || length > listed * (1 + GROWTH_WORTH_A_LIST);
  }

  /** The first `wanted` words, if the list is for this text and is certain of so many. */
  first(text: Text, wanted: number): Vocabulary | undefined {
    const all = this.known(text);
    const top = all?.top.slice(0, wanted) ?? [];
    const isEnough = top.length === wanted || (all?.distinctExact && all.top.length < LIMITS.rankedWords);
    return all && isEnough && top.every(({ count }) => count > all.certainAbove)
      ? { ...all, top, certainAbove: 0 }
      : undefined;
  }

  /** If an earlier state's list has the word, its count need only be taken on from there. */
  async seedCount(text: Text, word: string): Promise<void> {
    const { length, value } = this.results.latest<Vocabulary>(NAME) ?? {};
    const listed = value?.top.find((entry) => entry.word === word);
    if (!listed || length === undefined || !text.file || length > (text.length ?? 0)) return;
    const source = new FileSource({ name: text.name, descriptor: text.file.descriptor, length });
    await this.counts.seed({ ...text, length, source: () => source }, { text: word, wholeWord: true }, listed.count);
  }
}
