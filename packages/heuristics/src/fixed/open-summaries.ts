// A link from a summary's start follows whichever child starts first, which no plain link can say (see `SummaryStart`).
import { FIRST_START, indexNetwork, LinkList, type Network } from '@netplan/graph/internal/network';
import { indexProblem } from '../model/index-problem';
import type { Problem } from '../model/problem';

const MOST_CASES = 24;
/** Larger problems are not settled even once, let alone for each case. */
const MOST_NODES_FOR_CASES = 200;

/** The problem in which links from open summaries follow no child at all. */
export function relaxedProblem(network: Network): Problem {
  const relaxed = indexNetwork(network.plan, { summaryStart: 'relaxed' });
  return indexProblem({ ...relaxed, deadline: network.deadline });
}

/** `firstChild` maps FIRST_START nodes, each of which has one link, to the child that the link is to come from. */
function repinned(problem: Problem, order: Int32Array, firstChild: Map<number, number>): Problem {
  const { first, node: predecessor, type, lag } = problem.predecessors;
  const links = new LinkList(predecessor.length);
  for (let node = 0; node < problem.nodeCount; node++) {
    for (let link = first[node]; link < first[node + 1]; link++) {
      links.add(firstChild.get(node) ?? predecessor[link], node, type[link], lag[link]);
    }
  }
  const { nodeCount } = problem;
  return { ...problem, order, predecessors: links.predecessors(nodeCount), successors: links.successors(nodeCount) };
}

/** One problem for each choice of first children, which together have all the plan's schedules; none if too many. */
export function casesOf(network: Network, problem: Problem): Problem[] {
  if (network.nodeCount > MOST_NODES_FOR_CASES) return [];
  const { kind, owner, order, predecessors } = indexNetwork(network.plan, { summaryStart: 'earliest' });
  let choices: [node: number, child: number][][] = [[]];
  for (const node of order) {
    if (kind[node] !== FIRST_START || !network.openSummaries.includes(owner[node])) continue;
    const children = [...predecessors.node.subarray(predecessors.first[node], predecessors.first[node + 1])];
    choices = choices.flatMap((choice) => children.map((child): [number, number][] => [...choice, [node, child]]));
    if (choices.length > MOST_CASES) return [];
  }
  return choices.map((choice) => repinned(problem, order, new Map(choice)));
}
