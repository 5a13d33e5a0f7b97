// A text as it would be with its pending changes. Save and export both read it.
import { lastIndexWhere } from '../binary-search';
import { streamBytes, type ByteSource } from '../bytes/byte-source';
import { StreamSource } from '../bytes/stream-source';
import { WordspaceError } from '../errors';
import type { Text } from '../words/text';
import { checkNumberOfChanges } from './lines';
import type { Change } from './model';

export function withChanges(text: Text, changes: readonly Change[]): Text {
  checkChanges(changes, text);
  const starts: number[] = [];
  let growth = 0;
  for (const { start, end, bytes } of changes) {
    starts.push(start + growth);
    growth += bytes.length - (end - start);
  }
  const length = text.length === undefined ? undefined : text.length + growth;
  return {
    ...text,
    length,
    // Whoever has the descriptor would read past the changes.
    file: undefined,
    source() {
      const changed = new ChangedSource(text.source(), changes, starts, length);
      return length === undefined ? new StreamSource(streamBytes(changed)) : changed;
    },
    fractionAt: (offset) => (length === undefined ? text.fractionAt(offset) : offset / Math.max(1, length)),
  };
}

function checkChanges(changes: readonly Change[], { bomLength, length = Infinity }: Text): void {
  checkNumberOfChanges(changes.length);
  let earliest = bomLength;
  for (const { start, end, bytes } of changes) {
    if (start < earliest || end < start || end > length || /[\u0100-\uffff]/.test(bytes))
      throw new WordspaceError('usage', `the change at byte ${start} is out of order, outside the text or not bytes`);
    earliest = end;
  }
}

/** The original may be a stream only if each read starts where the one before ended. */
class ChangedSource implements ByteSource {
  /** `starts` are the offsets of the changes in the result. */
  constructor(
    private readonly original: ByteSource,
    private readonly changes: readonly Change[],
    private readonly starts: readonly number[],
    readonly length: number | undefined,
  ) {}

  async read(target: Uint8Array, position: number): Promise<number> {
    const { changes, starts } = this;
    let filled = 0;
    // Each turn copies what is wanted of one change, and of the original up to the next.
    for (let index = lastIndexWhere(starts.length, (at) => starts[at] <= position); filled < target.length; index++) {
      const { bytes, end } = changes[index] ?? { bytes: '', end: 0 };
      const start = starts[index] ?? 0;
      const added = bytes.slice(position + filled - start, position + target.length - start);
      target.set(Buffer.from(added, 'latin1'), filled);
      filled += added.length;
      const wanted = Math.min(target.length, (starts[index + 1] ?? Infinity) - position) - filled;
      if (wanted <= 0) continue;
      const from = end + position + filled - start - bytes.length;
      const count = await this.original.read(target.subarray(filled, filled + wanted), from);
      filled += count;
      if (count < wanted) break;
    }
    return filled;
  }
}
