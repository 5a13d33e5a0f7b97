// An axis: its scale, and round ticks whose labels do not touch.
import { format } from 'd3-format';
import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';
import type { Interval, Plot } from './model';
import { momentLabeller, momentTicks } from './moments';

export const FONT_SIZE = 12;

const SMALLEST_SPAN = 1e-290;

export interface Tick {
  at: number;
  label: string;
}

export interface Axis {
  scale: ScaleContinuousNumeric<number, number>;
  ticks: Tick[];
}

export interface AxisRequest {
  values: Interval;
  /** The pixels of the two ends. */
  pixels: [number, number];
  isLog: boolean;
  /** Whether ticks fall only on whole numbers. */
  isWhole: boolean;
  isUpright: boolean;
  time?: Plot['timeX'];
}

/** Generous, since the font is not known. */
export function textWidth(text: string): number {
  const ems = Array.from(text, (character) =>
    /[ .,:;il|'()⁰-⁻¹²³]/.test(character) ? 0.4 : character >= '\u2e80' ? 1 : 0.64,
  );
  return FONT_SIZE * ems.reduce((sum, em) => sum + em, 0);
}

export function shortened(text: string, width: number): string {
  const characters = Array.from(text).slice(0, 400);
  if (textWidth(text) <= width) return text;
  while (characters.length > 1 && textWidth(`${characters.join('')}…`) > width) characters.pop();
  return `${characters.join('')}…`;
}

/** Leaves a share of the span free at each end, so that no point lies on the frame. */
export function padded([from, to]: Interval, share: number, isLog: boolean): Interval {
  if (!(from <= to)) return isLog ? [1, 10] : [0, 1];
  const size = Math.max(Math.abs(from), Math.abs(to));
  // No labels could tell the ends apart.
  const isFlat = to - from <= size * 1e-12 || (!isLog && size < SMALLEST_SPAN);
  if (isLog) {
    const factor = isFlat ? 2 : to ** share / from ** share;
    return [Math.max(from / factor, Number.MIN_VALUE), Math.min(to * factor, Number.MAX_VALUE)];
  }
  const flatRoom = size < SMALLEST_SPAN || (Number.isInteger(from) && size < 1e9) ? 1 : size / 10;
  const room = isFlat ? flatRoom : to * share - from * share;
  return [Math.max(from - room, -Number.MAX_VALUE), Math.min(to + room, Number.MAX_VALUE)];
}

/** Some programs write the largest double for a missing value. A span that overflows is taken in two halves. */
function linearScale([from, to]: Interval, [start, end]: [number, number]): Axis['scale'] {
  if (Number.isFinite(to - from)) return scaleLinear([from, to], [start, end]);
  return scaleLinear([from, 0, to], [start, start + (end - start) / (1 - to / from), end]);
}

function linearTicks([from, to]: Interval, count: number): number[] {
  if (to - from < SMALLEST_SPAN) return [];
  const ticks = Number.isFinite(to - from) ? scaleLinear([from, to], [0, 1]).ticks(count) : [-1e308, 0, 1e308];
  return ticks.filter((tick) => tick >= from && tick <= to);
}

export function axisOf({ values, pixels, isLog, isWhole, isUpright, time }: AxisRequest): Axis {
  const scale = isLog ? scaleLog(values, pixels) : linearScale(values, pixels);
  const length = Math.abs(pixels[1] - pixels[0]);
  const roomOf = ({ label }: Tick): number => (isUpright ? FONT_SIZE : textWidth(label)) / 2 + 7;
  let lone: Tick[] = [];
  for (let count = Math.max(3, Math.round(length / (isUpright ? 55 : 85))); count >= 1; count--) {
    const round = (time ? momentTicks : isLog ? logTicks : linearTicks)(values, count).filter(
      (tick) => !isWhole || Number.isInteger(tick),
    );
    const label = time ? momentLabeller(round, time) : labeller(round, isLog && values[1] / values[0] > 10, isWhole);
    const ticks = round.map((value) => ({ at: scale(value), label: label(value) }));
    if (ticks.length === 0) continue;
    lone = [ticks[0]];
    if (ticks.slice(1).every((tick, at) => Math.abs(tick.at - ticks[at].at) >= roomOf(tick) + roomOf(ticks[at])))
      return { scale, ticks };
  }
  return { scale, ticks: lone };
}

/** Powers of ten, with 2 and 5 between them where there are few. */
function logTicks([from, to]: Interval, count: number): number[] {
  const decades = Math.log10(to) - Math.log10(from);
  if (decades <= 1) return linearTicks([from, to], count);
  const step = [1, 2, 5, 10, 20, 50, 100].find((powers) => decades / powers <= count + 1) ?? 200;
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(from) / step) * step; power <= Math.log10(to); power += step)
    ticks.push(
      ...(decades * 2.5 <= count || decades < 2 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)),
    );
  return ticks.filter((tick) => tick >= from && tick <= to);
}

/** All the labels of an axis have one form: with the same decimals, or with a power of ten. */
function labeller(ticks: number[], spansDecades: boolean, isWhole: boolean): (tick: number) => string {
  const sizes = ticks.map(Math.abs).filter((size) => size > 0);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const digits = Math.max(...sizes.map((size) => partsOf(size).digits.replace('.', '').length));
  const isExtreme = spansDecades
    ? most > 1e4 || least < 1e-3
    : most < 1e-3 || most >= (isWhole || digits > 3 ? 1e15 : 1e7);
  if (isExtreme) return (tick) => (tick === 0 ? '0' : withPowerOfTen(tick, spansDecades));
  const decimalsOf = (size: number): number =>
    Math.max(0, partsOf(size).digits.replace('.', '').length - 1 - partsOf(size).power);
  const decimals = Math.max(0, ...sizes.map(decimalsOf));
  // A year has no comma.
  const comma = most >= 10_000 ? ',' : '';
  return (tick) => format(`${comma}.${spansDecades ? decimalsOf(tick) : decimals}f`)(tick);
}

function partsOf(size: number): { digits: string; power: number } {
  const [digits, power] = Number(size.toPrecision(15)).toExponential().split('e');
  return { digits, power: Number(power) };
}

function withPowerOfTen(value: number, mayStandAlone: boolean): string {
  const { digits, power } = partsOf(Math.abs(value));
  const raised = String(power).replace(/./g, (digit) => (digit === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]));
  return `${value < 0 ? '−' : ''}${digits === '1' && mayStandAlone ? '' : `${digits}×`}10${raised}`;
}
