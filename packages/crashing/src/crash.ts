import type { Plan } from '@netplan/graph';
import { checkOptions, NetplanError } from '@netplan/graph/internal/core';
import { isDated, withPlainDeadline } from '@netplan/graph/internal/dated';
import { DatedCrash } from './dated/crash-dated';
import { searchedCrash, searchedCurve } from './dated/several-calendars';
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
  if (!isDated(plan)) return cutCurve(convexProblem(plan, options));
  const dated = new DatedCrash(plan, options);
  if (!dated.restatement.isExact) return searchedCurve(dated.search());
  return dated.datedCurve(cutCurve(convexProblem(dated.restatement.plainPlan(), options)));
}

/** The cheapest durations for a deadline, the fastest for a budget, or else those of the least total cost. */
export function crash(plan: Plan, options: CrashOptions = {}): CrashResult {
  checkOptions('crash', options, CRASH_OPTIONS);
  checkGoal(options);
  if (!isDated(plan)) return cutCrash(convexProblem(plan, options), withPlainDeadline(options));
  const dated = new DatedCrash(plan, options);
  const { restatement, plainOptions, goal } = dated;
  if (restatement.isExact)
    return dated.datedResult(cutCrash(convexProblem(restatement.plainPlan(), options), plainOptions));
  const search = dated.search();
  search.pursue(goal);
  return searchedCrash(search, goal, options.curve !== false);
}
