// The forward and backward passes of the critical path method, in O(nodes + links).
import { FROM_START, type Precedence, TO_FINISH } from './network';

/** How long after its predecessor starts a link lets its successor start. */
export function startGap(type: number, lag: number, predecessorDuration: number, successorDuration: number): number {
  return lag + (type & FROM_START ? 0 : predecessorDuration) - (type & TO_FINISH ? successorDuration : 0);
}

/** When a node's release and links let it start. An FF or SF link delays a start and never stretches a task. */
export function readyTime(network: Precedence, node: number, start: Float64Array, duration: Float64Array): number {
  const { first, node: predecessor, type, lag } = network.predecessors;
  let ready = network.release[node];
  for (let link = first[node], end = first[node + 1]; link < end; link++) {
    const before = predecessor[link];
    const time = start[before] + startGap(type[link], lag[link], duration[before], duration[node]);
    if (time > ready) ready = time;
  }
  return ready;
}

/** The earliest start of every node. */
export function earlyStarts(
  network: Precedence,
  duration: Float64Array = network.duration,
  start: Float64Array = new Float64Array(network.nodeCount),
): Float64Array {
  const { order } = network;
  for (let rank = 0; rank < order.length; rank++) start[order[rank]] = readyTime(network, order[rank], start, duration);
  return start;
}

/** The latest start of every node that keeps the deadlines and ends the project by `end`. */
export function lateStarts(
  network: Precedence,
  end: number,
  duration: Float64Array = network.duration,
  start: Float64Array = new Float64Array(network.nodeCount),
): Float64Array {
  const { order, deadline } = network;
  const { first, node: predecessor, type, lag } = network.predecessors;
  for (let node = 0; node < order.length; node++) start[node] = Math.min(end, deadline[node]) - duration[node];
  for (let rank = order.length - 1; rank >= 0; rank--) {
    const node = order[rank];
    for (let link = first[node], last = first[node + 1]; link < last; link++) {
      const before = predecessor[link];
      const time = start[node] - startGap(type[link], lag[link], duration[before], duration[node]);
      if (time < start[before]) start[before] = time;
    }
  }
  return start;
}

/** The project's duration under these starts. */
export function lastFinish(start: ArrayLike<number>, duration: ArrayLike<number>): number {
  let last = 0;
  for (let node = 0; node < duration.length; node++) last = Math.max(last, start[node] + duration[node]);
  return last;
}
