// Every message between client and server, declared once. Those under wordspace/private/ serve the
// extension that ships with this server, and may change in any release.
import {
  NotificationType,
  RequestType,
  type Position,
  type ProgressToken,
  type Range,
} from 'vscode-languageserver-protocol';
import type { Statistics } from './analysis/statistics-model';
import type { PlotChoice, PlotView, Zoom } from './chart/model';
import type { ErrorKind } from './errors';
import type { ExportOptions, ExportResult } from './export/options';
import type { Finding, FindingCode, Findings, FindingTotals } from './findings/model';
import type * as Mend from './mend/model';
import type { Criterion, MatchQuery, Pattern, Span } from './search/model';
import type { IndexResult, Origin, Settings as DocumentSettings } from './state/model';
import type { DialectChoices, TableSettings } from './tables/model';
import type {
  Filter,
  HoverText,
  LineChoice,
  MatchTotals,
  Page,
  PlaceHover,
  RowCondition,
  ViewedTable,
} from './viewer/model';

export type { ErrorKind, ExportOptions, ExportResult, Finding, FindingCode, Findings, FindingTotals, Statistics };
export type { DialectChoices, Origin, TableSettings };
export { LIMITS } from './limits';
export type * from './mend/model';
export type * from './chart/model';
export type * from './search/model';
export type * from './viewer/model';

/** The `wordspace` section: in `initializationOptions`, and under that name in `didChangeConfiguration`. */
export interface Settings extends DocumentSettings {
  /** False turns `wordspace/statistics` off. It stays as it is while settings leave it out. */
  sendStatistics?: boolean;
}

/** The `data` of a failed request. */
export interface ErrorData {
  kind: ErrorKind;
  /** The archive is cut short, and `partial` would read what is there. */
  isCut?: true;
  /** The file's size, if it is too large to be counted unasked. `count` would have it counted. */
  uncountedBytes?: number;
}

export interface UriParams {
  uri: string;
}

export interface StatisticsParams extends UriParams {
  /** Null for a file that is not open. */
  version: number | null;
  source: Origin;
  statistics: Statistics;
  /** The encoding that the bytes suggest, where it is not the one they were read in. */
  looksLike?: string;
}

export interface ExportParams extends UriParams {
  /** A `file:` URI. What is there is replaced. */
  target: string;
  options?: ExportOptions;
  /** By default the buffer of a document with unsaved changes, and otherwise the disk. */
  source?: Origin;
  workDoneToken?: ProgressToken;
}

export const StatisticsNotification = new NotificationType<StatisticsParams>('wordspace/statistics');
export const AnalyzeRequest = new RequestType<UriParams, Statistics, ErrorData>('wordspace/analyze');
export const CountWordRequest = new RequestType<UriParams & { word: string }, { count: number }, ErrorData>(
  'wordspace/countWord',
);
export const ExportRequest = new RequestType<ExportParams, ExportResult, ErrorData>('wordspace/export');

/**
 * Asks for a file's statistics and finding totals now and after each change on disk, until the matching unwatch.
 * Watches are counted. An open document needs none.
 */
export const WatchNotification = new NotificationType<UriParams>('wordspace/private/watch');
export const UnwatchNotification = new NotificationType<UriParams>('wordspace/private/unwatch');

/** What LSP does not say of an open document. `encoding` is VS Code's name for it. */
export interface DocumentStateParams extends UriParams {
  dirty: boolean;
  encoding?: string;
}
export const DocumentStateNotification = new NotificationType<DocumentStateParams>('wordspace/private/documentState');

/** The user's choice of how a watched file is read. It holds until the last unwatch. */
export interface ReadAsParams extends UriParams {
  /** Left out, the encoding is detected. */
  encoding?: string;
  /** Reads a file that looks binary. */
  binary?: boolean;
  /** Reads a cut archive as far as it goes. */
  partial?: boolean;
  /** Counts and checks it, however large it is. */
  count?: boolean;
}
export const ReadAsNotification = new NotificationType<ReadAsParams>('wordspace/private/readAs');

