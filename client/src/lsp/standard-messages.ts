// The messages of LSP itself that we send by hand. See light-protocol.ts for why they are not the library's.
import {
  NotificationType,
  ProgressType,
  type DidCloseTextDocumentParams,
  type DidOpenTextDocumentParams,
  type WorkDoneProgressBegin,
  type WorkDoneProgressEnd,
  type WorkDoneProgressReport,
} from 'vscode-languageserver-protocol';
import type { Settings } from '../../../server/src/protocol';

export const DidOpenNotification = new NotificationType<DidOpenTextDocumentParams>('textDocument/didOpen');
export const DidCloseNotification = new NotificationType<DidCloseTextDocumentParams>('textDocument/didClose');
export const SettingsNotification = new NotificationType<{ settings: { wordspace: Settings } }>(
  'workspace/didChangeConfiguration',
);
export const WorkDoneProgress = new ProgressType<
  WorkDoneProgressBegin | WorkDoneProgressReport | WorkDoneProgressEnd
>();
