// The plot's line to the extension, and what it keeps over a reload.
import type { FromWebview, SavedState } from '../../src/plot/messages';

declare function acquireVsCodeApi(): {
  postMessage(message: FromWebview): void;
  getState(): SavedState | undefined;
  setState(state: SavedState): void;
};

const api = acquireVsCodeApi();
const uri = decodeURIComponent(document.body.dataset.uri ?? '');

export function save(state: Omit<SavedState, 'uri'>): void {
  api.setState({ ...api.getState(), ...state, uri });
}

export function post(message: FromWebview): void {
  api.postMessage(message);
}
