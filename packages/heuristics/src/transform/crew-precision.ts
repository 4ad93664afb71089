// Refuses the plans whose times or units cannot be told from rounding.
import { NetplanError } from '@netplan/graph';
import { quote, tidy, toleranceAt } from '@netplan/graph/internal/core';
import type { Network } from '@netplan/graph/internal/network';
import type { DoubleNetwork } from '@netplan/resources/internal/network';
import { refuseLongProject } from './precision';

/** A work task at top speed lasts at least so many times the rounding of the project's times. */
const WORK_IN_ROUNDINGS = 10_000;
/** A capacity is at most so many times the smallest demand, or 1, if demands have fractions. */
const WIDEST_SPREAD = 1e6;
const SMALLEST_DEMAND = 1e-6;

/** What is left of a group of units counts as nothing when it is within the rounding of the capacity. */
export function refuseVanishingUnits({ plan }: Network, crews: DoubleNetwork): void {
  const { useResource, useUnits, capacity, renewable } = crews.demands;
  const shared = new Set(
    useResource.filter((resource, use) => renewable[resource] && !Number.isInteger(useUnits[use])),
  );
  useResource.forEach((resource, use) => {
    const max = WIDEST_SPREAD * Math.max(1, useUnits[use]);
    if (!shared.has(resource) || (capacity[resource] <= max && useUnits[use] >= SMALLEST_DEMAND)) return;
    const { id } = (plan.resources ?? [])[resource];
    const message = `A demand for ${useUnits[use]} of ${quote(id)}, whose capacity is ${capacity[resource]}, is lost in rounding. With fractions in use, keep demands from ${SMALLEST_DEMAND} up and the capacity within ${max}, or count in smaller units.`;
    throw new NetplanError({ code: 'too-large', message, ids: [id], field: `resources[${resource}].capacity` });
  });
}

/** `end` is a duration of the project, or a bound on it. */
export function refuseVanishingTimes({ plan, duration }: Network, end: number): void {
  refuseLongProject(end, `about ${tidy(end)}`);
  const shortest = WORK_IN_ROUNDINGS * toleranceAt(end);
  const task = plan.tasks.findIndex(({ work }, index) => (work?.amount ?? 0) > 0 && duration[index] < shortest);
  if (task < 0) return;
  const { id } = plan.tasks[task];
  const message = `With its fastest crew ${quote(id)} lasts ${duration[task]}, which is lost in rounding; the least for this plan is ${shortest.toPrecision(2)}. Lower its maxUnits, or use a smaller unit of time.`;
  throw new NetplanError({ code: 'too-large', message, ids: [id], field: `tasks[${task}].work` });
}
