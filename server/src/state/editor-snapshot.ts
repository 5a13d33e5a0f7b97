// One version of the text that an editor has open.
import type { Summary } from '../analysis/summary';
import { UTF8 } from '../bytes/encoding';
import { inputOf } from '../bytes/input';
import type { Separators } from '../words/separators';
import type { Text } from '../words/text';
import { DocumentBuffer, type Range } from './document-buffer';
import type { Settings } from './model';
import { Snapshot } from './snapshot';

/** New text for a range, or for the whole document. */
export interface TextChange {
  range?: Range;
  text: string;
}

/** What all versions of one open document have in common. */
export interface EditorSetup {
  readonly name: string;
  readonly settings: () => Settings;
  /** The editor is known to keep a lone CR inside its line, as Vim and Emacs do. */
  readonly keepsCrInLine: boolean;
}

let snapshotsMade = 0;

export class EditorSnapshot extends Snapshot {
  readonly origin = 'buffer';
  /** Unlike a version, it does not come again when the document is opened anew. */
  readonly id = ++snapshotsMade;
  readonly length: number;
  readonly text: Text;

  static of(text: string, version: number, separators: Separators, setup: EditorSetup): EditorSnapshot {
    // Even such an editor ends lines with CR if it has read the file as one from an old Mac.
    const crEndsLine = !setup.keepsCrInLine || (text.includes('\r') && !text.includes('\n'));
    return new EditorSnapshot(DocumentBuffer.of(text, { separators, crEndsLine }), version, setup, false);
  }

  /** `mayHaveDrifted`: an edit came while positions were uncertain, so this text may differ from the editor's. */
  private constructor(
    readonly buffer: DocumentBuffer,
    readonly version: number,
    private readonly setup: EditorSetup,
    private readonly mayHaveDrifted: boolean,
  ) {
    super(setup.settings);
    this.length = buffer.length;
    const input = inputOf(setup.name, buffer, { encoding: UTF8, encodingGuessed: false, bomLength: buffer.bomLength });
    this.text = { ...input, separators: buffer.format.separators };
  }

  /** Whether a position means the same place to us as to the editor. If not, we must make no edit. */
  get hasCertainPositions(): boolean {
    return !this.mayHaveDrifted && !(this.buffer.hasLoneCr && this.buffer.format.crEndsLine);
  }

  edited({ range, text }: TextChange, version: number): EditorSnapshot {
    if (!range) return EditorSnapshot.of(text, version, this.text.separators, this.setup);
    return new EditorSnapshot(this.buffer.edited(range, text), version, this.setup, !this.hasCertainPositions);
  }

  withSeparators(separators: Separators): EditorSnapshot {
    const buffer = DocumentBuffer.of(this.buffer.toString(), { ...this.buffer.format, separators });
    return new EditorSnapshot(buffer, this.version, this.setup, this.mayHaveDrifted);
  }

  withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result> {
    return work(this.text);
  }

  protected summarize(): Summary {
    return this.buffer.summary();
  }
}
