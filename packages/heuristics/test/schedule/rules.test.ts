import { analyze } from '@netplan/graph';
import { describe, expect, it } from 'vitest';
import { compareRules, RULES, schedule, traceRule } from '../../src';
import { faultsOf } from './oracle';
import { randomPlan, stretched } from './random-plans';

const plans = Array.from({ length: 80 }, (_, seed) => randomPlan(seed, 5 + (seed % 20)));
const one = { fitter: 1 };
const withFitter = (tasks) => ({ resources: [{ id: 'fitter', capacity: 1 }], tasks });
const startOf = (result, id) => result.tasks.find((task) => task.id === id).start;

describe('a rule pass', () => {
  it('gives a valid schedule, and fails only for deadlines, budgets or a capacity that drops', async () => {
    for (const [seed, whole] of plans.entries()) {
      const plan = stretched(whole, seed % 2 === 0 ? 1 : Math.PI);
      const mayFail = plan.resources.some((resource) => resource.renewable === false || resource.capacityChanges);
      for (const result of await compareRules(plan, { softDeadlines: true })) {
        if (result.tasks === undefined) expect(mayFail, `seed ${seed}`).toBe(true);
        else expect(faultsOf(plan, result, { softDeadlines: true }), `seed ${seed}, ${result.rule}`).toEqual([]);
      }
    }
  });

  it('gives the early schedule when resources are plenty, leads included', async () => {
    for (const { tasks, resources } of plans.filter((plan) => plan.tasks.every((task) => !task.modes))) {
      const plan = { tasks, resources: resources.map(({ id }) => ({ id, capacity: 1000 })) };
      const result = await schedule(plan, { rule: 'shortest', softDeadlines: true });
      expect(result.tasks.map(({ start }) => start)).toEqual(analyze(plan).tasks.map(({ earlyStart }) => earlyStart));
    }
  });

  it('agrees with the same rule written as a function', async () => {
    const functions = { 'least-float': (task) => task.totalFloat, shortest: (task) => task.duration };
    for (const plan of plans) {
      for (const [name, rule] of Object.entries(functions)) {
        const named = await schedule(plan, { rule: name, softDeadlines: true });
        expect(await schedule(plan, { rule, softDeadlines: true })).toEqual(named);
      }
    }
  });

  it('computes float at the conflict, not once at the start', async () => {
    const plan = withFitter([
      { id: 'long', duration: 1, uses: one },
      { id: 'cure', duration: 9, after: ['long'] },
      { id: 'first', duration: 5, uses: one, deadline: 4 },
      { id: 'due', duration: 1, uses: one, deadline: 7 },
    ]);
    // After `first` the project ends at 15: `long` has no float, and `due` has 1 left.
    const result = await schedule(plan, { rule: 'least-float', softDeadlines: true });
    expect(['first', 'long', 'due'].map((id) => startOf(result, id))).toEqual([0, 5, 6]);
    plan.tasks[3].deadline = 5;
    // Now `due` is overdue at 5, and goes before `long`, whose first late start of 0 was the earlier.
    const overdue = await schedule(plan, { rule: 'least-float', softDeadlines: true });
    const once = await schedule(plan, { rule: 'latest-start', softDeadlines: true });
    expect([startOf(overdue, 'due'), startOf(once, 'due')]).toEqual([5, 6]);
  });

  it('serves first the task that the rule names', async () => {
    const plan = withFitter([
      { id: 'shortest', duration: 1, uses: one },
      { id: 'priority', duration: 2, uses: one, parent: 'urgent' },
      { id: 'urgent', priority: 9 },
      { id: 'most-successors', duration: 2, uses: one },
      { id: 'm1', duration: 0, after: ['most-successors'] },
      ...['m2', 'm3', 'm4'].map((id) => ({ id, duration: 1, after: ['m1'] })),
      { id: 'rank-weight', duration: 2, uses: one },
      ...['r1', 'r2', 'r3'].map((id) => ({ id, duration: 7, after: ['rank-weight'] })),
      { id: 'latest-finish', duration: 2, uses: one },
      { id: 'f1', duration: 8, after: ['latest-finish'] },
      { id: 'latest-start', duration: 12, uses: one },
    ]);
    for (const rule of RULES.filter((name) => name !== 'least-float')) {
      expect(startOf(await schedule(plan, { rule }), rule), rule).toBe(0);
    }
  });

  it('lets a preference weigh whole allocations', async () => {
    const task = (id, units) => ({ id, duration: 2, uses: { crew: units } });
    const plan = { resources: [{ id: 'crew', capacity: 4 }], tasks: [task('A', 3), task('B', 2), task('C', 2)] };
    const seen = [];
    const preference = ({ time, starting }) => {
      if (time === 0) seen.push(starting.map(({ id }) => id).join(''));
      return -starting.reduce((units, { uses }) => units + uses.crew, 0);
    };
    const result = await schedule(plan, { preference });
    expect(seen).toEqual(['A', 'BC']);
    expect(result.tasks.map(({ start }) => start)).toEqual([2, 0, 0]);
  });

  it("shows a function the plan's own tasks, whatever is levelled and dated", async () => {
    const plan = {
      ...withFitter([{ id: 'A', duration: 1, uses: one }]),
      start: '2027-03-01',
      statusDate: '2027-03-02',
    };
    const seen = new Set();
    await schedule(plan, { resources: ['fitter'], rule: ({ task }) => seen.add(task).size });
    expect(seen.has(plan.tasks[0])).toBe(true);
  });

  it('refuses a function that returns no number', async () => {
    await expect(schedule(plans[0], { rule: () => undefined })).rejects.toMatchObject({ code: 'invalid-option' });
  });
});

