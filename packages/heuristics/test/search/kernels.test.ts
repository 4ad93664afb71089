import { Random } from '@netplan/graph/internal/core';
import { indexNetwork } from '@netplan/graph/internal/network';
import { expect, test } from 'vitest';
import { indexProblem } from '../../src/model/index-problem';
import { Breeder } from '../../src/search/breeder';
import { BACKWARD, FORWARD, opposite } from '../../src/search/course';
import { PackedKernel } from '../../src/search/packed-kernel';
import { pack } from '../../src/search/packing';
import { StepKernel } from '../../src/search/step-kernel';
import { crowdedPlan } from '../schedule/random-plans';

const problemOf = (plan) => indexProblem(indexNetwork(plan));

/** All link types, releases, milestones, and from one to twelve resources, so that several words are needed. */
function variedPlan(random) {
  const resources = Array.from({ length: 1 + random.below(12) }, (_, index) => ({
    id: `r${index}`,
    capacity: [1, 7, 8, 127][random.below(4)],
  }));
  const link = (index) => ({
    task: `t${index}`,
    ...(random.below(4) === 0 && { type: ['FS', 'SS', 'FF', 'SF'][random.below(4)], lag: random.below(9) - 4 }),
  });
  const tasks = Array.from({ length: 40 }, (_, index) => ({
    id: `t${index}`,
    duration: random.below(8),
    release: random.below(8) === 0 ? random.below(30) : 0,
    after: [...Array(index).keys()].filter(() => random.below(9) === 0).map(link),
    uses: Object.fromEntries(resources.map(({ id, capacity }) => [id, random.below(2) * random.below(capacity + 1)])),
  }));
  return { resources, tasks };
}

function keepsOrder({ first, node: other }, list) {
  const rank = new Map([...list].map((node, index) => [node, index]));
  const waitsFor = (node) => [...other.subarray(first[node], first[node + 1])];
  return rank.size === list.length && list.every((node) => waitsFor(node).every((v) => rank.get(v) < rank.get(node)));
}

test('both kernels make the same schedules and lists, and every list keeps the order of the links', () => {
  const wordCounts = new Set();
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const problem = problemOf(variedPlan(random));
    const packing = pack(problem);
    wordCounts.add(packing.guards.length);
    const kernels = [new PackedKernel(problem, packing), new StepKernel(problem)];
    const breeder = new Breeder(problem, kernels[0].courses, random);
    for (const direction of [FORWARD, BACKWARD, FORWARD] as const) {
      const [father, mother] = [0, 1].map(() => {
        breeder.sample(direction, 2);
        return breeder.list.slice();
      });
      breeder.cross(father, mother, random.below(20), 20 + random.below(21));
      for (let moves = 0; moves < 20; moves++) breeder.shift();
      expect(keepsOrder(kernels[0].courses[direction], breeder.list)).toBe(true);

      const [packed, stepped] = kernels.map((kernel) => {
        const span = kernel.generate(direction, breeder.list, problem.firstMode, 0);
        const start = [...kernel.start];
        const turned = new Int32Array(problem.nodeCount);
        kernel.turn(breeder.list, span, turned);
        return { span, start, turned };
      });
      expect(packed).toEqual(stepped);
      expect(keepsOrder(kernels[0].courses[opposite(direction)], packed.turned)).toBe(true);
    }
  }
  expect(wordCounts.size).toBeGreaterThan(1);
});

test('justification never lengthens a schedule, however many tasks wait', () => {
  const problem = problemOf(crowdedPlan(3000));
  const kernel = new StepKernel(problem);
  let list = problem.order;
  const spans = ([FORWARD, BACKWARD, FORWARD, BACKWARD, FORWARD] as const).map((direction) => {
    const span = kernel.generate(direction, list, problem.firstMode, 0);
    const turned = new Int32Array(list.length);
    kernel.turn(list, span, turned);
    list = turned;
    return span;
  });
  expect(spans).toEqual(spans.toSorted((a, b) => b - a));
  expect(spans[4]).toBeLessThan(spans[0]);
});

test.each([
  ['fractional units', { capacity: 2.5 }, {}],
  ['a huge capacity', { capacity: 1e12 }, {}],
  ['a changing capacity', { capacityChanges: [{ time: 1, capacity: 1 }] }, {}],
  ['a far release', {}, { release: 1e9 }],
  ['times with no common unit', {}, { release: Math.PI }],
])('a problem with %s is not packed', (_, resource, task) => {
  const plan = (resource, task) => ({
    resources: [{ id: 'r', capacity: 2, ...resource }],
    tasks: [{ id: 't', duration: 1, uses: { r: 1 }, ...task }],
  });
  expect(pack(problemOf(plan({}, {})))).toBeDefined();
  expect(pack(problemOf(plan(resource, task)))).toBeUndefined();
});
