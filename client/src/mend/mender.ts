// The pending changes of one document, as VS Code and the viewer's pages meet them.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { MEND_REQUESTS, ViewerProgressNotification } from '../../../server/src/protocol';
import type { FileStamp, MendCalls, Pending, Span } from '../../../server/src/protocol';
import type { LanguageServer } from '../lsp/language-server';
import { withCancellableProgress } from '../progress';
import { fileName } from '../tabs';
import { withoutLinks } from '../wording';
import { firstDifference, offsetAfter, type Changes } from './changes';
import type { MendingNews, MendingState, ShownChange } from './messages';
import { PendingChanges, type Step, type Version } from './pending';

const MOST_MARKS = 500;

type Params<Name extends keyof MendCalls> = MendCalls[Name][0];

/** The changes come from a backup, and the file is not exactly the one that they were made to. */
export class ForeignChangesError extends Error {}

export class Mender implements vscode.Disposable {
  readonly #edited = new vscode.EventEmitter<Omit<vscode.CustomDocumentEditEvent, 'document'>>();
  /** A step that VS Code is to put on its undo stack. */
  readonly onEdit = this.#edited.event;
  readonly #changed = new vscode.EventEmitter<MendingNews>();
  /** `state` has changed. */
  readonly onChange = this.#changed.event;
  readonly #pending: PendingChanges;
  /** All that reads or alters the changes takes turns. */
  #turns: Promise<unknown> = Promise.resolve();
  /** The last comparison of the changes' file with the one on disk. */
  #checked: { epoch?: string; isStale: boolean } = { isStale: false };
  /** The stamp in a backup, until the file has been seen to be exactly that. */
  #unconfirmed: FileStamp | undefined;
  #restored: Version | undefined;
  #saving: vscode.CancellationTokenSource | undefined;
  #lastSaved: Changes = [];
  readonly #typists = new Set<object>();
  readonly #awaitingTypists: (() => void)[] = [];
  /** Set for the length of a turn whose requests show their progress. */
  #progressTitle: string | undefined;

  constructor(
    readonly uri: vscode.Uri,
    private readonly server: LanguageServer,
    restored?: Pending,
  ) {
    this.#pending = new PendingChanges((name, params) => this.ask(name, params, this.#progressTitle), restored);
    this.#unconfirmed = restored?.file;
    this.#restored = restored && this.#pending.version;
  }

  get changes(): Changes {
    return this.#pending.changes;
  }

  get state(): MendingState {
    const { changes } = this;
    const size = this.#pending.pending?.file.size || 1;
    const marks = new Map(changes.map(({ start }) => [Math.floor((MOST_MARKS * start) / size), start]));
    const isStale = this.#checked.isStale && changes.length > 0;
    return {
      count: changes.length,
      marks: isStale ? [] : [...marks.values()],
      isSaving: this.#saving !== undefined,
      isStale,
      mayCopy: !this.#isForeign,
    };
  }

  /** With a title, a request that lasts shows its progress, and can be cancelled. So it can by `token`. */
  async ask<Name extends keyof MendCalls>(
    name: Name,
    params: Params<Name>,
    title?: string,
    token?: vscode.CancellationToken,
  ): Promise<MendCalls[Name][1]> {
    const ticket = randomUUID();
    const full = { ...params, uri: this.uri.toString(), ticket };
    if (title === undefined) return this.server.request(MEND_REQUESTS[name], full, token);
    return withCancellableProgress(title, async (byUser, onProgress) => {
      const either = new vscode.CancellationTokenSource();
      const listeners = vscode.Disposable.from(
        ...[byUser, token ?? byUser].map((cause) => cause.onCancellationRequested(() => either.cancel())),
        this.server.onNotification(ViewerProgressNotification, (progress) => {
          if (progress.ticket === ticket) onProgress(progress.percentage);
        }),
        either,
      );
      try {
        return await this.server.request(MEND_REQUESTS[name], full, either.token);
      } finally {
        listeners.dispose();
      }
    });
  }

  /** Work on the changes that alters none. */
  read<Result>(work: (pending: PendingChanges) => Promise<Result> | Result): Promise<Result> {
    return this.#inTurn(() => work(this.#pending));
  }

