// A document is what one URI names: a file on disk, a text in the editor, or both. It hands out their snapshots.
import { explain, WordspaceError } from '../errors';
import type { Separators } from '../words/separators';
import { DocumentBuffer } from './document-buffer';
import { EditorSnapshot, type TextChange } from './editor-snapshot';
import { snapshotOfFile, type FileSnapshot, type ReadingChoice } from './file-snapshot';
import { isSameText } from './same-text';
import type { Origin, Settings, Snapshot } from './snapshot';
import { Turns } from './turns';

/** What our own extension says of an open document. `encoding` is VS Code's name for it. */
export interface EditorState {
  dirty: boolean;
  encoding?: string;
}

export class Document {
  /** Other editors say nothing of the kind. */
  editorState: EditorState | undefined;
  /** The user's choice of how the file is read. */
  readAs: Omit<ReadingChoice, 'separators'> = {};
  /** Whether the editor's text has changed since it was opened, or the file was last written. */
  isEdited = false;
  #inEditor: EditorSnapshot | undefined;
  #onDisk: FileSnapshot | undefined;
  readonly #looks = new Turns();

  /** `path` is undefined for a URI that names no file. */
  constructor(
    public uri: string,
    readonly path: string | undefined,
    private readonly settings: () => Settings,
  ) {}

  get name(): string {
    return this.path ?? this.uri;
  }

  /** The editor's text, while the document is open. */
  get inEditor(): EditorSnapshot | undefined {
    return this.#inEditor;
  }

  open(text: string, version: number, separators: Separators): void {
    this.#show(new EditorSnapshot(this.name, version, DocumentBuffer.of(text, separators), this.settings));
    this.isEdited = false;
  }

  edit(changes: readonly TextChange[], version: number | undefined): void {
    const earlier = this.#inEditor;
    if (!earlier) return;
    this.#show(earlier.edited(changes, version ?? earlier.version + 1));
    this.isEdited = true;
  }

  useSeparators(separators: Separators): void {
    if (this.#inEditor?.buffer.separators !== separators) this.#show(this.#inEditor?.withSeparators(separators));
  }

  close(): void {
    this.#show(undefined);
    this.editorState = undefined;
  }

  /** The file while the editor shows its text, since only its bytes tell all; otherwise the editor's text. */
  async current(signal?: AbortSignal, origin?: Origin): Promise<Snapshot> {
    const { inEditor, editorState } = this;
    if (origin === 'buffer' && !inEditor) throw new WordspaceError('usage', `${this.name}: the document is not open`);
    if (!inEditor || origin === 'disk') return this.onDisk();
    if (this.path === undefined || origin === 'buffer' || (editorState?.dirty ?? this.isEdited)) return inEditor;
    try {
      const disk = await this.onDisk();
      const isShown = !disk.examined.compression && (editorState || (await isSameText(inEditor, disk, signal)));
      return isShown ? disk : inEditor;
    } catch (error) {
      // The file is gone or unreadable, and the editor still has its text.
      if (['missing', 'io', 'usage', 'damaged'].includes(explain(error).kind)) return inEditor;
      throw error;
    }
  }

  /** The file as it is now. */
  async onDisk(): Promise<FileSnapshot> {
    const { path, settings } = this;
    if (path === undefined) throw new WordspaceError('usage', `${this.uri}: this is no file on disk, and is not open`);
    const choice = {
      encoding: this.readAs.encoding ?? (this.inEditor && this.editorState?.encoding),
      // What the user has opened as text is text.
      binary: this.readAs.binary === true || this.inEditor !== undefined,
      separators: settings().separators,
    };
    return await this.#looks.take(
      async () => (this.#onDisk = await snapshotOfFile(path, choice, settings, this.#onDisk)),
    );
  }

  /** Stops the background work on the file, and makes the next look at it read everything anew. */
  forgetFile(): void {
    void this.#looks.take(() => {
      this.#onDisk?.supersede();
      this.#onDisk = undefined;
      return Promise.resolve();
    });
  }

  #show(snapshot: EditorSnapshot | undefined): void {
    this.#inEditor?.supersede();
    this.#inEditor = snapshot;
  }
}