describe('traceRule', () => {
  it('shows the alternatives with their bounds', () => {
    const plan = withFitter([
      { id: 'short', duration: 1, uses: one },
      { id: 'long', duration: 3, uses: one },
      { id: 'cure', duration: 5, after: ['long'] },
    ]);
    const { conflicts, result } = traceRule(plan, { rule: 'shortest' });
    expect(result.duration).toBe(9);
    expect(conflicts[0]).toEqual({
      time: 0,
      running: [],
      free: [{ resource: 'fitter', units: 1 }],
      front: [
        { id: 'short', duration: 1, totalFloat: 7 },
        { id: 'long', duration: 3, totalFloat: 0 },
      ],
      alternatives: [
        { starting: ['short'], lowerBound: 9 },
        { starting: ['long'], lowerBound: 8 },
      ],
      hasMoreAlternatives: false,
      chosen: 0,
    });
  });

  it('ends where schedule does, dates included', async () => {
    for (const [seed, undated] of plans.slice(0, 30).entries()) {
      const plan = { ...undated, start: seed % 2 === 0 ? '2027-05-03' : undefined };
      const options = { rule: RULES[seed % RULES.length], softDeadlines: true };
      expect(traceRule(plan, options).result).toEqual(await schedule(plan, options));
    }
  });

  it('keeps each chosen bound at or below the outcome, and keeps to its caps', () => {
    for (const plan of plans) {
      for (const how of [{ rule: 'latest-finish' }, { preference: ({ lowerBound }) => lowerBound }]) {
        const options = { ...how, softDeadlines: true };
        const { conflicts, result, hasMoreConflicts } = traceRule(plan, { ...options, maxAlternatives: 2 });
        if (result.tasks === undefined) continue;
        expect([hasMoreConflicts, faultsOf(plan, result, options)]).toEqual([false, []]);
        for (const { alternatives, chosen } of conflicts) {
          expect(alternatives.length).toBeLessThanOrEqual(2);
          expect(alternatives[chosen].lowerBound).toBeLessThanOrEqual(result.duration);
        }
        const short = traceRule(plan, { ...options, maxAlternatives: 2, maxConflicts: 2 });
        expect(short).toEqual({ conflicts: conflicts.slice(0, 2), hasMoreConflicts: conflicts.length > 2, result });
      }
    }
  });
});
