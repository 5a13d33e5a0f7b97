import { URI } from 'vscode-uri';
import { explain, WordspaceError } from '../../errors';
import type { DocumentStateParams, Origin, ReadAsParams, Settings } from '../../protocol';
import { DiskFile, type DiskRevision } from './disk-file';
import type { OpenDocument } from './open-document';
import type { Revision } from './revision';
import { isSameText } from './same-text';

/** The path of a `file:` URI, or undefined for any other. */
export function pathOf(uri: string): string | undefined {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? parsed.fsPath : undefined;
}

/** All that the server knows of one URI: its open document, its file, or both. */
export class Subject {
  readonly file: DiskFile | undefined;
  document: OpenDocument | undefined;
  /** What the client has said of the document. Without it, the buffer is compared with the file. */
  documentState: DocumentStateParams | undefined;
  readAs: Omit<ReadAsParams, 'uri'> = {};

  constructor(
    public uri: string,
    private readonly settings: () => Settings,
  ) {
    const path = pathOf(uri);
    this.file = path === undefined ? undefined : new DiskFile(path);
  }

  get name(): string {
    return this.file?.path ?? this.uri;
  }

  /** The file's own bytes while the editor shows them, since a buffer has lost some; otherwise the buffer. */
  async current(signal?: AbortSignal, origin?: Origin): Promise<Revision> {
    const { document, documentState } = this;
    if (origin === 'buffer' && !document) throw new WordspaceError('usage', `${this.name}: the document is not open`);
    if (!document || origin === 'disk') return this.onDisk();
    const buffer = document.revision;
    if (!this.file || origin === 'buffer' || (documentState?.dirty ?? document.isEdited)) return buffer;
    try {
      const disk = await this.onDisk();
      return !disk.examined.compression && (documentState || (await isSameText(buffer, disk, signal))) ? disk : buffer;
    } catch (error) {
      // The file is gone or unreadable, and the editor still has its text.
      if (['missing', 'io', 'usage', 'damaged'].includes(explain(error).kind)) return buffer;
      throw error;
    }
  }

  async onDisk(): Promise<DiskRevision> {
    if (!this.file) throw new WordspaceError('usage', `${this.uri}: this is no file on disk, and is not open`);
    const encoding = this.readAs.encoding ?? (this.document && this.documentState?.encoding);
    // What the user has opened as text is text.
    const binary = this.readAs.binary === true || this.document !== undefined;
    return await this.file.current({ encoding, binary, ...this.settings() });
  }
}
