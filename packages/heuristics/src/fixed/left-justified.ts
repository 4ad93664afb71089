import { clearlyLess } from '@netplan/graph/internal/core';
import type { Problem, Solution } from '../model/problem';
import { FORWARD, raiseAlongLinks } from '../search/course';
import type { Kernel } from '../search/kernel';
import { StepKernel } from '../search/step-kernel';

/** The nodes by rising start, as far as the links allow. */
export function listByStart(kernel: Kernel, { order }: Problem, start: Float64Array): Int32Array {
  const key = start.slice();
  raiseAlongLinks(kernel.courses[FORWARD], order, key);
  return Int32Array.from([...order].sort((a, b) => key[a] - key[b]));
}

/**
 * The same schedule with no task later than it need be: a search may leave slack anywhere off the critical chain. With
 * leads, serial generation can come out worse, and the schedule then stays as it is.
 */
export function leftJustified(problem: Problem, solution: Solution): Solution {
  const kernel = new StepKernel(problem);
  const modes = solution.mode.map((mode, node) => problem.firstMode[node] + mode);
  const duration = kernel.generate(FORWARD, listByStart(kernel, problem, solution.start), modes, 0);
  const isLate = problem.deadline.some((time, node) => clearlyLess(time, kernel.finish[node]));
  if (isLate || kernel.unplaced > 0 || clearlyLess(solution.duration, duration)) return solution;
  return { duration, start: kernel.start, mode: solution.mode };
}
