// Puts a report together from its parts, with their progress as one.
import { analyze } from '../analysis/statistics';
import type { Statistics } from '../analysis/statistics-model';
import { commonestWords } from '../analysis/vocabulary';
import { checkTables, type Checked } from '../findings/check';
import type { FindingSwitches } from '../findings/model';
import { LIMITS } from '../limits';
import { JointWork } from '../scan/joint-work';
import type { ScanOptions } from '../scan/scan';
import type { TableOptions } from '../tables/model';
import type { Text } from '../words/text';
import type { Draft, Report, ReportVocabulary, Shape, Sketch } from './model';
import { measureShape } from './shape';
import { readSketches, Sketcher } from './sketches';

/** Where each part comes from. The language server has some of them already. */
export interface ReportSources {
  statistics(options: ScanOptions): Promise<Statistics>;
  shape(options: ScanOptions, statistics: Promise<Statistics>): Promise<Shape>;
  checked(options: ScanOptions): Promise<Checked>;
  sketches(options: ScanOptions, checked: Promise<Checked>): Promise<Sketch[]>;
  vocabulary(options: ScanOptions): Promise<ReportVocabulary>;
}

/** All parts share their readings of the text, of which there are at most two. */
export async function buildReport(
  sources: ReportSources,
  options: ScanOptions = {},
  onDraft: (draft: Draft) => void = () => {},
): Promise<Report> {
  const work = new JointWork(options);
  const counting = work.start((options) => sources.statistics(options));
  const measuring = work.start((options) => sources.shape(options, counting));
  const checking = work.start((options) => sources.checked(options));
  const sketching = work.start((options) => sources.sketches(options, checking));
  const listing = work.start((options) => sources.vocabulary(options));
  try {
    const statistics = await counting;
    onDraft({ statistics });
    const shape = await measuring;
    onDraft({ statistics, shape });
    const { tables, verdict } = await checking;
    const findings = { findings: verdict.findings, totals: verdict.totals };
    onDraft({ statistics, shape, tables, findings });
    const sketches = await sketching;
    onDraft({ statistics, shape, tables, findings, sketches });
    const vocabulary = await listing;
    options.onProgress?.(1, statistics.bytes);
    return { statistics, shape, tables, findings, sketches, vocabulary };
  } catch (error) {
    throw await work.stop(error);
  }
}

/** Reads every part from the text, which must be rereadable. The JSON needs no sketches. */
export function sourcesOf(
  text: Text,
  switches?: FindingSwitches,
  tableOptions?: TableOptions,
  withSketches = true,
): ReportSources {
  const sketcher = withSketches ? new Sketcher() : undefined;
  return {
    statistics: (options) => analyze(text, options),
    shape: (options, statistics) => measureShape(text, statistics, options),
    checked: (options) => checkTables(text, switches, { ...options, tableOptions, tap: sketcher?.tap }),
    async sketches(options, checking) {
      if (!sketcher) return [];
      const checked = await (options.seat?.stepAside(checking) ?? checking);
      return sketcher.sketchesOf(checked) ?? readSketches(text, checked, { ...options, tableOptions });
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
