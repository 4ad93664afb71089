import { describe, expect, test } from 'vitest';
import { applyCrash, costCurve, crash, crashAt, NetplanError, verifyCrash } from '../src';
import { solveCrash } from '../src/discrete';
import { fixture } from './random-plan';

/** A task that can save `saved` at `price` per unit. */
const task = (id, duration, saved, price, more = {}) => ({
  id,
  duration,
  crash: [{ duration: duration - saved, cost: saved * price }],
  ...more,
});
const durations = ({ tasks }) => Object.fromEntries(tasks.map(({ id, duration }) => [id, duration]));
const corners = ({ curve }) => curve.map(({ duration, cost }) => [duration, cost]);

describe('worked examples', () => {
  test('a task that was shortened gives its money back', () => {
    const plan = fixture('four-events');
    const answer = costCurve(plan);
    expect(corners(answer)).toEqual([
      [13, 15],
      [11, 17],
      [7, 49],
      [6, 59],
    ]);
    expect(answer.steps[0]).toEqual({
      from: 13,
      to: 11,
      price: 1,
      cost: 17,
      totalCost: 17,
      shortened: ['1-2'],
      lengthened: [],
    });
    expect(answer.steps).toContainEqual(
      expect.objectContaining({ price: 8, shortened: ['0-1', '2-3'], lengthened: ['1-2'] }),
    );
    expect(crash(plan, { budget: 29 })).toMatchObject({ duration: 9.5, cost: 29, lowerBound: 9.5 });
    expect(crash(plan, { budget: 29, wholeDurations: true })).toMatchObject({ duration: 10, cost: 25 });
  });

  test('a task whose shortening would delay the project is left alone', () => {
    expect(durations(crash(fixture('overlap'), { deadline: 7 }))).toEqual({ A: 6, B: 4, C: 4 });
  });

  test('overheads, penalties and bonuses decide the duration', () => {
    const plan = fixture('overhead');
    expect(crash(plan)).toMatchObject({ duration: 5, cost: 1, totalCost: 21 });
    expect(crash({ ...plan, dueDate: { time: 4.5, penalty: 2 } })).toMatchObject({ duration: 4.5, totalCost: 21.5 });
    expect(crash({ ...plan, dueDate: { time: 5, bonus: 3 } })).toMatchObject({ duration: 4, totalCost: 19 });
    expect(crash(plan, { deadline: 6 }).warnings).toEqual(['Finishing sooner, at 5, has a lower total cost: 21.']);
  });

  test('the cut names the critical links that it crosses backwards', () => {
    const plan = {
      tasks: [
        task('A', 4, 2, 1),
        { id: 'B', duration: 4 },
        { id: 'C', duration: 4, after: ['A'] },
        task('D', 4, 2, 1, { after: ['A', 'B'] }),
      ],
    };
    expect(crashAt(plan, costCurve(plan), 7.5).cut).toEqual({
      step: 0,
      shortened: ['A', 'D'],
      lengthened: [],
      links: [{ from: 'A', to: 'D', type: 'FS' }],
    });
  });

  test('a free saving is taken only when it is needed', () => {
    const plan = { tasks: [task('A', 9, 4, 0), task('B', 6, 4, 0)] };
    expect(corners(costCurve(plan))).toEqual([
      [9, 0],
      [5, 0],
    ]);
    expect(durations(crash(plan))).toEqual({ A: 9, B: 6 });
    expect(durations(crash(plan, { deadline: 7 }))).toEqual({ A: 7, B: 6 });
    expect(crash(plan, { budget: 0 }).duration).toBe(5);
  });

  test.each([crash, solveCrash])('a dated plan takes a date as its deadline', async (solve) => {
    const plan = { start: '2027-03-01', tasks: [task('A', 7, 3, 10)] };
    expect(await solve(plan, { deadline: '2027-03-05' })).toMatchObject({ duration: 5, cost: 20 });
  });
});

