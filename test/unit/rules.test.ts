// Each rule of the rule book: a fault that it reports, and the nearest text that it must let pass.
import { describe, expect, it } from 'vitest';
import { check } from '../../server/src/findings/check';
import { RULES } from '../../server/src/findings/rule-book';
import { scratchFolder } from '../support/files';

const { withText } = scratchFolder();
const checked = (content, explain = undefined) =>
  withText({ bytes: Buffer.from(content, content.includes('\xff') ? 'latin1' : 'utf8'), encoding: 'utf-8' }, (text) =>
    check(text, { 'trailing-blanks': true }, { explain }),
  );

const lines = (count, make) => Array.from({ length: count }, (_, row) => `${make(row)}\n`).join('');
const numbers = (count) => lines(count, (row) => `${row} 1.25 2.50 3.75`);
const amid = (odd, rows = numbers(20)) => `${rows}${odd}\n${rows}`;
const cells = (delimiter) => lines(20, (row) => [row, 'north', '2.5'].join(delimiter));
const aligned = lines(20, () => 'A   1.25   2.50   3.75');
const BLANK_CELL = 'A   1.25          3.75';
const frame = (says, has, step = 0) => `${says}\nstep ${step}\n${lines(has, (atom) => `C ${atom}.5 1.0 2.0`)}`;
const frames = (...sizes) => sizes.map(([says, has], step) => frame(says, has, step)).join('');
const blocks = (...sizes) => sizes.map((size, step) => `# t = ${step}\n${numbers(size)}`).join('');
const matrix = (says) => `%%MatrixMarket matrix coordinate real general\n9 9 ${says}\n${lines(12, () => '1 2 0.5')}`;
const gro = (firstAtom) =>
  `water\n   10\n${lines(10, (row) => `    1SOL    HW1${String(firstAtom + row).padStart(5)}   1.000   2.000   3.00${row}`)}  9.12345  9.12345  9.12345\n`;

/** By rule: the text, the line of the finding, its message, and a text that is like it but sound. */
const CASES = {
  'wrong-width': [
    `id,site,depth\n${amid('7,2.5', cells(','))}`,
    22,
    '2 fields; the rows around it have 3. It lacks column 2 (site)',
    amid('7,,2.5', cells(',')),
  ],
  'width-changes': [
    numbers(20) + lines(20, (row) => `${row} 1.25 2.50`),
    21,
    '3 fields in 20 rows from here; the rows before them have 4',
    `${numbers(20)}\n# other\n${lines(20, (row) => `${row} 1.25 2.50`)}`,
  ],
  'columns-touch': [gro(9995), 8, 'Two columns touch from this row on', gro(9990)],
  'blank-cell': [amid(BLANK_CELL, aligned), 21, 'A cell is blank', amid('A   1.25     NA   3.75', aligned)],
  'habitual-blank-cell': [
    aligned + `${BLANK_CELL}\n${aligned}`.repeat(3),
    21,
    'A cell is blank',
    aligned + `A   1.25      -   3.75\n${aligned}`.repeat(3),
  ],
  'interrupted-write': [
    amid('7 1.25 2.5WARNING: the disk is full'),
    21,
    '"WARNING: the disk is full"',
    amid('7 1.25 2.50 3.75 # WARNING: the disk is full'),
  ],
  'spaces-for-tabs': [amid('7 north 2.5', cells('\t')), 21, 'Spaces between', amid('7\tfar north\t2.5', cells('\t'))],
  'unclosed-quote': [amid('7,"north,2.5', cells(',')), 21, 'never closed', amid('7,"far\nnorth",2.5', cells(','))],
  overflow: [amid('7 ****** 2.50 3.75'), 21, 'too wide for its field', lines(40, (row) => `${row} 1.25 ***`)],
  'bare-exponent': [amid('7 2.7-104 2.50 3.75'), 21, 'lost its letter', amid('7 2.7D-104 2.50 3.75')],
  'malformed-number': [
    amid('7 1.2.3 2.50 3.75'),
    21,
    'more than one point',
    lines(40, (row) => `${row} 1.2.${row} 2.5`),
  ],
  'word-among-numbers': [amid('7 failed 2.50 3.75'), 21, '"failed" in column 2', amid('7 NA 2.50 3.75')],
  'not-finite': [amid('7 1.25 NaN 3.75\n8 1.25 NaN 3.75'), 21, 'Column 3 first turns NaN', lines(9, () => '1.5 NaN')],
  'declared-count': [
    frames([5, 5], [5, 5], [5, 4], [5, 5]),
    17,
    'Frame 3 has 4 rows; line 15 says 5',
    frames([5, 5], [6, 6], [4, 4], [5, 5]),
  ],
  'unequal-frame': [blocks(6, 6, 5, 6, 6), 16, 'Frame 3 has 5 rows; 4 others have 6', blocks(6, 9, 5, 7, 8)],
  'cut-header': [
    `${frames([5, 5], [5, 5], [5, 5])}5\n`,
    22,
    'header of frame 4',
    `${frames([5, 5], [5, 5], [5, 5])}\n`,
  ],
  'promised-rows': [matrix(15), 3, 'The table has 12 rows; line 2 says 15', matrix(12)],
  'text-amid-rows': [amid('slurmstepd: error: job cancelled'), 21, 'Text amid the rows', amid('# job cancelled')],
  'habitual-text': [
    [11, 17, 13, 19].map(numbers).join('WARNING: lost an atom\n'),
    12,
    'Such a line comes 3 times',
    [11, 17, 13, 19].map(numbers).join('# lost an atom\n'),
  ],
  'fused-numbers': [amid('7 1.25 2.50-3.75'), 21, 'grown together', lines(40, (row) => `${row} 2.50-3.75`)],
  lookalike: ['units real\nvelocity all set −1.5 0 0\n', 2, 'Unicode minus', 'It fell to −1.5 in the night.\n'],
  'unusual-space': [amid('7\u00a01.25 2.50 3.75'), 21, 'No-break space', 'It is 5\u00a0km to the shore.\n'],
  invisible: ['1.5 2.5\n3.5\u200b 4.5\n', 2, 'Invisible', 'A word may\u200bbreak at this place.\n'],
  nuls: [amid(`7 1.25 2.50 3.75${'\0'.repeat(256)}`), 21, '256 NULs', amid('7 1.25 2.50 3.75')],
  'stray-tab': [amid('7 1.25\t2.50 3.75'), 21, 'Tab in this row', lines(40, (row) => `${row}\t1.25 2.50`)],
  'mixed-endings': [amid('7 1.25 2.50 3.75\r'), 21, 'ends in CRLF', numbers(9).replaceAll('\n', '\r\n')],
  'invalid-bytes': [amid('# caf\xff'), 21, 'Byte 0xFF', amid('# café')],
  'byte-order-mark': [`\ufeff${numbers(9)}`, 1, 'Byte-order mark', `\ufeffid,site,depth\n${cells(',')}`],
  'trailing-blanks': [amid('7 1.25 2.50 3.75  '), 21, '2 blanks at the end', amid('  7 1.25 2.50 3.75')],
};

