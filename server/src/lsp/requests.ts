// How every request and notification is taken: checked, cancellable, and unable to bring the server down.
import {
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  WorkDoneProgress,
  type CancellationToken,
  type Connection,
  type NotificationType,
  type ProgressToken,
  type RequestType,
} from 'vscode-languageserver';
import { CutArchiveError } from '../bytes/archives/archive';
import { repeatIfTouched } from '../bytes/file-state';
import { explain, type ErrorKind } from '../errors';
import type { ErrorData } from '../protocol';
import { noteMessage } from './audience';
import { checkParams, type Shape } from './params';

const ERROR_CODES: Partial<Record<ErrorKind, number>> = {
  usage: ErrorCodes.InvalidParams,
  cancelled: LSPErrorCodes.RequestCancelled,
  internal: ErrorCodes.InternalError,
};

/** For a standard request, name as `Params` the part of its parameters that is used: only that is checked. */
export function onRequest<Params, Result>(
  connection: Connection,
  type: RequestType<Params, Result, unknown>,
  shape: NoInfer<Shape<Params>>,
  answer: (params: Params, signal: AbortSignal) => Promise<NoInfer<Result>>,
): void {
  connection.onRequest(type.method, async (params: unknown, token?: CancellationToken) => {
    noteMessage(connection, type.method);
    const controller = new AbortController();
    const subscription = token?.onCancellationRequested(() => controller.abort());
    if (token?.isCancellationRequested) controller.abort();
    try {
      checkParams<Params>(params, shape);
      return await repeatIfTouched(() => answer(params, controller.signal));
    } catch (error) {
      const { kind, message } = explain(error);
      return new ResponseError<ErrorData>(
        ERROR_CODES[kind] ?? LSPErrorCodes.RequestFailed,
        message,
        errorDataOf(error),
      );
    } finally {
      subscription?.dispose();
    }
  });
}

export function errorDataOf(error: unknown): ErrorData {
  return { kind: explain(error).kind, ...(error instanceof CutArchiveError && { isCut: true }) };
}

export function onNotification<Params>(
  connection: Connection,
  type: NotificationType<Params>,
  shape: NoInfer<Shape<Params>>,
  take: (params: Params) => void,
): void {
  connection.onNotification(type.method, (params: unknown) => {
    noteMessage(connection, type.method);
    try {
      checkParams<Params>(params, shape);
      take(params);
    } catch (error) {
      connection.console.error(`${type.method}: ${explain(error).message}`);
    }
  });
}

/** Shows work's progress under the client's token, if it gave one. */
export async function withProgress<Result>(
  connection: Connection,
  token: ProgressToken | undefined,
  title: string,
  work: (onProgress: (fraction: number | undefined) => void) => Promise<Result>,
): Promise<Result> {
  if (token === undefined) return work(() => {});
  void connection.sendProgress(WorkDoneProgress.type, token, { kind: 'begin', title, percentage: 0 });
  try {
    return await work(
      inPercent(
        (percentage) => void connection.sendProgress(WorkDoneProgress.type, token, { kind: 'report', percentage }),
      ),
    );
  } finally {
    void connection.sendProgress(WorkDoneProgress.type, token, { kind: 'end' });
  }
}

/** Passes progress on only when its whole percentage changes. */
export function inPercent(report: (percentage: number) => void): (fraction: number | undefined) => void {
  let last = 0;
  return (fraction = 0) => {
    const percentage = Math.floor(fraction * 100);
    if (percentage !== last) report((last = percentage));
  };
}
