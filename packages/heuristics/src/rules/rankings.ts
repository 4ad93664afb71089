// What each built-in rule puts first.
import { type Network, TASK } from '@netplan/graph/internal/network';
import type { Ranking } from './ranked-pass';
import type { RuleName } from './rule';
import { successorWeight } from './successor-weight';
import { lateStart, type Timing } from './timing';

const lateStarts = (timing: Timing): Float64Array =>
  timing.tail.map((_, node) => lateStart(timing, node, timing.criticalPath));

/** Per node. A task without a priority takes its summary's, or else 0. */
function priorities({ plan, order, parent, nodeCount, taskCount }: Network): Float64Array {
  const priority = new Float64Array(nodeCount);
  for (const node of order.toReversed()) {
    if (node < taskCount) priority[node] = plan.tasks[node].priority ?? (parent[node] < 0 ? 0 : priority[parent[node]]);
  }
  return priority;
}

/** Many tasks share a priority, so their late starts decide among them. */
function priorityRanks(network: Network, timing: Timing): Float64Array {
  const priority = priorities(network);
  const late = lateStarts(timing);
  const order = network.order.toSorted((a, b) => priority[b] - priority[a] || late[a] - late[b] || a - b);
  const rank = new Float64Array(network.nodeCount);
  for (let position = 0; position < order.length; position++) rank[order[position]] = position;
  return rank;
}

const RANKINGS: Record<RuleName, (network: Network, timing: Timing) => Ranking> = {
  // All tasks of a front could start now, so the least float is the earliest late start as it stands now.
  'least-float': (_, { dueStart, tail }) => ({ fixed: dueStart, fromEnd: tail.map((time) => -time) }),
  'latest-finish': (_, timing) => ({ fixed: lateStarts(timing).map((start, node) => start + timing.duration[node]) }),
  'latest-start': (_, timing) => ({ fixed: lateStarts(timing) }),
  'rank-weight': (network, { duration }) => ({
    fixed: successorWeight(network, duration).map((weight, node) => -weight - duration[node]),
  }),
  'most-successors': (network) => {
    const isTask = Float64Array.from(network.kind, (kind) => Number(kind === TASK));
    return { fixed: successorWeight(network, isTask).map((count) => -count) };
  },
  priority: (network, timing) => ({ fixed: priorityRanks(network, timing) }),
  shortest: (_, { duration }) => ({ fixed: duration }),
};

export function rankingOf(rule: RuleName, network: Network, timing: Timing): Ranking {
  return RANKINGS[rule](network, timing);
}
