// The dual of the crashing programme: a flow of money per unit of time, along the rules and through the tasks.
//
// An arc with room left demands that its head comes at least its length after its tail. A rule has unlimited room.
// A task has one edge for each corner of its cost line, with room for the rise in price at that corner: once that is
// paid, the task may be shorter than the corner.
import { TASK } from '@netplan/graph/internal/network';
import { finishOf, forEachRule, startOf } from '../events';
import type { Problem } from '../problem';
import { cheapestPoint, slopeTo } from '../task-costs';

/** Events with their times, and edges that are an arc each way: `room` forward, and `roomBack` at minus the length. */
export interface DualNetwork {
  time: Float64Array;
  tail: Int32Array;
  head: Int32Array;
  length: Float64Array;
  room: Float64Array;
  roomBack: Float64Array;
}

export function emptyNetwork(time: Float64Array, edges: number): DualNetwork {
  return {
    time,
    tail: new Int32Array(edges),
    head: new Int32Array(edges),
    length: new Float64Array(edges),
    room: new Float64Array(edges),
    roomBack: new Float64Array(edges),
  };
}

/** A view of a network's first events and edges. */
export function leadingPart(network: DualNetwork, events: number, edges: number): DualNetwork {
  return {
    time: network.time.subarray(0, events),
    tail: network.tail.subarray(0, edges),
    head: network.head.subarray(0, edges),
    length: network.length.subarray(0, edges),
    room: network.room.subarray(0, edges),
    roomBack: network.roomBack.subarray(0, edges),
  };
}

/** The price of a free piece. It is lost in any sum, yet keeps a task from being shortened without need. */
const TOKEN_PRICE = 1e-200;
/** A flow below this is made of token prices alone. */
export const TOKEN_FLOW = 1e-100;

/** Beside its links: a release, a deadline and the project's finish. */
const RULES_PER_NODE = 3;

type AddEdge = (from: number, to: number, length: number, room: number, roomBack: number) => void;

function forEachTaskEdge({ network, costs }: Problem, add: AddEdge): void {
  for (let task = 0; task < network.taskCount; task++) {
    if (network.kind[task] !== TASK) continue;
    const cheapest = cheapestPoint(costs, task);
    const last = costs.first[task + 1] - 1;
    let before = -Infinity;
    for (let point = costs.first[task]; point <= last; point++) {
      // Rounding must neither make prices fall nor put a price on the wrong side of the cheapest point.
      const slope = point === last ? Infinity : Math.min(slopeTo(costs, point + 1), Number.MAX_VALUE);
      const after = Math.max(before, point < cheapest ? Math.min(slope, 0) : Math.max(slope, TOKEN_PRICE));
      const room = Math.max(after, 0) - Math.max(before, 0);
      add(
        startOf(task),
        finishOf(network, task),
        costs.duration[point],
        room,
        Math.min(after, 0) - Math.min(before, 0),
      );
      before = after;
    }
  }
}

/**
 * The network without flow, at times that suit every task at its cheapest duration. The costs must be convex.
 * The first `ruleCount` edges are the rules, in the order of `forEachRule`; the flow of each is its `roomBack`.
 */
export function dualNetwork(problem: Problem, time: Float64Array): { dual: DualNetwork; ruleCount: number } {
  const { nodeCount, predecessors } = problem.network;
  const most = predecessors.node.length + RULES_PER_NODE * nodeCount + 1 + problem.costs.duration.length;
  const dual = emptyNetwork(time, most);
  const { tail, head, length, room, roomBack } = dual;
  let count = 0;
  const add: AddEdge = (from, to, gap, forward, back) => {
    tail[count] = from;
    head[count] = to;
    length[count] = gap;
    room[count] = forward;
    roomBack[count++] = back;
  };
  forEachRule(problem, (from, to, gap) => add(from, to, gap, Infinity, 0));
  const ruleCount = count;
  forEachTaskEdge(problem, add);
  return { dual: leadingPart(dual, time.length, count), ruleCount };
}
