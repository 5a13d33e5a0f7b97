// A kind of row: all the rows that belong together, wherever they stand. A kind with enough of them is a table.
import { LineFlag } from '../../kernel/shared/tables';
import type { ColumnFigures } from './column-figures';
import { Frames } from './frames';
import type { Heading } from './heading';
import { countBits, type LineRun } from './line-run';

const MOST_VARIANTS = 16;

/** What rows are compared by. */
export type RowShape = Pick<LineRun, 'width' | 'label' | 'textMask' | 'everNumber'>;

/** Rows of one width are of one kind unless many of their columns differ between text and numbers. */
export function isAlike(usual: RowShape, run: RowShape, isDelimited: boolean): boolean {
  if (usual.width !== run.width || usual.label !== run.label) return false;
  if (usual.textMask === run.textMask || run.label > 0 || isDelimited) return true;
  const numeric = usual.everNumber & ~usual.textMask;
  const turnedText = numeric & run.textMask;
  const turnedNumeric = usual.textMask & run.everNumber;
  const most = Math.max(1, countBits(numeric) / 3);
  return countBits(turnedText) + countBits(turnedNumeric) <= most && (turnedText !== numeric || numeric === 0);
}

export class Kind implements RowShape {
  readonly width: number;
  readonly label: number;
  /** A run of its commonest variant, by which columns are text. */
  usual: LineRun;
  everNumber: number;
  everReal: number;
  firstWordVaries = false;
  /** Whether a row that is not its last starts with a word such as "Total". */
  hasSummaries = false;
  rows = 0;
  /** More than `rows` if quoted cells have line breaks. */
  lines = 0;
  /** Rows that have a real number. */
  realRows = 0;
  readonly firstLine: number;
  readonly firstOffset: number;
  /** The line after its last row so far. */
  nextLine: number;
  /** The most rows that follow each other, comments and empty lines aside, and how many do so now. */
  longest = 0;
  streak = 0;
  /** How often its rows start anew, and how often that is after nothing but rows of other kinds. */
  stretches = 0;
  interruptions = 0;
  heading: Heading | undefined = undefined;
  /** Whether its first row came right after a row of another kind. */
  isAmidOthers = false;
  /** The number of rows that its header gives, and the line that says so. */
  promise: { rows: number; line: number; isCertain: boolean } | undefined = undefined;
  readonly frames = new Frames();
  readonly figures: ColumnFigures[] = [];
  private readonly variantRows = new Map<number, number>();
  private usualRows = 0;

  /** `model` is the best of the rows to come, in case the first is a damaged one. */
  constructor(
    readonly id: number,
    first: LineRun,
    model: LineRun,
    /** The pattern of the line that introduces its section of the file. */
    readonly title: string,
  ) {
    this.width = first.width;
    this.label = first.label;
    this.usual = model;
    this.everNumber = model.everNumber;
    this.everReal = model.everReal;
    this.firstLine = this.nextLine = first.line;
    this.firstOffset = first.offset;
    model.detach();
  }

  get textMask(): number {
    return this.usual.textMask;
  }

  add(run: LineRun): void {
    this.rows += run.count;
    this.lines += run.lines;
    this.streak += run.count;
    this.longest = Math.max(this.longest, this.streak);
    this.nextLine = run.line + run.lines;
    this.firstWordVaries ||= run.firstWordVaries || run.firstWord !== this.usual.firstWord;
    this.hasSummaries ||= run.has(LineFlag.Summary);
    if (run.has(LineFlag.HasReal)) this.realRows += run.count;
    // A row with a remark is wider, and says nothing of the columns.
    if (run.width !== this.width) return;
    this.everNumber |= run.everNumber;
    this.everReal |= run.everReal;
    if (variantOf(run) === variantOf(this.usual)) return void (this.usualRows += run.count);
    const rows = (this.variantRows.get(variantOf(run)) ?? 0) + run.count;
    if (this.variantRows.size < MOST_VARIANTS || this.variantRows.has(variantOf(run)))
      this.variantRows.set(variantOf(run), rows);
    if (rows <= this.usualRows + 1) return;
    this.variantRows.set(variantOf(this.usual), this.usualRows);
    run.detach();
    [this.usual, this.usualRows] = [run, rows];
  }
}

function variantOf({ textMask, texts, suspects }: LineRun): number {
  return (textMask + Math.imul(texts, 0x1f123) + Math.imul(suspects, 0x3779b1)) | 0;
}
