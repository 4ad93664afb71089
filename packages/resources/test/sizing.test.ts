import { expect, test } from 'vitest';
import { evaluateFlow, fewestUnits } from '../src';
import { optimum } from './support/oracle';
import { fixture, hubPlan, randomPlan, ringPlan } from './support/plans';

/** The plan with only its first resource, and so many units of it. */
function withUnits(plan, capacity) {
  const tasks = plan.tasks.map((task) => ({ ...task, uses: { r0: task.uses.r0 ?? 0 } }));
  return { resources: [{ ...plan.resources[0], capacity }], tasks };
}

test('two tasks with no move between them need a rig each', () => {
  expect(fewestUnits(fixture('stranded'), 'rig')).toMatchObject({ status: 'optimal', units: 2, lowerBound: 2 });
  expect(fewestUnits(fixture('crane'), 'crane')).toMatchObject({ status: 'optimal', units: 1 });
});

test('one unit serves a ring of sites, and a hub with a task between any two trips', () => {
  expect(fewestUnits(ringPlan(), 'r')).toMatchObject({ status: 'optimal', units: 1 });
  expect(fewestUnits(hubPlan(), 'r')).toMatchObject({ status: 'optimal', units: 1 });
});

test('the fewest units are enough, and by enumeration one less is not', () => {
  let tight = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const plan = withUnits(randomPlan(seed, { tasks: 5, work: 0, listed: 0.9, units: 2 }), 1);
    const { units, flow, status } = fewestUnits(plan, 'r0');
    if (units !== undefined) expect(() => evaluateFlow({ ...withUnits(plan, units), flow })).not.toThrow();
    if (units !== 0) expect(optimum(withUnits(plan, (units ?? 5) - 1), 'fixed'), `seed ${seed}`).toBe(Infinity);
    tight += Number(status === 'optimal' || status === 'infeasible');
  }
  expect(tight).toBeGreaterThan(180);
});
