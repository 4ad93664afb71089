import { LIMITS, refuseOver } from '../core/limits';
import { indexNetwork } from '../network/index-network';
import { leafTasks, type Network } from '../network/network';
import { precedingTasks } from '../network/task-order';
import type { Plan } from '../plan/plan';
import { findIntervals } from './interval-order';

export type FrontOrder =
  | {
      ordered: true;
      /** The maximal sets of mutually independent tasks, first to last, each in plan order. */
      fronts: string[][];
    }
  | {
      ordered: false;
      /** Two chains of two tasks, with no task of one preceding a task of the other. */
      counterExample: [[string, string], [string, string]];
    };

/** The order must hold whatever the durations, so no summary's start is pinned to a child. */
const orderNetwork = (plan: Plan): Network => indexNetwork(plan, { summaryStart: 'relaxed', dated: true });

export function hasOrderedFronts(plan: Plan): boolean {
  const network = orderNetwork(plan);
  return !Array.isArray(findIntervals(leafTasks(network), precedingTasks(network)));
}

/** Whether the maximal sets of independent tasks form one sequence: that sequence, or a counter-example. */
export function orderFronts(plan: Plan): FrontOrder {
  const network = orderNetwork(plan);
  const members = leafTasks(network);
  const found = findIntervals(members, precedingTasks(network));
  const ids = ([before, after]: [number, number]): [string, string] => [plan.tasks[before].id, plan.tasks[after].id];
  if (Array.isArray(found)) return { ordered: false, counterExample: [ids(found[0]), ids(found[1])] };

  const { frontCount, first, last } = found;
  const entries = members.reduce((sum, task) => sum + last[task] - first[task] + 1, 0);
  refuseOver(LIMITS.frontEntries, entries, 'entries in the fronts');
  const fronts = Array.from({ length: frontCount }, (): string[] => []);
  for (const task of members) {
    for (let front = first[task]; front <= last[task]; front++) fronts[front].push(plan.tasks[task].id);
  }
  return { ordered: true, fronts };
}
