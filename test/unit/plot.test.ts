// A plot against the rows that it was made from.
import fs from 'node:fs';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkTables } from '../../server/src/findings/check';
import { Histogram } from '../../server/src/plot/histogram';
import { PlotReading } from '../../server/src/plot/plot-rows';
import { Plotter } from '../../server/src/plot/plotter';
import { readPlot } from '../../server/src/plot/read-plot';
import { Ruler } from '../../server/src/plot/ruler';
import { momentOf } from '../../server/src/rows/date-values';
import { wordspace } from '../support/cli';
import { scratchFolder } from '../support/files';
import { validLayouts } from '../support/layouts';
import { randomFrom } from '../support/random.mjs';

const scratch = scratchFolder();
const random = randomFrom(14);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Feeds the columns in batches of random lengths. */
function plotOf(columns, choice, { zoom = undefined, frameRows = 0 } = {}) {
  const plotter = new Plotter({ table: 1, ...choice }, ['a', 'b', 'c'], zoom);
  for (let from = 0, to = 0; from < columns[0].length; from = to) {
    to = from + (frameRows || 1 + Math.floor(random() * 5000));
    const batch = columns.map((column) => Float64Array.from(column.slice(from, to)));
    plotter.add({ firstRow: from + 1, frame: 1 + from / (frameRows || Infinity), columns: batch });
  }
  return plotter.toPlot();
}

describe('a line', () => {
  it('has every row of a short table, and breaks at each gap', () => {
    const [series] = plotOf([[5, NaN, NaN, 7, 7, NaN, 9]], { y: [0], against: 'row' }).series;
    expect(JSON.stringify(series.pieces)).toBe('[[[1,5,1]],[[4,7,4],[5,7,5]],[[7,9,7]]]');
    expect(series.gaps).toEqual([
      { x: [2, 3], firstRow: 2, rows: 2 },
      { x: [6, 6], firstRow: 6, rows: 1 },
    ]);
  });

  it("keeps each strip's lowest and highest row, and every gap", () => {
    const values = times(300_000, (row) => (row === 1234 || (row >= 200_000 && row < 210_000) ? NaN : random()));
    const plot = plotOf([values], { y: [0], against: 'row' });
    const [{ pieces, gaps, missing }] = plot.series;
    const drawn = new Map(pieces.flat().map(([x, y]) => [x, y]));
    expect([plot.hasEveryRow, pieces.length, missing]).toEqual([false, 2, 10_001]);
    expect(drawn.size).toBeLessThan(5000);
    expect([...drawn].filter(([x, y]) => values[x - 1] !== y)).toEqual([]);
    expect(gaps.map(({ x }) => x)).toEqual([
      [1235, 1235],
      [200_001, 210_000],
    ]);
    for (let first = 0; first < values.length; first += 128) {
      const strip = values.slice(Math.max(0, first - 1), first + 127).filter((value) => !Number.isNaN(value));
      for (const extreme of strip.length > 0 ? [Math.min(...strip), Math.max(...strip)] : [])
        expect(drawn.get(values.indexOf(extreme, Math.max(0, first - 1)) + 1)).toBe(extreme);
    }
  });

  it('follows an x that falls or crowds, and on a log axis keeps the early rows apart', () => {
    const xs = times(50_000, (row) => 1e6 / (row + 1));
    const ys = times(50_000, (row) => (row === 40_000 ? 99 : row % 7));
    const falling = plotOf([xs, ys], { y: [1], x: 0, against: 'column' });
    expect(falling.shape).toBe('line');
    expect(falling.series[0].pieces[0]).toContainEqual([xs[40_000], 99, 40_001]);
    const early = plotOf([ys], { y: [0], against: 'row', logX: true }).series[0].pieces[0].slice(0, 100);
    expect(early.map(([x]) => x)).toEqual(times(100, (row) => row + 1));
  });

  it('counts what a log axis cannot show, and rows with no x', () => {
    const plot = plotOf(
      [
        [1, NaN, 0, 3, 4],
        [1, 2, 3, -4, 5],
      ],
      { y: [1], x: 0, against: 'column', logX: true, logY: true },
    );
    expect([plot.rows, plot.unplaced, plot.series[0].missing]).toEqual([3, 2, 1]);
  });
});

it('draws dots where x is not in order, and for many rows a density that has every row and the outlier', () => {
  const [xs, ys] = [times(60_000, () => random() * 3 - 1), times(60_000, () => random())];
  const choice = { y: [1], x: 0, against: 'column' };
  expect(plotOf([xs.slice(0, 500), ys.slice(0, 500)], choice)).toMatchObject({ shape: 'dots', rows: 500 });
  ys[55_555] = -7;
  const { shape, series } = plotOf([xs, ys], choice);
  const { width, height, counts } = series[0].cells;
  const cellOf = (x, y) => `${Math.floor(x / width)} ${Math.floor(y / height)}`;
  const expected = new Map();
  xs.forEach((x, row) => expected.set(cellOf(x, ys[row]), (expected.get(cellOf(x, ys[row])) ?? 0) + 1));
  expect(shape).toBe('density');
  expect(new Map(series[0].pieces[0].map(([x, y], at) => [cellOf(x, y), counts[at]]))).toEqual(expected);
  expect(series[0].pieces[0]).toContainEqual([xs[55_555], -7, 55_556]);
});

