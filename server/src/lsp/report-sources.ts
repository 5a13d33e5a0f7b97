import { readVocabulary, type ReportSources } from '../report/build';
import { measureShape } from '../report/shape';
import { readTable } from '../report/table';
import type { ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import { inServer, PRIORITY, QUICKLY_RANKED, vocabularyTurns, type Revision } from './state/revision';
import { SharedWork } from './state/shared-work';

const kept = new WeakMap<Revision, ReportSources>();

/** Each part is worked out once for a revision, so a cancelled report goes on where it was, and saving is quick. */
export function sourcesOfRevision(revision: Revision): ReportSources {
  const sources = kept.get(revision) ?? createSources(revision);
  kept.set(revision, sources);
  return sources;
}

function createSources(revision: Revision): ReportSources {
  // A hover or a count still goes first.
  const part = <Result>(read: (text: Text, options: ScanOptions) => Promise<Result>): SharedWork<Result> =>
    new SharedWork((waiting) => revision.withText((text) => read(text, inServer(waiting, PRIORITY.statistics))));

  const shape = part(async (text, options) => measureShape(text, await revision.statistics.get(), options));
  const table = part(async (text, options) =>
    readTable(text, await revision.statistics.get(), await shape.get(), options),
  );
  const vocabulary = part((text, options) =>
    (revision.length ?? Infinity) <= QUICKLY_RANKED
      ? readVocabulary(text, options)
      : vocabularyTurns.take(() => readVocabulary(text, options)),
  );
  return {
    statistics: (options) => revision.statistics.get(options),
    shape: (options) => shape.get(options),
    table: (options) => table.get(options),
    findings: (options) => revision.findings.get(options),
    vocabulary: (options) => vocabulary.get(options),
  };
}
