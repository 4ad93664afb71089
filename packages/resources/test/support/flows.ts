import { Random } from '@netplan/graph/internal/core';

/** The plan with a flow that serves its tasks in plan order, and without forbidden moves. */
export function withRandomFlow(plan, seed) {
  const random = new Random(seed);
  const flow = plan.resources.flatMap(({ id: resource, capacity }) => {
    const places = Array(capacity).fill(null);
    const arcs = plan.tasks.flatMap(({ id, work, uses }) => {
      const { minUnits = 1, maxUnits = capacity } = work ?? {};
      const size =
        work?.resource === resource ? minUnits + random.below(maxUnits - minUnits + 1) : (uses?.[resource] ?? 0);
      const first = random.below(capacity);
      return Array.from({ length: size }, (_, index) => {
        const [from] = places.splice((first + index) % capacity, 1, id);
        return { resource, from, to: id, units: 1 };
      });
    });
    return [...arcs, ...places.filter((from) => from !== null).map((from) => ({ resource, from, to: null, units: 1 }))];
  });
  return { ...plan, resources: plan.resources.map((resource) => ({ ...resource, moves: 'any' })), flow };
}

/** One unit of `r` that calls at these tasks. */
export const route = (...stops) =>
  [...stops, null].map((to, index) => ({ resource: 'r', from: stops[index - 1] ?? null, to, units: 1 }));
