import { indexNetwork } from '../network/index-network';
import { EVENT, type Network } from '../network/network';
import type { Plan } from '../plan/plan';
import { toArrows } from './to-arrows';

export type EventOrder =
  | { ordered: true; events: string[] }
  | {
      ordered: false;
      /** Two events that no path joins. */
      counterExample: [string, string];
    };

function arrowNetwork(plan: Plan): Network {
  const network = indexNetwork(plan);
  if (plan.tasks.every(({ from, after = [] }) => from !== undefined && after.length === 0)) return network;
  const arrows = toArrows(plan).tasks.filter(({ from }) => from !== undefined);
  return indexNetwork({ tasks: arrows.map(({ id, from, to }) => ({ id, from, to, duration: 0 })) });
}

/**
 * Whether any two events are joined by a path: their one order, or a counter-example.
 * A plan that is not all arrows is drawn by `toArrows` first.
 */
export function orderEvents(plan: Plan): EventOrder {
  const network = arrowNetwork(plan);
  const names = new Map([...network.events].map(([name, node]) => [node, name]));
  const events = [...network.order]
    .filter((node) => network.kind[node] === EVENT)
    .map((node) => names.get(node) as string);
  // No event lies between neighbours in this order, so a path from one to the next can only be a single arrow.
  const arrows = new Set(network.plan.tasks.map(({ from, to }) => JSON.stringify([from, to])));
  for (let rank = 1; rank < events.length; rank++) {
    const pair: [string, string] = [events[rank - 1], events[rank]];
    if (!arrows.has(JSON.stringify(pair))) return { ordered: false, counterExample: pair };
  }
  return { ordered: true, events };
}
