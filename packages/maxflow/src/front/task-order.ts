// Which tasks of a plan its links keep apart: one comes before another if it must finish by the time that one starts.
import { LIMITS, NetplanError, quote, toleranceAt } from '@netplan/graph/internal/core';
import { earlyStarts, lastFinish, type Network, startGap } from '@netplan/graph/internal/network';
import type { EdgeList } from '../input/digraph';

/** With links that let tasks overlap, every node needs a pass of its own. This many steps take some seconds. */
const MAX_STEPS = 2e9;

/** For each link, by successor: the least time from its predecessor's start to its successor's. */
function startGaps({ nodeCount, duration, predecessors }: Network): Float64Array {
  const { first, node: before, type, lag } = predecessors;
  const gaps = new Float64Array(before.length);
  for (let node = 0; node < nodeCount; node++) {
    for (let link = first[node]; link < first[node + 1]; link++) {
      gaps[link] = startGap(type[link], lag[link], duration[before[link]], duration[node]);
    }
  }
  return gaps;
}

function linksAsEdges({ nodeCount, predecessors }: Network): EdgeList {
  const to = new Int32Array(predecessors.node.length);
  for (let node = 0; node < nodeCount; node++) to.fill(node, predecessors.first[node], predecessors.first[node + 1]);
  return { nodeCount, from: predecessors.node, to };
}

/** Joins each node to those that it comes before, leaving out the pairs that follow from others. */
function orderByLongestPaths(network: Network, gaps: Float64Array): EdgeList {
  const { nodeCount, duration, order } = network;
  const { first, node: before } = network.predecessors;
  const tolerance = toleranceAt(lastFinish(earlyStarts(network), duration));
  // The least time to each node's start: from the origin's finish, and from that of any node after the origin.
  const sinceOrigin = new Float64Array(nodeCount);
  const sinceFollower = new Float64Array(nodeCount).fill(-Infinity);
  const from: number[] = [];
  const to: number[] = [];
  order.forEach((origin, originRank) => {
    sinceOrigin[origin] = -duration[origin];
    sinceFollower[origin] = -Infinity;
    for (let rank = originRank + 1; rank < nodeCount; rank++) {
      const node = order[rank];
      let direct = -Infinity;
      let implied = -Infinity;
      for (let link = first[node], end = first[node + 1]; link < end; link++) {
        direct = Math.max(direct, sinceOrigin[before[link]] + gaps[link]);
        implied = Math.max(implied, sinceFollower[before[link]] + gaps[link]);
      }
      const follows = direct >= -tolerance;
      if (follows && implied < -tolerance) {
        from.push(origin);
        to.push(node);
      }
      sinceOrigin[node] = direct;
      sinceFollower[node] = follows ? Math.max(implied, -duration[node]) : implied;
    }
    sinceOrigin[origin] = -Infinity;
    if (from.length > LIMITS.links) refuseSize(network);
  });
  return { nodeCount, from: new Int32Array(from), to: new Int32Array(to) };
}

function refuseSize({ taskCount }: Network): never {
  const message =
    `The plan has ${taskCount} tasks and links that let them overlap. ` +
    'heaviestFront takes about 20,000 of those, or any number with finish-to-start links and no leads.';
  throw new NetplanError({ code: 'too-large', message });
}

/** Edges whose paths join exactly the nodes of which one comes before the other. */
export function taskOrder(network: Network): EdgeList {
  const { plan, nodeCount, duration, predecessors, openSummaries } = network;
  if (openSummaries.length > 0) {
    const ids = openSummaries.map((summary) => plan.tasks[summary].id);
    const message =
      `heaviestFront cannot follow a link from the start of the summary ${quote(ids[0])}, ` +
      'since any of several tasks may start first. Link from one of them instead.';
    throw new NetplanError({ code: 'unsupported', message, ids });
  }
  const gaps = startGaps(network);
  if (gaps.every((gap, link) => gap >= duration[predecessors.node[link]])) return linksAsEdges(network);
  if (nodeCount * (nodeCount + gaps.length) > MAX_STEPS) refuseSize(network);
  return orderByLongestPaths(network, gaps);
}
