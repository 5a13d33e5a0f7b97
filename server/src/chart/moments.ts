// Dates and times of day along an axis, in the form of ISO 8601.
import { scaleUtc } from 'd3-scale';
import type { Interval, Plot } from './model';

export const DAY = 86_400_000;

type TimeKind = NonNullable<Plot['timeX']>;

/** The date, and the time with no more digits than `moments` need. */
function partsOf(moment: number, moments: number[]): { date: string; time: string } {
  const [date, time] = new Date(moment).toISOString().split('T');
  const areMultiples = (unit: number): boolean => moments.every((one) => one % unit === 0);
  return { date, time: time.slice(0, areMultiples(60_000) ? 5 : areMultiples(1000) ? 8 : 12) };
}

export function describeMoment(moment: number, kind: TimeKind): string {
  const { date, time } = partsOf(moment, [moment]);
  return kind === 'clock' ? time : moment % DAY === 0 ? date : `${date} ${time}`;
}

export function momentTicks(span: Interval, count: number): number[] {
  return [...new Set(scaleUtc(span, [0, 1]).ticks(count).map(Number))];
}

/** Between midnights only the first tick has its date. */
export function momentLabeller(ticks: number[], kind: TimeKind): (tick: number) => string {
  const areDays = ticks.every((tick) => tick % DAY === 0);
  const shared = ['-01-01', '-01'].find(
    (end) => areDays && ticks.length > 1 && ticks.every((tick) => partsOf(tick, []).date.endsWith(end)),
  );
  return (tick) => {
    const { date, time } = partsOf(tick, ticks);
    if (kind === 'clock') return time;
    if (tick % DAY === 0) return shared ? date.slice(0, -shared.length) : date;
    return tick === ticks[0] ? `${date} ${time}` : time;
  };
}
