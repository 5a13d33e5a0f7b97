// A file's pending changes, with all that makes, undoes and saves them. Nothing here needs VS Code.
import type { Basis, FileStamp, Filter, Finding, MendCalls, Pending, Saved, Span } from '../../../server/src/protocol';
import { LIMITS } from '../../../server/src/protocol';
import { formatCount } from '../../../server/src/wording';
import {
  firstDifference,
  isInsertion,
  isSameSpan,
  overlaps,
  withChange,
  withFixes,
  without,
  withRemovals,
} from './changes';
import type { Changes } from './changes';
import type { Draft, Placement } from './messages';
import { rebase } from './rebase';

/** Makes a request about the file. */
export type Ask = <Name extends keyof MendCalls>(name: Name, params: MendCalls[Name][0]) => Promise<MendCalls[Name][1]>;

/** The file on disk in one state, and what saving made of it. */
interface Original {
  readonly stamp: FileStamp;
  saved?: { changes: Changes; replaced: Saved['replaced']; result: Original };
}

/** What undo and redo go between. It has no original before the first change. */
export interface Version {
  readonly original?: Original;
  readonly changes: Changes;
}

export interface Step {
  before: Version;
  after: Version;
}

/** One call at a time. `epoch` is always that of the page which the offsets were taken from. */
export class PendingChanges {
  #version: Version;

  constructor(
    private readonly ask: Ask,
    restored?: Pending,
  ) {
    this.#version = { original: restored && { stamp: restored.file }, changes: restored?.changes ?? [] };
  }

  get version(): Version {
    return this.#version;
  }

  get changes(): Changes {
    return this.#version.changes;
  }

  /** Undefined while there are no changes. */
  get pending(): Pending | undefined {
    const { original, changes } = this.#version;
    return original && changes.length > 0 ? { file: original.stamp, changes: [...changes] } : undefined;
  }

  /** The line at an offset as it now reads, or a new line beside it. */
  async draft(epoch: string, offset: number, placement: Placement): Promise<Draft> {
    const line = await this.ask('lineAt', { basis: this.#basis(epoch), offset });
    const held = this.changes.find((change) => overlaps(change, line));
    const { start, end } = held ?? line;
    if (placement === 'here' && held?.bytes === '') throw new Error('this line is to be removed; discard that first');
    if (placement === 'here') return this.draftOf(epoch, { start, end });

    const last = held
      ? await this.ask('lineAt', { basis: this.#basis(epoch), offset: Math.max(start, end - 1) })
      : line;
    // A last line with no ending must get one, so the new line is a part of its change.
    const isJoined = placement === 'below' && !last.isEnded && last.end === end;
    const at = placement === 'above' ? start : end;
    const span = isJoined ? { start, end } : { start: at, end: at };
    const draft = await this.draftOf(epoch, span);
    if (this.#bytesAt(span) === '' || (isInsertion(span) && this.#bytesAt(span) === undefined))
      return { ...draft, newLineAt: 0 };
    // The new line goes right beside the one at the offset.
    return placement === 'above' || isJoined
      ? { ...draft, text: `${draft.text}\n`, newLineAt: draft.text.length + 1 }
      : { ...draft, text: `\n${draft.text}`, newLineAt: 0 };
  }

  /** `span` is that of a change, or whole lines that no change touches. */
  async draftOf(epoch: string, span: Span): Promise<Draft> {
    const { text } = await this.ask('read', { basis: this.#basis(epoch), span, bytes: this.#bytesAt(span) });
    return { span, text: text.replace(/\n$/, ''), isEnded: text === '' || text.endsWith('\n') };
  }

  async write(epoch: string, { span, text, isEnded }: Draft): Promise<Step | undefined> {
    if (this.changes.some((change) => overlaps(change, span) && !isSameSpan(change, span)))
      throw new Error('these lines have been changed in the meantime');
    const earlier = this.#bytesAt(span);
    const params = { basis: this.#basis(epoch), span, bytes: earlier, typed: isEnded ? `${text}\n` : text };
    const { file, change, isAsOnDisk } = await this.ask('write', params);
    if (change.bytes === earlier) return undefined;
    return this.#step(file, isAsOnDisk ? without(this.changes, span) : withChange(this.changes, change));
  }

  /** Removes the lines that the selections touch, but for those that a filter hides. */
  async remove(epoch: string, selections: Span[], filter?: Filter): Promise<Step | undefined> {
    const { file, changes } = await this.ask('remove', { basis: this.#basis(epoch), selections, filter });
    return this.#step(file, withRemovals(this.changes, changes));
  }

  /** Also counts the lines that were left alone: for being too long, or changed in the same place already. */
  async fix(
    epoch: string,
    { code, offset }: Pick<Finding, 'code' | 'offset'>,
    isAll: boolean,
  ): Promise<{ step?: Step; tooLong: number; clashes: number }> {
    const { file, lines, tooLong } = await this.ask('fix', { basis: this.#basis(epoch), code, offset, isAll });
    const { changes, clashes } = withFixes(this.changes, lines);
    return { step: this.#step(file, changes), tooLong, clashes };
  }

  /** Drops the changes for which `isUnwanted` holds. */
  discard(isUnwanted: (change: Span) => boolean): Step | undefined {
    const { original, changes } = this.#version;
    return (
      original &&
      this.#step(
        original.stamp,
        changes.filter((change) => !isUnwanted(change)),
      )
    );
  }

  /** For undo and redo. False, and nothing is done, if a save since then has removed too much. */
  goTo(version: Version): boolean {
    let { original, changes } = version;
    for (; original?.saved; original = original.saved.result) {
      const rebased = rebase(changes, original.saved.changes, original.saved.replaced);
      if (!rebased) return false;
      changes = rebased;
    }
    this.#version = { original, changes };
    return true;
  }

  /** `send` makes the request, with whatever progress and cancelling the caller wants. */
  async save(send: (pending: Pending) => Promise<Saved>): Promise<void> {
    const { pending } = this;
    const { original, changes } = this.#version;
    if (!pending || !original) return;
    const { file, replaced } = await send(pending);
    original.saved = { changes, replaced, result: { stamp: file } };
    this.#version = { original: original.saved.result, changes: [] };
  }

  #basis(epoch: string): Basis {
    return { epoch, file: this.changes.length > 0 ? this.#version.original?.stamp : undefined };
  }

  #bytesAt(span: Span): string | undefined {
    return this.changes.find((change) => isSameSpan(change, span))?.bytes;
  }

  /** Undefined if the changes are those that there were. `stamp` is that of the file as it is now. */
  #step(stamp: FileStamp, changes: Changes): Step | undefined {
    const earlier = this.changes;
    if (firstDifference(earlier, changes) === undefined) return undefined;
    if (changes.length > Math.max(LIMITS.pendingChanges, earlier.length))
      throw new Error(`at most ${formatCount(LIMITS.pendingChanges)} changes can wait to be saved`);
    let { original } = this.#version;
    // With nothing pending, the file may have changed in any way since the last step.
    if (earlier.length === 0 && JSON.stringify(original?.stamp) !== JSON.stringify(stamp)) original = { stamp };
    this.#version = { original, changes };
    return { before: { original, changes: earlier }, after: this.#version };
  }
}
