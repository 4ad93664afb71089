import { describe, expect, it } from 'vitest';
import { applySchedule, compareRules, NetplanError, resourceLoads, schedule, traceRule } from '../../src';

const QUICK = { schedules: 3 };
const ON_A_PLAN = [
  (plan) => schedule(plan, QUICK),
  (plan) => schedule(plan, { ...QUICK, objective: 'cost' }),
  async (plan) => applySchedule(plan, await schedule(plan, QUICK)),
  compareRules,
  async (plan) => traceRule(plan),
  async (plan) => resourceLoads(plan),
];
const ON_A_SCHEDULE = [
  (plan, startFrom) => schedule(plan, { ...QUICK, startFrom }),
  async (plan, given) => applySchedule(plan, given),
  async (plan, given) => resourceLoads(plan, given),
];

const withTask = (fields) => ({ resources: [{ id: 'r', capacity: 1 }], tasks: [{ id: 'A', duration: 1, ...fields }] });
const times = { id: 'A', start: 0, finish: 1 };

describe('every public function', () => {
  it.each([
    ['nothing', undefined],
    ['null', null],
    ['text', 'plan'],
    ['a list', [[]]],
    ['a misspelt field', withTask({ usess: {} })],
    ['a duplicate id', { tasks: [withTask().tasks[0], withTask().tasks[0]] }],
    ['NaN', withTask({ duration: Number.NaN })],
    ['Infinity', withTask({ uses: { r: Infinity } })],
    ['a negative duration', withTask({ duration: -1 })],
    ['an enormous duration', withTask({ duration: 1e13 })],
    ['an end past the last date', { ...withTask({ duration: 1e12 }), start: '2027-03-01' }],
  ])('refuses a plan that is or has %s', async (_, plan) => {
    for (const call of ON_A_PLAN) await expect(call(plan)).rejects.toThrow(NetplanError);
  });

  it.each([
    ['no tasks', { tasks: [] }],
    ['a start and no tasks', { start: '2027-03-01', tasks: [] }],
    ['a milestone', withTask({ duration: 0, uses: { r: 9 } })],
    ['the largest numbers', { ...withTask({ duration: 1e12, cost: 1e15 }), indirectCost: 1e15 }],
    [
      '__proto__',
      { ...withTask({ id: '__proto__', uses: { ['__proto__']: 1 } }), resources: [{ id: '__proto__', capacity: 1 }] },
    ],
  ])('gives plain JSON for a plan with %s', async (_, plan) => {
    for (const call of ON_A_PLAN) {
      const result = await call(plan);
      expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    }
  });

  it.each([
    ['null', null],
    ['a bare list', [times]],
    ['a failure', { status: 'infeasible' }],
    ['a missing task', { tasks: [] }],
    ['an unknown task', { tasks: [times, { ...times, id: 'B' }] }],
    ['a task twice', { tasks: [times, times] }],
    ['NaN', { tasks: [{ ...times, start: Number.NaN }] }],
    ['an unknown mode', { tasks: [{ ...times, mode: 1 }] }],
    ['a date that is none', { tasks: [{ ...times, dates: { start: '2027-03-01', resume: 'soon' } }] }],
    ['a flow that is no list', { tasks: [times], flow: 'none' }],
    ['an arc that is null', { tasks: [times], flow: [null] }],
  ])('refuses a schedule that is or has %s', async (_, given) => {
    for (const plan of [withTask(), { ...withTask(), start: '2027-03-01', statusDate: '2027-03-01' }]) {
      for (const call of ON_A_SCHEDULE) await expect(call(plan, given)).rejects.toThrow(NetplanError);
    }
  });
});
