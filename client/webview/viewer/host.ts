// The webview's one way to the extension, and through it to the server.
import type { ErrorKind, Pattern, Span } from '../../../server/src/protocol';
import type { Call, PageCalls, ReadAs, ToHost, ToWebview } from '../../src/viewer/messages';
import type { Clauses } from './filter-search';
import type { KeptPattern } from './kept-patterns';

/** What outlives the page: VS Code keeps it while the tab is hidden, and when the window reloads. */
export interface SavedState {
  epoch?: string;
  top?: number;
  left?: number;
  selection?: Span;
  follows?: boolean;
  edits?: boolean;
  showsBlanks?: boolean;
  showsFindings?: boolean;
  wraps?: boolean;
  aligns?: boolean;
  find?: Pattern & { isOpen: boolean };
  filter?: Clauses & { isOpen: boolean };
  kept?: KeptPattern[];
  readAs?: ReadAs;
}

declare function acquireVsCodeApi(): {
  postMessage(message: ToHost): void;
  getState(): SavedState | undefined;
  setState(state: SavedState): void;
};

export class CallFailure extends Error {
  constructor(
    readonly kind: ErrorKind,
    message: string,
    readonly isCut = false,
  ) {
    super(message);
  }
}

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (percentage: number) => void;
}

interface Pending extends CallOptions {
  resolve(result: unknown): void;
  reject(failure: CallFailure): void;
}

const api = acquireVsCodeApi();
const pending = new Map<string, Pending>();
/** An answer may still come to a call that an earlier page of this tab made. */
const pageName = crypto.getRandomValues(new Uint32Array(2)).join('-');
let callCount = 0;

export const saved: SavedState = api.getState() ?? {};

export function save(changes: SavedState): void {
  const before = JSON.stringify(saved);
  if (JSON.stringify(Object.assign(saved, changes)) !== before) api.setState(saved);
}

export function post(message: ToHost): void {
  api.postMessage(message);
}

export function on<Type extends ToWebview['type']>(
  type: Type,
  listener: (message: Extract<ToWebview, { type: Type }>) => void,
): void {
  window.addEventListener('message', ({ data }: MessageEvent<ToWebview | undefined>) => {
    if (data?.type === type) listener(data as Extract<ToWebview, { type: Type }>);
  });
}

/** Rejects with a `CallFailure`, and at once when the signal aborts. */
export async function call<Name extends keyof PageCalls>(
  name: Name,
  params: PageCalls[Name][0],
  options: CallOptions = {},
): Promise<PageCalls[Name][1]> {
  const { signal } = options;
  const ticket = `${pageName}-${callCount++}`;
  const cancel = (): void => {
    post({ type: 'cancel', ticket });
    pending.get(ticket)?.reject(new CallFailure('cancelled', 'cancelled'));
  };
  signal?.addEventListener('abort', cancel);
  try {
    return await new Promise((resolve, reject) => {
      pending.set(ticket, { ...options, resolve, reject });
      if (signal?.aborted) cancel();
      else post({ type: 'call', ticket, name, params } as Call);
    });
  } finally {
    pending.delete(ticket);
    signal?.removeEventListener('abort', cancel);
  }
}

/** Undefined for a call that was cancelled, of which there is nothing to say. */
export function failureOf(error: unknown): CallFailure | undefined {
  const failure =
    error instanceof CallFailure
      ? error
      : new CallFailure('internal', error instanceof Error ? error.message : String(error));
  return failure.kind === 'cancelled' ? undefined : failure;
}

on('result', ({ ticket, result }) => pending.get(ticket)?.resolve(result));
on('failure', ({ ticket, kind, message, isCut }) => pending.get(ticket)?.reject(new CallFailure(kind, message, isCut)));
on('progress', ({ ticket, percentage }) => pending.get(ticket)?.onProgress?.(percentage));
