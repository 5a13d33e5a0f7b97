// The requests for a document's statistics and for one word's count.
import type { Connection } from 'vscode-languageserver';
import { whyNoWord } from '../analysis/search';
import { AnalyzeRequest, CountWordRequest } from '../protocol';
import type { Documents } from '../state/documents';
import { STRING, WITH_URI } from './params';
import { onRequest } from './requests';

export function serveCounting(connection: Connection, documents: Documents): void {
  onRequest(connection, AnalyzeRequest, WITH_URI, async ({ uri }, signal) => {
    const snapshot = await documents.ask(uri, { follow: true }).current(signal);
    return snapshot.statistics.get({ signal });
  });

  onRequest(connection, CountWordRequest, { ...WITH_URI, word: STRING }, async ({ uri, word }, signal) => {
    const snapshot = await documents.ask(uri).current(signal);
    return {
      count: whyNoWord(word, documents) ? 0 : await snapshot.count({ text: word, wholeWord: true }, { signal }),
    };
  });
}
