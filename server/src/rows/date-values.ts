// The moment that a date or a time of day stands for. The kernel has already told it to be one, by its form.
import { FieldClass } from '../../kernel/shared/tables';
import type { FieldLines } from './field-lines';

/** Which part comes first in a date such as 1/2/2026, which is in January in one country and in February in the next. */
export type DateOrder = 'day' | 'month';

/** A column whose dates and times are wanted as milliseconds. */
export interface DateColumn {
  readonly column: number;
  readonly order?: DateOrder;
}

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const YEAR_FIRST = /^(?<year>\d{4})[-/. ](?<month>\d\d?|[a-z]{3})(?:[-/. ](?<day>\d\d?))?(?:[T _]|$)/i;
/** With points or a month's name, the day is first everywhere. */
const DAY_FIRST = /^(?<day>\d\d?)(?=\.|.[a-z]).(?<month>\d\d?|[a-z]{3}).(?<year>\d{4})(?:[T _]|$)/i;
const IN_ORDER = {
  day: /^(?<day>\d\d?)[-/](?<month>\d\d?).(?<year>\d{4})(?:[T _]|$)/,
  month: /^(?<month>\d\d?)[-/](?<day>\d\d?).(?<year>\d{4})(?:[T _]|$)/,
};
const TIME = /^(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([a-z]*)(?:([-+])(\d\d?):?(\d\d)?)?$/i;

export function momentOfField({ text, fields, classes }: FieldLines, field: number, order?: DateOrder): number {
  if (classes[field] !== Number(FieldClass.Date)) return NaN;
  return momentOf(text.toString('latin1', fields[2 * field], fields[2 * field + 1]), order);
}

/** Milliseconds since 1970, or since midnight for a time alone. NaN for a date that does not exist, or could be read in two ways. */
export function momentOf(text: string, order?: DateOrder): number {
  const date = YEAR_FIRST.exec(text) ?? DAY_FIRST.exec(text) ?? (order && IN_ORDER[order].exec(text));
  if (!date?.groups) return timeOfDay(text);
  const { year, month: written, day = '1' } = date.groups;
  const month = written.length === 3 ? MONTHS.indexOf(written.toLowerCase()) : Number(written) - 1;
  const midnight = new Date(0);
  midnight.setUTCFullYear(Number(year), month, Number(day));
  if (midnight.getUTCMonth() !== month) return NaN;
  return midnight.getTime() + (date[0].length === text.length ? 0 : timeOfDay(text.slice(date[0].length)));
}

/** An offset such as +01:00 is taken off. With none, or with only a zone's name, the time stays as it is written. */
function timeOfDay(text: string): number {
  const time = TIME.exec(text);
  if (!time) return NaN;
  const [, hour, minute, second = '0', letters, sign, offsetHours = 0, offsetMinutes = 0] = time;
  const half = ['am', 'pm'].indexOf(letters.toLowerCase());
  const hours = half < 0 ? Number(hour) : (Number(hour) % 12) + 12 * half;
  const offset = (sign === '-' ? -1 : 1) * (60 * Number(offsetHours) + Number(offsetMinutes));
  return 60_000 * (60 * hours + Number(minute) - offset) + Number(`${second.replace(',', '.')}e3`);
}
