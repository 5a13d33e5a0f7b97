// Progress notifications that can be cancelled.
import * as vscode from 'vscode';
import { withoutLinks } from './wording';

/** VS Code keeps a progress notification up for a second, so work that ends sooner than this shows none. */
const DELAY_MS = 400;

/** Runs work that reports a percentage. If it lasts, a notification shows that, with a Cancel button. */
export async function withCancellableProgress<Result>(
  title: string,
  work: (token: vscode.CancellationToken, onProgress: (percentage: number) => void) => Promise<Result>,
): Promise<Result> {
  const cancellation = new vscode.CancellationTokenSource();
  let latest = 0;
  let redraw: (() => void) | undefined;
  const result = work(cancellation.token, (percentage) => {
    latest = percentage;
    redraw?.();
  });

  const timer = setTimeout(() => {
    const options = { location: vscode.ProgressLocation.Notification, title: withoutLinks(title), cancellable: true };
    void vscode.window.withProgress(options, async (progress, token) => {
      token.onCancellationRequested(() => cancellation.cancel());
      let drawn = 0;
      redraw = () => {
        progress.report({ message: `${Math.floor(latest)}%`, increment: latest - drawn });
        drawn = latest;
      };
      redraw();
      await Promise.allSettled([result]);
    });
  }, DELAY_MS);
  try {
    return await result;
  } finally {
    clearTimeout(timer);
    cancellation.dispose();
  }
}
