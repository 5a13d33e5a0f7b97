// The report page's link to the extension, and the state that it keeps while hidden.
import type { FromWebview, SavedState } from '../../src/report/messages';

declare function acquireVsCodeApi(): {
  postMessage(message: FromWebview): void;
  getState(): SavedState | undefined;
  setState(state: SavedState): void;
};

const api = acquireVsCodeApi();

export const saved: SavedState = { ...api.getState(), uri: decodeURIComponent(document.body.dataset.uri ?? '') };

export function save(changes: Partial<SavedState>): void {
  api.setState(Object.assign(saved, changes));
}

export function post(message: FromWebview): void {
  api.postMessage(message);
}