/** What the menu of an export can offer. */
export interface ExportTables {
  tables: {
    id: number;
    rows: number;
    width: number;
    label: string | null;
    firstLine: number;
    frames: number | null;
    names: readonly string[];
  }[];
  hasBrokenRows: boolean;
}
export const ExportTablesRequest = new RequestType<UriParams, ExportTables, ErrorData>(
  'wordspace/private/export/tables',
);
/** Fails for a condition that makes no sense for the table. */
export const CheckConditionRequest = new RequestType<
  { where: string; table: Pick<ExportTables['tables'][number], 'id' | 'width' | 'names'> },
  null,
  ErrorData
>('wordspace/private/export/checkCondition');

export const DialectChoicesRequest = new RequestType<UriParams, DialectChoices, ErrorData>(
  'wordspace/private/dialectChoices',
);
/** Overrules the settings for one file, in what `tables` names, for as long as the server runs. */
export const ChooseDialectRequest = new RequestType<UriParams & { tables: TableSettings }, null, ErrorData>(
  'wordspace/private/chooseDialect',
);

/** Stores all that can be known of a file on disk, with its word index. */
export const IndexRequest = new RequestType<UriParams & { workDoneToken?: ProgressToken }, IndexResult, ErrorData>(
  'wordspace/private/index',
);
/** Gives the bytes that were freed. */
export const ClearIndexesRequest = new RequestType<object, { bytes: number }, ErrorData>(
  'wordspace/private/clearIndexes',
);

/** A scan for statistics is under way. Statistics or a failure follow. */
export const ScanProgressNotification = new NotificationType<UriParams & { percentage: number }>(
  'wordspace/private/scanProgress',
);

export interface FailureParams extends UriParams, ErrorData {
  message: string;
}
/** Sent in place of statistics. */
export const FailureNotification = new NotificationType<FailureParams>('wordspace/private/failure');

/** Follows statistics, once the same state has been checked. `tables` says how they were read, if there are any. */
export const FindingTotalsNotification = new NotificationType<UriParams & { totals: FindingTotals; tables?: string }>(
  'wordspace/private/findingTotals',
);

/** What decides where a place in a text is shown. */
export interface TextTraits {
  source: Origin;
  bytes: number;
  isPacked: boolean;
}

/** A report as the webview shows it. */
export interface ReportPage extends TextTraits {
  html: string;
}

export interface ReportParams extends UriParams {
  /** Chosen by the client, to tell this request's progress from another's. */
  job: string;
}
export const ReportRequest = new RequestType<ReportParams, ReportPage, ErrorData>('wordspace/private/report');

/** `target` is a `file:` URI, whose ending gives the format. What is there is replaced. */
export const SaveReportRequest = new RequestType<ReportParams & { target: string }, null, ErrorData>(
  'wordspace/private/saveReport',
);

/** A percentage, or the page with the passes that have ended. */
export const ReportProgressNotification = new NotificationType<{ job: string; percentage?: number; page?: ReportPage }>(
  'wordspace/private/reportProgress',
);

export interface PlotParams extends ReportParams {
  choice?: PlotChoice;
  zoom?: Zoom;
  /** With no choice, the server picks a column: one of this table, or the one at this place. */
  start?: { table?: number; offset?: number; position?: Position };
}
export const PlotRequest = new RequestType<PlotParams, PlotView, ErrorData>('wordspace/private/plot');

/** A percentage, or the plot of the rows so far. */
export const PlotProgressNotification = new NotificationType<{ job: string; percentage?: number; view?: PlotView }>(
  'wordspace/private/plotProgress',
);

/** `target` is a `file:` URI, whose ending gives the format. What is there is replaced. */
export const SavePlotRequest = new RequestType<
  UriParams & { target: string; choice: PlotChoice; zoom?: Zoom },
  null,
  ErrorData
>('wordspace/private/savePlot');

