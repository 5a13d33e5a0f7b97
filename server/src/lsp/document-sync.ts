// Keeps the documents in step with what the client has open, watches and has chosen.
import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  DidSaveTextDocumentNotification,
  type Connection,
} from 'vscode-languageserver';
import { DocumentStateNotification, ReadAsNotification, UnwatchNotification, WatchNotification } from '../protocol';
import type { Document } from '../state/document';
import type { Documents } from '../state/documents';
import type { ClientTraits } from './client-traits';
import { BOOLEAN, INTEGER, RANGE, STRING, WITH_URI, type Shape } from './params';
import { onNotification } from './requests';

export function syncDocuments(connection: Connection, documents: Documents, client: ClientTraits): void {
  const closers = new Map<Document, () => void>();
  const watches = new Map<Document, (() => void)[]>();
  const withDocument = (uri: string, act: (document: Document) => void): void => {
    const document = documents.find(uri);
    if (document) act(document);
  };

  const opening = { textDocument: { ...WITH_URI, 'version?': INTEGER, text: STRING } };
  onNotification(
    connection,
    DidOpenTextDocumentNotification.type,
    opening,
    ({ textDocument: { uri, version = 0, text } }) => {
      const { document, unfollow } = documents.follow(uri);
      closers.get(document)?.();
      closers.set(document, unfollow);
      document.uri = uri;
      document.open(text, version, documents.separators, client.keepsCrInLine);
      documents.changed(document, 'opened');
    },
  );

  const changing = {
    textDocument: { ...WITH_URI, 'version?': INTEGER },
    contentChanges: [{ text: STRING, 'range?': RANGE }] satisfies Shape,
  };
  onNotification(connection, DidChangeTextDocumentNotification.type, changing, ({ textDocument, contentChanges }) =>
    withDocument(textDocument.uri, (document) => {
      document.edit(contentChanges, textDocument.version);
      documents.changed(document, 'edited');
    }),
  );

  onNotification(connection, DidSaveTextDocumentNotification.type, { textDocument: WITH_URI }, ({ textDocument }) =>
    withDocument(textDocument.uri, (document) => {
      document.forgetFile();
      documents.changed(document, 'disk');
    }),
  );

  onNotification(connection, DidCloseTextDocumentNotification.type, { textDocument: WITH_URI }, ({ textDocument }) =>
    withDocument(textDocument.uri, (document) => {
      document.close();
      closers.get(document)?.();
      closers.delete(document);
      documents.changed(document, 'opened');
    }),
  );

  onNotification(
    connection,
    DocumentStateNotification,
    { ...WITH_URI, dirty: BOOLEAN, 'encoding?': STRING },
    (state) => {
      // It may come just before the didOpen.
      const document = documents.find(state.uri) ?? documents.ask(state.uri);
      const earlier = document.editorState;
      document.editorState = state;
      if (earlier?.dirty !== state.dirty || earlier.encoding !== state.encoding)
        documents.changed(document, 'settings');
    },
  );

  onNotification(connection, WatchNotification, WITH_URI, ({ uri }) => {
    const { document, unfollow } = documents.follow(uri);
    watches.set(document, [...(watches.get(document) ?? []), unfollow]);
    documents.changed(document, 'watched');
  });

  onNotification(connection, UnwatchNotification, WITH_URI, ({ uri }) =>
    withDocument(uri, (document) => {
      watches.get(document)?.pop()?.();
      if (watches.get(document)?.length === 0) watches.delete(document);
    }),
  );

  onNotification(
    connection,
    ReadAsNotification,
    { ...WITH_URI, 'encoding?': STRING, 'binary?': BOOLEAN },
    ({ uri, encoding, binary }) => {
      const document = documents.find(uri) ?? documents.ask(uri);
      document.readAs = { encoding, binary };
      documents.changed(document, 'settings');
    },
  );
}
