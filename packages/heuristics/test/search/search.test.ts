import { expect, test } from 'vitest';
import { Incumbent } from '../../src/model/engine';
import { createSearch } from '../../src/search/genetic/index';
import { reduceModes } from '../../src/search/genetic/mode-reduction';
import { Pacing } from '../../src/search/genetic/pacing';
import { instanceOf } from '../proof/engines';
import { faultsOf, optimumOf } from '../schedule/oracle';
import { crowdedPlan, randomPlan, stretched } from '../schedule/random-plans';

function search(instance, schedules, { seed = 1, incumbent = new Incumbent() } = {}) {
  const engine = createSearch(instance, incumbent, seed, () => incumbent.schedules / schedules);
  while (incumbent.schedules < schedules && engine?.step(schedules - incumbent.schedules));
  return incumbent;
}

function resultOf({ timeUnit, modeDuration, firstMode }, { makespan, start, mode }) {
  const tasks = [...start].map((time, node) => ({
    start: time * timeUnit,
    finish: (time + modeDuration[firstMode[node] + mode[node]]) * timeUnit,
    mode: mode[node],
  }));
  return { duration: makespan * timeUnit, tasks, flow: [] };
}

/** Checks every schedule that is offered, not only the last. */
function checkingIncumbent(plan, instance) {
  return new (class extends Incumbent {
    offer(solution) {
      // `schedule` adds the flow later.
      const faults = faultsOf(plan, resultOf(instance, solution)).filter((fault) => !fault.startsWith('wrong units'));
      expect(faults).toEqual([]);
      return super.offer(solution);
    }
  })();
}

test('offers only valid schedules, and nearly always finds the optimum of a small plan', () => {
  const missed = [];
  for (let seed = 0; seed < 200; seed++) {
    const plan = randomPlan(seed, 4, { summaries: false });
    const instance = instanceOf(plan);
    const { upperBound } = search(instance, 150, { incumbent: checkingIncumbent(plan, instance) });
    if (upperBound * instance.timeUnit !== optimumOf(plan)) missed.push(seed);
  }
  // With leads, no list in the order of the links need yield the optimum.
  expect(missed.length).toBeLessThanOrEqual(4);
});

test('offers only valid schedules when times are fractional', () => {
  let solved = 0;
  for (let seed = 0; seed < 100; seed++) {
    const plan = stretched(randomPlan(seed, 14, { summaries: false }), Math.SQRT2);
    plan.tasks.push({ id: 'odd', duration: Math.PI });
    const instance = instanceOf(plan);
    expect(instance.wholeTimes).toBe(false);
    if (search(instance, 100, { incumbent: checkingIncumbent(plan, instance) }).best) solved++;
  }
  expect(solved).toBeGreaterThan(50);
});

test('makes exactly the schedules allowed, and the same ones for the same seed', () => {
  const instance = instanceOf(crowdedPlan(40));
  const [first, again, other] = [1, 1, 2].map((seed) => search(instance, 1235, { seed }));
  expect(first.schedules).toBe(1235);
  expect(again.best).toEqual(first.best);
  expect(other.best).not.toEqual(first.best);
});

test('stops when it meets the lower bound', () => {
  const instance = instanceOf(crowdedPlan(40));
  const incumbent = new Incumbent();
  incumbent.raiseBound(search(instance, 1).upperBound);
  expect(search(instance, 1000, { incumbent }).schedules).toBeLessThan(10);
});

test('takes up a schedule from elsewhere, however late it lies', () => {
  const plan = crowdedPlan(60);
  Object.assign(plan.tasks[0], { deadline: 1e7 });
  const instance = instanceOf(plan);
  const { best } = search(instance, 4000);
  expect(search(instance, 3).upperBound).toBeGreaterThan(best.makespan);

  const delay = 1e6 + 0.5;
  const incumbent = new Incumbent();
  incumbent.offer({ ...best, value: best.value + delay, start: best.start.map((time) => time + delay) });
  expect(search(instance, 3, { incumbent }).upperBound).toBeLessThanOrEqual(best.makespan);
});

test('meets deadlines that leave no slack', () => {
  const plan = crowdedPlan(40);
  const tasks = plan.tasks.map((task, index) => {
    const load = plan.tasks.slice(0, index + 1).reduce((sum, { duration }) => sum + duration, 0);
    return { ...task, uses: { a: 17 }, deadline: load };
  });
  expect(search(instanceOf({ ...plan, tasks }), 200).upperBound).toBe(tasks[39].deadline);
});

test('keeps a longer mode only where it saves a resource or lets a successor start sooner', () => {
  const way = (duration, r) => ({ duration, uses: { r } });
  const modes = [way(3, 1), way(2, 2), way(4, 1), way(1, 9), way(2, 2)];
  const kept = (type) => {
    const tasks = [
      { id: 'a', duration: 9 },
      { id: 'b', modes, after: [{ task: 'a', type }] },
      { id: 'c', duration: 9, after: [{ task: 'b', type: 'SS' }] },
    ];
    const { first, mode } = reduceModes(instanceOf({ resources: [{ id: 'r', capacity: 2 }], tasks }));
    return [...mode.subarray(first[1], first[2])].map((number) => number - 1);
  };
  expect(kept('FS')).toEqual([1, 0]);
  expect(kept('FF')).toEqual([1, 0, 2]);
});

test.each([500, 50_000, 1_000_000])('the last round takes most of a budget of %i and ends with it', (budget) => {
  let passes = 0;
  let roundBegan = 0;
  const pacing = new Pacing(() => passes / budget);
  while (passes < budget) {
    pacing.beginRound();
    roundBegan = passes;
    for (; pacing.stage() < 1 && passes < budget; passes++) pacing.countPass();
  }
  expect(roundBegan).toBeLessThan(0.1 * budget);
  expect(pacing.stage()).toBe(1);
});
