// Keeps the subjects in step with what the client has open, watches and has chosen.
import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  DidSaveTextDocumentNotification,
  type Connection,
} from 'vscode-languageserver';
import { DocumentStateNotification, ReadAsNotification, UnwatchNotification, WatchNotification } from '../protocol';
import { BOOLEAN, INTEGER, RANGE, STRING, WITH_URI, type Shape } from './params';
import { onNotification } from './requests';
import { OpenDocument } from './state/open-document';
import type { Subject } from './state/subject';
import type { Subjects } from './state/subjects';

export function syncDocuments(connection: Connection, subjects: Subjects): void {
  const closers = new Map<Subject, () => void>();
  const watches = new Map<Subject, (() => void)[]>();
  const withSubject = (uri: string, act: (subject: Subject) => void): void => {
    const subject = subjects.find(uri);
    if (subject) act(subject);
  };

  const opening = { textDocument: { ...WITH_URI, 'version?': INTEGER, text: STRING } };
  onNotification(
    connection,
    DidOpenTextDocumentNotification.type,
    opening,
    ({ textDocument: { uri, version = 0, text } }) => {
      const { subject, unfollow } = subjects.follow(uri);
      closers.get(subject)?.();
      closers.set(subject, unfollow);
      subject.uri = uri;
      subject.document = new OpenDocument(subject.name, version, text, subjects.separators, subjects.settings.findings);
      subjects.changed(subject, 'opened');
    },
  );

  const changing = {
    textDocument: { ...WITH_URI, 'version?': INTEGER },
    contentChanges: [{ text: STRING, 'range?': RANGE }] satisfies Shape,
  };
  onNotification(connection, DidChangeTextDocumentNotification.type, changing, ({ textDocument, contentChanges }) =>
    withSubject(textDocument.uri, (subject) => {
      subject.document?.change(contentChanges, textDocument.version ?? subject.document.version + 1);
      subjects.changed(subject, 'edited');
    }),
  );

  onNotification(connection, DidSaveTextDocumentNotification.type, { textDocument: WITH_URI }, ({ textDocument }) =>
    withSubject(textDocument.uri, (subject) => {
      subject.file?.forget();
      subjects.changed(subject, 'disk');
    }),
  );

  onNotification(connection, DidCloseTextDocumentNotification.type, { textDocument: WITH_URI }, ({ textDocument }) =>
    withSubject(textDocument.uri, (subject) => {
      subject.document?.revision.supersede();
      subject.document = subject.documentState = undefined;
      closers.get(subject)?.();
      closers.delete(subject);
      subjects.changed(subject, 'opened');
    }),
  );

  onNotification(
    connection,
    DocumentStateNotification,
    { ...WITH_URI, dirty: BOOLEAN, 'encoding?': STRING },
    (state) => {
      // It may come just before the didOpen.
      const subject = subjects.find(state.uri) ?? subjects.ask(state.uri);
      const earlier = subject.documentState;
      subject.documentState = state;
      if (earlier?.dirty !== state.dirty || earlier.encoding !== state.encoding) subjects.changed(subject, 'settings');
    },
  );

  onNotification(connection, WatchNotification, WITH_URI, ({ uri }) => {
    const { subject, unfollow } = subjects.follow(uri);
    watches.set(subject, [...(watches.get(subject) ?? []), unfollow]);
    subjects.changed(subject, 'watched');
  });

  onNotification(connection, UnwatchNotification, WITH_URI, ({ uri }) =>
    withSubject(uri, (subject) => {
      watches.get(subject)?.pop()?.();
      if (watches.get(subject)?.length === 0) watches.delete(subject);
    }),
  );

  onNotification(
    connection,
    ReadAsNotification,
    { ...WITH_URI, 'encoding?': STRING, 'binary?': BOOLEAN },
    ({ uri, encoding, binary }) => {
      const subject = subjects.find(uri) ?? subjects.ask(uri);
      subject.readAs = { encoding, binary };
      subjects.changed(subject, 'settings');
    },
  );
}
