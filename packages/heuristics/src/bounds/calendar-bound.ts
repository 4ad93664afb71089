// A destructive lower bound on calendars (Klein and Scholl, 1999): the first makespan that the early times allow and that
// a test of workload does not refute. Given a makespan, each task has a window from its early start to the last time at
// which it could finish. The tasks whose windows lie in a span must fit into the working time within it, as often as
// their resource has units. O((links + uses log uses) log horizon).
import { clearlyLess } from '@netplan/graph/internal/core';
import { FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import { groupBy, type Spans } from '@netplan/graph/internal/timing';
import { type Calendar, calendarsOf, unionOf } from '../model/calendar';
import { createClock } from '../model/clock';
import { visitorsByResource } from '../model/crews';
import { type Calendars, hasCrews, type Instance } from '../model/instance';
import { buildPassLinks, FORWARD } from '../model/pass-links';
import { usersByResource } from '../model/usable-modes';
import { effortOf } from './crew-bound';

/** Beyond some ten thousand years, in seconds, there is no schedule to tell of. */
const MAX_REACH = 3e11;
/** Without whole times the bound is found to this share of a unit. */
const PRECISION = 2 ** -16;

interface Load {
  calendar: Calendar;
  /** `time` is how long the task would take up the whole resource. */
  users: { node: number; time: number }[];
}

/** Per node, times that hold in any usable mode. */
export function earliestTimes(instance: Instance, usable: Uint8Array): Spans {
  const { nodeCount, firstMode, workResource } = instance;
  const clock = createClock(instance);
  const links = buildPassLinks(instance)[FORWARD];
  const [start, finish] = [0, 1].map(() => new Float64Array(nodeCount).fill(Infinity));
  for (const node of instance.order) {
    clock.open(links, node, start, finish);
    for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++) {
      if (!usable[mode]) continue;
      const time = clock.startFrom(mode, 0);
      // A work task can begin sooner than a link to its finish suggests, by going slowly.
      start[node] = Math.min(start[node], workResource[node] < 0 ? time : clock.ready);
      finish[node] = Math.min(finish[node], clock.finishOf(mode, time));
    }
  }
  return { start, finish };
}

/** For each resource: its users on each calendar, and all of them on the time in which any of them works. */
function loadsOf(instance: Instance, table: Calendars, usable: Uint8Array, users: number[][]): Load[] {
  const { firstMode, renewable, capacity } = instance;
  const numbersOf = (node: number): number[] => [
    ...new Set(table.ofMode.subarray(firstMode[node], firstMode[node + 1])),
  ];
  return users.flatMap((nodes, resource) => {
    const all = (renewable[resource] ? nodes : [])
      .map((node) => ({ node, time: effortOf(instance, usable, node, resource) / capacity[resource] }))
      .filter(({ time }) => time > 0);
    const numbers = [...new Set(all.flatMap(({ node }) => numbersOf(node)))];
    const onOne = all.filter(({ node }) => numbersOf(node).length === 1);
    const loads = [...groupBy(onOne, ({ node }) => numbersOf(node)[0])].map(([number, own]) => ({
      calendar: calendarsOf(instance)[number],
      users: own,
    }));
    return numbers.length < 2 ? loads : [...loads, { calendar: unionOf(instance, table, numbers), users: all }];
  });
}

/** Unlike late dates, these are never rounded down to the end of a shift, so no valid schedule is past them. */
function latestFinishes(instance: Instance, table: Calendars, order: Int32Array, end: number): Float64Array {
  const { firstMode, deadline, workResource } = instance;
  const { first, node: successor, type, lag, position } = instance.successors;
  const calendars = calendarsOf(instance);
  const shifted = (number: number, time: number, work: number): number =>
    work === 0 ? time : calendars[number].startAt(calendars[number].workAt(time) + work);
  const [start, finish] = [0, 1].map(() => new Float64Array(order.length));
  for (const node of order) {
    let [latestStart, latestFinish] = [Infinity, Math.min(end, deadline[node])];
    for (let link = first[node]; link < first[node + 1]; link++) {
      const next = (type[link] & TO_FINISH ? finish : start)[successor[link]];
      const own = table.lags[position[link]];
      const limit = own === undefined ? next - lag[link] : shifted(own.calendar, next, -own.work);
      if (type[link] & FROM_START) latestStart = Math.min(latestStart, limit);
      else latestFinish = Math.min(latestFinish, limit);
    }
    [start[node], finish[node]] = [-Infinity, workResource[node] < 0 ? -Infinity : latestFinish];
    for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++) {
      const time = Math.min(latestStart, shifted(table.ofMode[mode], latestFinish, -table.work[mode]));
      start[node] = Math.max(start[node], time);
      finish[node] = Math.max(
        finish[node],
        Math.min(latestFinish, shifted(table.ofMode[mode], time, table.work[mode])),
      );
    }
  }
  return finish;
}

/** Tries the tasks that open last, then those that close first. Windows are in the working time of the load's calendar. */
function isOverloaded(windows: { opens: number; closes: number; time: number }[]): boolean {
  const mirrored = windows.map(({ opens, closes, time }) => ({ opens: -closes, closes: -opens, time }));
  return [windows, mirrored].some((list) => {
    let work = 0;
    let last = -Infinity;
    return list
      .sort((a, b) => b.opens - a.opens)
      .some(({ opens, closes, time }) => {
        work += time;
        last = Math.max(last, closes);
        return clearlyLess(last - opens, work);
      });
  });
}

/** `relaxed` is the instance's relaxation. Infinity proves that there is no schedule. */
export function calendarBound(instance: Instance, relaxed: Instance, usable: Uint8Array): number {
  const table = relaxed.calendars as Calendars;
  const early = earliestTimes(relaxed, usable);
  if (early.finish.some((time, node) => clearlyLess(relaxed.deadline[node], time))) return Infinity;
  const loads = hasCrews(instance)
    ? loadsOf(instance, table, usable, visitorsByResource(instance))
    : loadsOf(relaxed, table, usable, usersByResource(relaxed));
  const order = relaxed.order.toReversed();
  const isRefuted = (end: number): boolean => {
    const latest = latestFinishes(relaxed, table, order, end);
    return loads.some(({ calendar, users }) =>
      isOverloaded(
        users.map(({ node, time }) => ({
          opens: calendar.workAt(early.start[node]),
          closes: calendar.workAt(latest[node]),
          time,
        })),
      ),
    );
  };
  let refuted = early.finish.reduce((last, time) => Math.max(last, time), 0);
  if (refuted === Infinity || loads.length === 0 || !isRefuted(refuted)) return refuted;
  let reach = Math.ceil(refuted / 4) || 1;
  for (; isRefuted(refuted + reach); reach *= 4) {
    if (reach * table.unitSeconds > MAX_REACH) return relaxed.deadline.some(Number.isFinite) ? Infinity : refuted;
    refuted += reach;
  }
  const step = instance.wholeTimes ? 1 : PRECISION;
  let open = refuted + reach;
  while (open - refuted > 1.5 * step) {
    const middle = refuted + step * Math.round((open - refuted) / step / 2);
    if (isRefuted(middle)) refuted = middle;
    else open = middle;
  }
  return instance.wholeTimes ? open : refuted;
}
