import type { Resource, Work } from './plan';

/** The most units that a resource ever has. */
export function peakCapacity({ capacity, capacityChanges = [] }: Resource): number {
  return capacityChanges.reduce((peak, change) => Math.max(peak, change.capacity), capacity);
}

/** Work done per unit of time by a whole number of units; none below `minUnits`. */
export function workSpeed({ speed = 1, minUnits = 1 }: Work, units: number): number {
  if (units < minUnits) return 0;
  return typeof speed === 'number' ? speed * units : speed[Math.min(units, speed.length) - 1];
}

/** The largest crew a task may get. It is below `minUnits` when the resource is too small for the task. */
export function largestCrew(work: Work, capacity: number): number {
  return Math.min(work.maxUnits ?? Infinity, Math.floor(capacity));
}

/** The smallest of the allowed crews with the top speed; with crowding it need not be the largest crew. */
export function fastestCrew(work: Work, capacity: number): number {
  const min = work.minUnits ?? 1;
  const max = Math.max(min, largestCrew(work, capacity));
  if (!Array.isArray(work.speed)) return max;
  let fastest = min;
  for (let units = min + 1; units <= Math.min(max, work.speed.length); units++) {
    if (workSpeed(work, units) > workSpeed(work, fastest)) fastest = units;
  }
  return fastest;
}
