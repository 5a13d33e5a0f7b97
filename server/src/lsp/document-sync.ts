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
import type { TextChange } from '../state/editor-snapshot';
import type { ClientTraits } from './client-traits';
import { BOOLEAN, IN_DOCUMENT, INTEGER, RANGE, STRING, WITH_URI, type InDocument, type Shape } from './params';
import { onNotification } from './requests';

// LSP demands a version, but not every client gives one.
type Versioned = { uri: string; version?: number };
type Opening = { textDocument: Versioned & { text: string } };
type Changing = { textDocument: Versioned; contentChanges: TextChange[] };

const VERSIONED: Shape<Versioned> = { ...WITH_URI, 'version?': INTEGER };
const OPENING: Shape<Opening> = { textDocument: { ...VERSIONED, text: STRING } };
const CHANGING: Shape<Changing> = { textDocument: VERSIONED, contentChanges: [{ text: STRING, 'range?': RANGE }] };

export function syncDocuments(connection: Connection, documents: Documents, client: ClientTraits): void {
  const closers = new Map<Document, () => void>();
  const watches = new Map<Document, (() => void)[]>();
  const withDocument = (uri: string, act: (document: Document) => void): void => {
    const document = documents.find(uri);
    if (document) act(document);
  };

  onNotification<Opening>(
    connection,
    DidOpenTextDocumentNotification.type,
    OPENING,
    ({ textDocument: { uri, version = 0, text } }) => {
      const { document, unfollow } = documents.follow(uri);
      closers.get(document)?.();
      closers.set(document, unfollow);
      document.uri = uri;
      document.open(text, version, documents.separators, client.keepsCrInLine);
      documents.changed(document, 'opened');
    },
  );

  onNotification<Changing>(
    connection,
    DidChangeTextDocumentNotification.type,
    CHANGING,
    ({ textDocument, contentChanges }) =>
      withDocument(textDocument.uri, (document) => {
        document.edit(contentChanges, textDocument.version);
        documents.changed(document, 'edited');
      }),
  );

  onNotification<InDocument>(connection, DidSaveTextDocumentNotification.type, IN_DOCUMENT, ({ textDocument }) =>
    withDocument(textDocument.uri, (document) => {
      document.forgetFile();
      documents.changed(document, 'disk');
    }),
  );

  onNotification<InDocument>(connection, DidCloseTextDocumentNotification.type, IN_DOCUMENT, ({ textDocument }) =>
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
    { ...WITH_URI, 'encoding?': STRING, 'binary?': BOOLEAN, 'partial?': BOOLEAN, 'count?': BOOLEAN },
    ({ uri, encoding, binary, partial, count }) => {
      const document = documents.find(uri) ?? documents.ask(uri);
      document.readAs = { encoding, binary, partial, count };
      documents.changed(document, 'settings');
    },
  );
}
