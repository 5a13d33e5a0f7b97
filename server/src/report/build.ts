// The passes of a report, in order, with their progress as one.
import { analyze } from '../analysis/statistics';
import type { Statistics } from '../analysis/statistics-model';
import { commonestWords } from '../analysis/vocabulary';
import { checkTables, type Checked } from '../findings/check';
import type { FindingSwitches } from '../findings/model';
import { LIMITS } from '../limits';
import type { ScanOptions } from '../scan/scan';
import type { TableOptions } from '../tables/model';
import type { Text } from '../words/text';
import type { Draft, Report, ReportVocabulary, Shape } from './model';
import { measureShape } from './shape';

/** Where each part comes from. The language server has some of them already. */
export interface ReportSources {
  statistics(options: ScanOptions): Promise<Statistics>;
  shape(options: ScanOptions, statistics: Statistics): Promise<Shape>;
  checked(options: ScanOptions): Promise<Checked>;
  vocabulary(options: ScanOptions): Promise<ReportVocabulary>;
}

/** Where each pass starts and ends in the whole, by its usual share of the time. */
const SPANS: Record<keyof ReportSources, [number, number]> = {
  statistics: [0, 0.05],
  shape: [0.05, 0.15],
  checked: [0.15, 0.45],
  vocabulary: [0.45, 1],
};

export async function buildReport(
  sources: ReportSources,
  options: ScanOptions = {},
  onDraft: (draft: Draft) => void = () => {},
): Promise<Report> {
  let reached = 0;
  const during = (part: keyof ReportSources): ScanOptions => {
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
  const { tables, verdict } = await sources.checked(during('checked'));
  const findings = { findings: verdict.findings, totals: verdict.totals };
  onDraft({ statistics, shape, tables, findings });
  return { statistics, shape, tables, findings, vocabulary: await sources.vocabulary(during('vocabulary')) };
}

/** Reads every part from the text, which must be rereadable. */
export function sourcesOf(text: Text, switches?: FindingSwitches, tableOptions?: TableOptions): ReportSources {
  return {
    statistics: (options) => analyze(text, options),
    shape: (options, statistics) => measureShape(text, statistics, options),
    checked: (options) => checkTables(text, switches, { ...options, tableOptions }),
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
