// The dual of the crashing programme: a flow of money per unit of time, along the rules and through the tasks.
//
// An arc with room left demands that its head comes at least its length after its tail. A rule has unlimited room.
// A task has one arc for each corner of its cost line, with room for the rise in price at that corner: once that is
// paid, the task may be shorter than the corner.
import { TASK } from '@netplan/graph/network';
import { eventCount, finishOf, forEachRule, startOf } from '../events';
import type { Problem } from '../problem';
import { cheapestPoint, slopeTo } from '../task-costs';

/** The arcs that leave event `e` are those from `first[e]` up to `first[e + 1]`; each has a `mate` that runs back. */
export interface ResidualNetwork {
  first: Int32Array;
  head: Int32Array;
  mate: Int32Array;
  length: Float64Array;
  room: Float64Array;
  /** The arc of each rule, in the order of `forEachRule`. Its flow is the room of its mate. */
  ruleArcs: Int32Array;
}

/** The price of a free piece. It is lost in any sum, yet keeps a task from being shortened without need. */
const TOKEN_PRICE = 1e-200;
/** A flow below this is made of token prices alone. */
export const TOKEN_FLOW = 1e-100;

type AddArc = (from: number, to: number, length: number, room: number, roomBack: number) => void;

function forEachTaskArc({ network, costs }: Problem, add: AddArc): void {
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

/** The network without flow, which suits every task at its cheapest duration. The costs must be convex. */
export function residualNetwork(problem: Problem): ResidualNetwork {
  const events = eventCount(problem.network);
  const first = new Int32Array(events + 1);
  let pairs = 0;
  const count = (from: number, to: number): void => {
    first[from]++;
    first[to]++;
    pairs++;
  };
  forEachRule(problem, count);
  const ruleArcs = new Int32Array(pairs);
  forEachTaskArc(problem, count);
  for (let event = 0; event < events; event++) first[event + 1] += first[event];

  const head = new Int32Array(2 * pairs);
  const mate = new Int32Array(2 * pairs);
  const length = new Float64Array(2 * pairs);
  const room = new Float64Array(2 * pairs);
  const add: AddArc = (from, to, gap, forward, backward) => {
    const arc = --first[from];
    const back = --first[to];
    head[arc] = to;
    head[back] = from;
    mate[arc] = back;
    mate[back] = arc;
    length[arc] = gap;
    length[back] = -gap;
    room[arc] = forward;
    room[back] = backward;
  };
  let rule = 0;
  forEachRule(problem, (from, to, gap) => {
    add(from, to, gap, Infinity, 0);
    ruleArcs[rule++] = first[from];
  });
  forEachTaskArc(problem, add);
  return { first, head, mate, length, room, ruleArcs };
}
