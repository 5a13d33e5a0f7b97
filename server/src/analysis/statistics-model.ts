// The form in which the statistics reach users, through the command line and the protocol.
import type { Compression } from '../bytes/archives/formats';

/** The figures of one text. docs/definitions.md defines each; all are exact. */
export interface Statistics {
  file: string;
  encoding: string;
  encodingGuessed: boolean;
  bom: boolean;
  /** Present when the file was read through an archive; `bytes` is then the unpacked size. */
  compression?: Compression;
  /** Present when a cut archive was read as far as it goes. */
  partial?: true;
  bytes: number;
  characters: number;
  invalidBytes: number;
  words: number;
  lines: number;
  lineEndings: { lf: number; crlf: number; cr: number };
  blanks: {
    total: number;
    spaces: number;
    tabs: number;
    other: number;
    runs: number;
    longestRun: number;
    leading: number;
    trailing: number;
    trailingLines: number;
  };
  /** Lines by their number of words, with the longest under `"256+"`. Zero entries are left out. */
  wordsPerLine: Record<string, number>;
}
