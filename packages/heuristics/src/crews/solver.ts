import type { Incumbent } from '../model/engine';
import type { Run, Strategy } from '../model/solver';
import { CrewSearch } from './crew-search';
import { createFlowTree, suitsFlowTree } from './exhaustive/flow-tree';
import type { CrewProblem, CrewSolution } from './problem';
import { createTransferSearch } from './transfer/transfer-search';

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
  const transfers = createTransferSearch(problem, incumbent, seed, progress);
  const strategies: Strategy[] = [{ create: () => transfers, share: () => 1 }];
  // The transfer kernel never sends units by way of another task to save time; the general search does.
  if (transfers === undefined || isSmall) {
    strategies.push({ create: () => new CrewSearch(problem, incumbent, seed, progress), share: () => 1 });
  }
  if (isSmall && thread === 0 && !run.counted) {
    strategies.push({
      create: () => createFlowTree(problem, incumbent, isWholePlan),
      share: () => (threads > 1 ? 4 : 1),
    });
  }
  return strategies;
}
