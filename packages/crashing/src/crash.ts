import type { Plan } from '@netplan/graph';
import { checkOptions, NetplanError } from '@netplan/graph/core';
import { checkGoal } from './goal';
import { cutCrash, cutCurve } from './minimum-cut';
import { CRASH_OPTIONS, CURVE_OPTIONS, discreteFault, indexProblem, type Problem } from './problem';
import type { CostCurve, CostCurveOptions, CrashOptions, CrashResult } from './result';

function convexProblem(plan: Plan, options: CostCurveOptions): Problem {
  const problem = indexProblem(plan, options);
  const fault = discreteFault(problem);
  if (fault !== undefined) throw new NetplanError(fault);
  return problem;
}

/** The least direct cost of every project duration, and the steps from the cheapest schedule to the shortest. */
export function costCurve(plan: Plan, options: CostCurveOptions = {}): CostCurve {
  checkOptions('costCurve', options, CURVE_OPTIONS);
  return cutCurve(convexProblem(plan, options));
}

/** The cheapest durations for a deadline, the fastest for a budget, or else those of the least total cost. */
export function crash(plan: Plan, options: CrashOptions = {}): CrashResult {
  checkOptions('crash', options, CRASH_OPTIONS);
  checkGoal(options);
  return cutCrash(convexProblem(plan, options), options);
}