describe.each(Object.entries(RULES))('%s', (rule, { code, severity = 'warning', reason }) => {
  const [faulty, line, message, sound] = CASES[rule];

  it('reports the fault once, and says which rule did', async () => {
    const { findings, explanation } = await checked(faulty, line);
    expect(findings[0]).toMatchObject({ code, severity, line, message: expect.stringContaining(message) });
    expect(findings).toHaveLength(rule === 'habitual-blank-cell' ? 3 : 1);
    expect(explanation).toContain(`Rule ${rule} reports it: ${reason}.`);
  });

  it('lets a sound text pass', async () => expect((await checked(sound)).findings).toEqual([]));
});

it('says why a line was let pass', async () => {
  const wrapped = lines(4, () => `${lines(3, () => '1.5 2.5 3.5 4.5 5.5')}1.5 2.5`);
  expect((await checked(wrapped, 8)).explanation.join(' ')).toMatch(/^Line 8 .* Rule wrong-width does not report it: /);
  expect((await checked(numbers(9), 3)).explanation).toEqual([
    'Line 3 is a row of table 1.',
    'No rule finds anything odd in it.',
  ]);
});

it.each([
  [
    'a key between two lists',
    amid(
      'tilt_table:',
      lines(20, (row) => `  - ${row}.5`),
    ),
  ],
  ['a size line between two named tables', `#x z\n${lines(9, (row) => `${row} 0`)}20\n#a b c d\n${numbers(20)}`],
  [
    'records that start with a wider row',
    ['Port 1', 'Gamma', 'Gamma', 'Gamma']
      .map((title) => `\n! ${title}\n0.5 1.5 2.5 3.5 4.5\n${lines(9, () => '    1.5 2.5 3.5 4.5')}`)
      .join(''),
  ],
])('finds nothing in %s', async (_, content) => expect((await checked(content)).findings).toEqual([]));

it('finds a field too many in rows that end in a tab', async () => {
  const rows = lines(20, (row) => `${row} 2.5\t1.0\t0.0\t`);
  const { findings } = await checked(amid('7 2.5\t1.0\t0.0\t 7', rows));
  expect(findings.filter(({ severity }) => severity === 'warning')).toMatchObject([{ code: 'ragged-row', line: 21 }]);
});
