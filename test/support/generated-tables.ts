// Files of every dialect, written from tables that are known.
import { randomFrom } from './random.mjs';

const NAMES = ['time', 'energy', 'vx', 'vy', 'pressure', 'Temp', 'q_1', 'mass', 'depth', 'flux', 'rho', 'Δp'];
const WORDS = ['north', 'south', 'east', 'west', 'Zürich', 'harbour'];

function toolsOf(seed) {
  const random = randomFrom(seed);
  const between = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (...choices) => choices[between(0, choices.length - 1)];
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const number = (text, value = Number(text)) => ({ text, value });
  const real = () => (random() - 0.4) * 10 ** between(0, 3);
  const cells = {
    integer: () => number(String(between(-50, 5000))),
    fixed: () => number(real().toFixed(4)),
    exponent: () => number(real().toExponential(5)),
    fortran() {
      const [digits, power] = [(random() * 9 + 1).toFixed(4), between(-9, 9)];
      return number(`${digits}D${power < 0 ? '-' : '+'}0${Math.abs(power)}`, Number(`${digits}e${power}`));
    },
    word: () => ({ text: pick(...WORDS) }),
    date: () => ({ text: `20${between(10, 29)}-0${between(1, 9)}-${between(10, 28)}`, isDate: true }),
  };
  const rowsOf = (count, makers) => times(count, () => makers.map((make) => make()));
  const namesFor = ({ length }) => NAMES.slice(between(0, NAMES.length - length)).slice(0, length);
  const reals = (count) => times(count, () => pick(cells.fixed, cells.exponent));
  const spaced = (row) => row.map(({ text }) => text).join(' ');
  return { random, between, pick, times, cells, rowsOf, namesFor, reals, spaced };
}

function delimited({ random, between, pick, times, cells, rowsOf, namesFor }) {
  const delimiter = pick('\t', ',', ';', '|');
  const decimal = delimiter === ',' ? '.' : pick('.', '.', ',');
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
  const sometimesMissing = () => (random() < 0.15 ? { text: pick('', 'NA', 'n/a'), isMissing: true } : cells.fixed());
  const note = () => ({
    text: quoted(pick('calm', `wind${delimiter} rain`, 'said "stop"', 'two\nlines', 'a\n1 2\nb')),
  });
  const makers = [
    pick(cells.integer, cells.word, cells.date),
    cells.fixed,
    ...times(between(1, 6), () => pick(cells.integer, cells.exponent, cells.word, sometimesMissing, note)),
  ];
  const rows = rowsOf(between(12, 60), makers);
  const names = random() < 0.8 ? namesFor(makers) : undefined;
  const divider = delimiter === '\t' ? delimiter : pick(delimiter, delimiter, `${delimiter} `);
  const header = pick([], [], ['# made by the logger', '# version 2'], ['## source=buoy'], ['Station report', '']);
  const write = ({ text, value }) => (value === undefined ? text : text.replace('.', decimal));
  const lines = [
    ...header,
    ...(names ? [(random() < 0.3 ? names.map(quoted) : names).join(divider)] : []),
    ...(names && random() < 0.2 ? [names.map(() => pick('[m]', '[m/s]', '[K]')).join(divider)] : []),
    ...rows.map((row) => row.map(write).join(divider)),
  ];
  return { lines, delimiter: delimiter === '\t' ? 'tab' : delimiter, decimal, tables: [{ rows, names }] };
}

function blanks({ random, between, pick, times, cells, rowsOf, namesFor }) {
  const makers = [
    pick(cells.integer, cells.fixed, cells.word, cells.date),
    ...times(between(3, 7), () => pick(cells.integer, cells.fixed, cells.exponent, cells.fortran)),
    cells.fixed,
  ];
  const rows = rowsOf(between(12, 60), makers);
  const names = namesFor(makers);
  const legends = names.slice(1).map((name, index) => `@ s${index} legend "${name}"`);
  const header = pick(
    [],
    [names.join('  ')],
    ['Results of run 7', '', names.join('  ')],
    ['# written by the solver', `# ${names.join(' ')}`],
    [`#! FIELDS ${names.join(' ')}`, '#! SET min 0'],
    [names.join(' '), names.map(() => '(m/s)').join(' ')],
    ['# a comment', '@    title "Run"', `@    xaxis  label "${names[0]}"`, '@TYPE xy', ...legends],
  );
  const [width, hasVector, remarks] = [pick(0, 0, 16), random() < 0.2, pick(0, 0, 0.2)];
  const write = (row) => {
    const texts = row.map(({ text }, column) =>
      hasVector && column === 1 ? `(${text}` : hasVector && column === 3 ? `${text})` : text,
    );
    return texts.map((text) => text.padStart(width)).join(' ') + (random() < remarks ? ' # checked 2 times' : '');
  };
  return { lines: [...header, ...rows.map(write)], tables: [{ rows, names: header.length > 0 ? names : undefined }] };
}

