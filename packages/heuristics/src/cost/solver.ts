import type { Incumbent } from '../model/engine';
import type { Run, Strategy } from '../model/solver';
import { CostSearch } from './local-search';
import { type CostProblem, modesByNode } from './problem';
import { Resequencing } from './resequencing';
import { Staircase } from './staircase';

function fastestModes({ problem }: CostProblem): Int32Array {
  const shortestFirst = modesByNode(problem, (a, b) => problem.modeDuration[a] - problem.modeDuration[b]);
  return Int32Array.from(shortestFirst, ([mode], node) => mode - problem.firstMode[node]);
}

export function solveCost(costProblem: CostProblem, incumbent: Incumbent, run: Run): Strategy[] {
  const searches: Strategy[] = [
    { create: () => new Resequencing(costProblem, fastestModes(costProblem), incumbent, run.seed), share: () => 1 },
    { create: () => new CostSearch(costProblem, incumbent, run.seed), share: () => 2 },
  ];
  if (run.counted || run.thread > 0 || !costProblem.isExact) return searches;
  const proof = { create: () => new Staircase(costProblem, incumbent), share: () => 1 };
  return [...searches, proof];
}
