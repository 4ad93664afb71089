import { Random } from '@netplan/graph/internal/core';
import { serialHorizon } from '../../src/exact/horizon';
import { TreeSearch } from '../../src/exact/tree/tree-search';
import { Incumbent } from '../../src/model/engine';
import { usableModes } from '../../src/model/usable-modes';
import { Timetable } from '../../src/sgs/timetable';
import { readSource, translate } from '../../src/transform/translate';

/** Set PROOF_PLANS to a multiple for a longer run. */
export const seeds = (count) => Array.from({ length: count * Number(process.env.PROOF_PLANS ?? 1) }, (_, seed) => seed);

export const instanceOf = (plan) => translate(readSource(plan, {}), {}).instance;

export const isValid = (instance, placement) => new Timetable(instance).validate(placement) !== undefined;

export const createTree = (instance, incumbent) =>
  new TreeSearch(instance, usableModes(instance), incumbent, serialHorizon(instance));

/** Runs an engine and checks each schedule. Returns the bounds in the plan's time, and the incumbent. */
export function run(instance, create, steps = Infinity, incumbent = new Incumbent()) {
  if (usableModes(instance) === undefined) return { lower: Infinity, upper: Infinity, incumbent };
  const offer = incumbent.offer.bind(incumbent);
  incumbent.offer = (solution) => {
    if (!isValid(instance, solution)) throw new Error('an engine offered an invalid schedule');
    return offer(solution);
  };
  const engine = create(instance, incumbent);
  for (let step = 0; step < steps && engine.step(Infinity); step++);
  const { timeUnit } = instance;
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
