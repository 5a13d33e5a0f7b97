// Between the plot's panel and its webview.
import type { PlotChoice, PlotView, Zoom } from '../../../server/src/protocol';
import type { Activity, ReadingAction } from '../report/messages';

export type ToWebview = { type: 'view'; view: PlotView } | { type: 'activity'; activity: Activity };

export type FromWebview =
  | { type: 'ready' }
  | { type: 'act'; action: ReadingAction | 'save' }
  | { type: 'choose'; choice: PlotChoice; zoom?: Zoom }
  | { type: 'chooseTable'; table: number }
  | { type: 'go'; row: number; column: number };

/** What the webview keeps over a reload of the window. */
export interface SavedState {
  uri: string;
  choice?: PlotChoice;
  zoom?: Zoom;
}
