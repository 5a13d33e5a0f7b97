// What a plot is asked to show, and what it holds once its rows have been read. Both are plain data.

/** The two ends of a stretch, the lesser first. Both belong to it. */
export type Interval = [from: number, to: number];

export interface PlotChoice {
  /** From 1, as `wordspace tables` numbers them. */
  table: number;
  /** Columns, counted from 0. */
  y: number[];
  /** What they are drawn against. `count` makes a histogram, and `frame` gives each frame's mean and range. */
  against: 'row' | 'frame' | 'count' | 'column';
  /** The column, if they are drawn against one. */
  x?: number;
  logX?: boolean;
  logY?: boolean;
}

/** The part of a plot that is looked at. */
export interface Zoom {
  x: Interval;
  y?: Interval;
  /** No other rows lie in that part, so only these are read. */
  rows?: Interval;
}

/** A real row of the table, which are counted from 1. */
export type Point = [x: number, y: number, row: number];

/** Rows that have no number to draw. */
export interface Gap {
  x: Interval;
  firstRow: number;
  rows: number;
}

export interface Series {
  name: string;
  /** The rows that have a number to draw, and those that have none. */
  numbers: number;
  missing: number;
  lowest?: Point;
  highest?: Point;
  /** Points that follow each other. A line breaks between two pieces. */
  pieces: Point[][];
  gaps: Gap[];
  /** Against frames: the points are their means, and these their lowest and highest values. */
  band?: { low: Point[][]; high: Point[][] };
  /** In a density, each point stands for its cell. On a log axis, the size of a cell is in powers of ten. */
  cells?: { width: number; height: number; counts: number[] };
  /** In a histogram, the rows in each bar. */
  counts?: number[];
}

export interface Plot {
  /** `dots` and `density` are for an x that is not in order, with few rows and with many. */
  shape: 'line' | 'frames' | 'dots' | 'density' | 'histogram';
  xName: string;
  yName: string;
  logX: boolean;
  logY: boolean;
  /** Whether x counts rows or frames, or is a histogram's whole number. */
  hasWholeX: boolean;
  /** Set if x is in milliseconds: since 1970, or since midnight. */
  timeX?: 'date' | 'clock';
  /** False where the points are only the lowest and highest of each narrow strip, or one for each cell. */
  hasEveryRow: boolean;
  /** The rows that lie in the plot, and those that cannot be placed since their x is no number. */
  rows: number;
  unplaced: number;
  series: Series[];
  /** Of a histogram's bars, and so one more than those. A bar holds its lower edge. */
  edges?: number[];
}

/** What there is to choose from. */
export interface PlotTable {
  id: number;
  label: string | null;
  rows: number;
  frames: number | null;
  /** Those that hold numbers. */
  columns: { index: number; title: string }[];
  /** Those that hold dates or times, which can only be x. */
  dates: { index: number; title: string }[];
}

/** All that the editor's panel shows. */
export interface PlotView {
  tables: PlotTable[];
  choice?: PlotChoice;
  /** Without the range of its rows. */
  zoom?: Zoom;
  plot?: Plot;
  /** Set while the rows are still being read. */
  isPartial?: boolean;
  /** Why there is no plot. */
  problem?: string;
}

/** A column as a hover or the report names it. The table counts from 1, and the column from 0. */
export interface ColumnLink {
  table: number;
  column: number;
  against?: PlotChoice['against'];
}
