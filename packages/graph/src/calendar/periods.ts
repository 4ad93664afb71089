// A calendar with its bases, holidays and exceptions resolved: a sequence of periods, each with a weekly pattern.
// The size is that of the list of exceptions, however many days they cover.
import type { Calendar, CalendarException } from '../plan/dates';
import {
  betweenMidnights,
  commonShifts,
  formatShift,
  joinShifts,
  OFFICE_SHIFTS,
  parseShifts,
  type Shift,
  sameShifts,
  type Week,
} from './shifts';
import { DAY, formatDay, parseDate, WEEKDAYS, weekdayOf } from './wall-clock';

/** Holds until the next period. The first begins at -Infinity; it and the last have the regular week. */
export interface Period {
  /** Days since 1970. */
  firstDay: number;
  week: Week;
}

/** The week of a chain of calendars, the first of which is the base of all. */
export function regularWeek(chain: readonly Calendar[]): Week {
  let usual = OFFICE_SHIFTS;
  let week: Week = WEEKDAYS.map((_, day) => (day < 5 ? usual : []));
  for (const { workdays, shifts, week: ownDays } of chain) {
    if (shifts !== undefined) usual = parseShifts(shifts);
    week = week.map((inherited, day) => {
      const own = ownDays?.[WEEKDAYS[day]];
      if (own !== undefined) return parseShifts(own);
      if (!(workdays?.includes(WEEKDAYS[day]) ?? inherited.length > 0)) return [];
      return shifts === undefined && inherited.length > 0 ? inherited : usual;
    });
  }
  return week;
}

/** Lays each exception, the strongest first, over the days that no other has taken. */
function layExceptions(regular: Week, exceptions: CalendarException[]): Period[] {
  const spans = exceptions.map(({ from, to = from }) => [parseDate(from) / DAY, parseDate(to) / DAY + 1]);
  const firstDays = [-Infinity, ...Float64Array.from(new Set(spans.flat())).sort()];
  const periodAt = new Map(firstDays.map((day, period) => [day, period]));
  const weeks = firstDays.map(() => [...regular]);
  const shifts = exceptions.map((exception) => parseShifts(exception.shifts ?? []));
  WEEKDAYS.forEach((name, weekday) => {
    const nextFree = Int32Array.from(firstDays.keys());
    const freeFrom = (period: number): number => {
      let free = period;
      for (; nextFree[free] !== free; free = nextFree[free]) nextFree[free] = nextFree[nextFree[free]];
      return free;
    };
    exceptions.forEach(({ weekdays }, index) => {
      if (weekdays?.includes(name) === false) return;
      const [first, end] = spans[index].map((day) => periodAt.get(day) as number);
      for (let period = freeFrom(first); period < end; period = freeFrom(period)) {
        weeks[period][weekday] = shifts[index];
        nextFree[period] = period + 1;
      }
    });
  });
  return firstDays.map((firstDay, period) => ({ firstDay, week: weeks[period] }));
}

/** Gives the end of each night shift to the next day, which may belong to the next period. */
function cutAtMidnight(periods: Period[]): Period[] {
  if (!periods.some(({ week }) => week.some((shifts) => shifts.some(([, to]) => to > DAY)))) return periods;
  const cut = (week: Week, before: Week): Week => week.map((own, day) => betweenMidnights(own, before[(day + 6) % 7]));
  return periods.flatMap(({ firstDay, week }, index) => {
    const rest = { firstDay: firstDay + 1, week: cut(week, week) };
    if (index === 0) return [rest];
    const opening = { firstDay, week: cut(week, periods[index - 1].week) };
    return periods[index + 1]?.firstDay === rest.firstDay ? [opening] : [opening, rest];
  });
}

/** Makes equal weeks one object; most periods are either a holiday or the regular week. */
function shareWeeks(periods: Period[]): Period[] {
  const weeks = new Map<string, Week>();
  return periods.map(({ firstDay, week }) => {
    const content = week.join(';');
    if (!weeks.has(content)) weeks.set(content, week);
    return { firstDay, week: weeks.get(content) as Week };
  });
}

/** The periods of a chain of valid calendars, base first. No shift in them runs past midnight. */
export function periodsOf(chain: readonly Calendar[]): Period[] {
  const weakestFirst = chain.flatMap(({ exceptions = [], holidays = [] }) => [
    ...exceptions,
    ...holidays.map((from) => ({ from })),
  ]);
  return withoutRepeats(shareWeeks(cutAtMidnight(layExceptions(regularWeek(chain), weakestFirst.reverse()))));
}

/** So that a calendar combined with one that adds nothing keeps its periods. */
function withoutRepeats(periods: Period[]): Period[] {
  return periods.filter(({ week }, index) => week !== periods[index - 1]?.week);
}

/** The time in which either of two calendars works, or both do. */
export function combinePeriods(first: readonly Period[], second: readonly Period[], who: 'either' | 'both'): Period[] {
  const periods: Period[] = [];
  for (let a = 0, b = 0; ; ) {
    const other = second[b].week;
    const week = first[a].week.map((shifts, day) =>
      who === 'both' ? commonShifts(shifts, other[day]) : joinShifts([...shifts, ...other[day]]),
    );
    periods.push({ firstDay: Math.max(first[a].firstDay, second[b].firstDay), week });
    const [nextA, nextB] = [first[a + 1]?.firstDay ?? Infinity, second[b + 1]?.firstDay ?? Infinity];
    if (nextA === Infinity && nextB === Infinity) return withoutRepeats(shareWeeks(periods));
    if (nextA <= nextB) a++;
    if (nextB <= nextA) b++;
  }
}

function exceptionsOf({ firstDay, week }: Period, endDay: number, regular: Week): CalendarException[] {
  const days = Array.from({ length: Math.min(7, endDay - firstDay) }, (_, offset) => firstDay + offset);
  const changed = days.filter((day) => !sameShifts(week[weekdayOf(day)], regular[weekdayOf(day)]));
  const exception = (from: number, to: number, shifts: readonly Shift[]): CalendarException => ({
    from: formatDay(from),
    ...(to > from && { to: formatDay(to) }),
    ...(shifts.length > 0 && { shifts: shifts.map(formatShift) }),
  });
  if (changed.length === 0) return [];
  if (week.every((shifts) => sameShifts(shifts, week[0]))) return [exception(firstDay, endDay - 1, week[0])];
  if (endDay - firstDay <= 7) return changed.map((day) => exception(day, day, week[weekdayOf(day)]));
  return changed
    .map(weekdayOf)
    .map((day) => ({ ...exception(firstDay, endDay - 1, week[day]), weekdays: [WEEKDAYS[day]] }));
}

/** A calendar that has these periods, with no base and no overlapping exceptions. */
export function calendarOf(id: string, periods: readonly Period[]): Calendar {
  const regular = periods[0].week;
  return {
    id,
    week: Object.fromEntries(WEEKDAYS.map((name, day) => [name, regular[day].map(formatShift)])),
    exceptions: periods
      .slice(1, -1)
      .flatMap((period, index) => exceptionsOf(period, periods[index + 2].firstDay, regular)),
  };
}
