import { analyze } from '@netplan/graph';
import { describe, expect, it } from 'vitest';
import { applyCrash, costCurve, crash, crashAt, verifyCrash } from '../src';
import { solveCrash } from '../src/discrete';
import { unlessContradictory } from '../src/schedule';
import { everyChoice, randomDatedPlan } from './random-dated-plan';
import { seeds } from './random-plan';
import { efficient, least, totalCost } from './reference';

const DAILY = { id: 'daily', workdays: ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] };
/** It starts on a Monday. */
const dated = (tasks, more = {}) => ({ start: '2027-03-01', calendars: [DAILY], tasks, ...more });
const job = (id, duration, shortest, price, more = {}) => ({
  id,
  duration,
  cost: 0,
  crash: [{ duration: shortest, cost: price * (duration - shortest) }],
  ...more,
});
const finishes = ({ tasks }) => tasks.map(({ dates }) => dates.finish ?? dates.earlyFinish);

const leastCost = (points, deadline) =>
  least(points.filter(({ duration }) => duration <= deadline + 1e-9).map(({ cost }) => cost));

/** Checks all that holds on any calendars, and returns the answers beside the best of enumeration. */
function compareWithEnumeration(plan, seed) {
  const points = everyChoice(plan);
  const wholeDurations = seed % 2 === 0;
  const curve = unlessContradictory(() => costCurve(plan, { wholeDurations }));
  if (curve === undefined || curve.status === 'infeasible') expect(points, `plan ${seed}`).toEqual([]);
  if (curve === undefined) return [];
  for (const { duration, cost, costBound = cost } of curve.curve) {
    expect(crashAt(plan, curve, duration).cost, `plan ${seed}`).toBeCloseTo(cost, 6);
    expect(crashAt(plan, curve, duration).duration, `plan ${seed}`).toBeCloseTo(duration, 6);
    expect(costBound, `plan ${seed}`).toBeLessThanOrEqual(leastCost(points, duration) + 1e-6);
  }
  const goals = efficient(points).flatMap(({ duration, cost }, index) =>
    index % 3 === 2 ? [[{ budget: cost }, 'duration', duration]] : [[{ deadline: duration }, 'cost', cost]],
  );
  if (points.length > 0) goals.push([{}, 'totalCost', least(points.map((point) => totalCost(plan, point)))]);
  return goals.map(([goal, field, best]) => {
    const options = { ...goal, wholeDurations, curve: seed % 3 === 0 };
    const result = crash(plan, options);
    const label = `plan ${seed} with ${JSON.stringify(options)}`;
    expect(result.status, label).not.toBe('infeasible');
    if (result.status === 'unknown') return { excess: Infinity };
    expect(result.lowerBound, label).toBeLessThanOrEqual(best + 1e-6);
    expect(finishes(analyze(applyCrash(plan, result))), label).toEqual(finishes(result));
    expect(verifyCrash(plan, JSON.parse(JSON.stringify(result)), options).violations, label).toEqual([]);
    return { excess: result[field] / best - 1, isProven: result.status === 'optimal' };
  });
}

const share = (answers, test) => answers.filter(test).length / answers.length;

