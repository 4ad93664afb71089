// Decides which child a link from a summary's start follows. See `SummaryStart`.
import { clearlyLess } from '../core/tolerance';
import { LinkList } from './link-list';
import { FIRST_START, FROM_START, type Network, START_GATE, type SummaryStart, TASK, TO_FINISH } from './network';
import { connect } from './order';
import { readyTime } from './passes';

/** Whether a sibling's link keeps this task from starting before that sibling does. */
function followsSibling({ kind, parent, predecessors }: Network, task: number): boolean {
  if (kind[task] !== TASK) return false;
  for (let link = predecessors.first[task]; link < predecessors.first[task + 1]; link++) {
    const isSibling = parent[predecessors.node[link]] === parent[task];
    if (isSibling && !(predecessors.type[link] & TO_FINISH) && predecessors.lag[link] >= 0) return true;
  }
  return false;
}

/** For each FIRST_START node, the predecessors that could be the first to start. */
export function contenders(network: Network): Map<number, number[]> {
  const { first, node: predecessor } = network.predecessors;
  const found = new Map<number, number[]>();
  for (let node = network.taskCount; node < network.nodeCount; node++) {
    if (network.kind[node] !== FIRST_START) continue;
    const children = [...predecessor.subarray(first[node], first[node + 1])];
    const leading = children.filter((child) => !followsSibling(network, child));
    found.set(node, leading);
  }
  return found;
}

/** Summaries whose earliest child depends on the schedule. */
function openSummaries(network: Network): number[] {
  return [...contenders(network)].filter(([, children]) => children.length > 1).map(([node]) => network.owner[node]);
}

/** Leaves each FIRST_START node one link: from the child that starts first in the early schedule. */
function pinSummaryStarts(network: Network): LinkList {
  const choices = contenders(network);
  const chosen = new Map<number, number>();
  const start = new Float64Array(network.nodeCount);
  const sooner = (best: number, child: number): number => (clearlyLess(start[child], start[best]) ? child : best);
  for (const node of network.order) {
    const earliest = choices.get(node)?.reduce(sooner);
    if (earliest !== undefined) chosen.set(node, earliest);
    start[node] = earliest === undefined ? readyTime(network, node, start, network.duration) : start[earliest];
  }
  return LinkList.from(network.predecessors, (from, to) => (chosen.get(to) ?? from) === from);
}

/** Frees the FIRST_START node of each open summary from its children; it follows the summary's start gate instead. */
function relaxSummaryStarts(network: Network): LinkList {
  const startGateOf = new Map<number, number>();
  network.kind.forEach((kind, node) => {
    if (kind === START_GATE) startGateOf.set(network.owner[node], node);
  });
  const choices = contenders(network);
  const kept = LinkList.from(network.predecessors, (from, to) => {
    const children = choices.get(to);
    return children === undefined || (children.length === 1 && children[0] === from);
  });
  for (const [node, children] of choices) {
    const gate = startGateOf.get(network.owner[node]);
    if (children.length > 1 && gate !== undefined) kept.add(gate, node, FROM_START);
  }
  return kept;
}

/** The network must have a link from each child to a FIRST_START node, as one with `earliest` has. */
export function settleSummaryStarts(network: Network, summaryStart: SummaryStart): Network {
  if (!network.kind.includes(FIRST_START, network.taskCount)) return network;
  const settled = { ...network, openSummaries: openSummaries(network) };
  if (summaryStart === 'earliest') return settled;
  return connect(settled, (summaryStart === 'pinned' ? pinSummaryStarts : relaxSummaryStarts)(network));
}
