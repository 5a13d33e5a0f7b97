// Picking what to export, against a naive reference that goes line by line.
import zlib from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { clueOf } from '../../server/src/search/clue';
import { holds, sizes } from '../support/arbitrary';
import { wordspace } from '../support/cli';
import { exported, scratchFolder } from '../support/files';
import { CONDITIONS, fileToPickFrom, parseDelimited } from '../support/reference-rows';
import { dump } from '../support/trajectory';

const scratch = scratchFolder();
const { withText } = scratch;
const optional = (arbitrary, freq = 2) => fc.option(arbitrary, { nil: undefined, freq });
const seldom = (arbitrary) => fc.oneof(fc.constant(undefined), fc.constant(undefined), arbitrary);
const run = (content, options, control = {}) =>
  withText({ bytes: Buffer.from(content) }, async (text) => {
    const { output, ...result } = await exported(text, options, control);
    return { text: output.toString(), ...result };
  });

/** Whether some lines, which are one row, pass the patterns. */
function passes(lines, { match = [], exclude = [], ignoreCase = false, literal = false }) {
  const matches = (pattern) => {
    const source = literal ? pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') : pattern;
    return lines.some((line) => new RegExp(source, ignoreCase ? 'isu' : 'su').test(line));
  };
  return match.every(matches) && !exclude.some(matches);
}

/** The indexes of the lines that are allowed, and lie near enough to one that is allowed and picked. */
function withContext(isPicked, isAllowed, context = 0) {
  const near = (at) => Array.from({ length: 2 * context + 1 }, (_, step) => at - context + step);
  return isPicked.map((_, at) => isAllowed[at] && near(at).some((other) => isPicked[other] && isAllowed[other]));
}

describe('patterns', () => {
  const PATTERNS = [
    'ask',
    'a',
    'Ask k',
    'é',
    '^a',
    'k$',
    'as?k',
    'a{2}s',
    'sk+ ',
    '(as|k)k',
    'a|k ',
    '[ks]{2}',
    '^$',
    'a\\.',
    'ask ask ask ask ask',
  ];
  const pieces = fc.constantFrom(
    'ask',
    'ASK',
    'a',
    's',
    'k',
    ' ',
    ' ',
    '.',
    'é',
    '\u212a',
    '😀',
    'ask ask ask ask ',
    '\n',
    '\n',
    '\r\n',
    '\r',
  );
  const patterns = (minLength) => fc.array(fc.constantFrom(...PATTERNS), { minLength, maxLength: 2 });
  const options = fc.record({
    ...{
      match: patterns(0),
      exclude: seldom(patterns(1)),
      ignoreCase: fc.boolean(),
      literal: seldom(fc.constant(true)),
    },
    context: seldom(fc.integer({ min: 1, max: 2 })),
    lines: seldom(fc.constantFrom({ from: 3 }, { to: 4 }, { from: 2, to: 9 })),
    utf8: seldom(fc.constant(true)),
  });
  const content = fc.array(pieces, { maxLength: 120, size: 'max' }).map((all) => all.join(''));

  it.each([
    [1, 300],
    [3, 25],
  ])('pick what the reference picks, at any chunk and block size, in %i threads', (jobs, runs) => {
    const source = fc.constantFrom('utf-8', 'utf-8', 'utf-8', 'gzip', 'utf-16le', 'gb18030');
    return holds(
      { content, options, source, chunkSize: sizes, blockSize: sizes },
      runs,
      ({ content, options, source, ...cuts }) => {
        fc.pre(options.match.length > 0 || options.exclude !== undefined);
        const lines = content.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
        const { from = 1, to = Infinity } = options.lines ?? {};
        const isPicked = lines.map((line) => passes([line.replace(/[\r\n]+$/, '')], options));
        const kept = withContext(
          isPicked,
          lines.map((_, at) => at + 1 >= from && at < to),
          options.context,
        );
        const encoding = source === 'gzip' ? 'utf-8' : source;
        const encode = (text) => iconv.encode(text, encoding, { addBOM: encoding === 'utf-16le' });
        const expected = (options.utf8 ? Buffer.from : encode)(lines.filter((_, at) => kept[at]).join(''));
        const bytes = source === 'gzip' ? zlib.gzipSync(content) : encode(content);
        return withText({ bytes, encoding }, async (text) => {
          const { output, changes } = await exported(text, options, { ...cuts, jobs, keepCallerFree: jobs > 1 });
          expect(output.toString('latin1')).toBe(expected.toString('latin1'));
          expect(changes.join()).toMatch(new RegExp(`\\b${kept.filter(Boolean).length} lines? kept`));
        });
      },
    );
  });

  it('keep a line of any length whole', async () => {
    const lines = [
      `${'x'.repeat(700_000)} hit\n`,
      `${'y'.repeat(600_000)}\n`,
      'hit\n',
      `hit ${'z'.repeat(17 << 20)}\n`,
      'miss',
    ];
    const { text } = await run(lines.join(''), { match: ['hit'] });
    expect(text === lines[0] + lines[2] + lines[3]).toBe(true);
  });

  it.each([
    ['job \\d+ finished', ' finished'],
    ['colou?r', 'colo'],
    ['ab{10,12}c\\.d', 'c.d'],
    ['(?:optional)?x', 'x'],
    ['error|warn', undefined],
    ['(a)\\1bcd', undefined],
  ])('%s must have %j in it', (text, clue) => expect(clueOf({ text, isRegex: true }, 16)?.text).toBe(clue));
});

