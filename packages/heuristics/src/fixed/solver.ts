import type { Incumbent } from '../model/engine';
import type { Problem } from '../model/problem';
import type { Run, Strategy } from '../model/solver';
import { createProof } from '../proof';
import { onCases, onRelaxation, onRestriction } from './side-problems';
import { strategiesFor } from './strategies';

/** With open summaries (see `SummaryStart`), schedules come from `problem` and bounds from `relaxed`. */
export interface FixedProblem {
  problem: Problem;
  relaxed?: Problem;
  /** If there are any, they have every schedule of the plan among them, and settling each settles the plan. */
  cases?: Problem[];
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
