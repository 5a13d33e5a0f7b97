// Turns what a request to the server rejects with into a kind and a message.
import type { ErrorCodes } from 'vscode-languageserver-protocol';
import type { ErrorData } from '../../../server/src/protocol';

export interface Failure extends ErrorData {
  message: string;
}

const REQUEST_CANCELLED = -32800;
const CONNECTION_LOST: unknown[] = [
  -32096 satisfies typeof ErrorCodes.ConnectionInactive,
  -32097 satisfies typeof ErrorCodes.PendingResponseRejected,
  -32099 satisfies typeof ErrorCodes.MessageWriteError,
];

/** What a rejected request means. It goes by shape, since `ResponseError` lives in the other bundle. */
export function asFailure(error: unknown): Failure {
  const { code, data, message } = Object(error) as { code?: unknown; data?: Partial<ErrorData>; message?: string };
  if (code === REQUEST_CANCELLED) return { kind: 'cancelled', message: 'cancelled' };
  if (CONNECTION_LOST.includes(code)) return { kind: 'internal', message: 'the language server stopped' };
  return { kind: data?.kind ?? 'internal', isCut: data?.isCut, message: message ?? String(error) };
}
