import type { Resource } from '../plan/plan';
import type { PlanClock } from './plan-clock';

/** A resource's capacities from its dated limits, each of which holds until the next. Before the first it has none. */
export function capacitiesOf(
  limits: [instant: number, units: number][],
  clock: PlanClock,
): Pick<Resource, 'capacity' | 'capacityChanges'> {
  const byTime = new Map([[0, 0]]);
  for (const [instant, units] of limits.toSorted((a, b) => a[0] - b[0]))
    byTime.set(Math.max(0, clock.timeAt(instant)), units);
  const [{ capacity }, ...capacityChanges] = [...byTime]
    .map(([time, units]) => ({ time, capacity: units }))
    .filter((step, index, steps) => step.capacity !== steps[index - 1]?.capacity);
  return capacityChanges.length > 0 ? { capacity, capacityChanges } : { capacity };
}
