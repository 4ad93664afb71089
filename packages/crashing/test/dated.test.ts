import { analyze } from '@netplan/graph';
import { Random } from '@netplan/graph/internal/core';
import { describe, expect, it } from 'vitest';
import { applyCrash, costCurve, crash, crashAt, verifyCrash } from '../src';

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

function randomPlan(seed, calendars) {
  const random = new Random(seed);
  const pick = (...choices) => choices[random.below(choices.length)];
  const constraint = () => ({
    type: pick('start-no-earlier-than', 'finish-no-earlier-than'),
    date: `2027-03-0${1 + random.below(9)}`,
  });
  return dated(
    [0, 1, 2, 3].map((index) =>
      job(`${index}`, 3 + random.below(2), 2, 1 + random.below(9), {
        calendar: pick(...calendars),
        after:
          index === 0 ? [] : [{ task: `${random.below(index)}`, type: pick('FS', 'FS', 'SS', 'FF'), lag: pick(0, 1) }],
        constraints: random.below(3) === 0 ? [constraint()] : [],
      }),
    ),
  );
}

/** The duration and the cost of every choice of whole days. */
function everyChoice(plan) {
  const ways = plan.tasks.reduce(
    (partial, { crash: [point], ...task }) =>
      partial.flatMap((tasks) =>
        [2, 3, 4]
          .slice(0, task.duration - 1)
          .map((duration) => [
            ...tasks,
            { ...task, duration, cost: (point.cost * (task.duration - duration)) / (task.duration - 2) },
          ]),
      ),
    [[]],
  );
  return ways.map((tasks) => ({
    duration: analyze({ ...plan, tasks }).duration,
    cost: tasks.reduce((sum, { cost }) => sum + cost, 0),
  }));
}

const leastCost = (points, deadline) =>
  Math.min(...points.filter(({ duration }) => duration <= deadline).map(({ cost }) => cost));

describe('crash on dated plans', () => {
  it('is exact on one calendar', () => {
    for (let seed = 0; seed < 40; seed++) {
      const plan = randomPlan(seed, [undefined]);
      const points = everyChoice(plan);
      const curve = costCurve(plan);
      for (const deadline of new Set(points.map(({ duration }) => duration))) {
        const cost = leastCost(points, deadline);
        expect(crash(plan, { deadline })).toMatchObject({ status: 'optimal', cost });
        expect(crashAt(plan, curve, deadline).cost).toBe(cost);
      }
    }
  });

  it('meets the deadline with true dates on several, and says that the curve is approximate', () => {
    let [asked, answered] = [0, 0];
    for (let seed = 0; seed < 40; seed++) {
      const plan = randomPlan(seed, [undefined, 'daily']);
      const points = everyChoice(plan);
      for (const deadline of new Set(points.map(({ duration }) => duration))) {
        const result = crash(plan, { deadline });
        asked++;
        expect(result.status).not.toBe('infeasible');
        if (result.status === 'unknown') continue;
        answered++;
        expect(result.duration).toBeLessThanOrEqual(deadline);
        expect(result.lowerBound).toBeLessThanOrEqual(leastCost(points, deadline));
        expect(finishes(analyze(applyCrash(plan, result)))).toEqual(finishes(result));
        expect(/approximate/.test(result.warnings.join())).toBe(plan.tasks.some(({ calendar }) => calendar));
      }
    }
    expect(answered / asked).toBeGreaterThan(0.99);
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
