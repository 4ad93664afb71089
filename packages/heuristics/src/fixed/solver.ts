import type { Incumbent } from '../model/engine';
import type { Problem } from '../model/problem';
import type { Run, Strategy } from '../model/solver';
import { createProof } from '../proof';
import { createSearch } from '../search';
import { onRestriction } from './side-problems';

/** With open summaries (see `SummaryStart`), schedules come from `problem` and bounds from `relaxed`. */
export interface FixedProblem {
  problem: Problem;
  relaxed?: Problem;
}

function strategiesFor(problem: Problem, incumbent: Incumbent, run: Run): Strategy[] {
  const search = { create: () => createSearch(problem, incumbent, run.seed, run.progress), share: () => 1 };
  if (run.counted) return [search];
  const upwardShare = run.thread === 0 ? 0.1 : 0.9;
  return [
    search,
    { create: () => createProof(problem, incumbent, upwardShare), share: () => (run.thread === 0 ? 2 : 0.2) },
  ];
}

export function solveFixed({ problem, relaxed }: FixedProblem, incumbent: Incumbent, run: Run): Strategy[] {
  if (relaxed === undefined) return strategiesFor(problem, incumbent, run);
  return onRestriction(problem, incumbent, (own) => strategiesFor(problem, own, run));
}
