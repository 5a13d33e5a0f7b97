// The hot-exit backup: the pending changes and the stamp of their file, as JSON. docs/mending.md has the format.
import type { Change, FileStamp, Pending, Proof, Span } from '../../../server/src/protocol';

const FORMAT = 'wordspace-changes';
const VERSION = 1;

export function writeBackup({ file, changes }: Pending): Uint8Array {
  return Buffer.from(JSON.stringify({ format: FORMAT, version: VERSION, file, changes }));
}

/** Throws unless the backup is whole, and of a version that this release knows. */
export function readBackup(bytes: Uint8Array): Pending {
  const { format, version, file, changes } = fieldsOf(parse(bytes));
  if (format === FORMAT && typeof version === 'number' && version > VERSION)
    throw new Error('it was written by a later release of Wordspace');
  const isWhole = format === FORMAT && version === VERSION && isStamp(file) && isListOf(changes, isChange);
  if (!isWhole || changes.some(({ start }, index) => index > 0 && start < changes[index - 1].end))
    throw new Error('it is damaged');
  return { file, changes };
}

function parse(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(Buffer.from(bytes).toString());
  } catch {
    return undefined;
  }
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return Object(value) as Record<string, unknown>;
}

function isListOf<Item>(value: unknown, isItem: (item: unknown) => item is Item): value is Item[] {
  return Array.isArray(value) && value.every(isItem);
}

function isOffset(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function isSpan(value: unknown): value is Span {
  const { start, end } = fieldsOf(value);
  return isOffset(start) && isOffset(end) && start <= end;
}

function isStamp(value: unknown): value is FileStamp {
  const { size, modified, changed, attributes, samples } = fieldsOf(value);
  return isOffset(size) && [modified, changed, attributes, samples].every((field) => typeof field === 'string');
}

function isProof(value: unknown): value is Proof {
  return isSpan(value) && typeof fieldsOf(value).digest === 'string';
}

function isChange(value: unknown): value is Change {
  const { bytes, proofs = [] } = fieldsOf(value);
  return isSpan(value) && typeof bytes === 'string' && !/[\u0100-\uffff]/.test(bytes) && isListOf(proofs, isProof);
}
