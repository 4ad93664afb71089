// The time axis of a dated instance. Time in which nobody works is left out wherever that loses nothing, so a plan on one
// calendar becomes a plain one, and one on several gets the coarsest grid that its shifts allow.
import { combinePeriods, DAY, ELAPSED_TIME, INSTANT_TOLERANCE, WorkingTime } from '@netplan/graph/internal/calendar';
import { clearlyLess } from '@netplan/graph/internal/core';
import type { CapacitySteps } from '../model/instance';

/** A calendar's changes repeat within this many days of the start of each period, night shifts included. */
const DAYS_SAMPLED = 9;

/** Whether a capacity has a dip that lies wholly in a break of the axis, and would be lost on it. */
function hidesDip(axis: WorkingTime, { time, capacity }: CapacitySteps): boolean {
  for (let first = 1, last = 1; first < time.length; first = ++last) {
    let lowest = Infinity;
    for (; last + 1 < time.length && axis.workBetween(time[first], time[last + 1]) === 0; last++)
      lowest = Math.min(lowest, capacity[last]);
    if (clearlyLess(lowest, Math.min(capacity[first - 1], capacity[last]))) return true;
  }
  return false;
}

/** `tellsBreakEnds` says whether it can matter at which end of a break something happens. */
export function chooseAxis(
  calendars: WorkingTime[],
  capacities: CapacitySteps[],
  tellsBreakEnds: boolean,
): WorkingTime {
  if (tellsBreakEnds || calendars.includes(ELAPSED_TIME)) return ELAPSED_TIME;
  const [first, ...others] = calendars;
  const axis = others.reduce(
    (union, { periods }) => new WorkingTime(combinePeriods(union.periods, periods, 'either')),
    first,
  );
  return capacities.some((steps) => hidesDip(axis, steps)) ? ELAPSED_TIME : axis;
}

/** Instants, from `origin` on, that stand for all those at which a calendar starts or stops while the axis runs on. */
export function shiftChanges(axis: WorkingTime, calendar: WorkingTime, origin: number): number[] {
  const firstDays = [origin / DAY, ...[...axis.periods, ...calendar.periods].map(({ firstDay }) => firstDay)];
  const changes: number[] = [];
  const works = (from: number): boolean => calendar.workBetween(from, from + 1) > INSTANT_TOLERANCE;
  for (const day of new Set(firstDays.filter((first) => first >= origin / DAY))) {
    for (let instant = day * DAY, stride = 0; instant < (day + DAYS_SAMPLED) * DAY; instant += stride) {
      const isWorking = works(instant);
      stride = isWorking ? shiftLeft(calendar, instant) : calendar.nextStart(instant) - instant;
      if (works(axis.lastFinish(instant) - 1) !== works(axis.nextStart(instant))) changes.push(instant);
    }
  }
  return changes;
}

/** The seconds for which work goes on from an instant, up to a day. */
function shiftLeft(calendar: WorkingTime, instant: number): number {
  let low = 1;
  for (let high = DAY; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (calendar.workBetween(instant, instant + middle) >= middle) low = middle;
    else high = middle - 1;
  }
  return low;
}
