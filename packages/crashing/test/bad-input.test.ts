import { expect, test } from 'vitest';
import { applyCrash, costCurve, crash, crashAt, NetplanError, verifyCrash } from '../src';
import { solveCostCurve, solveCrash } from '../src/discrete';

const ODD = [undefined, null, NaN, Infinity, -1, 0, 0.5, 1e12, 1e15, 5e-324, 1n, '__proto__', true, [], {}];

/** Copies of a value in which one part, or the whole, is something odd. */
function spoilt(value) {
  const inner = Object.entries(typeof value === 'object' ? value : {}).flatMap(([key, part]) =>
    spoilt(part).map((odd) => (Array.isArray(value) ? value.with(+key, odd) : { ...value, [key]: odd })),
  );
  return [...ODD, ...inner];
}

const first = { id: 'A', duration: 4, cost: 1, crash: [{ duration: 0, cost: 9 }] };
const after = [{ task: 'A', type: 'FS', lag: 1 }];
const plan = {
  indirectCost: 1,
  dueDate: { time: 5, penalty: 3, bonus: 1 },
  tasks: [first, { id: 'B', duration: 2, after, release: 1, deadline: 9 }],
};
const dated = { start: '2027-03-01', tasks: [first] };
const modes = [3, 1].map((duration) => ({ duration, cost: 5 - duration }));
const discrete = { tasks: [first, { id: 'B', after, modes }] };
const twoWays = { tasks: [{ id: 'B', modes }] };

test.each([
  ['costCurve', costCurve, [plan, { wholeDurations: false, softDeadlines: false }]],
  ['crash', crash, [plan, { curve: true }]],
  ['crash by a deadline', crash, [plan, { deadline: 5, wholeDurations: true }]],
  ['crash within a budget', crash, [plan, { budget: 5 }]],
  ['crash by a date', crash, [dated, { deadline: '2027-03-02' }]],
  ['crashAt', crashAt, [plan, costCurve(plan), 5]],
  ['crashAt with dates', crashAt, [dated, costCurve(dated), 2]],
  ['crashAt with modes', crashAt, [twoWays, await solveCostCurve(twoWays), 2]],
  ['applyCrash', applyCrash, [plan, { tasks: crash(plan).tasks }]],
  ['verifyCrash', verifyCrash, [plan, crash(plan, { deadline: 5, curve: false }), { deadline: 5 }]],
  ['solveCrash', solveCrash, [discrete, { deadline: 4, curve: false, timeLimit: 5, gap: 0 }]],
  ['solveCostCurve', solveCostCurve, [twoWays, { highs: undefined }]],
])('%s gives plain JSON or a NetplanError, whichever argument is odd', async (_name, call, good) => {
  await call(...good);
  for (const given of spoilt(good).slice(ODD.length)) {
    let result: unknown;
    try {
      result = await call(...given);
    } catch (error) {
      if (error instanceof NetplanError) continue;
      throw error;
    }
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  }
});