it("gives each frame's mean and range", () => {
  const [series] = plotOf([[1, 2, 6, NaN, NaN, NaN, 4, NaN, 8]], { y: [0], against: 'frame' }, { frameRows: 3 }).series;
  expect(JSON.stringify([series.pieces, series.band])).toBe(
    '[[[[1,3,1]],[[3,6,7]]],{"low":[[[1,1,1]],[[3,4,7]]],"high":[[[1,6,3]],[[3,8,9]]]}]',
  );
  expect(series.gaps).toEqual([{ x: [2, 3], firstRow: 4, rows: 4 }]);
});

describe('a histogram', () => {
  const decimals = fc
    .tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.integer({ min: -8, max: 4 }))
    .map(([digits, power]) => Number(`${digits}e${power}`));

  it('counts each value in the bar whose edges hold it, in any order', () => {
    fc.assert(
      fc.property(fc.array(decimals, { minLength: 1 }), (values) => {
        const [{ edges, counts }, reversed] = [values, values.toReversed()].map((list) => {
          const histogram = new Histogram(1, 512);
          histogram.addAll(0, Float64Array.from(list));
          return histogram.toBars(30);
        });
        expect(counts[0]).toEqual(
          edges.slice(1).map((to, bar) => values.filter((value) => value >= edges[bar] && value < to).length),
        );
        expect([sum(counts[0]), counts[0].length <= 30]).toEqual([values.length, true]);
        expect(reversed.counts).toEqual(counts);
      }),
      { seed: 14, numRuns: 300 },
    );
  });

  it('has no bars finer than the values, and one for each of a few whole numbers', () => {
    const tenths = plotOf([times(50_000, (row) => (row % 8) / 10)], { y: [0], against: 'count' });
    expect([tenths.edges, tenths.series[0].counts]).toEqual([times(9, (edge) => edge / 10), Array(8).fill(6250)]);
    expect(plotOf([[0, 0, 3]], { y: [0], against: 'count' })).toMatchObject({
      edges: [0, 1, 2, 3, 4],
      hasWholeX: true,
    });
    expect(plotOf([[0, 0]], { y: [0], against: 'count' }).edges).toEqual([0, 1]);
  });

  it('has a place for every double', () => {
    fc.assert(
      fc.property(
        fc.array(fc.double({ noNaN: true, noDefaultInfinity: true })),
        fc.constantFrom(2, 10),
        (values, base) => {
          const ruler = new Ruler(base, 256);
          for (const value of values) ruler.include(value);
          expect(values.filter((value) => !ruler.covers(ruler.indexOf(value)))).toEqual([]);
        },
      ),
      { seed: 14 },
    );
  });
});

it.each([
  ['2026-01', '2026-01-01T00:00Z'],
  ['2026/1/31_23:59:59.25', '2026-01-31T23:59:59.250Z'],
  ['2026-01-31T00:30:00+0130', '2026-01-30T23:00Z'],
  ['2026-01-31 10:00 UTC-05', '2026-01-31T15:00Z'],
  ['01.02.1926 12:05 AM', '1926-02-01T00:05Z'],
  ['1 Feb 2026', '2026-02-01T00:00Z'],
  ['1:02:03,5 pm', '1970-01-01T13:02:03.500Z'],
  ['01-02-2026', ''],
  ['01.02.26', ''],
  ['1-Foo-2026', ''],
])('reads the date %s as %j', (text, moment) => expect(momentOf(text)).toBe(Date.parse(moment)));

describe('the one reading of the command line', () => {
  it.each(validLayouts(randomFrom(3)).map(({ name, text }) => [name, text]))(
    'agrees with the mapped rows and the figures of %s',
    async (_, content) => {
      await scratch.withText({ bytes: content }, async (text) => {
        const { tables, map } = await checkTables(text);
        for (const table of tables.tables.slice(0, 3)) {
          const column = table.columns.findLastIndex(({ min }) => min);
          if (column < 0) continue;
          const choice = { table: table.id, y: [column], against: table.frames ? 'frame' : 'row' };
          // A start that tells little, and values that may hardly wait, make for wrong guesses.
          const hurried = { startBytes: 60, mostWaiting: 2, blockSize: 150 };
          const plot = await readPlot(text, { table: table.id, choose: () => choice, ...hurried });
          const reading = new PlotReading(
            choice,
            times(table.width, () => plot.yName),
            undefined,
          );
          await reading.update(text, map, false, {});
          expect(plot).toEqual(reading.plot);
          const { numbers, min, max } = table.columns[column];
          expect([plot.rows, plot.series[0].numbers, plot.series[0].lowest[1], plot.series[0].highest[1]]).toEqual([
            table.rows,
            numbers,
            min.value,
            max.value,
          ]);
        }
      });
    },
  );
});

