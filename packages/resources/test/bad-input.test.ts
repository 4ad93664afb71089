import { describe, expect, test } from 'vitest';
import {
  evaluateFlow,
  fewestUnits,
  finishTime,
  flowOfSchedule,
  improveFlow,
  itineraries,
  movementGraph,
  NetplanError,
} from '../src';
import { route } from './support/flows';

const plan = {
  resources: [{ id: 'r', capacity: 2, depot: 'yard', defaultTravel: 1, travel: [{ from: 'a', to: 'b', time: 2 }] }],
  tasks: [
    { id: 'a', work: { resource: 'r', amount: 4, minUnits: 1, maxUnits: 2, speed: [1, 2] } },
    { id: 'b', duration: 1, uses: { r: 1 }, after: [{ task: 'a', lag: 0 }] },
  ],
  flow: route('a', 'b'),
};
const tasks = [
  { id: 'a', start: 1, finish: 5 },
  { id: 'b', start: 7, finish: 8, mode: 0 },
];

/** Each function with sound arguments. */
const CALLS = [
  [evaluateFlow, plan, { crewRule: 'fixed', modes: { b: 0 } }],
  [improveFlow, plan, { crewRule: 'growing', modes: { b: 0 }, timeLimit: 1 }],
  [flowOfSchedule, plan, { tasks }],
  [itineraries, plan, { tasks, flow: plan.flow, crewRule: 'fixed' }, { crewRule: 'fixed' }],
  [fewestUnits, plan, 'r'],
  [movementGraph, plan, 'r', { nodes: 'tasks' }],
  [finishTime, plan, 'a', [{ time: 0, units: 1 }]],
];
const NUMBERS = [0, -1, 0.5, 1e-300, 1e12, 1e308, NaN, Infinity];
const ODD_VALUES = [...NUMBERS, undefined, null, true, '', '__proto__', [], [null], {}, Object.create(null), 1n];

/** The value with one of its parts, at any depth, replaced by an odd one. */
function* spoilt(value) {
  for (const key of typeof value === 'object' && value !== null ? Object.keys(value) : []) {
    for (const part of [...ODD_VALUES, ...spoilt(value[key])]) {
      yield Array.isArray(value) ? value.with(Number(key), part) : { ...value, [key]: part };
    }
  }
}

const isSound = (value) =>
  typeof value === 'object' && value !== null ? Object.values(value).every(isSound) : !/^(NaN|-?Infinity)$/.test(value);

describe.each(CALLS.map(([call, ...sound]) => [call.name, call, sound]))('%s', (_, call, sound) => {
  test('gives finite numbers or a NetplanError, whichever part of its arguments is odd', () => {
    expect(() => call(...sound)).not.toThrow();
    const failures = [];
    for (const odd of spoilt(sound)) {
      try {
        const result = call(...odd);
        // Work that is never done ends at Infinity.
        if (call === finishTime ? Number.isNaN(result) : !isSound(result.export?.() ?? result)) failures.push(odd);
      } catch (error) {
        if (!(error instanceof NetplanError)) failures.push([error.stack, odd]);
      }
    }
    expect(failures.slice(0, 3)).toEqual([]);
  });

  test('takes __proto__ as any other id', () => {
    const rename = (value) =>
      JSON.stringify(value)
        .replaceAll(/(?<=[":])[rb]"/g, '__proto__"')
        .replaceAll(/geid_\d+/g, '');
    expect(rename(call(...JSON.parse(rename(sound))))).toBe(rename(call(...sound)));
  });
});

test('an empty plan has empty answers', () => {
  const empty = { resources: [{ id: 'r', capacity: 0, moves: 'listed' }], tasks: [] };
  expect(improveFlow(empty)).toMatchObject({ duration: 0, moves: [] });
  expect(flowOfSchedule(empty, { tasks: [] })).toEqual({ status: 'optimal', flow: [], travelTime: 0 });
  expect(itineraries(empty, { tasks: [], flow: [] })).toEqual([]);
  expect(fewestUnits(empty, 'r')).toEqual({ status: 'optimal', units: 0, lowerBound: 0, flow: [] });
  expect(movementGraph(empty, 'r').size).toBe(0);
});

test('a misspelt option is named', () => {
  for (const call of [evaluateFlow, improveFlow]) expect(() => call(plan, { crewrule: 'fixed' })).toThrow(/crewRule/);
  expect(() => itineraries(plan, { tasks, flow: plan.flow }, { crewrule: 'fixed' })).toThrow(/crewRule/);
  expect(() => movementGraph(plan, 'r', { node: 'tasks' })).toThrow(/nodes/);
});

test('input past a limit is refused', () => {
  const spread = (count, resource) => ({
    resources: [{ id: 'r', capacity: 1, ...resource }],
    tasks: Array.from({ length: count }, (_, index) => ({ id: `t${index}`, duration: 1, uses: { r: 1 } })),
  });
  const crawling = {
    ...plan,
    tasks: plan.tasks.with(0, { id: 'a', work: { resource: 'r', amount: 4, speed: [1e-308, 1] } }),
  };
  const tooLarge = expect.objectContaining({ code: 'too-large' });
  expect(() => fewestUnits(spread(1001, { moves: 'listed' }), 'r')).toThrow(tooLarge);
  expect(() => movementGraph(spread(1001), 'r', { nodes: 'tasks' })).toThrow(tooLarge);
  expect(() => evaluateFlow(crawling)).toThrow(tooLarge);
});
