// Tables and frames as document symbols and folding ranges, which give an editor its outline, breadcrumbs and sticky lines.
import {
  DocumentSymbolRequest,
  FoldingRangeKind,
  FoldingRangeRequest,
  SymbolKind,
  type Connection,
  type DocumentSymbol,
  type FoldingRange,
  type Range,
  type SymbolInformation,
} from 'vscode-languageserver';
import type { DocumentBuffer } from '../state/document-buffer';
import type { Documents } from '../state/documents';
import { outlineOfSnapshot } from '../state/outline';
import type { Part } from '../tables/map/outline';
import type { ClientTraits } from './client-traits';
import { IN_DOCUMENT, type InDocument } from './params';
import { onRequest } from './requests';

/** In LSP, a character past the end of its line means that end. */
const END_OF_LINE = 2 ** 31 - 1;
const SYMBOL_KINDS = { table: SymbolKind.Struct, frame: SymbolKind.Array };

export function serveOutline(connection: Connection, documents: Documents, client: ClientTraits): void {
  /** Null where there is no table, so that the editor goes on folding by indentation. */
  async function withOutline<Result>(
    { textDocument }: InDocument,
    signal: AbortSignal,
    answer: (parts: Part[], buffer: DocumentBuffer) => Result,
  ): Promise<Result | null> {
    const snapshot = documents.find(textDocument.uri)?.inEditor;
    if (!snapshot) return null;
    const parts = await outlineOfSnapshot(snapshot, signal);
    return parts.length > 0 ? answer(parts, snapshot.buffer) : null;
  }

  onRequest<InDocument, DocumentSymbol[] | SymbolInformation[] | null>(
    connection,
    DocumentSymbolRequest.type,
    IN_DOCUMENT,
    (params, signal) =>
      withOutline(params, signal, (parts, buffer) => {
        const symbols = parts.map((part) => toSymbol(part, buffer));
        return client.nestsSymbols ? symbols : flattened(symbols, params.textDocument.uri);
      }),
  );

  onRequest<InDocument, FoldingRange[] | null>(connection, FoldingRangeRequest.type, IN_DOCUMENT, (params, signal) =>
    withOutline(params, signal, (parts, buffer) => parts.flatMap((part) => foldsOf(part, buffer))),
  );
}

/** Our lines count from 1, and end at a lone CR even where the editor's do not. */
function editorLine(buffer: DocumentBuffer, line: number): number {
  const differs = buffer.hasLoneCr && !buffer.format.crEndsLine;
  return differs ? buffer.positionsAt([buffer.line(line).start])[0].line : line - 1;
}

function rangeOf(buffer: DocumentBuffer, first: number, last: number): Range {
  return {
    start: { line: editorLine(buffer, first), character: 0 },
    end: { line: editorLine(buffer, last), character: END_OF_LINE },
  };
}

function toSymbol(
  { kind, name, detail, line, endLine, keyLine, children }: Part,
  buffer: DocumentBuffer,
): DocumentSymbol {
  const key = Math.min(keyLine, endLine - 1);
  return {
    name,
    detail,
    kind: SYMBOL_KINDS[kind],
    range: rangeOf(buffer, line, endLine - 1),
    selectionRange: rangeOf(buffer, key, key),
    children: children.map((child) => toSymbol(child, buffer)),
  };
}

function flattened(symbols: DocumentSymbol[], uri: string, containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}

/** A fold leaves its key line in sight. A table of frames has none of its own, since it would start inside the first. */
function foldsOf({ keyLine, endLine, children }: Part, buffer: DocumentBuffer): FoldingRange[] {
  if (children.some(({ kind }) => kind === 'frame')) return children.flatMap((child) => foldsOf(child, buffer));
  const fold = { startLine: editorLine(buffer, keyLine), endLine: editorLine(buffer, endLine - 1) };
  return fold.endLine > fold.startLine ? [{ ...fold, kind: FoldingRangeKind.Region }] : [];
}
