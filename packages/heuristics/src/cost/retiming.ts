// Keeps the order in which the best schedule passes units from task to task, and lets `crash` find the best durations
// for that order. It runs on the calling thread, whenever there is a new best schedule.
import type { CrashResult } from '@netplan/crashing';
import { type FlowArc, NetplanError } from '@netplan/graph';
import { clearlyLess } from '@netplan/graph/internal/core';
import type { Incumbent } from '../model/engine';
import type { Solution } from '../model/problem';
import type { Strategy } from '../model/solver';
import { listByStart } from '../search/serial-pass';
import { Pricer } from './pricer';
import { type CostProblem, cheapestFirst } from './problem';
import type { Relaxation } from './relaxation';

/** Per node, counted within the node: the cheapest mode that is no longer than `crash` made it, or else the shortest. */
export function modesOfCrash({ problem }: CostProblem, { tasks = [] }: CrashResult): Int32Array {
  const { modeDuration, timeUnit, firstMode } = problem;
  return Int32Array.from(cheapestFirst(problem), (modes, node) => {
    const allowed = (tasks[node]?.duration ?? 0) / timeUnit;
    const fitting = modes.find((mode) => !clearlyLess(allowed, modeDuration[mode]));
    return (
      (fitting ?? modes.reduce((best, mode) => (modeDuration[mode] < modeDuration[best] ? mode : best))) -
      firstMode[node]
    );
  });
}

/** With leads, a flow can run against a link, and the two then form a cycle. */
function solveUnlessCyclic(relaxation: Relaxation, flow: FlowArc[]): CrashResult | undefined {
  try {
    return relaxation.along(flow);
  } catch (error) {
    if (error instanceof NetplanError && error.code === 'cycle') return undefined;
    throw error;
  }
}

export function retiming(
  costProblem: CostProblem,
  relaxation: Relaxation,
  flowOf: (solution: Solution) => FlowArc[],
  incumbent: Incumbent,
): Strategy {
  const { firstMode, timeUnit } = costProblem.problem;
  const pricer = new Pricer(costProblem, incumbent);
  let retimed: Solution | undefined;
  const step = (): boolean => {
    retimed = incumbent.best;
    const result = retimed && solveUnlessCyclic(relaxation, flowOf(retimed));
    if (retimed === undefined || result?.tasks === undefined) return true;
    const start = retimed.start.map((_, node) => (result.tasks[node]?.start ?? 0) / timeUnit);
    const modes = modesOfCrash(costProblem, result).map((mode, node) => firstMode[node] + mode);
    pricer.price(listByStart(pricer.kernel, costProblem.problem, start), modes);
    return true;
  };
  return { create: () => ({ step }), share: () => (incumbent.best === retimed ? 0 : 1) };
}
