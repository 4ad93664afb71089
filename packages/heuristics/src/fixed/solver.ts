import type { Incumbent } from '../model/engine';
import type { Problem } from '../model/problem';
import type { Run, Strategy } from '../model/solver';
import { createProof } from '../proof';
import { createSearch } from '../search';
import { onCases, onRelaxation, onRestriction } from './side-problems';

/** With open summaries (see `SummaryStart`), schedules come from `problem` and bounds from `relaxed`. */
export interface FixedProblem {
  problem: Problem;
  relaxed?: Problem;
  /** If there are any, they have every schedule of the plan among them, and settling each settles the plan. */
  cases?: Problem[];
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

export function solveFixed({ problem, relaxed, cases = [] }: FixedProblem, incumbent: Incumbent, run: Run): Strategy[] {
  if (relaxed === undefined) return strategiesFor(problem, incumbent, run);
  const restricted = onRestriction(problem, incumbent, (own) => strategiesFor(problem, own, run));
  if (run.counted) return restricted;
  const proofOf = (side: Problem, own: Incumbent): Strategy[] => [
    { create: () => createProof(side, own), share: () => 1 / (cases.length || 1) },
  ];
  const bounding =
    cases.length > 0 ? onCases(cases, incumbent, proofOf) : onRelaxation(incumbent, (own) => proofOf(relaxed, own));
  return [...restricted, ...bounding];
}