describe('goals that cannot be met', () => {
  test('a deadline gets the shortest duration and the path in the way', () => {
    expect(crash(fixture('four-events'), { deadline: 5 })).toMatchObject({
      status: 'infeasible',
      shortestDuration: 6,
      blockingPath: ['0-2', '2-3'],
    });
  });

  test('a budget gets the least cost', () => {
    expect(crash(fixture('four-events'), { budget: 14 }).reason).toMatch(/least direct cost, which is 15/);
  });

  test("a task's deadline is paid for, refused or reported", () => {
    const plan = (deadline) => ({
      tasks: [task('A', 5, 2, 3), { id: 'B', duration: 1, after: ['A'], deadline }, { id: 'C', duration: 9 }],
    });
    expect(corners(costCurve(plan(5)))).toEqual([[9, 3]]);
    expect(crash(plan(3))).toMatchObject({
      status: 'infeasible',
      blockingPath: ['A', 'B'],
      reason: expect.stringMatching(/"B".* 3: .* 4/),
    });
    expect(crash(plan(3), { softDeadlines: true }).tasks[1].lateness).toBe(3);
  });
});

describe('verifyCrash', () => {
  const plan = fixture('four-events');
  const violationsAfter = (change) => {
    const result = crash(plan, { deadline: 7 });
    change(result);
    return verifyCrash(plan, result).violations.join();
  };

  test.each([
    [/cost 49, not 48/, (result) => Object.assign(result, { cost: 48 })],
    [/may not take/, (result) => Object.assign(result.tasks[0], { duration: 1 })],
    [/starts before/, (result) => Object.assign(result.tasks[4], { start: 0 })],
    [/needs a start/, (result) => Object.assign(result.tasks[0], { start: null })],
    [/not conserved/, (result) => Object.assign(result.dualFlow[0], { flow: 100 })],
    [/not a rule/, (result) => Object.assign(result.dualFlow[0], { gap: 1 })],
    [/proves a cost of 15 only/, (result) => Object.assign(result, { dualFlow: [] })],
    [/no dual flow/, (result) => Object.assign(result, { dualFlow: undefined })],
  ])('finds the violation %s', (fault, change) => expect(violationsAfter(change)).toMatch(fault));

  test('refuses a valid schedule that overpays', () => {
    const dearer = structuredClone(plan);
    dearer.tasks[2].crash[0].cost = 300;
    dearer.tasks[4].crash[0].cost = 2;
    const result = crash(dearer, { deadline: 11 });
    const { dualFlow } = crash(plan, { deadline: 11 });
    expect(verifyCrash(plan, { ...result, cost: 27, totalCost: 27, dualFlow }).violations).toEqual([
      'The dual flow proves a cost of 17 only, not 27.',
    ]);
  });
});

test('applying a result keeps what can still be saved, and drops what is stale', () => {
  const points = [
    { duration: 4, cost: 2 },
    { duration: 2, cost: 10 },
  ];
  const plan = { flow: [], tasks: [{ id: 'A', duration: 6, crash: points, levelledStart: 3 }] };
  expect(applyCrash(plan, crash(plan, { deadline: 3 }))).toEqual({
    tasks: [{ id: 'A', duration: 3, cost: 6, crash: [points[1]] }],
  });
});

