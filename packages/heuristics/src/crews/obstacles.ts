// Says in the plan's own terms why crews cannot serve it.
import { clearlyLess, quote, tidy } from '@netplan/graph/core';
import type { Network } from '@netplan/graph/network';
import { callsOn, coverBound, crewRange, DEPOT, travelTime } from '@netplan/resources/network';
import { MOST_CALLS_TO_COVER } from './flows';
import type { CrewProblem } from './problem';

/** Names a work task whose smallest crew, or whose demand beside it, is more than there is. */
export function excessiveCrew({ plan }: Network, { crews, capacity, workResource }: CrewProblem): string | undefined {
  for (const [task, { id, work, uses = {} }] of plan.tasks.entries()) {
    const short =
      work?.amount === 0
        ? plan.resources?.find((stock) => Object.hasOwn(uses, stock.id) && clearlyLess(stock.capacity, uses[stock.id]))
        : undefined;
    if (short !== undefined) {
      return `Task ${quote(id)} needs ${uses[short.id]} of ${quote(short.id)}, whose capacity is ${short.capacity}. Raise that capacity.`;
    }
    const [least, most] = crewRange(crews, task);
    if (least <= most) continue;
    return `Task ${quote(id)} needs a crew of at least ${least} of ${quote(work?.resource)}, whose capacity is ${capacity[workResource[task]]}. Raise that capacity.`;
  }
  return undefined;
}

/** Names a resource that has too few units for its listed moves, where a minimum flow can tell. */
export function impassableMoves({ plan }: Network, { crews, capacity }: CrewProblem): string | undefined {
  for (const [resource, { id, moves }] of (plan.resources ?? []).entries()) {
    const calls = moves === 'listed' ? callsOn(crews, resource) : [];
    if (calls.length === 0 || calls.length > MOST_CALLS_TO_COVER) continue;
    const { units } = coverBound(crews, resource, calls);
    if (!clearlyLess(capacity[resource], units)) continue;
    if (units < Infinity) {
      return `By its listed moves it takes at least ${tidy(units)} of ${quote(id)} to serve all its tasks, and its capacity is ${capacity[resource]}. Raise that capacity or allow more moves.`;
    }
    const stops = [DEPOT, ...calls.map(({ task }) => task)];
    const allows = (from: number, to: number): boolean =>
      from !== to && travelTime(crews.movements[resource], from, to) < Infinity;
    const needed = calls.filter(({ least, isOptional }) => least > 0 && !isOptional).map(({ task }) => task);
    const cutOff = needed.find(
      (task) => !stops.some((other) => allows(other, task)) || !stops.some((other) => allows(task, other)),
    );
    const example = cutOff === undefined ? '' : `: there is no way both to and from ${quote(plan.tasks[cutOff].id)}`;
    return `No number of ${quote(id)} can serve all its tasks by its listed moves${example}. Allow more moves.`;
  }
  return undefined;
}

/** The advice to add to that of a plan without crews. */
export function moveAdvice({ plan }: Network): string {
  const ids = (plan.resources ?? []).filter(({ moves }) => moves === 'listed').map(({ id }) => quote(id));
  return ids.length === 0 ? '' : `More units or more listed moves of ${ids.slice(0, 5).join(', ')} may open a way.`;
}
