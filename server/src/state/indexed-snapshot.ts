// A snapshot of a text on disk, whose work goes through the index that it shares with the text's other states.
import type { Summary } from '../analysis/summary';
import type { Checked } from '../findings/check';
import type { ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import type { FileIndex } from './file-index';
import type { Settings } from './model';
import { Snapshot } from './snapshot';

export abstract class IndexedSnapshot extends Snapshot {
  readonly origin = 'disk';

  constructor(
    readonly index: FileIndex,
    settings: () => Settings,
  ) {
    super(settings, index.matchCounts);
  }

  protected summarize(text: Text, options: ScanOptions): Promise<Summary> {
    return this.index.extend(text, options);
  }

  protected check(...request: Parameters<FileIndex['check']>): Promise<Checked> {
    return this.index.check(...request);
  }
}
