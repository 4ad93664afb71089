// Dates in a table's cells, as days since 1970.

const DAY = 86_400_000;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ].*)?$/;
const YEAR_LAST = /^(?:\p{L}{2,3}\.?,? )?(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?: .*)?$/u;
const MONTH_NAMED = /^(?:\p{L}+,? )??(?:(\d\d?)[- ](\p{L}{3,})|(\p{L}{3,})\.? (\d\d?)),?[- ](\d{4}|\d\d)(?: .*)?$/u;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

export type DateOrder = 'day-first' | 'month-first';

function dayOf(year: string, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(Number(year.padStart(4, '20')), month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / DAY : undefined;
}

/** `order` settles a date such as 01/02/2027. With points, as in 01.02.2027, the day is always first. */
export function parseDay(text: string, order: DateOrder): number | undefined {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return dayOf(iso[1], Number(iso[2]), Number(iso[3]));
  const [, first, separator, second, year] = YEAR_LAST.exec(text) ?? [];
  if (year !== undefined) {
    const [day, month] = order === 'day-first' || separator === '.' ? [first, second] : [second, first];
    return dayOf(year, Number(month), Number(day));
  }
  const named = MONTH_NAMED.exec(text);
  if (named === null) return undefined;
  const month = MONTHS.indexOf((named[2] ?? named[3]).slice(0, 3).toLowerCase()) + 1;
  return dayOf(named[5], month, Number(named[1] ?? named[4]));
}

export const isDate = (text: string): boolean =>
  (parseDay(text, 'day-first') ?? parseDay(text, 'month-first')) !== undefined;

/** The order that some date, such as 25/03/2027, proves. */
export function provenOrder(texts: string[]): DateOrder | undefined {
  const dates = texts.filter(isDate);
  const orders = (['day-first', 'month-first'] as const).filter((order) =>
    dates.every((text) => parseDay(text, order) !== undefined),
  );
  return orders.length === 1 ? orders[0] : undefined;
}

export const formatDay = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);

/** 1 January 1970 was a Thursday. */
const sinceMonday = (day: number): number => day + 3;

export const isWeekend = (day: number): boolean => weekdaysBefore(day + 1) === weekdaysBefore(day);

/** A count of Mondays to Fridays, of which only differences mean anything. */
export function weekdaysBefore(day: number): number {
  const weeks = Math.floor(sinceMonday(day) / 7);
  return 5 * weeks + Math.min(5, sinceMonday(day) - 7 * weeks);
}
