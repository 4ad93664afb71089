import { describe, expect, it } from 'vitest';
import { staticBound } from '../../src/bounds';
import { usableModes } from '../../src/bounds/usable-modes';
import { Incumbent } from '../../src/model/engine';
import { createProof } from '../../src/proof';
import { ClauseLearning } from '../../src/proof/clause-learning';
import { Encoding } from '../../src/proof/encoding/encoding';
import { TreeSearch } from '../../src/proof/tree/tree-search';
import { optimumOf } from '../schedule/oracle';
import { randomPlan, stretched } from '../schedule/random-plans';
import { createTree, crowdedPlan, problemOf, run, seeds } from './engines';

const downwards = (problem, incumbent) => createProof(problem, incumbent, () => 0);
const upwards = (problem, incumbent) => createProof(problem, incumbent, () => 1);

function expectProven({ lower, upper }, optimum, label) {
  expect(lower, label).toBeCloseTo(optimum, 6);
  expect(upper, label).toBeCloseTo(optimum, 6);
}

/** The same problem in a unit that is `factor` times finer; `indexProblem` would take the factor out again. */
function refined(problem, factor) {
  const scale = (times) => times.map((time) => time * factor);
  const times = ['duration', 'modeDuration', 'release', 'deadline'].map((name) => [name, scale(problem[name])]);
  const links = ['predecessors', 'successors'].map((name) => [
    name,
    { ...problem[name], lag: scale(problem[name].lag) },
  ]);
  const capacitySteps = problem.capacitySteps.map((steps) => steps && { ...steps, time: scale(steps.time) });
  return {
    ...problem,
    ...Object.fromEntries([...times, ...links]),
    capacitySteps,
    timeUnit: problem.timeUnit / factor,
  };
}

describe('against enumeration, over all features', () => {
  const cases = seeds(300).map((seed) => {
    const plan = randomPlan(seed, 4 + (seed % 2), { summaries: false });
    return { label: `seed ${seed}`, plan, problem: problemOf(plan), optimum: optimumOf(plan) };
  });

  it('meets plans with and without a schedule', () => {
    const infeasible = cases.filter(({ optimum }) => optimum === Infinity).length;
    expect(infeasible / cases.length).toBeGreaterThan(0.05);
    expect(infeasible / cases.length).toBeLessThan(0.5);
  });

  it('the static bound is never too high', () => {
    for (const { label, plan, problem, optimum } of cases) {
      expect(staticBound(problem) * problem.timeUnit, label).toBeLessThanOrEqual(optimum);
      const uneven = problemOf(stretched(plan, Math.PI));
      expect(staticBound(uneven) * uneven.timeUnit, label).toBeLessThanOrEqual(optimum * Math.PI + 1e-9);
    }
  });

  it('clause learning proves the optimum from either side, on short and long horizons', () => {
    for (const { label, problem, optimum } of cases) {
      expectProven(run(problem, downwards), optimum, label);
      expectProven(run(problem, upwards), optimum, label);
      expectProven(run(refined(problem, 997), createProof), optimum, label);
    }
  });

  it('the tree proves the optimum, with or without whole times', () => {
    for (const { label, plan, problem, optimum } of cases) {
      expectProven(run(problem, createTree), optimum, label);
      expectProven(run({ ...refined(problem, Math.E), wholeTimes: false }, createProof), optimum, label);
      expectProven(run(problemOf(stretched(plan, Math.PI)), createProof), optimum * Math.PI, label);
    }
  });
});

describe('clause learning against the tree, on plans too large to enumerate', () => {
  function compare(problem, label) {
    const tree = run(problem, createTree, 300);
    for (const create of [downwards, upwards]) {
      const { lower, upper } = run(problem, create);
      expect(lower, label).toBe(upper);
      expect(upper, label).toBeGreaterThanOrEqual(Math.max(tree.lower, staticBound(problem) * problem.timeUnit));
      expect(upper, label).toBeLessThanOrEqual(tree.upper);
    }
    return tree.lower === tree.upper;
  }
  const shareCompared = (plans) =>
    plans.filter((plan, seed) => compare(problemOf(plan), `seed ${seed}`)).length / plans.length;

  it('agrees over all features', () => {
    expect(shareCompared(seeds(80).map((seed) => randomPlan(seed, 8, { summaries: false })))).toBeGreaterThan(0.9);
  });

  it('agrees where cutsets prune the tree', () => {
    expect(shareCompared(seeds(40).map((seed) => crowdedPlan(seed, 12)))).toBeGreaterThan(0.9);
  });

  it('agrees on long durations', () => {
    expect(shareCompared(seeds(20).map((seed) => crowdedPlan(seed, 10, 2000)))).toBeGreaterThan(0.9);
  });

  it('agrees after thousands of conflicts, when clauses have been dropped', () => {
    const problem = problemOf(crowdedPlan(7, 20));
    const { lower: optimum } = run(problem, createTree);
    const encoding = new Encoding(problem, usableModes(problem), 2 * optimum);
    const { solver } = encoding;
    expect(solver.search(Infinity, encoding.endsBy(optimum - 1))).toBe('refuted');
    expect(solver.conflicts).toBeGreaterThan(3000);
    expect(solver.search(Infinity, encoding.endsBy(optimum))).toBe('solved');
  });
});

describe('createProof', () => {
  const twins = (count, duration, capacity) => ({
    resources: [{ id: 'crew', capacity }],
    tasks: Array.from({ length: count }, (_, task) => ({
      id: `t${task}`,
      duration: duration(task),
      uses: { crew: 1 },
    })),
  });

  it('takes the tree when an atom cannot hold the horizon, and nothing when that is too large as well', () => {
    const engineFor = (plan) => createProof(problemOf(plan), new Incumbent());
    expect(engineFor(twins(5, (task) => 1000 + task, 2))).toBeInstanceOf(ClauseLearning);
    expect(engineFor(twins(5, (task) => 1e11 + task, 2))).toBeInstanceOf(TreeSearch);
    expect(engineFor(twins(500, (task) => 1e11 + task, 2))).toBeUndefined();
  });

  it('is exact with enormous times', () => {
    expectProven(run(problemOf(twins(5, (task) => 1e11 + task, 2)), createProof), 3e11 + 3, 'three shortest in a row');
  });

  it('resolves a front too wide to list its subsets', () => {
    const problem = problemOf(twins(20, (task) => 10 + task, 19));
    expectProven(run(problem, createTree), 29, 'the two shortest in a row');
  });

  it('proves an empty plan', () => {
    for (const create of [createProof, createTree]) expectProven(run(problemOf({ tasks: [] }), create), 0, 'empty');
  });

  it('picks up a schedule that arrives between its steps', () => {
    const problem = problemOf(crowdedPlan(1, 18));
    const { incumbent: known, upper } = run(problem, downwards);
    const interrupted = (_, incumbent) => {
      const engine = createProof(problem, incumbent);
      engine.step();
      incumbent.offer(known.best);
      return engine;
    };
    expectProven(run(problem, interrupted), upper, 'interrupted');
  });
});
