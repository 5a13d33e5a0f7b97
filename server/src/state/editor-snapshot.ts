// One version of the text that an editor has open.
import type { Summary } from '../analysis/summary';
import { UTF8 } from '../bytes/encoding';
import { inputOf } from '../bytes/input';
import type { Separators } from '../words/separators';
import type { Text } from '../words/text';
import { DocumentBuffer, type Range } from './document-buffer';
import { Snapshot, type Settings } from './snapshot';

/** New text for a range, or for the whole document. */
export interface TextChange {
  range?: Range;
  text: string;
}

export class EditorSnapshot extends Snapshot {
  readonly origin = 'buffer';
  readonly length: number;
  readonly text: Text;

  constructor(
    name: string,
    readonly version: number,
    readonly buffer: DocumentBuffer,
    settings: () => Settings,
  ) {
    super(settings);
    this.length = buffer.length;
    const input = inputOf(name, buffer, { encoding: UTF8, encodingGuessed: false, bomLength: buffer.bomLength });
    this.text = { ...input, separators: buffer.separators };
  }

  edited(changes: readonly TextChange[], version: number): EditorSnapshot {
    let { buffer } = this;
    for (const { range, text } of changes)
      buffer = range ? buffer.edited(range, text) : DocumentBuffer.of(text, buffer.separators);
    return new EditorSnapshot(this.text.name, version, buffer, this.settings);
  }

  withSeparators(separators: Separators): EditorSnapshot {
    const buffer = DocumentBuffer.of(this.buffer.toString(), separators);
    return new EditorSnapshot(this.text.name, this.version, buffer, this.settings);
  }

  withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result> {
    return work(this.text);
  }

  protected summarize(): Summary {
    return this.buffer.summary();
  }
}
