// Which nodes of a dated network crashing can move, and whether they all keep the plan's own working time.
import { contenders, FIRST_START } from '@netplan/graph/internal/network';
import type { DatedProblem } from './dated-problem';
import type { TimeWindows } from './time-windows';

export interface Structure {
  /** Per node: whether it can move, and that matters to a task or a deadline. */
  isLive: Uint8Array;
  /** For the start of a summary: the child that starts first whatever the durations, if there is one. */
  firstChild: Map<number, number>;
  /** Whether the live nodes make a plain plan in the plan's working time. */
  isUniform: boolean;
}

function liveNodes(problem: DatedProblem, { min, max }: TimeWindows): Uint8Array {
  const { dated } = problem;
  const { network, activities, maxLags } = dated;
  const [isDelayed, delays] = [new Set(maxLags.map(({ to }) => to)), new Set(maxLags.map(({ from }) => from))];
  const canMove = new Uint8Array(network.nodeCount);
  for (const node of network.order) {
    const { fixed, actualStart, predecessors } = activities[node];
    const hasBegun = actualStart !== undefined;
    const isPast =
      network.kind[node] === FIRST_START && min.start[node] === actualStart && max.start[node] === actualStart;
    const isPushed = isDelayed.has(node) || predecessors.some(({ from }) => canMove[from]);
    canMove[node] = Number(fixed === undefined && !isPast && (isPushed || (dated.isPending(node) && !hasBegun)));
  }
  const isLive = new Uint8Array(network.nodeCount);
  for (const node of network.order.toReversed()) {
    const matters = dated.isPending(node) || delays.has(node) || problem.deadlines[node] < Infinity;
    isLive[node] = Number(canMove[node] && (matters || activities[node].successors.some(({ to }) => isLive[to])));
  }
  return isLive;
}

function firstChildren({ dated: { network, activities } }: DatedProblem): Map<number, number> {
  const found = new Map<number, number>();
  for (const [node, children] of contenders(network)) {
    const { actualStart, predecessors } = activities[node];
    // A child with fixed dates ignores the link from its sibling, and so does one whose sibling is a hammock.
    const keepsOrder = predecessors.every(({ from }) => activities[from].fixed === undefined);
    const isLinked = predecessors.length === network.predecessors.first[node + 1] - network.predecessors.first[node];
    if (children.length === 1 && actualStart === undefined && keepsOrder && isLinked) found.set(node, children[0]);
  }
  return found;
}

/** A plain plan ends with its last node, but a dated one with its last task. */
function outlastsTasks({ dated, doneBy }: DatedProblem, { min }: TimeWindows, isLive: Uint8Array): boolean {
  const { network, activities } = dated;
  const minEnd = Math.max(doneBy, min.end());
  const isInside = Uint8Array.from(network.kind, (_, node) => Number(dated.isPending(node)));
  for (const node of network.order) {
    const { startFloor, finishFloor, predecessors } = activities[node];
    const follows = predecessors.every(({ from, lag }) => lag <= 0 && isInside[from]);
    if (follows && Math.max(startFloor, finishFloor) <= minEnd) isInside[node] = 1;
  }
  for (const node of network.order.toReversed()) {
    const leads = ({ to, lag }: { to: number; lag: number }): boolean =>
      lag >= 0 && isLive[to] === 1 && isInside[to] === 1 && network.kind[to] !== FIRST_START;
    if (activities[node].successors.some(leads)) isInside[node] = 1;
  }
  return isLive.some((live, node) => live && !isInside[node]);
}

export function structureOf(problem: DatedProblem, windows: TimeWindows): Structure {
  const { dated } = problem;
  const { network, activities, clock } = dated;
  const isLive = liveNodes(problem, windows);
  const firstChild = firstChildren(problem);
  const keepsPlanTime = (node: number): boolean => {
    const { calendar, predecessors } = activities[node];
    if (dated.isPending(node) && (calendar !== clock.calendar || problem.dayOf(node) !== clock.secondsPerDay))
      return false;
    if (network.kind[node] === FIRST_START && !firstChild.has(node)) return false;
    if (clock.timeAt(windows.min.start[node]) < 0) return false;
    return predecessors.every((link) => !isLive[link.from] || link.lag === 0 || link.calendar === clock.calendar);
  };
  const isUniform =
    !problem.isIrregular &&
    !problem.endsLate &&
    problem.percentLags.size === 0 &&
    isLive.every((live, node) => !live || keepsPlanTime(node)) &&
    dated.maxLags.every(({ calendar }) => calendar === clock.calendar) &&
    !outlastsTasks(problem, windows, isLive);
  return { isLive, firstChild, isUniform };
}
