import { indexNetwork } from '@netplan/graph/internal/network';
import { describe, expect, it } from 'vitest';
import { schedule } from '../../src';
import { faultsOf, optimumOf } from './oracle';
import { randomPlan, stretched } from './random-plans';

const PLANS = Number(process.env.PLANS ?? 100);
const seeds = Array.from({ length: PLANS }, (_, seed) => seed);

/** Every claim of a result must hold. Returns whether it has the optimum. */
function checkClaims(plan, options, result, optimum, label) {
  if (result.tasks === undefined) {
    if (result.status === 'infeasible') expect(optimum, label).toBe(Infinity);
    expect(result.reason, label).toMatch(/\w{3}/);
    return optimum === Infinity;
  }
  expect(faultsOf(plan, result, options), label).toEqual([]);
  const cost = options.deadline === undefined ? result.totalCost : result.cost;
  const [value, bound] = options.objective === 'cost' ? [cost, result.costBound] : [result.duration, result.lowerBound];
  expect(bound, label).toBeLessThanOrEqual(optimum + 1e-6);
  expect(value, label).toBeGreaterThanOrEqual(optimum - 1e-6);
  expect(result.lowerBound, label).toBeLessThanOrEqual(result.duration);
  if (result.status === 'optimal') expect(bound, label).toBeCloseTo(value, 6);
  return value <= optimum + 1e-6;
}

/** A counted run makes the claims of the searches and the static bounds, a timed one those of the proofs. */
async function shareOfOptima(cases) {
  let reached = 0;
  for (const { seed, plan, options, optimum } of cases) {
    const counted = await schedule(plan, { ...options, schedules: options.objective ? 1000 : 200 });
    reached += Number(checkClaims(plan, options, counted, optimum, `seed ${seed}, counted`));
    // A proof ends every run but those for cost with an open summary.
    const isProvable = options.objective !== 'cost' || indexNetwork(plan).openSummaries.length === 0;
    const timed = await schedule(plan, { ...options, timeLimit: isProvable ? 30 : 0.02, threads: 1 });
    checkClaims(plan, options, timed, optimum, `seed ${seed}, timed`);
    if (isProvable) expect(timed.status, `seed ${seed}`).toBe(optimum === Infinity ? 'infeasible' : 'optimal');
  }
  return reached / cases.length;
}

describe('schedule against enumeration', () => {
  it('makes no false claim about the duration, whatever the features and the unit of time', async () => {
    const cases = seeds.map((seed) => {
      const plan = randomPlan(seed, 4 + (seed % 2));
      const factor = [1, 0.1, 1000, 1 / 3, Math.PI][seed % 5];
      const options = { softDeadlines: seed % 7 === 0 };
      return { seed, plan: stretched(plan, factor), options, optimum: factor * optimumOf(plan, options) };
    });
    expect(await shareOfOptima(cases)).toBeGreaterThan(0.95);
    expect(cases.some(({ optimum }) => optimum === Infinity)).toBe(true);
    expect(cases.some(({ plan }) => indexNetwork(plan).openSummaries.length > 0)).toBe(true);
  });

  it('makes none with a capacity set at time 0, on a long horizon, or without a common unit', async () => {
    const cases = seeds.map((seed) => {
      const whole = randomPlan(seed + PLANS, 4);
      const { capacity } = whole.resources[1];
      Object.assign(whole.resources[1], { capacity: 2 * capacity, capacityChanges: [{ time: 0, capacity }] });
      const [factor, duration] = [
        [1, 0],
        [1000, 1],
        [1, Math.PI / 1000],
      ][seed % 3];
      const plan = stretched(whole, factor);
      plan.tasks.push({ id: 'brief', duration });
      return { seed, plan, options: {}, optimum: Math.max(duration, factor * optimumOf(whole)) };
    });
    expect(await shareOfOptima(cases)).toBeGreaterThan(0.95);
  });

  it('makes none when a task elsewhere puts the plan on several calendars', async () => {
    const calendars = [{ id: 'daily', workdays: ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] }];
    for (const seed of seeds) {
      const plain = randomPlan(seed, 4);
      if (plain.tasks.some(({ modes }) => modes)) continue;
      const tasks = [...plain.tasks, { id: 'elsewhere', duration: 0.125, calendar: 'daily' }];
      const plan = { ...plain, start: '2027-03-01', calendars, tasks };
      checkClaims(plan, {}, await schedule(plan, { schedules: 60 }), Math.max(0.125, optimumOf(plain)), `seed ${seed}`);
    }
  });

  it('makes no false claim about the total cost, or the cost for a deadline', async () => {
    const cases = seeds.map((seed) => {
      const plan = randomPlan(seed, 4, { money: true });
      const options = { objective: 'cost', deadline: seed % 2 === 0 ? undefined : 4 + (seed % 5) };
      return { seed, plan, options, optimum: optimumOf(plan, options) };
    });
    expect(await shareOfOptima(cases)).toBeGreaterThan(0.95);
  });
});