describe('wordspace plot', () => {
  const plot = (file, ...args) => wordspace(['plot', file, ...args, '-o', '-']);

  it('gives the points by name, with decimal commas, quotes, gaps and a broken row', () => {
    const file = scratch.write('t;"a;b";note\n0,5;1,25;x\n1,5;;"y\nz"\n2,5;-9999;x\n3,0\n3,5;inf;x\n4,5;4e1;x\n');
    expect(plot(file, '-y', 'a;b', '-x', 't', '--missing', '-9999').json.series).toEqual([
      {
        name: 'a;b',
        numbers: 2,
        missing: 3,
        points: [
          [0.5, 1.25],
          [4.5, 40],
        ],
        gaps: [{ from: 1.5, to: 3.5, rows: 3 }],
      },
    ]);
  });

  it('takes dates for x, and refuses those that can be read in two ways', () => {
    const file = scratch.write('day,v\n2026-02-27,1\n2026-02-28 12:00,2\n2026-02-30,3\nNA,4\n2026-03-01,5\n');
    const points = [
      [Date.UTC(2026, 1, 27), 1],
      [Date.UTC(2026, 1, 28, 12), 2],
      [Date.UTC(2026, 2, 1), 5],
    ];
    expect(plot(file, '-y', 'v', '-x', 'day').json).toMatchObject({ time: 'date', unplaced: 2, series: [{ points }] });
    expect(plot(file, '-y', 'day').stderr).toContain('day holds dates, which can only be x');
    expect(plot(scratch.write('day,v\n1/2/2026,1\n1/3/2026,2\n'), '-y', 'v', '-x', 'day').stderr).toContain(
      'which part is the day',
    );
  });

  it.each([
    ['day', '1/13/2026 6:00', Date.UTC(2026, 0, 2)],
    ['day', '13-02-2026', Date.UTC(2026, 1, 1)],
    ['DATE (MM/DD/YYYY)', '3/4/2026', Date.UTC(2026, 0, 2)],
    ['dd/mm/yyyy', '3/4/2026', Date.UTC(2026, 1, 1)],
  ])('tells the order of 1/2/2026 by the name %s or a late %s', (name, last, moment) => {
    const file = scratch.write(`${name},v\n${'1/2/2026,1\n'.repeat(3000)}${last},2\n`);
    const { rows, series } = plot(file, '-y', 'v', '-x', '1').json;
    expect([rows, series[0].points[0]]).toEqual([3001, [moment, 1]]);
  });

  it('finds a spike in a long table with any number of threads, and in an archive on standard input', () => {
    const file = scratch.writeRepeated(times(1000, (row) => `${row} ${random().toFixed(4)} 7\n`).join(''), 1500);
    fs.appendFileSync(file, `1 1234.5 7\n${'2 0.5 7\n'.repeat(900_000)}`);
    const { stdout, json } = plot(file, '-y', '2', '--jobs', '1');
    expect([json.rows, json.thinned]).toEqual([2_400_001, true]);
    expect(json.series[0].points.filter(([, y]) => y > 1)).toEqual([[1_500_001, 1234.5]]);
    expect(plot(file, '-y', '2', '--jobs', '3').stdout).toBe(stdout);
    const input = zlib.gzipSync(fs.readFileSync(file), { level: 1 });
    expect(wordspace(['plot', '-', '-y', '2', '-o', '-'], { input }).stdout).toBe(stdout);
  });

  it.each([
    [['-y', 'speed'], /no column "speed"; its columns are name, v/],
    [['-y', 'name'], /name holds text/],
    [['-y', 'v', '--table', '2'], /no table 2/],
    [['-y', 'v', '--per-frame'], /table 1 has no frames/],
    [['-y', 'v', '-x', '1-2'], /-x takes one column/],
  ])('refuses %j, and names the file', (args, message) => {
    const file = scratch.write('name,v\na,1\nb,2\nc,3\n');
    const { status, stderr, stdout } = plot(file, ...args);
    expect([status, stdout, stderr.includes(file)]).toEqual([2, '', true]);
    expect(stderr).toMatch(message);
  });

  it("writes SVG in which the user's names stay text", () => {
    const [file, target] = [scratch.write('time,<b>&\u0001\n1,1\n2,NaN\n3,30000\n'), scratch.pathOf('a.svg')];
    expect(wordspace(['plot', file, '-y', '2', '-x', 'time', '-o', target]).status).toBe(0);
    const labels = [...fs.readFileSync(target, 'utf8').matchAll(/<text[^>]*>([^<]*)</g)].map(([, label]) => label);
    expect(labels).toEqual(
      expect.arrayContaining(['time', '&#60;b&#62;&#38;\\u{0001}', '2.0', '30,000', '1 row with no number']),
    );
    expect(wordspace(['plot', file, '-y', '2', '-o', target]).status).toBe(2);
    expect(wordspace(['plot', file, '-y', '2', '-o', scratch.pathOf('a.png')]).stderr).toContain('.svg, .pdf or .json');
  });
});
