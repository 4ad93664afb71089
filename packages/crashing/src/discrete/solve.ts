// The functions that take any plan: minimum cuts where they are exact, and otherwise HiGHS.
import type { Plan } from '@netplan/graph';
import { checkOptions, NetplanError, numberBetween } from '@netplan/graph/internal/core';
import { isDated, withPlainDeadline } from '@netplan/graph/internal/dated';
import type { CalendarSearch, DatedGoal } from '../dated/calendar-search';
import { DatedCrash } from '../dated/crash-dated';
import { searchedCrash, searchedCurve } from '../dated/several-calendars';
import { choose } from '../given-result';
import { checkGoal } from '../goal';
import { cutCrash, cutCurve } from '../minimum-cut';
import { CRASH_OPTIONS, CURVE_OPTIONS, discreteFault, indexProblem, type Problem } from '../problem';
import type { CostCurve, CostCurveOptions, CrashOptions, CrashResult, PlainOptions } from '../result';
import { aHighsSource, type HighsSource, loadHighs } from './highs';
import { programmeCrash, programmeCurve, pursue } from './integer-programme';
import { scaleFault } from './scales';
import { Solver } from './solver';

/** These matter only for plans that need the integer programme. */
export interface SolverOptions {
  /** Seconds for the whole call, 10 by default. The goal comes first, and the curve gets what is left. */
  timeLimit?: number;
  /** Stop when the answer is within this share of its lower bound. 0 by default. */
  gap?: number;
  /** For bundles. By default the package `highs` is imported. */
  highs?: HighsSource;
}

const SOLVER_OPTIONS = { timeLimit: numberBetween(0), gap: numberBetween(0, 1), highs: aHighsSource };
const DEFAULT_TIME_LIMIT = 10;
const LINEARISATIONS = 3;

const isSettled = ({ status }: CostCurve | CrashResult): boolean => status === 'optimal' || status === 'infeasible';

const endOf = ({ timeLimit = DEFAULT_TIME_LIMIT }: SolverOptions): number => performance.now() + 1000 * timeLimit;

async function createSolver(problem: Problem, options: SolverOptions, endsAt: number): Promise<Solver> {
  const fault = scaleFault(problem);
  if (fault !== undefined) throw new NetplanError(fault);
  const unpinned = indexProblem(problem.network.plan, problem.options, 'earliest');
  return new Solver(unpinned, await loadHighs(options.highs), endsAt, options.gap ?? 0);
}

async function plainCurve(plan: Plan, options: CostCurveOptions & SolverOptions, endsAt: number): Promise<CostCurve> {
  const problem = indexProblem(plan, options);
  const byCuts = discreteFault(problem) === undefined ? cutCurve(problem) : undefined;
  if (byCuts !== undefined && (isSettled(byCuts) || scaleFault(problem) !== undefined)) return byCuts;
  const byProgramme = programmeCurve(await createSolver(problem, options, endsAt));
  return byCuts?.status === 'feasible' && !isSettled(byProgramme) ? byCuts : byProgramme;
}

async function plainCrash(plan: Plan, options: PlainOptions & SolverOptions, endsAt: number): Promise<CrashResult> {
  const problem = indexProblem(plan, options);
  const byCuts = discreteFault(problem) === undefined ? cutCrash(problem, options) : undefined;
  if (byCuts !== undefined && (isSettled(byCuts) || scaleFault(problem) !== undefined)) return byCuts;
  const solver = await createSolver(problem, options, endsAt);
  if (byCuts?.tasks !== undefined) solver.offer(choose(solver.problem, byCuts.tasks));
  return programmeCrash(solver, options);
}

/** The search on several calendars knows only the convex hull of each task's costs. HiGHS adds the true choices. */
async function searchDiscretely(
  search: CalendarSearch,
  goal: DatedGoal,
  options: SolverOptions,
  endsAt: number,
): Promise<void> {
  for (let left = LINEARISATIONS; left > 0 && performance.now() < endsAt; left--) {
    const problem = indexProblem(search.discretePlan(goal), {});
    if (discreteFault(problem) === undefined || scaleFault(problem) !== undefined) return;
    const solver = await createSolver(problem, options, performance.now() + (endsAt - performance.now()) / left);
    const duration = goal.deadline ?? search.best(goal)?.duration ?? Infinity;
    const plainGoal =
      goal.budget === undefined ? { deadline: duration + search.restatement.offset } : { budget: goal.budget };
    pursue(solver, plainGoal);
    const found = solver.best(plainGoal);
    if (found === undefined) return;
    search.offerPlain(found.choices.durations, goal);
  }
}

/** `costCurve` for any plan. With modes or costs that are not convex, the curve is the efficient points. */
export async function solveCostCurve(plan: Plan, options: CostCurveOptions & SolverOptions = {}): Promise<CostCurve> {
  checkOptions('solveCostCurve', options, { ...CURVE_OPTIONS, ...SOLVER_OPTIONS });
  const endsAt = endOf(options);
  if (!isDated(plan)) return plainCurve(plan, options, endsAt);
  const dated = new DatedCrash(plan, options);
  if (!dated.restatement.isExact) return searchedCurve(dated.search());
  return dated.datedCurve(await plainCurve(dated.restatement.plainPlan(), options, endsAt));
}

/** `crash` for any plan. HiGHS is loaded only if minimum cuts cannot prove the answer. */
export async function solveCrash(plan: Plan, options: CrashOptions & SolverOptions = {}): Promise<CrashResult> {
  checkOptions('solveCrash', options, { ...CRASH_OPTIONS, ...SOLVER_OPTIONS });
  checkGoal(options);
  const endsAt = endOf(options);
  if (!isDated(plan)) return plainCrash(plan, withPlainDeadline(options), endsAt);
  const dated = new DatedCrash(plan, options);
  const { restatement, plainOptions, goal } = dated;
  if (restatement.isExact) return dated.datedResult(await plainCrash(restatement.plainPlan(), plainOptions, endsAt));
  const search = dated.search();
  search.pursue(goal);
  if (discreteFault({ ...dated.problem.problem, options: {} }) !== undefined)
    await searchDiscretely(search, goal, options, endsAt);
  return searchedCrash(search, goal, options.curve !== false);
}