describe('rows and frames', () => {
  const options = fc.record({
    table: seldom(fc.constant(1)),
    columns: seldom(fc.constantFrom(['3', '1'], ['2-4'], ['4-'])),
    where: optional(fc.constantFrom(...Object.keys(CONDITIONS))),
    frames: optional(fc.constantFrom({ step: 2 }, { from: 2, to: 3 }, { from: 3 }, { from: 2, step: 3 })),
    dropBroken: seldom(fc.constant(true)),
    match: seldom(fc.constantFrom(['\\.\\d*[1-4]'], ['[HO]', '-'], ['lines|5'])),
    exclude: seldom(fc.constantFrom(['Na'], ['^b|99'])),
    context: seldom(fc.constant(1)),
    lines: seldom(fc.constantFrom({ from: 9 }, { from: 4, to: 22 })),
    format: seldom(fc.constantFrom('csv', 'tsv')),
  });

  function expectedOf({ records, names, delimiter, ending }, options) {
    const { frames, columns, where, context, format } = options;
    const { from = 1, to = Infinity } = options.lines ?? {};
    const isFrameKept = (frame) =>
      frame >= (frames.from ?? 1) &&
      frame <= (frames.to ?? Infinity) &&
      (frame - (frames.from ?? 1)) % (frames.step ?? 1) === 0;
    const picksRows = options.table ?? columns ?? where;
    const lines = records.flatMap((record) =>
      record.lines.map((text, at) => ({ text, record, number: record.line + at })),
    );
    const isAllowed = lines.map(
      ({ record, number }) =>
        number >= from &&
        number <= to &&
        (!frames || isFrameKept(record.frame)) &&
        !(options.dropBroken && record.isBroken),
    );
    const isWhole = (marks, record) => record.lines.every((_, at) => marks[record.line - 1 + at]);
    const isPicked = lines.map(({ text, record }) =>
      picksRows
        ? record.cells &&
          isWhole(isAllowed, record) &&
          passes(record.lines, options) &&
          (!where || CONDITIONS[where](record.cells))
        : passes([text], options),
    );
    const marks = withContext(isPicked, isAllowed, context);
    const kept = records.filter((record) => isWhole(marks, record));
    const copyOf = ({ raw, ending }) => raw + ending;
    if (!picksRows && options.dropBroken) return kept.map(copyOf).join('');
    if (!picksRows)
      return lines
        .map(({ text, record, number }, at) =>
          marks[at] ? text + (number < record.line + record.lines.length - 1 ? ending : record.ending) : '',
        )
        .join('');

    const some = (cells) =>
      ({ 3: [cells[2], cells[0]], '2-4': cells.slice(1, 4), '4-': cells.slice(3) })[columns?.[0]] ?? cells;
    const rows = kept.filter(({ cells }) => cells);
    if (format)
      return [...(names ? [some(names)] : []), ...rows.map(({ cells }) => some(cells).map(({ text }) => text))];
    const heading = delimiter ? some(names).join(delimiter) + ending : '';
    const fieldsOf = ({ cells, ending }) =>
      some(cells)
        .map(({ raw }) => raw)
        .join(delimiter ?? ' ') + ending;
    return heading + (columns ? rows.map(fieldsOf) : kept.map(copyOf)).join('');
  }

  it.each([
    ['any chunk and block size', 25, sizes, 1, 200],
    ['many blocks and several threads', 6000, fc.constant(40_000), 3, 6],
  ])('are picked as the reference picks them, at %s', (_, rowCount, size, jobs, runs) => {
    const source = fc.constantFrom('utf-8', 'utf-8', 'gzip', 'utf-16be');
    return holds(
      { seed: fc.noBias(fc.nat()), options, source, chunkSize: size, blockSize: size },
      runs,
      ({ seed, source, options: all, ...cuts }) => {
        const file = fileToPickFrom(seed, rowCount);
        const options = { ...all, frames: file.frames && all.frames };
        if (!(options.table ?? options.columns ?? options.where)) options.format = undefined;
        if (!(options.match ?? options.exclude ?? options.where)) options.context = undefined;
        const encoding = source === 'gzip' ? 'utf-8' : source;
        const bytes = source === 'gzip' ? zlib.gzipSync(file.content) : iconv.encode(file.content, encoding);
        return withText({ bytes, encoding }, async (text) => {
          const { output } = await exported(text, options, { ...cuts, jobs, keepCallerFree: jobs > 1 });
          const { format } = options;
          const read = format
            ? parseDelimited(output.toString(), format === 'csv' ? ',' : '\t')
            : iconv.decode(output, encoding);
          expect(read, file.content.slice(0, 2000)).toEqual(expectedOf(file, options));
        });
      },
    );
  });

  const frame = (step, rows = 4) => `4\nstep ${step}\n${`O ${step}.5 0.25 1.75\n`.repeat(rows)}`;
  const frames = (...steps) => steps.map((step) => frame(step)).join('');

  it.each([
    ['in its rows', frame(5, 2)],
    ['in a row', `${frame(5, 3)}O 5.5 0.`],
    ['in its header', '4\nstep'],
  ])('drop a last frame that was cut %s', async (_, rest) => {
    expect((await run(frames(1, 2, 3, 4) + rest, { dropBroken: true })).text).toBe(frames(1, 2, 3, 4));
  });

  it('drop a frame for one bad row, and count frames as the source does', async () => {
    const content = frames(1, 2) + frame(3).replace('0.25', '****') + frames(4, 5);
    expect(await run(content, { dropBroken: true, frames: { step: 2 } })).toMatchObject({
      text: frames(1, 5),
      notes: ['1 frame with a warning dropped'],
    });
  });

  it('drop more broken rows than `check` lists', async () => {
    const damaged = Array.from({ length: 40_000 }, (_, row) => `${row} 1.5 ${row % 33 === 20 ? '***' : '2.5'} 3.5\n`);
    const { text, notes } = await run(damaged.join(''), { dropBroken: true });
    expect(notes).toEqual(['1,212 lines with a warning dropped']);
    expect(text === damaged.filter((row) => !row.includes('*')).join('')).toBe(true);
  });

  it('are picked from the fixed text, and cleaned up afterwards', async () => {
    const rows = Array.from({ length: 30 }, (_, row) => `${row}   ${row === 20 ? '\u2212' : ''}1.5  2.5\n`).join('');
    expect(await run(rows, { where: '$2 < 0' })).toMatchObject({
      text: '',
      notes: ['1 row left out with no number to compare'],
    });
    expect((await run(rows, { where: '$2 < 0', fix: true, collapse: true, eol: 'crlf' })).text).toBe('20 -1.5 2.5\r\n');
  });

  it('may be longer than a chunk, and keep all their names', async () => {
    const line = (make) => `${Array.from({ length: 30_000 }, (_, column) => make(column)).join(',')}\n`;
    const content =
      line((column) => `c${column}`) + [1, 2, 3, 4].map((row) => line((column) => `${row}.${column}000001`)).join('');
    const { text } = await run(content, { delimiter: ',', where: 'c29999 > 3', columns: ['c25000', 'c1'] });
    expect(text).toBe('c25000,c1\n3.25000000001,3.1000001\n4.25000000001,4.1000001\n');
  });
});

