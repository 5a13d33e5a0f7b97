// The lines of all suspects, however many, kept on disk until it is known which of them are faults.
import { NumberLog } from '../bytes/number-log';
import type { Suspects } from './docket';
import { RULES, type Rule, type RuleName } from './rule-book';

/** A suspect's group, its first line, and the line after its last. */
const RECORD_SIZE = 3;

export class SuspectLog {
  readonly #log = new NumberLog(RECORD_SIZE);
  readonly #noted = new Map<number, number>();
  #warnings: readonly Suspects[] = [];

  note({ id }: Suspects, line: number, lines: number): void {
    this.#log.add(id, line, line + lines);
    this.#noted.set(id, (this.#noted.get(id) ?? 0) + 1);
  }

  confirm(groups: readonly Suspects[]): void {
    this.#warnings = groups.filter(({ rule }) => ((RULES[rule] as Rule).severity ?? 'warning') === 'warning');
  }

  /** The rules that have counted more warnings than they have given places for. */
  get incomplete(): RuleName[] {
    return this.#warnings.filter(({ id, total }) => total > (this.#noted.get(id) ?? 0)).map(({ rule }) => rule);
  }

  /** In no particular order. `to` is the line after a warning's last. */
  *warnings(): Generator<{ rule: RuleName; from: number; to: number }> {
    const rules = new Map(this.#warnings.map(({ id, rule }) => [id, rule]));
    for (const page of this.#log.pages()) {
      for (let at = 0; at < page.length; at += RECORD_SIZE) {
        const rule = rules.get(page[at]);
        if (rule) yield { rule, from: page[at + 1], to: page[at + 2] };
      }
    }
  }

  dispose(): void {
    this.#log.clear();
  }
}