describe('odd input', () => {
  test.each([
    [[], 0],
    [[{ id: '__proto__', duration: 0 }], 0],
    [[task('A', 1e12, 1e12, 1000)], 0],
    [[task('A', 1e-6, 5e-7, 1e15)], 5e-7],
    [[task('A', 0.1, 0.05, 1), { id: 'B', duration: 0.2, after: ['A'], deadline: 0.25 }], 0.25],
  ])('%j can be cut to %d', (tasks, shortest) => {
    const result = crash({ tasks }, { budget: 1e15 });
    expect(result.duration).toBeCloseTo(shortest, 9);
    expect(verifyCrash({ tasks }, result).violations).toEqual([]);
  });

  test('a long chain is cut cheapest first', () => {
    const tasks = Array.from({ length: 20_000 }, (_, index) =>
      task(`T${index}`, 2, 1, 1 + (index % 4), { after: index ? [`T${index - 1}`] : [] }),
    );
    expect(corners(costCurve({ tasks }))).toEqual([
      [40_000, 0],
      [35_000, 5000],
      [30_000, 15_000],
      [25_000, 30_000],
      [20_000, 50_000],
    ]);
  });

  const plan = fixture('overhead');
  const concave = {
    id: 'A',
    duration: 4,
    crash: [
      { duration: 3, cost: 5 },
      { duration: 2, cost: 6 },
    ],
  };
  test.each([
    ['invalid-option', () => crash(plan, { deadline: Number.NaN })],
    ['invalid-option', () => crash(plan, { deadline: 4, budget: 4 })],
    ['invalid-option', () => costCurve(plan, { dedline: 4 })],
    ['invalid-option', () => crashAt(plan, costCurve(plan), 3)],
    ['invalid-value', () => crash(null)],
    ['invalid-value', () => crashAt(plan, crash(plan), 5)],
    ['invalid-value', () => applyCrash(plan, crash(plan, { deadline: 1 }))],
    ['invalid-value', () => verifyCrash(plan, null)],
    ['unknown-id', () => applyCrash(plan, crash(fixture('four-events')))],
    ['unsupported', () => crash(fixture('options'))],
    ['unsupported', () => crash({ tasks: [concave] })],
    ['unsupported', () => crash({ tasks: [{ id: 'A', duration: 1.5 }] }, { wholeDurations: true })],
    ['too-large', () => crash({ tasks: [{ id: 'A', duration: 1e12, release: 1e12 }] })],
  ])('is refused with %s (%#)', (code, call) => {
    expect(call).toThrow(NetplanError);
    expect(call).toThrow(expect.objectContaining({ code }));
  });
});

describe('steep costs', () => {
  test.each([5e11 - 4e5, 1e12 - 4e5])('rounding the durations does not break a budget of %d', (budget) => {
    const plan = { tasks: [task('A', 0.002, 0.001, 1e15)] };
    const result = crash(plan, { budget });
    expect(result.cost).toBeLessThanOrEqual(budget);
    expect(result.duration).toBeCloseTo(0.002 - budget / 1e15, 8);
    expect(verifyCrash(plan, result, { budget }).violations).toEqual([]);
  });

  test('a straight line through a cost of 0 is convex', () => {
    const points = [
      { duration: 0.2, cost: 0 },
      { duration: 0.1, cost: -1e12 },
    ];
    const plan = { tasks: [{ id: 'A', duration: 0.3, cost: 1e12, crash: points }] };
    expect(corners(costCurve(plan))).toEqual([[0.1, -1e12]]);
  });
});

describe('results that do not fit', () => {
  const plan = { indirectCost: 1, tasks: [task('A', 10, 6, 2)] };

  test('a wrong total cost is a violation', () => {
    expect(verifyCrash(plan, { ...crash(plan), totalCost: 3 }).violations).toEqual(['The total cost is 10, not 3.']);
  });

  test('the curve of another plan is refused', () => {
    const other = { tasks: [task('A', 10, 2, 2)] };
    expect(() => crashAt(other, costCurve(plan), 5)).toThrow('does not let task "A" take 5');
  });

  test('so is the curve from before a link was added', () => {
    const before = { tasks: [task('A', 10, 6, 2), { id: 'B', duration: 3 }] };
    const linked = { tasks: [task('A', 10, 6, 2), { id: 'B', duration: 3, after: ['A'] }] };
    expect(() => crashAt(linked, costCurve(before), 5)).toThrow('for 5 end at 8');
  });

  test('an infeasible curve cannot be applied', () => {
    const late = { tasks: [task('A', 10, 6, 2, { deadline: 1 })] };
    expect(() => applyCrash(late, costCurve(late))).toThrow('Only an optimal or feasible result');
  });
});
