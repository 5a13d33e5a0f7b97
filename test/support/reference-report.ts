// The report's definitions, written plainly, with numbers as exact fractions.
import { linesOf, tokenize } from './reference';

const NUMERAL = /^([-+]?)(\d*)(?:\.(\d*))?(?:[de]([-+]?\d+))?$/i;
const LEAST_INFINITE = 2n ** 1024n - 2n ** 970n;
/** Every value is a whole multiple of 1 / SCALE. */
const SCALE = 10n ** 1000n;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const abs = (value) => (value < 0n ? -value : value);

/** What a word is, and for a number its value times SCALE. */
export function readWord(text) {
  if (text.length > 512) return { kind: 'other' };
  if (/^[-+]?(nan|nan\(.*\)|1\.#(ind|qna).*)$/is.test(text)) return { kind: 'nan' };
  if (/^[-+]?(inf|infinity|1\.#inf.*)$/is.test(text)) return { kind: 'infinite' };
  if (/^\*\*+$/.test(text)) return { kind: 'overflow' };
  const [, sign, whole, fraction = '', exponent = '0'] = NUMERAL.exec(text) ?? [];
  if (whole === undefined || whole + fraction === '') return { kind: 'other' };
  const isReal = /[.de]/i.test(text);
  const digits = BigInt(whole + fraction);
  const power = Number(exponent) - fraction.length;
  const rank = String(digits).length + power;
  if (digits === 0n || rank < -400) return { kind: 'numbers', isReal, scaled: 0n };
  const size = rank > 400 ? Infinity : digits * 10n ** BigInt(1000 + power);
  if (size >= LEAST_INFINITE * SCALE) return { kind: 'infinite' };
  return { kind: 'numbers', isReal, scaled: sign === '-' ? -size : size };
}

/** Rounds a fraction in binary, with no help from a parser. */
export function nearestDouble(numerator, denominator) {
  const inLeastSteps = abs(numerator) << 1074n;
  const shift = BigInt(Math.max(0, (inLeastSteps / denominator).toString(2).length - 53));
  const step = denominator << shift;
  let mantissa = inLeastSteps / step;
  const twiceRest = 2n * (inLeastSteps % step);
  if (twiceRest > step || (twiceRest === step && mantissa % 2n === 1n)) mantissa++;
  const [size] = new Float64Array(BigUint64Array.of((shift << 52n) + mantissa).buffer);
  return numerator < 0n ? -size : size;
}

function describeLines(bytes, options) {
  const { bom, tokens } = tokenize(bytes, options);
  const lines = linesOf(tokens).map((line, index) => {
    const words = line.tokens.filter(({ kind }) => kind === 'word');
    const role = words.length === 0 ? 'empty' : /^([#%!;]|\/\/)/.test(words[0].text) ? 'comment' : 'row';
    return {
      role,
      words,
      place: { width: words.length, line: index + 1, offset: (line.tokens[0] ?? line.ending).offset },
    };
  });
  const withRole = (role) => lines.filter((line) => line.role === role);
  return {
    bom,
    tokens,
    rows: withRole('row'),
    comments: withRole('comment').length,
    emptyLines: withRole('empty').length,
  };
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

function commonestRows(rows) {
  return [...groupBy(rows, ({ words }) => words.length).values()].sort(
    (one, other) => other.length - one.length || other[0].words.length - one[0].words.length,
  )[0];
}

export function shapeOf(bytes, options = {}) {
  const { bom, tokens, rows, comments } = describeLines(bytes, options);
  const ofKind = (kind) => tokens.filter((token) => token.kind === kind);
  const bytesOf = (kind) => sum(ofKind(kind).map(({ byteLength }) => byteLength));
  const lengths = (kind) => {
    const groups = groupBy(ofKind(kind), ({ characters }) => (characters.length >= 64 ? '64+' : characters.length));
    return Object.fromEntries([...groups].map(([key, group]) => [key, group.length]));
  };
  const unit = { 'utf-16': 2, 'utf-32': 4 }[options.encoding?.slice(0, 6)] ?? 1;
  const [spaces, tabs] = [' ', '\t'].map(
    (blank) =>
      unit *
      ofKind('run')
        .flatMap(({ characters }) => characters)
        .filter((character) => character === blank).length,
  );
  const commonest = commonestRows(rows);
  const stretches = groupBy(
    rows.map(({ place }) => place),
    ({ offset }) => Math.floor(offset / Math.ceil(bytes.length / 200)),
  );
  return {
    bytes: {
      words: bytesOf('word'),
      spaces,
      tabs,
      otherBlanks: bytesOf('run') - spaces - tabs,
      lineEndings: bytesOf('ending'),
      bom,
    },
    wordLengths: lengths('word'),
    runLengths: lengths('run'),
    longestWord: Math.max(0, ...ofKind('word').map(({ characters }) => characters.length)),
    rows: rows.length,
    comments,
    commonestWidth: commonest ? { width: commonest[0].words.length, rows: commonest.length } : null,
    stretches: [...stretches.values()].map((places) => ({
      rows: places.length,
      words: sum(places.map(({ width }) => width)),
      first: places[0],
      narrowest: places.reduce((best, place) => (place.width < best.width ? place : best)),
      widest: places.reduce((best, place) => (place.width > best.width ? place : best)),
    })),
  };
}

function columnOf(words) {
  const values = words.map(({ text, line, offset }) => ({ ...readWord(text), text, line, offset }));
  const counts = Object.fromEntries(
    ['numbers', 'nan', 'infinite', 'overflow', 'other'].map((kind) => [
      kind,
      values.filter((value) => value.kind === kind).length,
    ]),
  );
  const numbers = values.filter(({ kind }) => kind === 'numbers');
  const isInteger = numbers.length > 0 && !values.some(({ isReal }) => isReal);
  const kind = counts.other * 2 > values.length ? 'text' : isInteger ? 'integer' : 'real';
  const first = {};
  for (const value of values)
    if (kind !== 'text' && value.kind !== 'numbers') first[value.kind] ??= { line: value.line, offset: value.offset };
  if (kind === 'text' || numbers.length === 0) return { kind, ...counts, first, min: null, max: null, mean: null };
  const extreme = (beats) => {
    const { text, line, offset, scaled } = numbers.reduce((best, value) =>
      beats(value.scaled, best.scaled) ? value : best,
    );
    return { text, line, offset, value: nearestDouble(scaled, SCALE) };
  };
  const total = numbers.reduce((all, { scaled }) => all + scaled, 0n);
  return {
    kind,
    ...counts,
    first,
    min: extreme((one, other) => one < other),
    max: extreme((one, other) => one > other),
    mean: nearestDouble(total, SCALE * BigInt(numbers.length)),
  };
}

/** Without the heading. */
export function tableOf(bytes, options = {}) {
  const { rows, comments, emptyLines } = describeLines(bytes, options);
  const commonest = commonestRows(rows) ?? [];
  if (commonest.length < 2 || commonest.length * 2 < rows.length) return null;
  const numeric = commonest.filter(({ words }) =>
    words.slice(0, 256).some(({ text }) => readWord(text).kind !== 'other'),
  );
  const used = numeric.length * 2 >= commonest.length ? numeric : commonest;
  return {
    width: used[0].words.length,
    rows: used.length,
    leftOut: {
      emptyLines,
      comments,
      otherWidths: rows.length - commonest.length,
      withoutNumbers: commonest.length - used.length,
    },
    columns: used[0].words.slice(0, 256).map((_, index) => columnOf(used.map(({ words }) => words[index]))),
  };
}
