// The requests behind the editor's picker, which overrules the guess of one file's dialect.
import type { Connection } from 'vscode-languageserver';
import { ChooseDialectRequest, DialectChoicesRequest } from '../protocol';
import type { Documents } from '../state/documents';
import { dialectChoices } from '../tables/choices';
import { TABLE_SETTINGS, WITH_URI } from './params';
import { onRequest } from './requests';

export function serveDialect(connection: Connection, documents: Documents): void {
  onRequest(connection, DialectChoicesRequest, WITH_URI, async ({ uri }, signal) => {
    const snapshot = await documents.ask(uri).current(signal);
    return snapshot.withText((text) => dialectChoices(text, snapshot.tableOptions));
  });

  onRequest(connection, ChooseDialectRequest, { ...WITH_URI, tables: TABLE_SETTINGS }, ({ uri, tables }) => {
    documents.chooseDialect(uri, tables);
    return Promise.resolve(null);
  });
}
