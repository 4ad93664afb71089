// One run as the calling thread sees it: the rules first, then its own engines in short slices, beside the workers'.
import type { Formulation } from '../door/formulation';
import type { ScheduleOptions } from '../door/options';
import type { Incumbent } from '../model/engine';
import { RULES } from '../rules/rule';
import { coreCount } from '../threads/platform';
import { Team } from '../threads/team';
import type { Budget } from './budget';
import { idleForSlice, SLICE_MILLISECONDS, yieldToEventLoop } from './event-loop';
import { Portfolio } from './portfolio';
import { assignedStrategies } from './solvers';

/** Called after anything may have improved, with the number of schedules that the workers have made. */
export type Tell = (schedulesElsewhere?: number) => void;

const MOST_THREADS_BY_DEFAULT = 4;
/** No further rule is tried once this part of the time has gone. */
const TIME_FOR_RULES = 0.3;

/** The first rule runs whatever the limits, so that even a run that is stopped at once has a schedule. */
async function tryRules(formulation: Formulation, incumbent: Incumbent, budget: Budget, tell: Tell): Promise<void> {
  let rested = performance.now();
  for (const rule of RULES) {
    if (incumbent.isSettled) return;
    const found = formulation.applyRule(rule, () => budget.isOver);
    incumbent.schedules++;
    if (found !== undefined) incumbent.offer(found);
    tell();
    if (performance.now() - rested > SLICE_MILLISECONDS) {
      await yieldToEventLoop();
      rested = performance.now();
    }
    const share = budget.isCounted ? 1 : TIME_FOR_RULES;
    if (budget.isOver || budget.progress(incumbent.schedules) >= share) return;
  }
}

/** Improves the incumbent until the budget is spent or the bound is met. Returns warnings about the run. */
export async function optimise(
  formulation: Formulation,
  incumbent: Incumbent,
  budget: Budget,
  options: ScheduleOptions,
  tell: Tell,
): Promise<string[]> {
  await tryRules(formulation, incumbent, budget, tell);
  const { seed = 1, threads = budget.isCounted ? 1 : Math.min(coreCount(), MOST_THREADS_BY_DEFAULT) } = options;
  const assignment = { solver: formulation.solver, problem: formulation.problem, seed, thread: 0, threads };
  const strategies = [
    ...(formulation.localStrategies?.(incumbent) ?? []),
    ...assignedStrategies(assignment, incumbent, budget),
  ];
  const portfolio = new Portfolio(strategies, incumbent, budget);
  const team = new Team(incumbent, budget);
  try {
    // Many plans are settled sooner than a worker could be told of them.
    if (!budget.isCounted) portfolio.workForSlice();
    if (portfolio.hasWork) await team.hire(assignment);
    while (portfolio.hasWork || team.isWorking) {
      portfolio.workForSlice();
      team.share();
      tell(team.schedules);
      if (portfolio.hasWork) await yieldToEventLoop();
      else if (team.isWorking) await idleForSlice();
    }
  } finally {
    team.dismiss();
  }
  incumbent.schedules += team.schedules;
  const isShortHanded = team.failure !== undefined && options.threads !== undefined;
  return isShortHanded ? [`Fewer than ${threads} threads were used: ${team.failure}`] : [];
}
