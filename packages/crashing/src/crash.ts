import type { Plan } from '@netplan/graph';
import { checkOptions, NetplanError } from '@netplan/graph/internal/core';
import { isDated, withPlainDeadline } from '@netplan/graph/internal/dated';
import { crashDated } from './dated/crash-dated';
import { LoweredPlan } from './dated/lowered-plan';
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
  const lowered = new LoweredPlan(plan, options);
  return lowered.liftCurve(cutCurve(convexProblem(lowered.plan, options)));
}

/** The cheapest durations for a deadline, the fastest for a budget, or else those of the least total cost. */
export function crash(plan: Plan, options: CrashOptions = {}): CrashResult {
  checkOptions('crash', options, CRASH_OPTIONS);
  checkGoal(options);
  if (!isDated(plan)) return cutCrash(convexProblem(plan, options), withPlainDeadline(options));
  const rounds = crashDated(plan, options);
  let round = rounds.next();
  while (!round.done) round = rounds.next(crash(round.value.plan, round.value.options));
  return round.value;
}
