// One forward pass of serial generation, for those who have an order of the nodes in hand and need no search.
import { clearlyLess } from '@netplan/graph/internal/core';
import type { Problem, Solution } from '../model/problem';
import { FORWARD, raiseAlongLinks } from './course';
import type { Kernel } from './kernel';
import { StepKernel } from './step-kernel';

/** The nodes by rising start, as far as the links allow. */
export function listByStart(kernel: Kernel, { order }: Problem, start: Float64Array): Int32Array {
  const key = start.slice();
  raiseAlongLinks(kernel.courses[FORWARD], order, key);
  return Int32Array.from([...order].sort((a, b) => key[a] - key[b]));
}

/** Places the nodes in the order of `start`, in the modes of a solution. Undefined if one is late or finds no room. */
export function serialPass(problem: Problem, start: Float64Array, mode: Int32Array): Solution | undefined {
  const kernel = new StepKernel(problem);
  const modes = mode.map((own, node) => problem.firstMode[node] + own);
  const duration = kernel.generate(FORWARD, listByStart(kernel, problem, start), modes, 0);
  const isLate = problem.deadline.some((time, node) => clearlyLess(time, kernel.finish[node]));
  return isLate || kernel.unplaced > 0 ? undefined : { duration, start: kernel.start, mode };
}

/**
 * The same schedule with no task later than it need be: a search may leave slack anywhere off the critical chain. With
 * leads, serial generation can come out worse, and the schedule then stays as it is.
 */
export function leftJustified(problem: Problem, solution: Solution): Solution {
  const packed = serialPass(problem, solution.start, solution.mode);
  return packed === undefined || clearlyLess(solution.duration, packed.duration) ? solution : packed;
}