/** Where a field starts. The table and the row count from 1, and the column from 0. */
export const PlotPlaceRequest = new RequestType<
  UriParams & { table: number; row: number; column: number },
  TextTraits & { offset: number },
  ErrorData
>('wordspace/private/plotPlace');

export const FirstOccurrenceRequest = new RequestType<
  UriParams & { word: string },
  { offset: number } | null,
  ErrorData
>('wordspace/private/firstOccurrence');

/** The line and column of a byte, counted from 1, the column in characters. */
export const PlaceRequest = new RequestType<
  UriParams & { offset: number },
  { line: number; column: number },
  ErrorData
>('wordspace/private/place');

export interface SelectionFigures {
  words: number;
  blanks: number;
}
/** The sum over ranges of an open document. */
export const SelectionRequest = new RequestType<UriParams & { ranges: Range[] }, SelectionFigures, ErrorData>(
  'wordspace/private/selection',
);

/** The viewer's requests are answered between these two. They are not counted. */
export const ViewerOpenNotification = new NotificationType<UriParams>('wordspace/private/viewer/open');
export const ViewerCloseNotification = new NotificationType<UriParams>('wordspace/private/viewer/close');
/** The file, or the way it is read, may have changed. */
export const ViewerChangedNotification = new NotificationType<UriParams>('wordspace/private/viewer/changed');

export interface ViewerParams extends UriParams {
  /** Asks for the request's progress, under this name. */
  ticket?: string;
}
export const ViewerProgressNotification = new NotificationType<Required<ViewerParams> & { percentage: number }>(
  'wordspace/private/viewer/progress',
);

/** The parameters and the result of each of the viewer's requests. */
export interface ViewerCalls {
  /** The row that holds `offset`, and so many around it. It waits only for an archive to be unpacked that far. */
  page: [{ offset: number; before: number; after: number; filter?: Filter }, Page];
  /** Fails if it makes no sense. */
  checkCriterion: [{ criterion: Criterion }, null];
  /** Likewise. It waits until the file's tables have been read. */
  checkCondition: [RowCondition, null];
  /** Searches the rest of the file, and gives the number of picked lines. Pages show what it has found so far. */
  filter: [LineChoice, number];
  /** An offset that far through the picked lines. */
  filterPlace: [LineChoice & { millionths: number }, number];
  /** These two wait until the index has come far enough. Lines count from 1. */
  line: [{ offset: number }, number];
  lineStart: [{ line: number }, number];
  excerpt: [Span & { filter?: Filter }, string];
  /** `soFar` asks how far a count has come that another call waits for. */
  hover: [{ offset: number; count: boolean; tables?: boolean; soFar?: boolean }, PlaceHover | null];
  /** What a hover adds about the word that a reader sees there. It takes a search of its own. */
  proseHover: [{ offset: number }, HoverText['prose'] | null];
  find: [{ query: MatchQuery; where?: RowCondition; from: number; backward: boolean }, Span | null];
  matchTotals: [{ query: MatchQuery; where?: RowCondition; selection: Span }, MatchTotals];
  /** For each pattern, what to highlight in the rows of a page. */
  matchSpans: [{ patterns: Pattern[]; ranges: Span[] }, Span[][]];
  findings: [object, Findings];
  /** Reads the file's tables, which later pages then carry. With `mayGuess`, those of its start will do. */
  tables: [{ mayGuess: boolean }, ViewedTable[]];
  /** Where a table starts, or a frame of it: by default of the largest that has frames. Null if there is none. */
  tableStart: [{ table?: number; frame?: number }, number | null];
}

type ViewerRequest<Name extends keyof ViewerCalls> = RequestType<
  ViewerParams & ViewerCalls[Name][0],
  ViewerCalls[Name][1],
  ErrorData
>;

