// What common formats say about their own tables. The model reads a file without any of this; these only refine it.

export interface Format {
  readonly name: string;
  /** Matches the start of such a file. */
  readonly opening: RegExp;
  /** Set where the usual guess would be misled. */
  readonly delimiter?: string;
  /** First words that divide the rows into tables. */
  readonly labels?: readonly string[];
  /** The first line of numbers gives sizes, and is no row. */
  readonly startsWithSizes?: boolean;
  /**
   * Columns are told by their places, and so may touch or be blank. `starts` are where those that may touch start, from 0,
   * and `points` are where every row has a decimal point. Where columns begin to touch at `watched`, that is a finding.
   */
  readonly fixedColumns?: { starts: readonly number[]; points: [number, number]; watched?: number };
  /** Its lines may be laid out in any way, so no width is wrong. */
  readonly isFreeForm?: boolean;
  /** Rows may go on after this many fields, with any number of optional ones. */
  readonly optionalAfter?: number;
  /** Matches the lines above a table, and captures how many rows they promise. */
  readonly promise?: RegExp;
}

const NUMBER = String.raw`[ \t]+[-+]?[\d.]+(?:[eEdD][-+]?\d+)?`;

export const FORMATS: readonly Format[] = [
  { name: 'Matrix Market', opening: /^%%MatrixMarket.* array/i, startsWithSizes: true },
  {
    name: 'Matrix Market coordinates',
    opening: /^%%MatrixMarket/i,
    startsWithSizes: true,
    promise: /^\s*\d+\s+\d+\s+(\d+)\s*(?![^])/dm,
  },
  { name: 'OFF', opening: /^[CN]*OFF\s*$/my, startsWithSizes: true, promise: /OFF\s+(?:#.*\s+)*(\d+) +\d+ +\d+\s*$/d },
  { name: 'PLY', opening: /^ply\s/, delimiter: '', promise: /^element vertex (\d+)[^]*^end_header\s*(?![^])/dm },
  { name: 'PCD', opening: /^FIELDS .*\s+SIZE /m, promise: /^POINTS (\d+)\s+DATA ascii\s*(?![^])/dm },
  { name: 'Gmsh 2', opening: /^\$MeshFormat\s+2/, promise: /\$Nodes\s+(\d+)\s*$/d },
  { name: 'Gmsh 4', opening: /^\$MeshFormat\s+4/, optionalAfter: 4 },
  { name: 'LAMMPS dump', opening: /^ITEM: /, promise: /NUMBER OF ATOMS\s+(\d+)\s[^]*ITEM: ATOMS.*$/d },
  {
    name: 'XYZ',
    opening: new RegExp(String.raw`^\s*\d+[ \t]*\r?\n.*\r?\n[ \t]*[A-Za-z]\w{0,3}(?:${NUMBER}){3}`),
    delimiter: '',
    promise: /^[ \t]*(\d+)[ \t]*\n.*(?![^])/dm,
  },
  {
    name: 'GROMACS coordinates',
    opening: /^.*\r?\n *\d+ *\r?\n[ \d]{4}\d[A-Za-z].{9}[ \d]{4}\d[ \d-]{4}\.\d/,
    delimiter: '',
    promise: /\n *(\d+) *$/d,
    fixedColumns: { starts: [10, 15, 20, 28, 36, 44, 52, 60], points: [24, 32], watched: 15 },
  },
  {
    name: 'OBJ',
    opening: new RegExp(String.raw`^v(?:${NUMBER}){3}`, 'm'),
    delimiter: '',
    labels: ['v', 'vn', 'vt', 'vp', 'f', 'l'],
  },
  {
    name: 'PDB',
    opening: /^(?:ATOM {2}|HETATM)[ \d]{4}\d |^HEADER {4}[^]*^(?:COMPND|REMARK) /m,
    delimiter: '',
    labels: ['ATOM', 'HETATM', 'ANISOU', 'CONECT'],
    fixedColumns: { starts: [6, 16, 21, 22, 30, 38, 46, 54, 60], points: [34, 42] },
  },
  {
    name: 'SAM',
    opening: /^@(?:HD\tVN|SQ\tSN):|^\S+\t\d+\t\S+\t\d+\t\d+\t(?:\*|(?:\d+[MIDNSHP=X])+)\t/,
    delimiter: '\t',
    optionalAfter: 11,
  },
  { name: 'GFF or VCF', opening: /^##(?:gff-version|fileformat=VCF)/, delimiter: '\t' },
  { name: 'JSON', opening: /^\s*[{[]\s*(?:[{[]|"[^"\n]*"\s*:)/, isFreeForm: true },
];

export function formatNamed(name: string | undefined): Format | undefined {
  return FORMATS.find((format) => format.name === name);
}

/** Lines that list a table's names after a keyword. */
export const NAME_LISTS: readonly RegExp[] = [
  // PLUMED
  /^#!\s*FIELDS\s(.*)/,
  // LAMMPS dumps
  /^ITEM: (?:ATOMS|ENTRIES)\s(.*)/,
  // Point clouds
  /^FIELDS\s(.*)/,
  // Well logs
  /^~A\w*\s(.*)/,
  // Tecplot
  /^\s*VARIABLES\s*=(.*)/i,
  // Comments such as "# Columns: x y z"
  /^\W*(?:columns?|fields|format)\s*[:=](.*)/i,
];

/** Lines that each name one column, in order. */
export const NAME_LINES: readonly RegExp[] = [
  // PLY
  /^property (?!list)\w+ (\S+)/,
  // ARFF
  /^@attribute\s+(?:'([^']*)'|"([^"]*)"|(\S+))/i,
  // A loop of CIF or STAR
  /^\s*_(?:\w+\.)?(\S+)\s*(?:#\d+\s*)?$/,
  // The curves of a well log
  /^\s*([A-Za-z]\w*)\s*\.\S*\s.*:/,
  // Sea-Bird
  /^# name \d+ = ([^:]+)/,
  // Comments such as "#  3 FLUX  Flux within an aperture"
  /^#\s*(?:[Cc]ol(?:umn)?\s*)?\d+[:.)]?\s+([A-Za-z_]\S*)/,
];

/** In an xvg, the first column is named by its axis, and the others by their legends. */
export const XVG = {
  axis: /^@\s*xaxis\s+label\s+"(.*)"/,
  value: /^@\s*yaxis\s+label\s+"(.*)"/,
  legend: /^@\s*s(\d+)\s+legend\s+"(.*)"/,
};
