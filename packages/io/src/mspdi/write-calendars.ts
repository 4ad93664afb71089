// Calendars are written flat: a task's calendar must be a base calendar in MS Project.
import type { Calendar, CalendarException, Weekday } from '@netplan/graph';
import { calendarOf, WEEKDAYS, type WorkingTime } from '@netplan/graph/internal/calendar';
import { dayTypeOf } from './codes';
import type { Markup } from './markup';

function workingTimes(shifts: string[] = []): Markup {
  const times = shifts.map((shift) => {
    const [from, to] = shift.replace('24:00', '00:00').split('-');
    return { FromTime: `${from}:00`, ToTime: `${to}:00` };
  });
  return { DayWorking: times.length > 0, WorkingTimes: times.length > 0 ? { WorkingTime: times } : undefined };
}

function weekDay(name: Weekday, shifts: string[] | undefined): Markup {
  return { DayType: dayTypeOf(WEEKDAYS.indexOf(name)), ...workingTimes(shifts) };
}

function timePeriod({ from, to = from }: CalendarException): Markup {
  return { FromDate: `${from}T00:00:00`, ToDate: `${to}T23:59:00` };
}

/** Exceptions for some days of the week come in runs with the same dates; each run is a work week. */
function workWeeks(exceptions: CalendarException[]): Markup[] {
  const weeks = new Map<string, { TimePeriod: Markup; Name: string; WeekDays: { WeekDay: Markup[] } }>();
  for (const exception of exceptions) {
    const { from, weekdays = [], shifts } = exception;
    const week = weeks.get(from) ?? { TimePeriod: timePeriod(exception), Name: from, WeekDays: { WeekDay: [] } };
    for (const name of weekdays) week.WeekDays.WeekDay.push(weekDay(name, shifts));
    weeks.set(from, week);
  }
  return [...weeks.values()];
}

export function calendarMarkup(uid: number, name: string, time: WorkingTime): Markup {
  const { week, exceptions = [] }: Calendar = calendarOf(name, time.periods);
  const whole = exceptions.filter(({ weekdays }) => weekdays === undefined);
  const weeks = workWeeks(exceptions.filter(({ weekdays }) => weekdays !== undefined));
  const written = whole.map((exception) => ({
    EnteredByOccurrences: false,
    TimePeriod: timePeriod(exception),
    Occurrences: 1,
    Type: 1,
    ...workingTimes(exception.shifts),
  }));
  return {
    UID: uid,
    Name: name,
    IsBaseCalendar: true,
    BaseCalendarUID: -1,
    WeekDays: { WeekDay: [WEEKDAYS[6], ...WEEKDAYS.slice(0, 6)].map((day) => weekDay(day, week?.[day])) },
    Exceptions: written.length > 0 ? { Exception: written } : undefined,
    WorkWeeks: weeks.length > 0 ? { WorkWeek: weeks } : undefined,
  };
}
