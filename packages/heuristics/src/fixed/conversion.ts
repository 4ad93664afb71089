// Between the solutions of a problem and the times of its plan.
import type { FlowArc, TaskTimes } from '@netplan/graph';
import { toleranceAt } from '@netplan/graph/internal/core';
import { FIRST_START, lastFinish, type Network, readyTime, TASK, taskTimes } from '@netplan/graph/internal/network';
import { flowWithoutTravel } from '@netplan/resources/internal/network';
import { durationsIn } from '../model/modes';
import type { Problem, Solution } from '../model/problem';
import { isValid } from '../model/validity';
import { serialPass } from '../search/serial-pass';

export function describeSolution(
  network: Network,
  problem: Problem,
  { start: scaledStart, mode }: Solution,
): { tasks: TaskTimes[]; flow: FlowArc[] } {
  const duration = durationsIn(problem, mode);
  const start = scaledStart.map((time) => time * problem.timeUnit);
  const finish = scaledStart.map((time, node) => (time + duration[node]) * problem.timeUnit);
  return {
    tasks: taskTimes(network, start, finish, mode),
    flow: flowWithoutTravel(network, problem, { start, finish, mode }),
  };
}

/** The times of a result are rounded, so two of them may overlap by twice the tolerance. Packing them undoes that. */
function withoutRounding(problem: Problem, given: Solution): Solution | undefined {
  const slack = 2 * toleranceAt(given.duration);
  const packed = serialPass(problem, given.start, given.mode);
  const isNoLater = packed?.start.every((time, node) => time <= given.start[node] + slack);
  return packed && isNoLater && isValid(problem, packed) ? packed : undefined;
}

/**
 * The solution that stands for tasks in plan order, if it is valid. Where all times are whole, starts are rounded down,
 * which keeps a valid schedule valid. With open summaries, `problem` must be the relaxed one.
 */
export function solutionFrom(
  { kind, owner }: Network,
  problem: Problem,
  tasks: TaskTimes[],
  mode: Int32Array = Int32Array.from(kind, (_, node) => tasks[node]?.mode ?? 0),
): Solution | undefined {
  const duration = durationsIn(problem, mode);
  const start = new Float64Array(problem.nodeCount);
  for (const node of problem.order) {
    if (kind[node] !== TASK && kind[node] !== FIRST_START) start[node] = readyTime(problem, node, start, duration);
    else {
      const time = tasks[owner[node]].start / problem.timeUnit;
      start[node] = problem.wholeTimes ? Math.floor(time + toleranceAt(time)) : time;
    }
  }
  const solution = { duration: lastFinish(start, duration), start, mode };
  if (isValid(problem, solution)) return solution;
  return problem.wholeTimes ? undefined : withoutRounding(problem, solution);
}
