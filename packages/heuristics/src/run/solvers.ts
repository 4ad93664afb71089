// Every solver by name, which is how a worker is told what to run. Whatever is imported here goes into the worker.
import { solveCost } from '../cost/solver';
import { solveCrews } from '../crews/solver';
import { solveOnCalendars } from '../dated/calendar-search';
import { solveFixed } from '../fixed/solver';
import type { Incumbent } from '../model/engine';
import type { Solver, Strategy } from '../model/solver';
import type { Budget } from './budget';

const SOLVERS = {
  fixed: solveFixed,
  cost: solveCost,
  crews: solveCrews,
  calendars: solveOnCalendars,
};

export type SolverName = keyof typeof SOLVERS;

/** What one thread is to work on. */
export interface Assignment {
  solver: SolverName;
  problem: unknown;
  seed: number;
  thread: number;
  threads: number;
}

/** A prime, so that the threads of one seed do not repeat those of the next. */
const SEED_STRIDE = 1_000_003;

export function assignedStrategies(assignment: Assignment, incumbent: Incumbent, budget: Budget): Strategy[] {
  const { solver, problem, seed, thread, threads } = assignment;
  return (SOLVERS[solver] as unknown as Solver<unknown>)(problem, incumbent, {
    seed: seed + SEED_STRIDE * thread,
    thread,
    threads,
    counted: budget.isCounted,
    progress: () => budget.progress(incumbent.schedules),
  });
}
