import { Random } from '@netplan/graph/internal/core';
import { expect, test } from 'vitest';
import { BACKWARD, FORWARD, opposite } from '../../src/model/pass-links';
import { ListOperators } from '../../src/search/genetic/operators';
import { PackedResources } from '../../src/sgs/packed-resources';
import { PackedSerialSgs } from '../../src/sgs/packed-serial';
import { pack } from '../../src/sgs/packing';
import { SerialSgs } from '../../src/sgs/serial';
import { StepResources } from '../../src/sgs/step-resources';
import { instanceOf } from '../proof/engines';
import { crowdedPlan } from '../schedule/random-plans';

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

test('all forms of the serial SGS make the same schedules and lists, and every list keeps the order of the links', () => {
  const wordCounts = new Set();
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const instance = instanceOf(variedPlan(random));
    const packing = pack(instance);
    wordCounts.add(packing.guards.length);
    const forms = [
      new PackedSerialSgs(instance, packing),
      new SerialSgs(instance, new StepResources(instance)),
      new SerialSgs(instance, new PackedResources(instance, packing)),
    ];
    const operators = new ListOperators(instance, forms[0].passLinks, random);
    for (const direction of [FORWARD, BACKWARD, FORWARD] as const) {
      const [father, mother] = [0, 1].map(() => {
        operators.sample(direction, 2);
        return operators.list.slice();
      });
      operators.cross(father, mother, random.below(20), 20 + random.below(21));
      for (let moves = 0; moves < 20; moves++) operators.shift();
      expect(keepsOrder(forms[0].passLinks[direction], operators.list)).toBe(true);

      const [packed, ...others] = forms.map((sgs) => {
        const span = sgs.generate(direction, operators.list, instance.firstMode, 0);
        const start = [...sgs.start];
        const turned = new Int32Array(instance.nodeCount);
        sgs.turn(operators.list, span, turned);
        return { span, start, turned };
      });
      expect(others).toEqual([packed, packed]);
      expect(keepsOrder(forms[0].passLinks[opposite(direction)], packed.turned)).toBe(true);
    }
  }
  expect(wordCounts.size).toBeGreaterThan(1);
});

test('justification never lengthens a schedule, however many tasks wait', () => {
  const instance = instanceOf(crowdedPlan(3000));
  const sgs = new SerialSgs(instance, new StepResources(instance, true));
  let list = instance.order;
  const spans = ([FORWARD, BACKWARD, FORWARD, BACKWARD, FORWARD] as const).map((direction) => {
    const span = sgs.generate(direction, list, instance.firstMode, 0);
    const turned = new Int32Array(list.length);
    sgs.turn(list, span, turned);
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
])('an instance with %s is not packed', (_, resource, task) => {
  const plan = (resource, task) => ({
    resources: [{ id: 'r', capacity: 2, ...resource }],
    tasks: [{ id: 't', duration: 1, uses: { r: 1 }, ...task }],
  });
  expect(pack(instanceOf(plan({}, {})))).toBeDefined();
  expect(pack(instanceOf(plan(resource, task)))).toBeUndefined();
});
