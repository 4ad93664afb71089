// From the best solution and the bound to the result that the user sees.
import { clearlyLess, tidy } from '@netplan/graph/internal/core';
import type { Network } from '@netplan/graph/internal/network';
import { costsOf } from '../cost/costs';
import type { Incumbent } from '../model/engine';
import type { Solution } from '../model/problem';
import type { Formulation } from './formulation';
import type { ScheduledTask, ScheduleFailure, ScheduleResult, Standing } from './result';

export function infeasible(reason: string): ScheduleFailure {
  return { status: 'infeasible', reason, schedules: 0, warnings: [] };
}

export function standingOf(formulation: Formulation, incumbent: Incumbent, best: Solution): Standing {
  return formulation.standing(best, incumbent.isSettled ? incumbent.upperBound : incumbent.lowerBound);
}

function markLateness({ plan }: Network, tasks: ScheduledTask[]): void {
  plan.tasks.forEach(({ deadline = Infinity }, index) => {
    const { finish } = tasks[index];
    if (clearlyLess(deadline, finish)) tasks[index].lateness = tidy(finish - deadline, finish);
  });
}

/** `failure` says why there is no schedule, should there be none without a proof. */
export function report(
  network: Network,
  formulation: Formulation,
  incumbent: Incumbent,
  failure: string,
): ScheduleResult {
  const { best, schedules, isSettled } = incumbent;
  if (best === undefined) {
    const reason = `${isSettled ? 'No schedule exists.' : failure} ${formulation.obstacle()}`.trim();
    return { status: isSettled ? 'infeasible' : 'unknown', reason, schedules, warnings: [] };
  }
  const standing = standingOf(formulation, incumbent, best);
  const { warnings = [], ...described } = formulation.describe(best);
  markLateness(network, described.tasks);
  const costs = costsOf(network.plan, described.tasks, standing.duration);
  return { status: isSettled ? 'optimal' : 'feasible', ...standing, ...costs, ...described, schedules, warnings };
}