describe('the command line', () => {
  const rows = Array.from({ length: 20 }, (_, row) => (row === 12 ? '12 0.5\n' : `${row} ${row}.5 ${row % 2}\n`));
  const file = scratch.write(`step vx type\n${rows.join('')}`);
  const exporting = (...args) => wordspace(['export', file, '-o', '-', ...args]);

  it('says which rows are in no table, also off a terminal', () => {
    expect(
      exporting('--where', 'vx > 16', '--where', 'type == 1', '--columns', 'vx,1', '--format', 'csv'),
    ).toMatchObject({
      status: 0,
      stdout: 'vx,step\n17.5,17\n19.5,19\n',
      stderr: 'wordspace: left out, as no part of table 1: 1 row that fits no table\n',
    });
  });

  it("does not call a frame's time step a row that fits no table", () => {
    const leftOut = (content) => wordspace(['export', scratch.write(content), '-o', '-', '--columns', 'vx']).stderr;
    expect(leftOut(dump(6, 20))).not.toContain('no table');
    expect(leftOut(dump(6, 20).replace('7 H 3.50 1.000', '7 H'))).toContain(': 1 row that fits no table');
  });

  it.each([[['--match', '^1[89]']], [['--match', '^19', '--context', '1']], [['--where', '$1 > 17']]])(
    'reads a pipe with %j',
    (args) => {
      const { stdout } = wordspace(['export', '-', '-o', '-', ...args], { input: rows.join('') });
      expect(stdout).toBe(rows.slice(18).join(''));
    },
  );

  it.each([
    [['--columns', 'vy'], 'its columns are step, vx, type'],
    [['--table', '2'], 'the file has 1 table'],
    [['--frames', '::2'], 'no frames were found'],
    [['--frames', '3:2'], 'A no later than B'],
    [['--match', '('], 'not valid'],
    [['--context', '2'], 'context needs a pattern'],
  ])('refuses %j', (args, message) => {
    expect(exporting(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});
