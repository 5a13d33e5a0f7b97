// What is known of a file and stays true while the file only grows, so that an append costs only its own bytes.
import { MatchCounts } from '../analysis/match-counts';
import type { Summary } from '../analysis/summary';
import { Survey } from '../analysis/survey';
import type { Judge } from '../findings/judge';
import type { ScanOptions } from '../scan/scan';
import { ProseCounts } from '../search/prose-counts';
import { AppendMemory } from '../tables/memory';
import { LineIndex } from '../viewer/lines';
import type { Text } from '../words/text';
import { CheckMemory } from './check-memory';
import { Turns } from './turns';

/** Snapshots that differ only by appends share one index. Any other change of the file starts a new one. */
export class FileIndex {
  readonly id = crypto.randomUUID();
  readonly matchCounts = new MatchCounts();
  readonly proseCounts = new ProseCounts();
  readonly checkMemory = new CheckMemory(() => new AppendMemory<Judge>());
  readonly #survey = new Survey();
  readonly #turns = new Turns();
  readonly lines = new LineIndex(this.#survey.checkpoints);

  /** Scans what is new in `text`, and gives the summary of all of it. */
  extend(text: Text, options: ScanOptions): Promise<Summary> {
    return this.#turns.take(() => this.#survey.extend(text, options));
  }
}
