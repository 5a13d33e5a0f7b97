// Between the extension host and the viewer's webview.
import type { ErrorKind, Filter, ReadAsParams, Span, ViewedTable, ViewerCalls } from '../../../server/src/protocol';
import type { MendingCalls, MendingCommand, MendingNews, MendingState } from '../mend/messages';

export type ReadAs = Omit<ReadAsParams, 'uri'>;

/** From the `editor` settings. The font comes with the theme's variables. */
export interface Appearance {
  tabSize: number;
  /** As in the setting: 0 for the default, up to 8 a multiple of the font size, and otherwise pixels. */
  lineHeight: number;
  hoverDelay: number;
  hoverEnabled: boolean;
}

export type Destination = { line: number } | { percentage: number } | { offset: number } | InTables;

/** The start of a table, or of one of its frames. Without a table, that is the largest that has frames. */
export type InTables = { table: number; frame?: undefined } | { table?: number; frame: number };

/** What the extension does with a selection. */
export type SelectionAction = 'copy' | 'openLines' | 'exportLines' | 'plot';

/** The server answers the first, and the extension the second. */
export type PageCalls = ViewerCalls & MendingCalls;

export type Call = {
  [Name in keyof PageCalls]: { type: 'call'; ticket: string; name: Name; params: PageCalls[Name][0] };
}[keyof PageCalls];

export type ToHost =
  /** `readAs` is a choice from before the window was reloaded. */
  | { type: 'ready'; readAs?: ReadAs }
  | Call
  | { type: 'cancel'; ticket: string }
  | { type: 'act'; action: SelectionAction; selection: Span; filter?: Filter }
  /** The filter that the page now shows, for export. */
  | { type: 'filter'; filter?: Filter }
  /** Whether the box in which a line is typed has the focus. */
  | { type: 'typing'; isTyping: boolean }
  /** `table` is the one whose frames are meant. */
  | { type: 'askDestination'; table?: number }
  | { type: 'askFrame'; table: number; frames: number }
  | { type: 'askTable'; tables: ViewedTable[] }
  | { type: 'askEncoding'; current?: string }
  | { type: 'readAsText' | 'readPart' };

export type ToWebview =
  | { type: 'appearance'; appearance: Appearance }
  | { type: 'result'; ticket: string; result: unknown }
  | { type: 'failure'; ticket: string; kind: ErrorKind; isCut?: boolean; message: string }
  | { type: 'progress'; ticket: string; percentage: number }
  /** The file, the settings or the server process. */
  | { type: 'changed' }
  | { type: 'readAs'; readAs: ReadAs }
  | ({ type: 'mending'; state: MendingState } & MendingNews)
  | { type: 'mendingCommand'; command: MendingCommand }
  | { type: 'select'; span: Span }
  | { type: 'goTo'; destination: Destination }
  | { type: 'command'; command: SelectionAction | 'showHover' };