function frames({ random, between, pick, times, cells, rowsOf, reals, spaced }) {
  const element = () => ({ text: pick('C', 'H', 'O', 'Na') });
  const box = times(3, () => '0.0 12.5');
  const { makers, names, header, mayVary } = pick(
    {
      makers: [element, ...reals(3)],
      header: (size, step) => [size, `step ${step} energy -7.${step}1`],
      mayVary: true,
    },
    { makers: [element, ...reals(3)], header: (size) => [size, ''], mayVary: true },
    {
      makers: [cells.integer, cells.integer, ...reals(3)],
      names: ['id', 'type', 'x', 'y', 'z'],
      header: (size, step) => [
        ...['ITEM: TIMESTEP', step * 100, 'ITEM: NUMBER OF ATOMS', size],
        ...['ITEM: BOX BOUNDS pp pp pp', ...box, 'ITEM: ATOMS id type x y z'],
      ],
      mayVary: true,
    },
    { makers: reals(3), header: (_, step) => [...(step > 0 ? ['', ''] : []), `# t = ${step}.5`] },
  );
  const [size, varies] = [between(6, 15), mayVary && random() < 0.3];
  const all = times(between(3, 8), () => rowsOf(varies ? between(6, 15) : size, makers));
  return {
    lines: all.flatMap((rows, step) => [...header(rows.length, step), ...rows.map(spaced)]),
    tables: [{ rows: all.flat(), names, frames: all.length }],
  };
}

function takingTurns({ between, pick, cells, rowsOf, reals, spaced }) {
  const [first, second] = pick(['v', 'f'], ['node', 'elem'], ['POS', 'LINK']);
  const labelled = (text, makers) => rowsOf(between(10, 30), [() => ({ text }), ...makers]);
  const [points, links] = [labelled(first, reals(3)), labelled(second, Array(pick(3, 4)).fill(cells.integer))];
  const turns = Array.from({ length: 30 }, (_, index) => [points[index], links[index]]).flat();
  const lines = pick([...points, ...links], turns.filter(Boolean)).map(spaced);
  return { lines, tables: [{ rows: points }, { rows: links }] };
}

function sections({ between, pick, times, cells, rowsOf, namesFor, reals, spaced }) {
  const tables = times(between(2, 4), (index) => {
    const makers = [cells.integer, ...reals(index + 2)];
    return { rows: rowsOf(between(8, 30), makers), names: namesFor(makers) };
  });
  const divider = pick([''], ['', 'Memory use is 12.5 MB of 100000 pages', '']);
  return { lines: tables.flatMap(({ rows, names }) => [names.join(' '), ...rows.map(spaced), ...divider]), tables };
}

function sized({ between, cells, rowsOf, spaced, pick }) {
  const rows = rowsOf(between(10, 40), [cells.integer, cells.integer, cells.exponent]);
  const header = pick(['%%MatrixMarket matrix coordinate real general', `90 90 ${rows.length}`], [`${rows.length} 3`]);
  return { lines: [...header, ...rows.map(spaced)], tables: [{ rows }] };
}

export const LAYOUTS = { delimited, blanks, frames, takingTurns, sections, sized };

/** What `summaryOf` must make of the tables that are read. */
function expectedOf({ rows, names, frames = null }, delimiter, decimal) {
  const columns = rows[0].map((_, column) => {
    const cells = rows.map((row) => row[column]);
    const values = cells.flatMap(({ value }) => value ?? []);
    const isWhole = cells.every(({ text, isMissing }) => isMissing || /^-?\d+$/.test(text));
    const [min, max] = [Math.min, Math.max].map((extreme) => (values.length > 0 ? extreme(...values) + 0 : null));
    return {
      name: names?.[column] ?? null,
      kind: values.length > 0 ? (isWhole ? 'integer' : 'real') : cells[0].isDate ? 'date' : 'text',
      ...{ numbers: values.length, missing: cells.filter(({ isMissing }) => isMissing).length, min, max },
    };
  });
  return { rows: rows.length, frames, delimiter, decimal, columns };
}

export function summaryOf({ rows, frames, delimiter, decimal, columns }) {
  const brief = ({ name, kind, numbers, missing, min, max }) => ({
    ...{ name, kind, numbers, missing },
    ...{ min: min && min.value + 0, max: max && max.value + 0 },
  });
  return { rows, frames, delimiter, decimal, columns: columns.map(brief) };
}

export function generatedFile(layout, seed) {
  const tools = toolsOf(seed);
  const { lines, tables, delimiter = 'blanks', decimal = '.' } = LAYOUTS[layout](tools);
  const ending = tools.pick('\n', '\n', '\r\n');
  return {
    content: (lines.join('\n') + tools.pick('\n', '\n', '')).replaceAll('\n', ending),
    expected: tables.map((table) => expectedOf(table, delimiter, decimal)),
  };
}
