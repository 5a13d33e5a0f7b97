import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import {
  FailureNotification,
  ReportProgressNotification,
  ReportRequest,
  StatisticsNotification,
  type ReportPage,
  type UriParams,
} from '../../../server/src/protocol';
import { asFailure } from '../lsp/failures';
import type { LanguageServer } from '../lsp/language-server';
import type { Activity } from './messages';

/** After an update, the next waits this many times as long as it took, so a growing file cannot keep the cores busy. */
const REST_FACTOR = 2;

/** One file's report, kept up to date while somebody looks at it. */
export class LiveReport implements vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<'page' | 'activity'>();
  readonly onDidChange = this.#changed.event;

  page: ReportPage | undefined;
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

  /** Reads now, also after a cancel. The server still has the parts that it finished. */
  read(): void {
    if (!this.#reading) void this.#read();
  }

  cancel(): void {
    if (this.#stop()) this.#setActivity({ kind: 'cancelled' });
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

  /** A reading that is under way goes on to its end, or a growing file would never get a report. */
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
    const job = randomUUID();
    const startedAt = Date.now();
    this.#isOutdated = false;
    this.#setActivity({ kind: 'reading', percentage: 0, isUpdate });
    const progress = this.server.onNotification(ReportProgressNotification, (step) => {
      if (step.job !== job || this.#reading !== reading) return;
      if (step.percentage !== undefined) this.#setActivity({ kind: 'reading', percentage: step.percentage, isUpdate });
      // An update replaces the page at one stroke, so that it never mixes two states of the file.
      if (step.page && !isUpdate) this.#setPage(step.page);
    });
    const outcome = await this.server
      .request(ReportRequest, { uri: this.uri.toString(), job }, reading.token)
      .catch(asFailure);
    progress.dispose();
    reading.dispose();
    if (this.#reading !== reading) return;

    this.#reading = undefined;
    if ('html' in outcome) {
      this.#wasComplete = true;
      this.#setPage(outcome);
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

  #setPage(page: ReportPage): void {
    if (page.html === this.page?.html) return;
    this.page = page;
    this.#changed.fire('page');
  }

  #setActivity(activity: Activity): void {
    this.activity = activity;
    this.#changed.fire('activity');
  }
}
