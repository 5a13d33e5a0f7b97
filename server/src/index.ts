export { WordspaceError, type ErrorKind } from './errors';
export type { Gap, GapPart, Line, ReaderOptions, Span, Word } from './words/reader-model';
export { WordReader } from './words/word-reader';
