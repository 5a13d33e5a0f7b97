// Puts a report together from its parts, with their progress as one.
import { analyze } from '../analysis/statistics';
import type { Statistics } from '../analysis/statistics-model';
import { commonestWords } from '../analysis/vocabulary';
import { checkTables, type Checked } from '../findings/check';
import type { FindingSwitches } from '../findings/model';
import { LIMITS } from '../limits';
import { Convoy } from '../scan/convoy';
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

/** The share of the progress that the first reading has. Many different words need a second. */
const FIRST_READING = 0.75;

/** All parts share their readings of the text, of which there are at most two. */
export async function buildReport(
  sources: ReportSources,
  options: ScanOptions = {},
  onDraft: (draft: Draft) => void = () => {},
): Promise<Report> {
  const convoy = new Convoy();
  const failed = new AbortController();
  const signal = AbortSignal.any([failed.signal, ...(options.signal ? [options.signal] : [])]);
  let reached = 0;
  const start = <Part>(read: (options: ScanOptions) => Promise<Part>): Promise<Part> => {
    let [latest, isSecond] = [0, false];
    const onProgress = (fraction = 0, bytes: number): void => {
      isSecond ||= fraction < latest;
      latest = fraction;
      reached = Math.max(reached, isSecond ? FIRST_READING + fraction * (1 - FIRST_READING) : fraction * FIRST_READING);
      options.onProgress?.(reached, bytes);
    };
    const part = convoy.add((seat) => read({ ...options, seat, signal, onProgress }));
    part.catch((error) => failed.abort(error));
    return part;
  };
  const counting = start((options) => sources.statistics(options));
  const measuring = start((options) => sources.shape(options, counting));
  const checking = start((options) => sources.checked(options));
  const sketching = start((options) => sources.sketches(options, checking));
  const listing = start((options) => sources.vocabulary(options));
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
    failed.abort(error);
    // The text is closed next, so nothing may still be reading it.
    await Promise.allSettled([counting, measuring, checking, sketching, listing]);
    throw failed.signal.reason;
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
