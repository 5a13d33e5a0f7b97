// Where the highlighted patterns match in the page. The server finds that out, so it agrees with find and filter.
import type { Page, Pattern, Span } from '../../../server/src/protocol';
import { call } from './host';
import { oneAtATime } from './latest';
import { rangesOf } from './page';

export class MatchSpans {
  #wanted: { page: Page; patterns: Pattern[] } | undefined;
  /** By pattern. Those of an earlier page stay true of the rows that it shares with this one. */
  #known = { epoch: '', spans: new Map<string, Span[]>() };

  constructor(private readonly redraw: () => void) {}

  /** What is known now of each pattern. If that is not all, it asks, and redraws when the answer is there. */
  of(page: Page, patterns: Pattern[]): Span[][] {
    if (page !== this.#wanted?.page || JSON.stringify(patterns) !== JSON.stringify(this.#wanted.patterns)) {
      this.#wanted = { page, patterns };
      this.#load();
    }
    const { epoch, spans } = this.#known;
    return patterns.map((pattern) => (epoch === page.file.epoch && spans.get(JSON.stringify(pattern))) || []);
  }

  readonly #load = oneAtATime(async () => {
    if (!this.#wanted?.patterns.length) return;
    const { page, patterns } = this.#wanted;
    // What ails the file is in the banner.
    const found = await call('matchSpans', { patterns, ranges: rangesOf(page) }).catch(() => []);
    const spans = new Map(found.map((spans, index) => [JSON.stringify(patterns[index]), spans]));
    this.#known = { epoch: page.file.epoch, spans };
    this.redraw();
  });
}
