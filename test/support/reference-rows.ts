// Naive readers of rows, which share nothing with the product, and files whose rows are known.
import { randomFrom } from './random.mjs';

/** By RFC 4180, with LF after each row. */
export function parseDelimited(text, delimiter) {
  const rows = [[]];
  const cells = new RegExp(`(?:"([^"]*(?:""[^"]*)*)"|([^${delimiter}\\n]*))(${delimiter}|\\n)`, 'gy');
  for (const [, quoted, plain, end] of text.matchAll(cells)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain);
    if (end === '\n') rows.push([]);
  }
  return rows.slice(0, -1);
}

/** Undefined for a cell that is no number. */
export const numberIn = ({ text }) => (/^-?\d/.test(text) ? Number(text) : undefined);

const holdsFor = (cell, test) => numberIn(cell) !== undefined && test(numberIn(cell));

/** Conditions on the columns of `fileToPickFrom`, each with what it means. */
export const CONDITIONS = {
  '$3 > 1.5': ([, , x]) => holdsFor(x, (value) => value > 1.5),
  '$4 != 0': ([, , , y]) => holdsFor(y, (value) => value !== 0),
  'not $4 <= 2e0': ([, , , y]) => !holdsFor(y, (value) => value <= 2),
  '-2 < $3 <= 3 and ($2 >= 40 or $1 != "C")': ([name, id, x]) =>
    holdsFor(x, (value) => value > -2 && value <= 3) && (numberIn(id) >= 40 || name.text !== 'C'),
  '$4 is missing || $3 < $4': ([, , x, y]) => numberIn(y) === undefined || numberIn(x) < numberIn(y),
  "$1 < 'N'": ([name]) => name.text < 'N',
};

/**
 * A file as a list of records, each with its `raw` text and line ending. The rows of table 1 have their `cells`: a name,
 * an integer and two reals. A record may have a `frame`, and `isBroken` if `check` warns of it.
 */
export function fileToPickFrom(seed, rowCount) {
  const random = randomFrom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (...choices) => choices[below(choices.length)];
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const cell = (text, raw = text) => ({ text, raw });
  const real = () => cell((random() * 10 - 5).toFixed(3));
  const cells = (name = pick('C', 'H', 'Na', 'O')) => [cell(name), cell(`${below(100)}`), real(), real()];
  const ending = pick('\n', '\n', '\r\n');
  const other = (raw, more = {}) => ({ raw, ...more });
  const row = (own, divider, more = {}) => ({ raw: own.map(({ raw }) => raw).join(divider), cells: own, ...more });
  // Lines that came back unchanged would divide frames.
  const comment = (index) => `# pause ${`${index}`.replace(/\d/g, (digit) => 'abcdefghij'[digit])}`;
  const withOddLines = (rows, ragged) => {
    const records = rows.flatMap((each, index) => (random() < 0.03 ? [each, other(comment(index))] : [each]));
    if (random() < 0.5) records.splice(12 + below(6), 0, other(ragged, { isBroken: true }));
    return records;
  };
  const names = ['name', 'id', 'x', 'y'];

  const delimited = () => {
    const delimiter = pick(',', ';', '\t');
    const notes = ['calm é', `a${delimiter} b`, 'said "no"', `two${ending}lines`, `a${ending}1 2${ending}b`];
    const rows = times(rowCount, () => {
      const note = pick(...notes);
      const own = [...cells(), cell(note, `"${note.replaceAll('"', '""')}"`)];
      return row(random() < 0.15 ? own.with(3, cell(pick('', 'NA'))) : own, delimiter);
    });
    const heading = other([...names, 'note'].join(delimiter));
    const records = [heading, ...withOddLines(rows, ['H', '7', '1.250'].join(delimiter))];
    return { records, delimiter, names: [...names, 'note'] };
  };
  const aligned = () => {
    const rows = times(rowCount, () => row(cells(), pick('  ', ' ')));
    for (const each of rows) if (random() < 0.1) each.raw += ' # checked é';
    return { records: [other(`# ${names.join(' ')}`), ...withOddLines(rows, 'H 7 1.250')], names };
  };
  const frames = () => {
    const [size, isCut] = [6 + below(5), random() < 0.5];
    const count = 3 + Math.floor(rowCount / size);
    const records = times(count, (index) => {
      const more = { frame: index + 1, isBroken: isCut && index === count - 1 };
      const header = ['ITEM: TIMESTEP', `${index * 50}`, 'ITEM: NUMBER OF ATOMS', `${size}`, 'ITEM: ATOMS name id x y'];
      const rows = times(more.isBroken ? size - 2 : size, () => row(cells(), ' ', more));
      return [...header.map((line) => other(line, more)), ...rows];
    });
    return { records: records.flat(), names, frames: count };
  };
  const takingTurns = () => {
    const links = (index) => (index % 3 === 0 ? [other(`LINK ${below(90)} ${below(90)}`)] : []);
    return { records: times(rowCount, (index) => [row(cells('POS'), ' '), ...links(index)]).flat() };
  };

  const file = pick(delimited, delimited, aligned, frames, frames, takingTurns)();
  const isEnded = random() < 0.8;
  let line = 1;
  file.records.forEach((record, index) => {
    record.ending = isEnded || index < file.records.length - 1 ? ending : '';
    record.line = line;
    record.lines = record.raw.split(ending);
    line += record.lines.length;
  });
  return { ...file, ending, content: file.records.map(({ raw, ending }) => raw + ending).join('') };
}
