// The passes of a report, in order, with their progress as one.
import { analyze } from '../analysis/statistics';
import type { Statistics } from '../analysis/statistics-model';
import { commonestWords } from '../analysis/vocabulary';
import { check } from '../findings/check';
import type { Findings, FindingSwitches } from '../findings/model';
import { LIMITS } from '../limits';
import type { ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import type { Draft, Report, ReportVocabulary, Shape, Table } from './model';
import { measureShape } from './shape';
import { readTable } from './table';

/** Where each part comes from. The language server has some of them already. */
export interface ReportSources {
  statistics(options: ScanOptions): Promise<Statistics>;
  shape(options: ScanOptions, statistics: Statistics): Promise<Shape>;
  table(options: ScanOptions, statistics: Statistics, shape: Shape): Promise<Table | null>;
  findings(options: ScanOptions): Promise<Findings>;
  vocabulary(options: ScanOptions): Promise<ReportVocabulary>;
}

/** Where each pass starts and ends in the whole, by its usual share of the time. */
const SPANS: Record<keyof Report, [number, number]> = {
  statistics: [0, 0.05],
  shape: [0.05, 0.15],
  table: [0.15, 0.35],
  findings: [0.35, 0.55],
  vocabulary: [0.55, 1],
};

export async function buildReport(
  sources: ReportSources,
  options: ScanOptions = {},
  onDraft: (draft: Draft) => void = () => {},
): Promise<Report> {
  let reached = 0;
  const during = (part: keyof Report): ScanOptions => {
    const [from, to] = SPANS[part];
    const onProgress = (fraction = 0, bytes: number): void => {
      // The vocabulary may start over, and progress should not.
      reached = Math.max(reached, from + fraction * (to - from));
      options.onProgress?.(reached, bytes);
    };
    return { ...options, onProgress };
  };
  const statistics = await sources.statistics(during('statistics'));
  onDraft({ statistics });
  const shape = await sources.shape(during('shape'), statistics);
  onDraft({ statistics, shape });
  const table = await sources.table(during('table'), statistics, shape);
  onDraft({ statistics, shape, table });
  const findings = await sources.findings(during('findings'));
  onDraft({ statistics, shape, table, findings });
  return { statistics, shape, table, findings, vocabulary: await sources.vocabulary(during('vocabulary')) };
}

/** Reads every part from the text, which must be rereadable. */
export function sourcesOf(text: Text, switches?: FindingSwitches): ReportSources {
  return {
    statistics: (options) => analyze(text, options),
    shape: (options, statistics) => measureShape(text, statistics, options),
    table: (options, statistics, shape) => readTable(text, statistics, shape, options),
    async findings(options) {
      const { findings, totals } = await check(text, switches, options);
      return { findings, totals };
    },
    vocabulary: (options) => readVocabulary(text, options),
  };
}

export async function readVocabulary(text: Text, options: ScanOptions): Promise<ReportVocabulary> {
  const { distinct, distinctExact, top, certainAbove, overlongWords } = await commonestWords(text, LIMITS.reportWords, {
    ...options,
    certainOnly: true,
  });
  return { distinct, distinctExact, top, certainAbove, overlongWords };
}
