// The load bound: for every set of tasks, its least head, plus the time to supply its work, plus its least tail.
// Jackson's pre-emptive schedule, which always works on the longest tail, finds the best set in O(n log n).
import { MinHeap, toleranceAt } from '@netplan/graph/internal/core';
import type { CapacitySteps } from '../model/instance';
import type { HeadsAndTails } from './heads-and-tails';

/** How much work a resource can have done by each time. */
export interface Supply {
  workBy(time: number): number;
  /** The first time by which this much can be done; Infinity if never. */
  timeFor(work: number): number;
}

export function steadySupply(capacity: number): Supply {
  return { workBy: (time) => time * capacity, timeFor: (work) => work / capacity };
}

export function steppedSupply({ time, capacity }: CapacitySteps): Supply {
  const done = new Float64Array(time.length);
  for (let step = 1; step < time.length; step++) {
    done[step] = done[step - 1] + capacity[step - 1] * (time[step] - time[step - 1]);
  }
  return {
    workBy(moment) {
      const step = lastBelow(time, moment);
      return done[step] + capacity[step] * (moment - time[step]);
    },
    timeFor(work) {
      // Rounding must not push the end of the work across a stretch without capacity.
      const step = lastBelow(done, work - toleranceAt(work) - work * Number.EPSILON * time.length);
      return capacity[step] > 0 ? time[step] + (work - done[step]) / capacity[step] : step === 0 ? 0 : Infinity;
    },
  };
}

/** The last index of a rising list whose value is below `value`, or 0. */
export function lastBelow(rising: Float64Array, value: number): number {
  let low = 0;
  for (let high = rising.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (rising[middle] < value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** `nodes` come by rising head, and `work[i]` belongs to `nodes[i]`. */
export function loadBound(nodes: number[], work: number[], { head, tail }: HeadsAndTails, supply: Supply): number {
  const left = Float64Array.from(work);
  const released = new MinHeap(nodes.length);
  let bound = 0;
  let done = 0;
  for (let next = 0; next <= nodes.length; next++) {
    if (left[next] === 0) continue;
    const until = next < nodes.length ? supply.workBy(head[nodes[next]]) : Infinity;
    while (released.size > 0 && done + left[released.topItem] <= until) {
      const finished = released.pop();
      done += left[finished];
      bound = Math.max(bound, supply.timeFor(done) + tail[nodes[finished]]);
    }
    if (next === nodes.length) break;
    if (released.size > 0) left[released.topItem] -= until - done;
    done = until;
    released.push(next, -tail[nodes[next]]);
  }
  return bound;
}
