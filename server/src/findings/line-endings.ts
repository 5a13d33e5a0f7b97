import { counted } from '../wording';
import { finding, offsetOf } from './collector';
import type { Finding } from './model';
import type { Ending, Rows } from './records';
import { Tally } from './tally';

interface Stretch {
  line: number;
  column: number;
  offset: number;
  lines: number;
}

/** Follows which lines end how. Each stretch of lines that end otherwise than most is one finding. */
export class LineEndings {
  /** In the order of their first appearance, which settles a tie. */
  readonly #kinds = new Map<Ending, { lines: number; stretches: Tally<Stretch> }>();
  #open: { ending: Ending; kind: { lines: number }; stretch: Stretch } | undefined;

  add({ ending, count, endingOffset, endingColumn }: Rows, line: number): void {
    if (!ending) return;
    if (this.#open?.ending !== ending) {
      const kind = this.#kinds.get(ending) ?? { lines: 0, stretches: new Tally<Stretch>() };
      this.#open = { ending, kind, stretch: { line, column: endingColumn, offset: endingOffset, lines: 0 } };
      this.#kinds.set(ending, kind);
      kind.stretches.add(this.#open.stretch);
    }
    this.#open.kind.lines += count;
    this.#open.stretch.lines += count;
  }

  /** Returns the usual ending, if there are others. */
  close(confirmed: Tally<Finding>): Ending | undefined {
    if (this.#kinds.size < 2) return undefined;
    const [[usual], ...others] = [...this.#kinds].sort(([, one], [, other]) => other.lines - one.lines);
    for (const [ending, { stretches }] of others) {
      const findings = new Tally<Finding>();
      for (const stretch of stretches.listed) {
        const subject = stretch.lines === 1 ? 'This line ends' : `${counted(stretch.lines, 'line')} from here end`;
        findings.add(
          finding(
            'mixed-line-endings',
            stretch,
            `${subject} in ${ending.toUpperCase()}; the file's usual ending is ${usual.toUpperCase()}`,
          ),
        );
      }
      findings.total = stretches.total;
      confirmed.merge(findings, offsetOf);
    }
    return usual;
  }
}
