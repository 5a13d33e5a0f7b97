// Between the report's panel and its webview.
import type { ColumnLink } from '../../../server/src/protocol';

/** What a link of the page holds in `data-go`. */
export type Destination = { offset: number } | { word: string };

export type Activity =
  | { kind: 'reading'; percentage: number; isUpdate: boolean }
  /** The file has changed, and the next reading waits its turn. */
  | { kind: 'outdated' | 'cancelled' | 'done' }
  | { kind: 'failed'; message: string; isBinary: boolean };

export type WordAnswer = { count: number } | { failure: string };

export type ToWebview =
  | { type: 'page'; html: string }
  | { type: 'activity'; activity: Activity }
  | { type: 'counted'; word: string; answer: WordAnswer };

export type ReadingAction = 'cancel' | 'read' | 'readAsText';
export type Action = ReadingAction | 'saveHtml' | 'savePdf' | 'saveJson';

export type FromWebview =
  | { type: 'ready' }
  | { type: 'act'; action: Action }
  | { type: 'go'; destination: Destination }
  | { type: 'plot'; link: ColumnLink }
  | { type: 'count'; word: string };

/** What the webview keeps while it is hidden, and over a reload of the window. */
export interface SavedState {
  uri: string;
  scrollY?: number;
  word?: string;
}
