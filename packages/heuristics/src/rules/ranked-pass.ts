// One pass of the parallel SGS under a built-in rule. It takes O((n + links) log n), unless thousands of tasks with
// different needs wait for several resources at once and go from one line to another at every conflict.

import type { ParallelSgs } from '../sgs/parallel';
import { Queue } from './queue';

/** A pass that serves each node more often than this is a slow one, and looks at the clock now and then. */
const SERVES_PER_NODE = 20;
const SERVES_PER_LOOK = 100_000;

/**
 * A node's key is the lesser of `fixed` and of `fromEnd` plus the project's end as it stands at the conflict. That is
 * how a late start behaves: it moves with the end until a deadline holds it. The lowest key is served first.
 */
export interface Ranking {
  fixed: Float64Array;
  fromEnd?: Float64Array;
}

export function keyAt({ fixed, fromEnd }: Ranking, node: number, end: number): number {
  return Math.min(fixed[node], (fromEnd?.[node] ?? Infinity) + end);
}

/** The queue whose first candidate goes before the other's. */
function moreUrgent(fixed: Queue, fromEnd: Queue | undefined, end: number): Queue {
  if (fromEnd === undefined) return fixed;
  const [key, otherKey] = [fixed.candidates.topKey, fromEnd.candidates.topKey + end];
  if (key !== otherKey) return key < otherKey ? fixed : fromEnd;
  return fixed.candidates.topItem < fromEnd.candidates.topItem ? fixed : fromEnd;
}

/** Runs the pass to its end. Returns false if the pass is slow and is broken off because the time `isOver`. */
export function rankedPass(sgs: ParallelSgs, ranking: Ranking, isOver?: () => boolean): boolean {
  const { arrivals, replenished } = sgs;
  const fixed = new Queue(sgs, ranking.fixed);
  const fromEnd = ranking.fromEnd && new Queue(sgs, ranking.fromEnd);
  let servesToLook = SERVES_PER_LOOK + SERVES_PER_NODE * sgs.instance.nodeCount;
  do {
    if (servesToLook < 0) {
      if (isOver?.()) return false;
      servesToLook = SERVES_PER_LOOK;
    }
    for (let resource = replenished.pop(); resource !== undefined; resource = replenished.pop()) {
      fixed.callNext(resource);
      fromEnd?.callNext(resource);
    }
    for (;;) {
      for (let node = arrivals.pop(); node !== undefined; node = arrivals.pop()) {
        fixed.add(node);
        fromEnd?.add(node);
      }
      const queue = moreUrgent(fixed, fromEnd, sgs.end);
      if (queue.candidates.size === 0) break;
      queue.serve();
      servesToLook--;
    }
  } while (sgs.advance());
  return true;
}
