// The requests that build and clear stored indexes, and the saving of them at the end.
import type { Connection } from 'vscode-languageserver';
import { ClearIndexesRequest, IndexRequest } from '../protocol';
import type { Documents } from '../state/documents';
import { fillIndex } from '../state/indexing';
import { saveIndexes } from '../state/keeper';
import { inServer, PRIORITY, vocabularyTurns } from '../state/snapshot';
import { clearIndexes } from '../store/folder';
import { TOKEN, WITH_URI } from './params';
import { onRequest, withProgress } from './requests';

export function serveIndexing(connection: Connection, documents: Documents): void {
  onRequest(
    connection,
    IndexRequest,
    { ...WITH_URI, 'workDoneToken?': TOKEN },
    async ({ uri, workDoneToken }, signal) => {
      const document = documents.ask(uri);
      const snapshot = await document.onDisk();
      const { switches, tableOptions } = snapshot;
      const result = await withProgress(connection, workDoneToken, 'Indexing', (onProgress) => {
        const options = inServer({ signal, onProgress }, PRIORITY.background);
        const request = { ...options, settings: snapshot.settings(), switches, tableOptions };
        return vocabularyTurns.take(() => snapshot.withText((text) => fillIndex(text, snapshot.indexed, request)));
      });
      // A file that was too large to be counted unasked has its figures now.
      documents.changed(document, 'settings');
      return result;
    },
  );

  onRequest(connection, ClearIndexesRequest, {}, async () => {
    // What is about to be written goes too.
    await saveIndexes();
    return { bytes: clearIndexes() };
  });

  connection.onShutdown(() => saveIndexes());
}
