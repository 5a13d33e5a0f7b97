// The library: all that the npm package exports.
export { WordspaceError, type ErrorKind } from './errors';
export type { Gap, GapPart, Line, ReaderOptions, Span, Word } from './words/reader-model';
export { WordReader } from './words/word-reader';
export type { Row, TableColumn, TableReaderOptions, Value } from './export/reader-model';
export { TableReader } from './export/table-reader';
