import type { TextDocumentContentChangeEvent } from 'vscode-languageserver';
import type { Summary } from '../../analysis/summary';
import { UTF8 } from '../../bytes/encoding';
import { inputOf } from '../../bytes/input';
import type { FindingSwitches } from '../../findings/model';
import type { Separators } from '../../words/separators';
import type { Text } from '../../words/text';
import { DocumentBuffer } from './document-buffer';
import { Revision } from './revision';

/** One version of an editor's text. */
export class BufferRevision extends Revision {
  readonly origin = 'buffer';
  readonly length: number;
  readonly text: Text;

  constructor(
    name: string,
    readonly buffer: DocumentBuffer,
    switches?: FindingSwitches,
  ) {
    super(switches);
    this.length = buffer.length;
    const input = inputOf(name, buffer, { encoding: UTF8, encodingGuessed: false, bomLength: buffer.bomLength });
    this.text = { ...input, separators: buffer.separators };
  }

  withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result> {
    return work(this.text);
  }

  protected summarize(): Summary {
    return this.buffer.summary();
  }
}

/** A document between didOpen and didClose. */
export class OpenDocument {
  revision: BufferRevision;
  /** Whether it has changed since it was opened or saved, or the file was last written. */
  isEdited = false;

  constructor(
    private readonly name: string,
    public version: number,
    text: string,
    separators: Separators,
    private switches: FindingSwitches | undefined,
  ) {
    this.revision = new BufferRevision(name, DocumentBuffer.of(text, separators), switches);
  }

  change(changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    let { buffer } = this.revision;
    for (const change of changes) {
      buffer =
        'range' in change && change.range
          ? buffer.edited(change.range, change.text)
          : DocumentBuffer.of(change.text, buffer.separators);
    }
    this.version = version;
    this.isEdited = true;
    this.#replace(buffer);
  }

  configure(separators: Separators, switches: FindingSwitches | undefined): void {
    const { buffer } = this.revision;
    this.switches = switches;
    this.#replace(separators === buffer.separators ? buffer : DocumentBuffer.of(buffer.toString(), separators));
  }

  #replace(buffer: DocumentBuffer): void {
    this.revision.supersede();
    this.revision = new BufferRevision(this.name, buffer, this.switches);
  }
}
