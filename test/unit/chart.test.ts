import fc from 'fast-check';
import { expect, it } from 'vitest';
import { axisOf } from '../../server/src/chart/axis';
import { drawChart } from '../../server/src/chart/chart';
import { PAPER } from '../../server/src/chart/palette';
import { Plotter } from '../../server/src/plot/plotter';

it.each([
  [[0, 1], {}, '0.0 0.2 0.4 0.6 0.8 1.0'],
  [[1, 21e6], { isWhole: true }, '5,000,000 10,000,000 15,000,000 20,000,000'],
  [[0.9, 3.1], { isWhole: true }, '1 2 3'],
  [[1990, 2021], {}, '1990 1995 2000 2005 2010 2015 2020'],
  [[-76.40212, -76.40208], {}, '−76.40212 −76.40211 −76.40210 −76.40209 −76.40208'],
  [[-2e-7, 2e-7], {}, '−2×10⁻⁷ −1×10⁻⁷ 0 1×10⁻⁷ 2×10⁻⁷'],
  [[1e-9, 2], { isLog: true }, '10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰'],
  [[0.4, 30], { isLog: true }, '0.5 1 2 5 10 20'],
  [[100, 130], { isLog: true }, '100 105 110 115 120 125 130'],
  [[Date.UTC(2020, 5), Date.UTC(2025, 5)], { time: 'date' }, '2021 2022 2023 2024 2025'],
  [[Date.UTC(2026, 0, 1, 7), Date.UTC(2026, 0, 2, 7)], { time: 'date' }, '2026-01-01 12:00 18:00 2026-01-02 06:00'],
  [[3_600_000, 3_720_000], { time: 'clock' }, '01:00:00 01:00:30 01:01:00 01:01:30 01:02:00'],
])('labels %j %j', (values, kind, labels) => {
  const { ticks } = axisOf({ values, pixels: [0, 440], isLog: false, isWhole: false, isUpright: false, ...kind });
  expect(ticks.map(({ label }) => label).join(' ')).toBe(labels);
});

it('draws any numbers in any way, with no broken coordinate and no label twice', () => {
  const value = fc.oneof(
    fc.double({ noDefaultInfinity: true }),
    fc.integer({ min: -3, max: 3 }),
    fc.constantFrom(1, 1 + 2 ** -52),
  );
  const choice = fc.record({
    against: fc.constantFrom('row', 'column', 'count', 'frame'),
    logX: fc.boolean(),
    logY: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(fc.tuple(value, value), { minLength: 1 }), choice, (rows, how) => {
      const plotter = new Plotter({ table: 1, y: [1], x: 0, ...how }, ['a', 'b']);
      plotter.add({
        firstRow: 1,
        frame: 1,
        columns: [0, 1].map((column) => Float64Array.from(rows, (row) => row[column])),
      });
      const { source } = drawChart(plotter.toPlot(), { width: 300, height: 240, palette: PAPER }).svg;
      expect(source).not.toMatch(/NaN|Infinity|undefined/);
      for (const [, axis] of source.matchAll(/-ticks"[^>]*>(.*?)<\/g>/g)) {
        const labels = axis.match(/>[^<]+</g) ?? [];
        expect(new Set(labels).size).toBe(labels.length);
      }
    }),
    { seed: 14, numRuns: 500 },
  );
});
