// A file that is being written may end at any byte. Nothing that the rest of it will mend is shown meanwhile.
import { expect, it } from 'vitest';
import { openBytes } from '../../server/src/bytes/input';
import { check, withoutUnfinished } from '../../server/src/findings/check';
import { openAsText } from '../../server/src/words/text';
import { dump } from '../support/trajectory';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const real = (seed) => (Math.sin(seed + 1) * 9).toFixed(3);
const point = (seed) => [0, 1, 2].map((axis) => real(3 * seed + axis).padStart(8)).join('');
const xyz = (frames) => times(frames, (frame) => `6\nt = ${frame}\n${times(6, (row) => `C${point(row + frame)}\n`)}`);
const gro = (frame) =>
  `water t= ${frame}.0\n    6\n${times(6, (row) => `    1SOL     OW    ${row + 1}${point(row + frame)}\n`)}   3.0   3.0   3.0\n`;
const model = (frame) =>
  `MODEL        ${frame + 1}\n${times(4, (row) => `ATOM      ${row + 1}  CA  ALA A   1    ${point(row)}  1.00  0.00           C\n`)}ENDMDL\n`;

/** Each with the number of bytes at its end that are cut off in turn. */
const FILES = {
  'a table with exponents': [times(40, (row) => `${row} ${real(row)}e-05 -${row}.5E+02\n`), 50],
  'a table with CRLF': [times(40, (row) => `${row}${point(row)}\r\n`), 60],
  'a CSV file': [`id,place,day,x\n${times(40, (row) => `${row},"Malmö, ${row}",2026-01-12,${real(row)}\n`)}`, 80],
  'a CSV file with line breaks': [`id,note,x\n${times(40, (row) => `${row},"one\ntwo, 3\nfour",${real(row)}\n`)}`, 60],
  'a TSV file': [`id\tplace\tx\n${times(40, (row) => `${row}\tpier ${row}\t${real(row)}\n`)}`, 40],
  'a LAMMPS dump': [dump(6, 8), 300],
  'the first two frames of a dump': [dump(2, 12), 480],
  'an XYZ file': [xyz(6), 200],
  'the first two frames of an XYZ file': [xyz(2), 300],
  'a GROMACS file': [times(6, gro), 340],
  'a PDB file': [times(6, model), 360],
  'frames under comments': [times(6, (frame) => `# step ${frame}\n${times(6, (row) => `${point(row)}\n`)}\n`), 180],
  'frames with a time line': [times(8, (frame) => `${frame}.5\n${times(6, (row) => `${point(row)}\n`)}`), 180],
} as const;

async function shownOf(bytes) {
  const text = await openAsText((options) => openBytes('growing', bytes, options));
  const { findings } = withoutUnfinished(await check(text));
  return findings.map(({ line, code, message }) => `${line} ${code}: ${message}`);
}

it.each(Object.entries(FILES))('shows nothing wherever %s ends', async (_, [content, cutBytes]) => {
  const bytes = Buffer.from(content);
  const shown = [];
  for (let end = bytes.length - cutBytes; end <= bytes.length; end++) {
    // In the longer ones, every end of a line and every fifth byte will do.
    if (cutBytes > 100 && end % 5 > 0 && !bytes.subarray(end - 2, end + 1).includes('\n')) continue;
    const ending = JSON.stringify(bytes.toString('utf8', end - 20, end));
    shown.push(...(await shownOf(bytes.subarray(0, end))).map((finding) => `${ending} ${finding}`));
  }
  expect(shown).toEqual([]);
});

it('still shows what no append can mend', async () => {
  const broken = dump(6, 8).replace('3 H 1.50 3.000', '3 H 1.50').replace('5 O 2.50 1.000\n', '');
  expect(await shownOf(Buffer.from(broken.slice(0, -9)))).toEqual([
    expect.stringMatching(/^27 row-count/),
    expect.stringMatching(/^96 ragged-row/),
  ]);
});
