// Something that the server works out from a file, kept up to date while somebody looks at it.
import * as vscode from 'vscode';
import { FailureNotification, StatisticsNotification, type UriParams } from '../../server/src/protocol';
import { asFailure } from './lsp/failures';
import type { LanguageServer } from './lsp/language-server';
import type { Activity, ReadingAction } from './report/messages';

/** A percentage, or the result so far. */
export interface Step<Result> {
  percentage?: number;
  draft?: Result;
}

export type Ask<Result> = (token: vscode.CancellationToken, onStep: (step: Step<Result>) => void) => Promise<Result>;

/** After an update, the next waits this many times as long as it took, so a growing file cannot keep the cores busy. */
const REST_FACTOR = 2;

export class LiveReading<Result> implements vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<'result' | 'activity'>();
  readonly onDidChange = this.#changed.event;

  result: Result | undefined;
  activity: Activity = { kind: 'outdated' };

  readonly #owned: vscode.Disposable;
  #reading: vscode.CancellationTokenSource | undefined;
  #rest: NodeJS.Timeout | undefined;
  #isOutdated = true;
  #isSeen = false;
  #wasComplete = false;

  constructor(
    private readonly server: LanguageServer,
    private readonly uri: vscode.Uri,
    private readonly ask: Ask<Result>,
  ) {
    const onNews = (params: UriParams): void => {
      if (params.uri === uri.toString()) this.#outdate();
    };
    this.#owned = vscode.Disposable.from(
      server.onNotification(StatisticsNotification, onNews),
      server.onNotification(FailureNotification, onNews),
      server.onDidStart(() => this.#outdate()),
      ...(uri.scheme === 'file' ? [server.watch(uri)] : []),
      this.#changed,
    );
  }

  set isSeen(isSeen: boolean) {
    this.#isSeen = isSeen;
    this.#readIfDue();
  }

  /** `read` reads now, also after a cancel. The server still has the parts that it finished. */
  act(action: ReadingAction): void {
    if (action === 'readAsText') this.server.readAs(this.uri, { binary: true });
    else if (action === 'read' && !this.#reading) void this.#read();
    else if (action === 'cancel' && this.#stop()) this.#setActivity({ kind: 'cancelled' });
  }

  /** For when something else is asked for. */
  startOver(): void {
    this.result = undefined;
    this.#wasComplete = false;
    void this.#read();
  }

  dispose(): void {
    this.#owned.dispose();
    this.#stop();
  }

  /** Whether a reading was under way. */
  #stop(): boolean {
    const reading = this.#reading;
    clearTimeout(this.#rest);
    this.#reading = this.#rest = undefined;
    reading?.cancel();
    return reading !== undefined;
  }

  /** A reading that is under way goes on to its end, or a growing file would never get a result. */
  #outdate(): void {
    this.#isOutdated = true;
    this.#readIfDue();
  }

  #readIfDue(): void {
    if (!this.#isOutdated || this.#reading || this.activity.kind === 'cancelled') return;
    if (this.#isSeen && !this.#rest) void this.#read();
    else if (this.activity.kind === 'done') this.#setActivity({ kind: 'outdated' });
  }

  async #read(): Promise<void> {
    this.#stop();
    const reading = (this.#reading = new vscode.CancellationTokenSource());
    const isUpdate = this.#wasComplete;
    const startedAt = Date.now();
    this.#isOutdated = false;
    this.#setActivity({ kind: 'reading', percentage: 0, isUpdate });
    const onStep = ({ percentage, draft }: Step<Result>): void => {
      if (this.#reading !== reading) return;
      if (percentage !== undefined) this.#setActivity({ kind: 'reading', percentage, isUpdate });
      // An update replaces the result at one stroke, so that it never mixes two states of the file.
      if (draft && !isUpdate) this.#setResult(draft);
    };
    const outcome = await this.ask(reading.token, onStep).then((result) => ({ result }), asFailure);
    reading.dispose();
    if (this.#reading !== reading) return;

    this.#reading = undefined;
    if ('result' in outcome) {
      this.#wasComplete = true;
      this.#setResult(outcome.result);
      this.#setActivity({ kind: 'done' });
    } else if (outcome.kind === 'changed') {
      this.#isOutdated = true;
      this.#setActivity({ kind: 'outdated' });
    } else {
      this.#setActivity({ kind: 'failed', message: outcome.message, isBinary: outcome.kind === 'binary' });
    }
    if (isUpdate) this.#restFor(REST_FACTOR * (Date.now() - startedAt));
    this.#readIfDue();
  }

  #restFor(milliseconds: number): void {
    this.#rest = setTimeout(() => {
      this.#rest = undefined;
      this.#readIfDue();
    }, milliseconds);
  }

  #setResult(result: Result): void {
    this.result = result;
    this.#changed.fire('result');
  }

  #setActivity(activity: Activity): void {
    this.activity = activity;
    this.#changed.fire('activity');
  }
}
