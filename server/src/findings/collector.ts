import { FINDING_CODES, type Finding, type FindingCode, type Findings, type FindingSwitches } from './model';
import { Tally } from './tally';

export function isEnabled(code: FindingCode, switches: FindingSwitches): boolean {
  return switches[code] ?? code !== 'trailing-blanks';
}

export function finding(
  code: FindingCode,
  place: Pick<Finding, 'line' | 'column' | 'offset'>,
  message: string,
): Finding {
  const { line, column, offset } = place;
  return { code, severity: code === 'trailing-blanks' ? 'info' : 'warning', line, column, offset, message };
}

export const offsetOf = ({ offset }: { offset: number }): number => offset;

/** The findings that have been confirmed. */
export class Collector {
  readonly #tallies = new Map<FindingCode, Tally<Finding>>();

  constructor(switches: FindingSwitches) {
    for (const code of FINDING_CODES) if (isEnabled(code, switches)) this.#tallies.set(code, new Tally());
  }

  /** Undefined for a code that is turned off. */
  tallyOf(code: FindingCode): Tally<Finding> | undefined {
    return this.#tallies.get(code);
  }

  result(): Findings {
    const found = [...this.#tallies].filter(([, { total }]) => total > 0);
    return {
      findings: found.flatMap(([, { listed }]) => listed).sort((one, other) => one.offset - other.offset),
      totals: Object.fromEntries(found.map(([code, { total }]) => [code, total])),
    };
  }
}