export const VIEWER_REQUESTS: { [Name in keyof ViewerCalls]: ViewerRequest<Name> } = {
  page: new RequestType('wordspace/private/viewer/page'),
  checkCriterion: new RequestType('wordspace/private/viewer/checkCriterion'),
  checkCondition: new RequestType('wordspace/private/viewer/checkCondition'),
  filter: new RequestType('wordspace/private/viewer/filter'),
  filterPlace: new RequestType('wordspace/private/viewer/filterPlace'),
  line: new RequestType('wordspace/private/viewer/line'),
  lineStart: new RequestType('wordspace/private/viewer/lineStart'),
  excerpt: new RequestType('wordspace/private/viewer/excerpt'),
  hover: new RequestType('wordspace/private/viewer/hover'),
  proseHover: new RequestType('wordspace/private/viewer/proseHover'),
  find: new RequestType('wordspace/private/viewer/find'),
  matchTotals: new RequestType('wordspace/private/viewer/matchTotals'),
  matchSpans: new RequestType('wordspace/private/viewer/matchSpans'),
  findings: new RequestType('wordspace/private/viewer/findings'),
  tables: new RequestType('wordspace/private/viewer/tables'),
  tableStart: new RequestType('wordspace/private/viewer/tableStart'),
};

/** An export of a file with the viewer's unsaved changes. */
export const ExportChangedRequest = new RequestType<ExportParams & { pending: Mend.Pending }, ExportResult, ErrorData>(
  'wordspace/private/exportChanged',
);

type Stamped<Result> = Result & { file: Mend.FileStamp };
type Edited = { basis: Mend.Basis; span: Span; bytes?: Mend.ByteString };

/** The viewer's requests for making and saving changes. Only the extension makes them, never a page. */
export interface MendCalls {
  standing: [{ file: Mend.FileStamp }, { standing: Mend.Standing; epoch: string }];
  lineAt: [{ basis: Mend.Basis; offset: number }, Stamped<Span & { isEnded: boolean }>];
  /** The changes that remove the lines which the selections touch, but for those that the filter hides. */
  remove: [{ basis: Mend.Basis; selections: Span[]; filter?: Filter }, Stamped<{ changes: Mend.Change[] }>];
  /** The text of `bytes`, or else of the span on disk, with LF for every line ending. */
  read: [Edited, Stamped<{ text: string }>];
  /** The change that puts `typed` in the place of what `read` gives. */
  write: [Edited & { typed: string }, Stamped<{ change: Mend.Change; isAsOnDisk: boolean }>];
  lacking: [{ typed: string }, { character: string; why: string }[]];
  decode: [{ pieces: Mend.ByteString[] }, string[]];
  describe: [{ spans: Span[] }, Mend.DescribedChange[]];
  remedies: [Pick<Finding, 'code' | 'offset'>, Mend.Remedies];
  fix: [
    Pick<Finding, 'code' | 'offset'> & { basis: Mend.Basis; isAll: boolean },
    Stamped<{ lines: Mend.FixedLine[]; tooLong: number }>,
  ];
  save: [{ pending: Mend.Pending }, Mend.Saved];
  /** `target` is a `file:` URI. What is there is replaced. */
  saveAs: [{ pending: Mend.Pending; target: string }, null];
}

export const MEND_REQUESTS: {
  [Name in keyof MendCalls]: RequestType<ViewerParams & MendCalls[Name][0], MendCalls[Name][1], ErrorData>;
} = {
  standing: new RequestType('wordspace/private/mend/standing'),
  lineAt: new RequestType('wordspace/private/mend/lineAt'),
  remove: new RequestType('wordspace/private/mend/remove'),
  read: new RequestType('wordspace/private/mend/read'),
  write: new RequestType('wordspace/private/mend/write'),
  lacking: new RequestType('wordspace/private/mend/lacking'),
  decode: new RequestType('wordspace/private/mend/decode'),
  describe: new RequestType('wordspace/private/mend/describe'),
  remedies: new RequestType('wordspace/private/mend/remedies'),
  fix: new RequestType('wordspace/private/mend/fix'),
  save: new RequestType('wordspace/private/mend/save'),
  saveAs: new RequestType('wordspace/private/mend/saveAs'),
};