describe('crash on dated plans', () => {
  it('is exact on one calendar', () => {
    const answers = seeds(50).flatMap((seed) => compareWithEnumeration(randomDatedPlan(seed, false), seed));
    // The rest have a link from the start of a summary, whose first child is open.
    expect(share(answers, ({ isProven }) => isProven)).toBeGreaterThan(0.9);
  });

  it('finds real schedules on several, nearly always the best, and bounds them truly', () => {
    const answers = seeds(50).flatMap((seed) => compareWithEnumeration(randomDatedPlan(seed, true), seed));
    expect(share(answers, ({ excess }) => excess === Infinity)).toBeLessThan(0.02);
    expect(share(answers, ({ excess }) => excess < 1e-6)).toBeGreaterThan(0.9);
  });

  it('chooses among modes whose resources have calendars', async () => {
    const modes = [
      { duration: 7, cost: 1, uses: { day: 1 } },
      { duration: 7, cost: 4 },
      { duration: 2, cost: 9 },
    ];
    const resources = [{ id: 'day', capacity: 1, calendar: 'weekdays' }];
    const plan = dated([{ id: 'A', calendar: 'daily', modes }], { resources, calendars: [DAILY, { id: 'weekdays' }] });
    const result = await solveCrash(plan, { deadline: '2027-03-07' });
    expect(result).toMatchObject({ cost: 4, dates: { finish: '2027-03-07T17:00' }, tasks: [{ mode: 1 }] });
    expect(verifyCrash(plan, result, { deadline: '2027-03-07' }).violations).toEqual([]);
  });

  it('is checked by verifyCrash, on one calendar and on several', () => {
    for (const calendar of [undefined, 'daily']) {
      const constraints = [{ type: 'start-no-earlier-than', date: '2027-03-03' }];
      const plan = dated([job('A', 9, 2, 10, { calendar, constraints }), job('B', 6, 2, 3, { after: ['A'] })]);
      const options = { deadline: 9 };
      const result = crash(plan, options);
      const violations = (changes, given = options) =>
        verifyCrash(plan, { ...result, ...changes }, given).violations.join();
      expect(violations({})).toBe('');
      expect(violations({}, { deadline: 8 })).toMatch(/deadline/);
      expect(violations({ dualFlow: [] })).toMatch(/proves a cost of/);
      const early = { ...result.tasks[0], start: 0, dates: { start: '2027-03-01T08:00' } };
      expect(violations({ tasks: result.tasks.with(0, early) })).toMatch(/"A" starts before it may/);
    }
  });

  it('takes a date as the deadline, and keeps the proof of a plan that has only a start', () => {
    const plan = dated([job('A', 8, 2, 10)]);
    const options = { deadline: '2027-03-07' };
    const result = crash(plan, options);
    expect(result).toMatchObject({ cost: 30, dates: { finish: '2027-03-05T17:00' } });
    expect(verifyCrash(plan, result, options).valid).toBe(true);
  });

  it('meets a date that falls in a break of the plan', () => {
    const { dates } = crash(dated([job('A', 7, 2, 10, { calendar: 'daily' })]), { deadline: '2027-03-06' });
    expect(dates.finish <= '2027-03-06T17:00').toBe(true);
  });

  it('shortens only work that has not begun', () => {
    const plan = dated([job('A', 4, 1, 1, { actualStart: '2027-03-01' }), job('B', 4, 1, 5, { after: ['A'] })], {
      statusDate: '2027-03-03',
    });
    const result = crash(plan, { deadline: 6 });
    expect(result).toMatchObject({
      cost: 10,
      tasks: [
        { duration: 4, start: 0 },
        { duration: 2, start: 4 },
      ],
    });
    expect(result.warnings).toEqual([expect.stringMatching(/not shortened: "A"/)]);
    expect(crash(plan, { deadline: 4 })).toMatchObject({ status: 'infeasible', shortestDuration: 5 });
  });

  it('proves its answer when there is nothing to choose', () => {
    const plan = dated([{ id: 'A', duration: 9, calendar: 'daily' }]);
    expect(crash(plan)).toMatchObject({ status: 'optimal', duration: 7 });
    expect(crash(plan, { deadline: 6 })).toMatchObject({
      status: 'infeasible',
      reason: expect.stringMatching(/2027-03-09T17:00/),
    });
  });
});

it('names the date that cannot be met', () => {
  const { reason } = crash(dated([job('A', 10, 4, 1)]), { deadline: '2027-03-02' });
  expect(reason).toMatch(/^The deadline of 2027-03-02 \(time 2\) cannot be met: the shortest duration is 4\./);
});
