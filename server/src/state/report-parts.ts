// Keeps the parts of a snapshot's report.
import type { Checked } from '../findings/check';
import { readVocabulary, type ReportSources } from '../report/build';
import type { Sketch } from '../report/model';
import { measureShape } from '../report/shape';
import { readSketches, Sketcher } from '../report/sketches';
import type { ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import { inServer, PRIORITY, QUICKLY_RANKED, vocabularyTurns, type Snapshot } from './snapshot';
import { SharedWork } from './shared-work';

const kept = new WeakMap<Snapshot, ReportSources>();

/** Each part is worked out once for a snapshot, so a cancelled report goes on where it was, and saving is quick. */
export function sourcesOfSnapshot(snapshot: Snapshot): ReportSources {
  const sources = kept.get(snapshot) ?? createSources(snapshot);
  kept.set(snapshot, sources);
  return sources;
}

function createSources(snapshot: Snapshot): ReportSources {
  // A hover or a count still goes first.
  const part = <Result>(read: (text: Text, options: ScanOptions) => Promise<Result>): SharedWork<Result> =>
    new SharedWork((waiting) => snapshot.withText((text) => read(text, inServer(waiting, PRIORITY.statistics))));

  const shape = part((text, options) => {
    const counting = snapshot.statistics.get({ signal: options.signal });
    // It is awaited only after the reading, which a cancel ends first.
    counting.catch(() => {});
    return measureShape(text, counting, options);
  });
  const vocabulary = part((text, options) =>
    (snapshot.length ?? Infinity) <= QUICKLY_RANKED
      ? readVocabulary(text, options)
      : vocabularyTurns.take(() => readVocabulary(text, options)),
  );
  // Other settings give other tables, and so other sketches.
  const sketches = new WeakMap<SharedWork<Checked>, SharedWork<Sketch[]>>();
  const sketchesNow = (): SharedWork<Sketch[]> => {
    const { checked, tableOptions } = snapshot;
    const sketch = async (text: Text, scanOptions: ScanOptions): Promise<Sketch[]> => {
      const options = { ...scanOptions, tableOptions };
      // Waiting for the tables would mean a further reading, so every kind of row is sketched alongside them.
      const sketcher = checked.result ? undefined : await new Sketcher().read(text, options);
      const tables = await checked.get({ signal: options.signal });
      return sketcher?.sketchesOf(tables) ?? readSketches(text, tables, options);
    };
    const work = sketches.get(checked) ?? part(sketch);
    sketches.set(checked, work);
    return work;
  };
  return {
    statistics: (options) => snapshot.statistics.get(options),
    shape: (options) => shape.get(options),
    checked: (options) => snapshot.checked.get(options),
    sketches: (options) => sketchesNow().get(options),
    vocabulary: (options) => vocabulary.get(options),
  };
}
