// Tells rows of numbers and log lines from a script, by a sample of the text. Nothing here needs VS Code.

const FEWEST_RECORDS = 3;
/** A COLVAR file starts with `#! FIELDS`, which names no program. */
const NAMES_ITS_PROGRAM = /^#!\s*\//;
const COMMENT = /^([#%!;@*]|\/\/)/;
const NUMBER = /^[-+\u2212]?((\d+\.?\d*|\.\d+)([de][-+]?\d+)?|nan|inf)$/i;
const STARTS_WITH_TIME = /^\[?(\d{4}[-/]\d\d[-/]\d\d|[A-Z][a-z]{2} +\d+ \d\d:\d\d|\d\d:\d\d:\d\d)/;
/** A call, a list, an assignment, or a key with its value. */
const CODE = /[(){}[\]=]|:(\s|$)/;

/** Whether most lines that say anything are records. The first of `lines` is the first of the text. */
export function looksLikeData(lines: readonly string[]): boolean {
  if (NAMES_ITS_PROGRAM.test(lines[0] ?? '')) return false;
  const content = lines.map((line) => line.trim()).filter((line) => line !== '' && !COMMENT.test(line));
  const records = content.filter(isRecord).length;
  return records >= FEWEST_RECORDS && 2 * records > content.length;
}

function isRecord(line: string): boolean {
  if (STARTS_WITH_TIME.test(line)) return true;
  const fields = line.split(/[\s,;|]+/).filter((field) => field !== '');
  return !CODE.test(line) && 2 * fields.filter((field) => NUMBER.test(field)).length >= fields.length;
}
