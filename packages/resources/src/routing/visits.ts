import type { Demands } from '@netplan/graph/internal/network';

/** A schedule by node. */
export interface Timetable {
  start: ArrayLike<number>;
  finish: ArrayLike<number>;
  /** Counted from 0 within each node; the first mode by default. */
  mode?: ArrayLike<number>;
  /** The units on each work task, from its start to its finish. */
  crew?: ArrayLike<number>;
}

/** A task's call on one resource. */
export interface Visit {
  task: number;
  units: number;
  start: number;
  finish: number;
  /** False for a milestone, which may go without its units. */
  isNeeded: boolean;
}

/** Per resource, its visits by rising start; none for a non-renewable resource. */
export function visitsByResource(demands: Demands, { start, finish, mode, crew }: Timetable): Visit[][] {
  const { firstMode, firstUse, useResource, useUnits, renewable, workResource } = demands;
  const visits = Array.from(renewable, (): Visit[] => []);
  const add = (resource: number, task: number, units: number): void => {
    const isNeeded = finish[task] > start[task] || workResource[task] >= 0;
    if (renewable[resource] && units > 0)
      visits[resource].push({ task, units, start: start[task], finish: finish[task], isNeeded });
  };
  for (let task = 0; task < workResource.length; task++) {
    const chosen = firstMode[task] + (mode?.[task] ?? 0);
    for (let use = firstUse[chosen]; use < firstUse[chosen + 1]; use++) add(useResource[use], task, useUnits[use]);
    if (workResource[task] >= 0) add(workResource[task], task, crew?.[task] ?? 0);
  }
  for (const list of visits) list.sort((a, b) => a.start - b.start || a.finish - b.finish);
  return visits;
}

export function neededOf(visits: Visit[]): Visit[] {
  return visits.filter(({ isNeeded }) => isNeeded);
}

/** The visits for whole units and the others. Served by different units, they leave no work task with part of one. */
export function wholeAndParts(visits: Visit[]): Visit[][] {
  return [true, false].map((isWhole) => visits.filter(({ units }) => Number.isInteger(units) === isWhole));
}