  /** Makes a step that can be undone. `label` names it in the Edit menu. */
  step(label: string, work: (pending: PendingChanges) => Promise<Step | undefined> | Step | undefined): Promise<void> {
    return this.#inTurn(async () => {
      this.#progressTitle = label;
      try {
        const step = await work(this.#pending);
        if (!step) return;
        this.#record(label, step);
        await this.#check();
      } finally {
        this.#progressTitle = undefined;
      }
    });
  }

  get #isForeign(): boolean {
    return this.#unconfirmed !== undefined && this.#unconfirmed === this.#pending.version.original?.stamp;
  }

  #checkConfirmed(): void {
    if (this.#isForeign && this.changes.length > 0)
      throw new ForeignChangesError('the file differs from the one that the restored changes were made to');
  }

  /** The changes for a save or an export, once all that was asked for before is done. */
  pendingToApply(): Promise<Pending | undefined> {
    return this.#inTurn(async () => {
      await this.#check();
      this.#checkConfirmed();
      return this.#pending.pending;
    });
  }

  /** For the backup. It does not wait for a save, during which nothing changes. */
  async pendingToKeep(): Promise<Pending | undefined> {
    if (!this.#saving) await this.#turns;
    return this.#pending.pending;
  }

  /**
   * Makes the restored changes a step, once VS Code has the document. Without one, undoing the next step would make
   * the document look saved.
   */
  recordRestored(): void {
    if (this.#restored) this.#record('Restore Changes', { before: { changes: [] }, after: this.#restored });
    this.#restored = undefined;
  }

  /** The changes that touch some ranges of the file, which are in order. */
  async shown(epoch: string, ranges: Span[]): Promise<ShownChange[]> {
    if (this.changes.length > 0 && this.#checked.epoch !== epoch) await this.fileChanged();
    if (this.#checked.isStale || this.#checked.epoch !== epoch || ranges.length === 0) return [];
    const touches = (change: Span, { start, end }: Span): boolean => change.start <= end && start <= change.end;
    const whole = { start: ranges[0].start, end: ranges[ranges.length - 1].end };
    const near = this.changes.filter(
      (change) => touches(change, whole) && ranges.some((range) => touches(change, range)),
    );
    const texts = await this.ask('decode', { pieces: near.map(({ bytes }) => bytes) });
    return near.map(({ start, end }, index) => ({ start, end, lines: linesOf(texts[index]) }));
  }

  fileChanged(): Promise<void> {
    return this.changes.length > 0 ? this.#inTurn(() => this.#check()) : Promise.resolve();
  }

  movedBySave(offset: number): number {
    return offsetAfter(this.#lastSaved, offset);
  }

  /** Auto Save waits while a line is being typed, since the save would move it. */
  setTyping(typist: object, isTyping: boolean): void {
    if (isTyping) this.#typists.add(typist);
    else this.#typists.delete(typist);
    if (this.#typists.size === 0) for (const resume of this.#awaitingTypists.splice(0)) resume();
  }

  /** `isAccepted` may ask the user about the changes first. */
  async save(token: vscode.CancellationToken, isAccepted: (changes: Changes) => Promise<boolean>): Promise<void> {
    if (this.#typists.size > 0) await new Promise<void>((resume) => this.#awaitingTypists.push(resume));
    await this.#inTurn(async () => {
      await this.#check();
      this.#checkConfirmed();
      const { changes } = this;
      if (!(await isAccepted(changes)) || token.isCancellationRequested) throw new vscode.CancellationError();
      const saving = (this.#saving = new vscode.CancellationTokenSource());
      const listener = token.onCancellationRequested(() => saving.cancel());
      this.#changed.fire({});
      try {
        await this.#pending.save((pending) =>
          this.ask('save', { pending }, `Saving ${fileName(this.uri)}`, saving.token),
        );
        this.#lastSaved = changes;
      } finally {
        vscode.Disposable.from(listener, saving).dispose();
        this.#saving = undefined;
        this.#changed.fire({ hasSaved: this.changes !== changes });
      }
    });
  }

  revert(): Promise<void> {
    return this.#goTo({ changes: [] });
  }

  dispose(): void {
    this.#saving?.cancel();
    this.#edited.dispose();
    this.#changed.dispose();
  }

  /** VS Code drops an undo that is asked for while the one before is under way, so it is not made to wait. */
  #record(label: string, { before, after }: Step): void {
    this.#edited.fire({ label, undo: () => void this.#goTo(before), redo: () => void this.#goTo(after) });
  }

  #goTo(version: Version): Promise<void> {
    // VS Code would take the undone state for the one that is being saved.
    const interrupted = this.#saving && this.changes;
    this.#saving?.cancel();
    return this.#inTurn(async () => {
      const earlier = this.changes;
      if (!this.#pending.goTo(version)) {
        const message = `That cannot be undone: saving ${fileName(this.uri)} removed more than is kept for undo.`;
        return void vscode.window.showWarningMessage(withoutLinks(message));
      }
      // The save could no longer be stopped, so VS Code must hear that something is unsaved again.
      if (interrupted === this.#lastSaved && this.changes.length > 0)
        this.#record('Undo', { before: { changes: [] }, after: version });
      await this.#check(version.original && firstDifference(earlier, this.changes));
    });
  }

  /** `reveal` is an offset for the pages to bring into view. */
  async #check(reveal?: number): Promise<void> {
    const file = this.#pending.pending?.file;
    // A file that cannot be read is not the same for now.
    const found = file && (await this.ask('standing', { file }).catch(() => undefined));
    if (found?.standing === 'same' && file === this.#unconfirmed) this.#unconfirmed = undefined;
    const isStale = file !== undefined && (!found || found.standing === 'changed' || this.#isForeign);
    this.#checked = { epoch: found?.epoch, isStale };
    this.#changed.fire({ reveal: isStale ? undefined : reveal });
  }

  #inTurn<Result>(work: () => Promise<Result> | Result): Promise<Result> {
    const result = this.#turns.then(work);
    this.#turns = result.catch(() => {});
    return result;
  }
}

export function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}
