// What a finding is, and its codes. Both are part of the JSON of `wordspace check`.
export const FINDING_CODES = [
  'ragged-row',
  'fused-fields',
  'lookalike-character',
  'unusual-space',
  'invisible-character',
  'stray-tab',
  'mixed-line-endings',
  'invalid-bytes',
  'byte-order-mark',
  'trailing-blanks',
  'not-a-number',
  'row-count',
  'stray-text',
  'unclosed-quote',
  'spaces-for-tabs',
  'not-finite',
] as const;

export type FindingCode = (typeof FINDING_CODES)[number];

/** Turns codes on or off. Unless named, all are on but `trailing-blanks`. */
export type FindingSwitches = Partial<Record<FindingCode, boolean>>;

export interface Finding {
  code: FindingCode;
  severity: 'warning' | 'info';
  /** Counted from 1. */
  line: number;
  /** In characters, counted from 1. */
  column: number;
  /** In bytes of the file. */
  offset: number;
  message: string;
}

/** Exact, also where the list is capped. Codes that were not found are left out. */
export type FindingTotals = Partial<Record<FindingCode, number>>;

export interface Findings {
  /** In file order, and capped for each code. */
  findings: Finding[];
  totals: FindingTotals;
}

export function isEnabled(code: FindingCode, switches: FindingSwitches): boolean {
  return switches[code] ?? code !== 'trailing-blanks';
}
