// A lower bound on calendars: the first end that the early dates allow and that a test of workload does not refute.
// Given an end, each task has a window from its early start to the last instant at which it could finish. The tasks
// whose windows lie in a span must fit into the working time within it, as often as their resource has units.
// O((links + uses log uses) log horizon).
import { combinePeriods, DAY, INSTANT_TOLERANCE, WorkingTime } from '@netplan/graph/internal/calendar';
import { clearlyLess } from '@netplan/graph/internal/core';
import { FIRST_START, FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import type { DatedProblem } from './dated-problem';

/** Beyond some ten thousand years there is no schedule to tell of. */
const LONGEST_REACH = 4e6 * DAY;

interface Load {
  calendar: WorkingTime;
  /** `seconds` is how long the task would take up the whole resource. */
  users: { task: number; seconds: number }[];
}

/** For each resource: its users on each calendar, and all of them on the time in which any of them works. */
function loadsOf(problem: DatedProblem): Load[] {
  const { firstMode, firstUse, useResource, useUnits, renewable, capacity } = problem.demands;
  const { activities } = problem.dated;
  const users = Array.from(capacity, (): Load['users'] => []);
  activities.forEach(({ length, fixed }, task) => {
    if (length === 0 || fixed !== undefined || !problem.dated.isPending(task)) return;
    for (let use = firstUse[firstMode[task]]; use < firstUse[firstMode[task] + 1]; use++) {
      const resource = useResource[use];
      if (renewable[resource]) users[resource].push({ task, seconds: (length * useUnits[use]) / capacity[resource] });
    }
  });
  return users.flatMap((all) => {
    const calendars = [...new Set(all.map(({ task }) => activities[task].calendar))];
    const alone = calendars.map((calendar) => ({
      calendar,
      users: all.filter(({ task }) => activities[task].calendar === calendar),
    }));
    if (calendars.length < 2) return alone;
    const anyone = calendars.map(({ periods }) => periods).reduce((a, b) => combinePeriods(a, b, 'either'));
    return [...alone, { calendar: new WorkingTime(anyone), users: all }];
  });
}

/** Unlike late dates, these are never rounded down to the end of a shift, so no valid schedule is past them. */
function latestFinishes({ dated, freedom }: DatedProblem, end: number): Float64Array {
  const { activities, network } = dated;
  const start = new Float64Array(network.nodeCount).fill(Infinity);
  const finish = start.slice();
  for (const node of network.order.toReversed()) {
    const { calendar, length, successors } = activities[node];
    if (dated.isPending(node)) finish[node] = end;
    for (const link of successors) {
      if (freedom.isSettled[link.to] || network.kind[link.to] === FIRST_START) continue;
      const next = link.type & TO_FINISH ? finish[link.to] : start[link.to];
      const limit = link.lag === 0 ? next : link.calendar.startAt(link.calendar.workAt(next) - link.lag);
      if (link.type & FROM_START) start[node] = Math.min(start[node], limit);
      else finish[node] = Math.min(finish[node], limit);
    }
    const byFinish = length === 0 ? finish[node] : calendar.startAt(calendar.workAt(finish[node]) - length);
    start[node] = Math.min(start[node], byFinish);
  }
  return finish.map((latest, node) => {
    const { calendar, length } = activities[node];
    return Math.min(latest, calendar.startAt(calendar.workAt(start[node]) + length));
  });
}

/** Tries the tasks that open last, then those that close first. Windows are in seconds of the load's calendar. */
function isOverloaded(windows: { opens: number; closes: number; seconds: number }[]): boolean {
  const mirrored = windows.map(({ opens, closes, seconds }) => ({ opens: -closes, closes: -opens, seconds }));
  return [windows, mirrored].some((list) => {
    let work = 0;
    let last = -Infinity;
    return list
      .sort((a, b) => b.opens - a.opens)
      .some(({ opens, closes, seconds }) => {
        work += seconds;
        last = Math.max(last, closes);
        return clearlyLess(last - opens + INSTANT_TOLERANCE, work);
      });
  });
}

/** Whether every instant of a schedule that starts all work as soon as it can is a whole second. */
function isInWholeSeconds({ dated, free }: DatedProblem): boolean {
  const isWhole = (seconds: number): boolean => !(Math.abs(seconds - Math.round(seconds)) > INSTANT_TOLERANCE);
  return (
    free.every(({ time }) => time.every(isWhole)) &&
    dated.activities.every(
      ({ length, startFloor, finishFloor, predecessors }) =>
        [length, startFloor, finishFloor].every(isWhole) && predecessors.every(({ lag }) => isWhole(lag)),
    )
  );
}

/** In days of the plan; Infinity if even the early dates miss a hard limit. */
export function calendarBound(problem: DatedProblem): number {
  const { early } = problem.freedom;
  if (problem.excess(early) > 0) return Infinity;
  const loads = loadsOf(problem);
  const isRefuted = (end: number): boolean => {
    const latest = latestFinishes(problem, end);
    return loads.some(({ calendar, users }) =>
      isOverloaded(
        users.map(({ task, seconds }) => ({
          opens: calendar.workAt(early.start[task]),
          closes: calendar.workAt(latest[task]),
          seconds,
        })),
      ),
    );
  };
  if (loads.length === 0 || !isRefuted(early.end())) return problem.durationAt(early.end());
  let refuted = Math.floor(early.end());
  let reach = DAY;
  for (; reach < LONGEST_REACH && isRefuted(refuted + reach); reach *= 4) refuted += reach;
  for (let open = refuted + reach; open - refuted > 1; ) {
    const middle = Math.floor((refuted + open) / 2);
    if (isRefuted(middle)) refuted = middle;
    else open = middle;
  }
  const deadline = problem.latestFinish.reduce(
    (last, instant, node) => (problem.dated.isPending(node) ? Math.max(last, instant) : last),
    -Infinity,
  );
  return deadline <= refuted
    ? Infinity
    : problem.durationAt(Math.max(early.end(), refuted + Number(isInWholeSeconds(problem))));
}
