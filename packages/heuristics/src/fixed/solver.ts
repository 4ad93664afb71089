import type { Incumbent } from '../model/engine';
import type { Problem } from '../model/problem';
import type { Run, Strategy } from '../model/solver';
import { createSearch } from '../search';
import { onRestriction } from './side-problems';

/** With open summaries (see `SummaryStart`), schedules come from `problem` and bounds from `relaxed`. */
export interface FixedProblem {
  problem: Problem;
  relaxed?: Problem;
}

function strategiesFor(problem: Problem, incumbent: Incumbent, run: Run): Strategy[] {
  return [{ create: () => createSearch(problem, incumbent, run.seed, run.progress), share: () => 1 }];
}

export function solveFixed({ problem, relaxed }: FixedProblem, incumbent: Incumbent, run: Run): Strategy[] {
  if (relaxed === undefined) return strategiesFor(problem, incumbent, run);
  return onRestriction(problem, incumbent, (own) => strategiesFor(problem, own, run));
}
