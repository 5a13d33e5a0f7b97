// The one class of error that users see, and plain words for the system's errors.
import { getSystemErrorMap } from 'node:util';

export type ErrorKind =
  /** An option or parameter makes no sense. */
  | 'usage'
  | 'missing'
  /** The system refused a read or a write. */
  | 'io'
  /** The file changed while it was being read. */
  | 'changed'
  /** The file is binary, or an archive that is not read. */
  | 'binary'
  /** The bytes cannot be unpacked or converted. */
  | 'damaged'
  | 'limit'
  | 'cancelled'
  | 'internal';

/** A failure whose message is fit to show to the user as it is. */
export class WordspaceError extends Error {
  override readonly name = 'WordspaceError';

  constructor(
    readonly kind: ErrorKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Node itself refuses some paths: VS Code's does so for a UNC host that the user has not allowed. */
const REFUSED_BY_NODE: unknown[] = ['ERR_UNC_HOST_NOT_ALLOWED', 'ERR_ACCESS_DENIED'];

/** Turns whatever was thrown into one line, which names `file` if the cause does not already name one. */
export function explain(error: unknown, file?: string): WordspaceError {
  if (error instanceof WordspaceError) return error;
  const { code, errno, message } =
    error instanceof Error ? (error as NodeJS.ErrnoException) : { message: String(error) };
  const systemCause = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  const kind = code === 'ENOENT' ? 'missing' : systemCause || REFUSED_BY_NODE.includes(code) ? 'io' : 'internal';
  return new WordspaceError(kind, `${file === undefined ? '' : `${file}: `}${systemCause ?? message}`, {
    cause: error,
  });
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw cancelled();
}

export function cancelled(): WordspaceError {
  return new WordspaceError('cancelled', 'cancelled');
}
