import type { Connection } from 'vscode-languageserver';
import { whyNoWord } from '../analysis/search';
import { AnalyzeRequest, CountWordRequest } from '../protocol';
import { STRING, WITH_URI } from './params';
import { onRequest } from './requests';
import type { Subjects } from './state/subjects';

export function serveCounting(connection: Connection, subjects: Subjects): void {
  onRequest(connection, AnalyzeRequest, WITH_URI, async ({ uri }, signal) => {
    const revision = await subjects.ask(uri, { follow: true }).current(signal);
    return revision.statistics.get({ signal });
  });

  onRequest(connection, CountWordRequest, { ...WITH_URI, word: STRING }, async ({ uri, word }, signal) => {
    const revision = await subjects.ask(uri).current(signal);
    return { count: whyNoWord(word, subjects) ? 0 : await revision.count({ text: word, wholeWord: true }, { signal }) };
  });
}
