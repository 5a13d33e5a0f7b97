import fs from 'node:fs';
import type { Connection } from 'vscode-languageserver';
import { encodeAs, nameKey } from '../bytes/encoding';
import { openBytes } from '../bytes/input';
import { writeSafely } from '../bytes/safe-write';
import { explain, WordspaceError } from '../errors';
import { exportText } from '../export/export';
import { ExportRequest, type ExportOptions, type ExportResult } from '../protocol';
import type { Text } from '../words/text';
import { BOOLEAN, COUNT, oneOf, URI_STRING, WITH_URI, type Shape } from './params';
import { onRequest, withProgress } from './requests';
import { BufferRevision } from './state/open-document';
import { inServer, PRIORITY } from './state/revision';
import { pathOf, type Subject } from './state/subject';
import type { Subjects } from './state/subjects';

const OPTIONS: Shape = {
  'trim?': BOOLEAN,
  'collapse?': BOOLEAN,
  'eol?': oneOf('lf', 'crlf'),
  'utf8?': BOOLEAN,
  'lines?': { 'from?': COUNT, 'to?': COUNT },
  'format?': oneOf('words', 'tsv', 'csv'),
  'formulaGuard?': BOOLEAN,
  'fix?': BOOLEAN,
};

/** The path that a result may be written to, and the file that it must not be. */
export function targetOf(subject: Subject, target: string): { path: string; sources: fs.BigIntStats[] } {
  const path = pathOf(target);
  if (path === undefined) throw new WordspaceError('usage', `${target}: only a file: URI can be written to`);
  try {
    const source = subject.file && fs.statSync(subject.file.path, { bigint: true, throwIfNoEntry: false });
    return { path, sources: source ? [source] : [] };
  } catch (error) {
    throw explain(error, subject.name);
  }
}

export function serveExport(connection: Connection, subjects: Subjects): void {
  const shape = { ...WITH_URI, target: URI_STRING, 'options?': OPTIONS, 'source?': oneOf('disk', 'buffer') };
  onRequest(connection, ExportRequest, shape, async ({ uri, target, options = {}, source, workDoneToken }, signal) => {
    const unknown = Object.keys(options).find((name) => !(`${name}?` in OPTIONS));
    if (unknown !== undefined) throw new WordspaceError('usage', `params.options.${unknown} is no export option`);
    const subject = subjects.ask(uri);
    const { path, sources } = targetOf(subject, target);
    const revision = await subject.current(signal, source);

    const write = (text: Text): Promise<ExportResult> =>
      withProgress(connection, workDoneToken, 'Exporting', (onProgress) =>
        writeSafely(path, { sources, overwrite: true, signal }, (sink) =>
          exportText(text, sink, options, {
            ...inServer({ signal, onProgress }, PRIORITY.asked),
            switches: revision.switches,
          }),
        ),
      );
    const { bytes, changes } = await (revision instanceof BufferRevision
      ? write(await asSaved(revision, subject, options))
      : revision.withText(write));
    return { bytes, changes };
  });
}

/** The editor's text in the document's own encoding, as saving would write it. */
async function asSaved({ text, buffer }: BufferRevision, subject: Subject, options: ExportOptions): Promise<Text> {
  const encoding = subject.documentState?.encoding;
  if (encoding === undefined || nameKey(encoding) === 'utf8' || options.utf8 || options.format) return text;
  const bytes = await encodeAs(buffer.toString(), encoding);
  if (!bytes)
    throw new WordspaceError(
      'damaged',
      `${text.name}: the text has characters that ${encoding} lacks; export it as UTF-8`,
    );
  return { ...(await openBytes(text.name, bytes, { encoding, binary: true })), separators: text.separators };
}
