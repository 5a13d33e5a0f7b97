// What the viewer's page asks and hears about pending changes. `epoch` is that of the page which gave the offsets.
import type { Filter, Finding, Span } from '../../../server/src/protocol';

export type Placement = 'here' | 'above' | 'below';

/** What the user is given to edit, in the place of `span`. */
export interface Draft {
  span: Span;
  /** Its lines, with LF between them. */
  text: string;
  /** False where the last has no line ending, as at the end of a file. */
  isEnded: boolean;
  /** Set if a line has been added to the text: its index there. */
  newLineAt?: number;
}

/** A change as it is drawn: the lines of its span are struck out, and `lines` follow them. */
export interface ShownChange extends Span {
  lines: string[];
}

export interface MendingState {
  count: number;
  /** Offsets at which there are changes, a few hundred at most. */
  marks: number[];
  isSaving: boolean;
  /** The file is no longer the one that the changes were made to, so they are not shown in it. */
  isStale: boolean;
  /** Whether Save As may still try them. */
  mayCopy: boolean;
}

/** What comes with a new state. */
export interface MendingNews {
  hasSaved?: boolean;
  /** Where an undo or a redo has changed something. */
  reveal?: number;
}

/** Each is a command under `wordspace.viewer.`. */
export const MENDING_COMMANDS = ['editLine', 'insertLine', 'removeLines', 'quickFix', 'showChanges'] as const;
export type MendingCommand = (typeof MENDING_COMMANDS)[number];

/** The parameters and the result of each call. The extension answers these itself. */
export interface MendingCalls {
  'mend/shown': [{ epoch: string; ranges: Span[] }, ShownChange[]];
  'mend/draft': [{ epoch: string; offset: number; placement: Placement }, Draft];
  /** For the lines that a change has added. */
  'mend/draftOf': [{ epoch: string; span: Span }, Draft];
  'mend/lacking': [{ typed: string }, { character: string; why: string }[]];
  'mend/write': [{ epoch: string; draft: Draft }, void];
  'mend/remove': [{ epoch: string; selection: Span; filter?: Filter }, void];
  'mend/discard': [{ span: Span }, void];
  /** Offers what can be done about the findings of a line, and about the change at it. */
  'mend/quickFix': [{ epoch: string; findings: Finding[]; change?: Span }, void];
  /** Gives the change that the user wants to go to. */
  'mend/list': [object, Span | undefined];
  /** Where some places of the file before the last save are in it now. */
  'mend/moved': [{ offsets: number[] }, number[]];
  'mend/run': [{ command: 'save' | 'saveAs' | 'revert' }, void];
}
