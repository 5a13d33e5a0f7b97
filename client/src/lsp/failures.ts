import { ErrorCodes, LSPErrorCodes } from 'vscode-languageserver-protocol';
import type { ErrorData } from '../../../server/src/protocol';

export interface Failure extends ErrorData {
  message: string;
}

const CONNECTION_LOST: unknown[] = [
  ErrorCodes.PendingResponseRejected,
  ErrorCodes.ConnectionInactive,
  ErrorCodes.MessageWriteError,
];

/** What a rejected request means. It goes by shape, since each bundle has a `ResponseError` class of its own. */
export function asFailure(error: unknown): Failure {
  const { code, data, message } = Object(error) as { code?: unknown; data?: Partial<ErrorData>; message?: string };
  if (code === LSPErrorCodes.RequestCancelled) return { kind: 'cancelled', message: 'cancelled' };
  if (CONNECTION_LOST.includes(code)) return { kind: 'internal', message: 'the language server stopped' };
  return { kind: data?.kind ?? 'internal', message: message ?? String(error) };
}
