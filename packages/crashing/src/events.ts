// A plan as rules between events, "this comes at least so long after that". Durations are left to the caller.
//
// Node `v` starts at event 2v, and a task finishes at event 2v + 1. The project's own events come last.
import {
  EVENT,
  FINISH_GATE,
  FIRST_START,
  FROM_START,
  type Network,
  START_GATE,
  SUMMARY,
  TASK,
  TO_FINISH,
} from '@netplan/graph/internal/network';
import type { Problem } from './problem';
import type { Moment } from './result';

export const startOf = (node: number): number => 2 * node;
export const finishOf = ({ kind }: Network, node: number): number => (kind[node] === TASK ? 2 * node + 1 : 2 * node);
export const nodeOf = (event: number): number => event >> 1;
export const projectStart = ({ nodeCount }: Network): number => 2 * nodeCount;
export const projectFinish = ({ nodeCount }: Network): number => 2 * nodeCount + 1;
/** What deadlines count from: the project's start, but an event of its own so that they can be tightened gradually. */
export const deadlineOrigin = ({ nodeCount }: Network): number => 2 * nodeCount + 2;
/** Events come in pairs, so the last one is spare. */
export const eventCount = ({ nodeCount }: Network): number => 2 * nodeCount + 4;

/**
 * Visits every maximum lag, link, release and deadline, and ties the nodes to the project's ends where no link does.
 * The maximum lags come first. After them, the rules into a node come before those out of it.
 */
export function forEachRule(
  { network, deadline }: Problem,
  visit: (from: number, to: number, gap: number) => void,
): void {
  const { nodeCount, order, release } = network;
  const { first, node: predecessor, type, lag } = network.predecessors;
  const visitLink = (before: number, after: number, linkType: number, gap: number): void => {
    const from = linkType & FROM_START ? startOf(before) : finishOf(network, before);
    visit(from, linkType & TO_FINISH ? finishOf(network, after) : startOf(after), gap);
  };
  for (const link of network.maxLags) visitLink(link.from, link.to, link.type, link.lag);
  const isFollowed = new Uint8Array(nodeCount);
  for (let rank = 0; rank < nodeCount; rank++) {
    const node = order[rank];
    let follows = false;
    for (let link = first[node]; link < first[node + 1]; link++) {
      const before = predecessor[link];
      visitLink(before, node, type[link], lag[link]);
      if (lag[link] < 0) continue;
      if (!(type[link] & TO_FINISH)) follows = true;
      if (!(type[link] & FROM_START)) isFollowed[before] = 1;
    }
    if (!follows || release[node] > 0) visit(projectStart(network), startOf(node), release[node]);
    if (deadline[node] < Infinity) visit(finishOf(network, node), deadlineOrigin(network), -deadline[node]);
  }
  for (let node = 0; node < nodeCount; node++) {
    if (!isFollowed[node]) visit(finishOf(network, node), projectFinish(network), 0);
  }
  visit(projectStart(network), projectFinish(network), 0);
}

const MOMENT_OF_KIND: Record<number, Moment['at']> = {
  [SUMMARY]: 'finish',
  [START_GATE]: 'start-gate',
  [FINISH_GATE]: 'finish-gate',
  [FIRST_START]: 'start',
};

/** A function that gives an event its public name. */
export function momentNamer(network: Network): (event: number) => Moment {
  const { plan, kind, owner } = network;
  const eventNames = new Map(Array.from(network.events, ([name, node]) => [node, name]));
  return (event) => {
    if (event === projectFinish(network)) return { at: 'project-finish' };
    if (event >= projectStart(network)) return { at: 'project-start' };
    const node = nodeOf(event);
    if (kind[node] === EVENT) return { at: 'event', id: eventNames.get(node) };
    const at = MOMENT_OF_KIND[kind[node]] ?? (event === startOf(node) ? 'start' : 'finish');
    return { at, id: plan.tasks[owner[node]].id };
  };
}
