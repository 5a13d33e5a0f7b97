// The export request: a document's text, rebuilt and written to a file.
import type { Connection } from 'vscode-languageserver';
import { encodeAs, nameKey } from '../bytes/encoding';
import { statIfPossible, type FoundFile } from '../bytes/file-identity';
import { openBytes } from '../bytes/input';
import { writeSafely } from '../bytes/safe-write';
import { WordspaceError } from '../errors';
import { breaksRows } from '../export/allowed-lines';
import { exportText } from '../export/export';
import { readChanged } from '../mend/save';
import {
  ExportChangedRequest,
  CheckConditionRequest,
  ExportRequest,
  ExportTablesRequest,
  type Pending,
  type ExportOptions,
  type ExportParams,
  type ExportResult,
} from '../protocol';
import { parseCondition } from '../rows/condition';
import type { Document } from '../state/document';
import type { Documents } from '../state/documents';
import { EditorSnapshot } from '../state/editor-snapshot';
import { inServer, PRIORITY } from '../state/snapshot';
import { counted } from '../wording';
import type { Text } from '../words/text';
import { BOOLEAN, COUNT, oneOf, STRING, TABLE_OPTIONS, TOKEN, URI_STRING, WITH_URI, type Shape } from './params';
import { PENDING } from './pending-shape';
import { onRequest, withProgress } from './requests';
import { pathOf } from './uris';

const OPTIONS: Shape<ExportOptions> = {
  'trim?': BOOLEAN,
  'collapse?': BOOLEAN,
  'eol?': oneOf('lf', 'crlf'),
  'utf8?': BOOLEAN,
  'lines?': { 'from?': COUNT, 'to?': COUNT },
  'format?': oneOf('words', 'tsv', 'csv', 'npy', 'parquet'),
  'formulaGuard?': BOOLEAN,
  'fix?': BOOLEAN,
  'match?': [STRING],
  'exclude?': [STRING],
  'ignoreCase?': BOOLEAN,
  'literal?': BOOLEAN,
  'patterns?': [
    { text: STRING, 'matchCase?': BOOLEAN, 'wholeWord?': BOOLEAN, 'isRegex?': BOOLEAN, 'negated?': BOOLEAN },
  ],
  'context?': COUNT,
  'table?': COUNT,
  'columns?': [STRING],
  'where?': STRING,
  'frames?': { 'from?': COUNT, 'to?': COUNT, 'step?': COUNT },
  'dropBroken?': BOOLEAN,
  ...TABLE_OPTIONS,
};

/** The path that a result may be written to, and the file that it must not be. */
export function targetOf(document: Document, target: string): { path: string; sources: FoundFile[] } {
  const path = pathOf(target);
  if (path === undefined) throw new WordspaceError('usage', `${target}: only a file: URI can be written to`);
  // A file that is out of reach is no obstacle to writing the editor's text.
  const stat = document.path === undefined ? undefined : statIfPossible(document.path);
  return { path, sources: stat ? [{ path: document.path, stat }] : [] };
}

export function serveExport(connection: Connection, documents: Documents): void {
  const shape: Shape<ExportParams> = {
    ...WITH_URI,
    target: URI_STRING,
    'options?': OPTIONS,
    'source?': oneOf('disk', 'buffer'),
    'workDoneToken?': TOKEN,
  };
  onRequest(connection, ExportRequest, shape, (params, signal) => answer(params, signal));
  onRequest(connection, ExportChangedRequest, { ...shape, pending: PENDING }, (params, signal) =>
    answer({ ...params, source: 'disk' }, signal, params.pending),
  );

  onRequest(connection, ExportTablesRequest, WITH_URI, async ({ uri }, signal) => {
    const { map, verdict } = await (await documents.ask(uri).current(signal)).checked.get({ signal });
    const tables = map.tables.map(({ id, rows, width, label, firstRow, frames, names }) => ({
      id,
      rows,
      width,
      label,
      firstLine: firstRow.line,
      frames,
      names,
    }));
    return { tables, hasBrokenRows: verdict.findings.some(breaksRows) };
  });

  const table = { id: COUNT, width: COUNT, names: [STRING] as const };
  onRequest(connection, CheckConditionRequest, { where: STRING, table }, (params) => {
    parseCondition(params.where, params.table);
    return Promise.resolve(null);
  });

  async function answer(params: ExportParams, signal: AbortSignal, pending?: Pending): Promise<ExportResult> {
    const { uri, target, options = {}, source, workDoneToken } = params;
    const unknown = Object.keys(options).find((name) => !(`${name}?` in OPTIONS));
    if (unknown !== undefined) throw new WordspaceError('usage', `params.options.${unknown} is no export option`);
    const document = documents.ask(uri);
    const { path, sources } = targetOf(document, target);
    const snapshot = await document.current(signal, source);

    const write = (text: Text): Promise<ExportResult> =>
      withProgress(connection, workDoneToken, 'Exporting', (onProgress) =>
        writeSafely(path, { sources, overwrite: true, signal }, (sink) =>
          exportText(text, sink, options, {
            ...inServer({ signal, onProgress }, PRIORITY.asked),
            switches: snapshot.switches,
            tableOptions: snapshot.tableOptions,
          }),
        ),
      );
    const { bytes, changes } = await (snapshot instanceof EditorSnapshot
      ? write(await asSaved(snapshot, document, options))
      : snapshot.withText(async (text) => write(pending ? await readChanged(text, pending, signal) : text)));
    const applied = pending ? [`${counted(pending.changes.length, 'unsaved change')} applied`] : [];
    return { bytes, changes: [...applied, ...changes] };
  }
}

/** The editor's text in the document's own encoding, as saving would write it. */
async function asSaved({ text, buffer }: EditorSnapshot, document: Document, options: ExportOptions): Promise<Text> {
  const encoding = document.editorState?.encoding;
  if (encoding === undefined || nameKey(encoding) === 'utf8' || options.utf8 || options.format) return text;
  const bytes = await encodeAs(buffer.toString(), encoding);
  if (!bytes)
    throw new WordspaceError(
      'damaged',
      `${text.name}: the text has characters that ${encoding} lacks; export it as UTF-8`,
    );
  return { ...(await openBytes(text.name, bytes, { encoding, binary: true })), separators: text.separators };
}
