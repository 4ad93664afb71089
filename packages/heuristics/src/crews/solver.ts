import { onRelaxation } from '../fixed/side-problems';
import type { Engine, Incumbent } from '../model/engine';
import type { Run, Strategy } from '../model/solver';
import { createProof } from '../proof';
import { relax } from './bound';
import { CrewSearch } from './crew-search';
import { createFlowTree, suitsFlowTree } from './exhaustive/flow-tree';
import type { CrewProblem, CrewSolution } from './problem';
import { createTransferSearch } from './transfer/transfer-search';

/** Of the calling thread, for raising the bound on the plan without travel. */
const BOUNDING_SHARE = 0.1;

export interface CrewAssignment {
  problem: CrewProblem;
  /** With open summaries (see `SummaryStart`) the problem is narrower than the plan, and exhausting it proves nothing. */
  isWholePlan: boolean;
}

export function solveCrews(
  { problem, isWholePlan }: CrewAssignment,
  incumbent: Incumbent<CrewSolution>,
  run: Run,
): Strategy[] {
  const { seed, progress, thread, threads } = run;
  const isSmall = suitsFlowTree(problem);
  const createSearch = (): Engine => new CrewSearch(problem, incumbent, seed, progress);
  const transfers = createTransferSearch(problem, incumbent, seed, progress, createSearch);
  const strategies: Strategy[] = [{ create: () => transfers, share: () => 1 }];
  // The transfer kernel never sends units by way of another task to save time; the general search does.
  if (transfers === undefined || isSmall) strategies.push({ create: createSearch, share: () => 1 });
  if (thread > 0 || run.counted) return strategies;
  if (isSmall) {
    strategies.push({
      create: () => createFlowTree(problem, incumbent, isWholePlan),
      share: () => (threads > 1 ? 4 : 1),
    });
  }
  // Work tasks hold no units in the relaxation, so searching it would add little to the bound.
  if (!isWholePlan || problem.workResource.some((resource) => resource >= 0)) return strategies;
  const bounding = onRelaxation(incumbent, (own) => [
    { create: () => createProof(relax(problem), own), share: () => BOUNDING_SHARE },
  ]);
  return [...strategies, ...bounding];
}
