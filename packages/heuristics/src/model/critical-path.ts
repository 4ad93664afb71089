import { earlyStarts, lastFinish, lateStarts, type Precedence } from '@netplan/graph/internal/network';

/** What the critical path passes say of each node, once its duration is chosen. */
export interface CriticalPath {
  duration: Float64Array;
  /** The least time from the node's start to the project's end. */
  tail: Float64Array;
  /** The latest start that the deadlines allow, or Infinity. */
  dueStart: Float64Array;
  criticalPath: number;
}

export function criticalPathOf(precedence: Precedence, duration: Float64Array): CriticalPath {
  const withoutDeadlines = { ...precedence, deadline: new Float64Array(precedence.nodeCount).fill(Infinity) };
  return {
    duration,
    tail: lateStarts(withoutDeadlines, 0, duration).map((start) => -start),
    dueStart: lateStarts(precedence, Infinity, duration),
    criticalPath: lastFinish(earlyStarts(precedence, duration), duration),
  };
}

/** The latest start that keeps the deadlines and ends the project by `end`. */
export function lateStart({ tail, dueStart }: CriticalPath, node: number, end: number): number {
  return Math.min(end - tail[node], dueStart[node]);
}
