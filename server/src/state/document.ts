// A document is what one URI names: a file on disk, a text in the editor, or both. It hands out their snapshots.
import type fs from 'node:fs';
import { explain, WordspaceError } from '../errors';
import { withoutUnfinished } from '../findings/check';
import type { Findings } from '../findings/model';
import type { Separators } from '../words/separators';
import { EditorSnapshot, type TextChange } from './editor-snapshot';
import { snapshotOfFile, type FileSnapshot, type ReadingChoice } from './file-snapshot';
import { Growth } from './growth';
import type { Origin, Settings } from './model';
import { isSameText } from './same-text';
import type { Waiting } from './shared-work';
import type { CostlyWork, Snapshot } from './snapshot';
import { Turns } from './turns';

/** What our own extension says of an open document. `encoding` is VS Code's name for it. */
export interface EditorState {
  dirty: boolean;
  encoding?: string;
}

const START = { line: 0, character: 0 };
const NO_CHANGE: TextChange = { range: { start: START, end: START }, text: '' };

export class Document {
  /** Other editors say nothing of the kind. */
  editorState: EditorState | undefined;
  /** The user's choice of how the file is read. */
  readAs: Omit<ReadingChoice, 'separators'> & { count?: boolean } = {};
  /** Whether the editor's text has changed since it was opened, or the file was last written. */
  isEdited = false;
  growth = new Growth();
  /** What the viewer last saved. Finding that in the file's place is no news. */
  lastSaved: fs.BigIntStats | undefined;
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

  open(text: string, version: number, separators: Separators, keepsCrInLine = false): void {
    const { name, settings } = this;
    this.#show(EditorSnapshot.of(text, version, separators, { name, settings, keepsCrInLine }));
    this.isEdited = false;
  }

  edit(changes: readonly TextChange[], version: number | undefined): void {
    const earlier = this.#inEditor;
    if (!earlier) return;
    // A change of nothing still has a new version, which later edits of ours must name.
    const steps = changes.length > 0 ? changes : [NO_CHANGE];
    this.#show(steps.reduce((snapshot, change) => snapshot.edited(change, version ?? earlier.version + 1), earlier));
    this.isEdited = true;
  }

  useSeparators(separators: Separators): void {
    if (this.#inEditor?.text.separators !== separators) this.#show(this.#inEditor?.withSeparators(separators));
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
      return !disk.examined.compression && (await isSameText(inEditor, disk, signal)) ? disk : inEditor;
    } catch (error) {
      if (explain(error).kind === 'cancelled') throw error;
      // Whatever is wrong with the file, the editor still has its text.
      return inEditor;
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
      partial: this.readAs.partial,
      separators: settings().separators,
    };
    return await this.#looks.take(async () => {
      const snapshot = await snapshotOfFile(path, choice, settings, this.#onDisk);
      if (snapshot !== this.#onDisk && snapshot.change === 'appended') this.growth.noteAppend();
      return (this.#onDisk = snapshot);
    });
  }

  /** Whether the work would read so much that it waits for the user to ask. */
  holdsBack(snapshot: Snapshot, work: CostlyWork): boolean {
    return this.readAs.count !== true && snapshot.isCostly?.(work) === true;
  }

  /** What to show of one of its snapshots. While the file is being written, its last row or frame may be unfinished. */
  async findingsOf(snapshot: Snapshot, waiting: Waiting): Promise<Findings> {
    const { verdict } = await snapshot.checked.get(waiting);
    const { findings, totals } = Date.now() < this.growth.endsAt ? withoutUnfinished(verdict) : verdict;
    return { findings, totals };
  }

  /** Stops the background work on the file, and makes the next look at it read everything anew. */
  forgetFile(): void {
    void this.#looks.take(() => {
      this.#onDisk?.supersede();
      this.#onDisk = undefined;
      this.growth = new Growth();
      return Promise.resolve();
    });
  }

  #show(snapshot: EditorSnapshot | undefined): void {
    this.#inEditor?.supersede();
    this.#inEditor = snapshot;
  }
}
