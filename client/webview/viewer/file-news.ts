// Tells the user how the file is: what is being waited for, what has happened to it, and why it cannot be read.
import type { Page } from '../../../server/src/protocol';
import { Banner } from './banner';
import { div, setText } from './dom';
import { failureOf, post, save, saved } from './host';
import { isPartial } from './page';

const CHANGES = {
  truncated: 'The file was truncated.',
  rewritten: 'The file was rewritten.',
  replaced: 'The file was replaced by another, as when a log is rotated.',
};

const CUT = 'The archive is cut short. This is its text up to the cut, and all figures are of this part.';

export interface FileNewsListener {
  onActivity(text: string): void;
  onRetry(): void;
  onLeave(): void;
}

export class FileNews {
  readonly banner: Banner;
  /** Stands where there are no rows. */
  readonly placeholder = div('placeholder', 'Reading the file…');
  #hasPage = false;
  #hasToldOfCut = false;

  constructor(private readonly listener: FileNewsListener) {
    this.banner = new Banner(() => listener.onLeave());
  }

  /** What the user is waiting for, or nothing. */
  say(activity: string): void {
    if (this.#hasPage) this.listener.onActivity(activity);
    else setText(this.placeholder, activity);
  }

  /** Returns whether the file has changed by more than growing. */
  takePage(page: Page): boolean {
    const { file, rows, filtered } = page;
    this.#hasPage = true;
    this.say(file.unpackedSoFar === undefined ? '' : `Unpacking… ${Math.floor(100 * file.unpackedSoFar)}%`);
    const noMatch = isPartial(page) ? 'No line has passed the filter so far.' : 'No line passes the filter.';
    setText(this.placeholder, rows.length > 0 ? '' : filtered ? noMatch : 'The file is empty.');
    if (this.banner.shown?.severity === 'error') this.banner.hide();
    // It may have happened while the tab was hidden.
    const change = saved.epoch !== undefined && saved.epoch !== file.epoch ? file.change : undefined;
    if (change) this.banner.show({ severity: 'warning', message: `${CHANGES[change]} This is what it holds now.` });
    if (file.isCut && !this.#hasToldOfCut) this.banner.show({ severity: 'warning', message: CUT });
    this.#hasToldOfCut = file.isCut === true;
    save({ epoch: file.epoch });
    return change !== undefined;
  }

  fail(error: unknown): void {
    const failure = failureOf(error);
    if (!failure) return;
    const { kind, message, isCut } = failure;
    this.say('');
    this.banner.show({
      severity: 'error',
      message:
        kind === 'missing' && this.#hasPage
          ? 'The file was deleted or moved. This is what it last held.'
          : `The file cannot be shown: ${message}.`,
      actions:
        kind === 'binary'
          ? { 'Show It as Text Anyway': () => post({ type: 'readAsText' }) }
          : isCut
            ? { 'Show That Part': () => post({ type: 'readPart' }) }
            : { Retry: () => this.listener.onRetry() },
    });
  }
}
