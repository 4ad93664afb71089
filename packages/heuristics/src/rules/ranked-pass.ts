// One front-by-front pass under a built-in rule, in O((n + links) log n) on all but contrived plans.
import { Queue } from './queue';
import type { Sweep } from './sweep';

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

/** Runs the sweep to its end. */
export function rankedPass(sweep: Sweep, ranking: Ranking): void {
  const { arrivals, replenished } = sweep;
  const fixed = new Queue(sweep, ranking.fixed);
  const fromEnd = ranking.fromEnd && new Queue(sweep, ranking.fromEnd);
  do {
    for (let resource = replenished.pop(); resource !== undefined; resource = replenished.pop()) {
      fixed.callNext(resource);
      fromEnd?.callNext(resource);
    }
    for (;;) {
      for (let node = arrivals.pop(); node !== undefined; node = arrivals.pop()) {
        fixed.add(node);
        fromEnd?.add(node);
      }
      const queue = moreUrgent(fixed, fromEnd, sweep.end);
      if (queue.candidates.size === 0) break;
      queue.serve();
    }
  } while (sweep.advance());
}
