import { Random } from '@netplan/graph/internal/core';
import { indexNetwork } from '@netplan/graph/internal/network';
import { usableModes } from '../../src/bounds/usable-modes';
import { Incumbent } from '../../src/model/engine';
import { indexProblem } from '../../src/model/index-problem';
import { isValid } from '../../src/model/validity';
import { serialHorizon } from '../../src/proof/horizon';
import { TreeSearch } from '../../src/proof/tree/tree-search';

/** Set PROOF_PLANS to a multiple for a longer run. */
export const seeds = (count) => Array.from({ length: count * Number(process.env.PROOF_PLANS ?? 1) }, (_, seed) => seed);

export const problemOf = (plan) => indexProblem(indexNetwork(plan));

export const createTree = (problem, incumbent) =>
  new TreeSearch(problem, usableModes(problem), incumbent, serialHorizon(problem));

/** Runs an engine and checks each schedule. Returns the bounds in the plan's time, and the incumbent. */
export function run(problem, create, steps = Infinity, incumbent = new Incumbent()) {
  if (usableModes(problem) === undefined) return { lower: Infinity, upper: Infinity, incumbent };
  const offer = incumbent.offer.bind(incumbent);
  incumbent.offer = (solution) => {
    if (!isValid(problem, solution)) throw new Error('an engine offered an invalid schedule');
    return offer(solution);
  };
  const engine = create(problem, incumbent);
  for (let step = 0; step < steps && engine.step(Infinity); step++);
  const { timeUnit } = problem;
  return { lower: incumbent.lowerBound * timeUnit, upper: incumbent.upperBound * timeUnit, incumbent };
}

/** Plain tasks that fight over three resources, with FS links and now and then a lag or a release. */
export function crowdedPlan(seed, size, longest = 9) {
  const random = new Random(seed);
  const resources = ['a', 'b', 'c'].map((id) => ({ id, capacity: 8 + random.below(6) }));
  const tasks = [];
  while (tasks.length < size) {
    const before = tasks.slice(-12).filter(() => random.fraction() < 0.13);
    tasks.push({
      id: `t${tasks.length}`,
      duration: 1 + random.below(longest),
      uses: Object.fromEntries(resources.map(({ id }) => [id, random.below(8)])),
      after: before.map(({ id }) => ({ task: id, lag: seed % 3 === 0 ? random.below(longest / 2) : 0 })),
      release: seed % 4 === 0 ? random.below(longest) : 0,
    });
  }
  return { resources, tasks };
}
