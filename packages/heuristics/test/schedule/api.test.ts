import { readFileSync } from 'node:fs';
import { crash } from '@netplan/crashing';
import { analyze } from '@netplan/graph';
import { describe, expect, it } from 'vitest';
import { applySchedule, NetplanError, resourceLoads, schedule } from '../../src';
import { faultsOf } from './oracle';
import { crowdedPlan, randomPlan, stretched } from './random-plans';

const house = JSON.parse(readFileSync(new URL('../../../../examples/house.json', import.meta.url), 'utf8'));
const crowded = crowdedPlan(90);
const pair = (first = {}, second = {}) => ({
  resources: [{ id: 'crane', capacity: 1 }],
  tasks: [
    { id: 'A', duration: 2, uses: { crane: 1 }, ...first },
    { id: 'B', duration: 3, uses: { crane: 1 }, ...second },
  ],
});

describe('schedule', () => {
  it('handles plans with nothing to level', async () => {
    for (const objective of ['duration', 'cost']) {
      expect(await schedule({ tasks: [] }, { objective })).toMatchObject({ status: 'optimal', duration: 0, tasks: [] });
      const milestone = {
        resources: [{ id: 'r', capacity: 0 }],
        tasks: [{ id: '__proto__', duration: 0, uses: { r: 5 } }],
      };
      expect(await schedule(milestone, { objective })).toMatchObject({ status: 'optimal', duration: 0, flow: [] });
    }
  });

  it('copes with enormous and tiny times', async () => {
    const result = await schedule(pair({ duration: 1e11 }, { duration: 0.125 }));
    expect([result.status, result.duration]).toEqual(['optimal', expect.closeTo(1e11 + 0.125, 3)]);
    await expect(schedule(pair({ duration: 1e12 }, { duration: 1e12 }))).rejects.toMatchObject({ code: 'too-large' });
  });

  it('refuses a task that would vanish in the rounding of the others', async () => {
    await expect(schedule(pair({ duration: 4e9 }, { duration: 1e-4 }))).rejects.toThrow(/"B" lasts 0.0001/);
  });

  it('lets a budget be spent to the last unit, whatever the rounding', async () => {
    const withCash = (capacity) => ({
      ...pair({ uses: { cash: 0.1 } }, { uses: { cash: 0.2 } }),
      resources: [{ id: 'cash', capacity, renewable: false }],
    });
    expect((await schedule(withCash(0.3))).status).toBe('optimal');
    expect((await schedule(withCash(0.29999999))).status).toBe('infeasible');
    const tasks = Array.from({ length: 50_000 }, (_, index) => ({ id: `${index}`, duration: 1, uses: { cash: 0.7 } }));
    expect((await schedule({ ...withCash(35_000), tasks }, { schedules: 1 })).status).toBe('optimal');
  });

  it('takes back its own results, whose times are rounded', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const plan = stretched(randomPlan(seed, 8, { money: true }), Math.PI * 1e6);
      plan.tasks.push({ id: 'brief', duration: Math.E });
      const options = { objective: seed % 2 === 0 ? 'cost' : 'duration', softDeadlines: true };
      const startFrom = await schedule(plan, { ...options, schedules: 10 });
      if (startFrom.tasks === undefined) continue;
      expect((await schedule(plan, { ...options, schedules: 1, startFrom })).warnings, `seed ${seed}`).toEqual([]);
      expect(analyze(applySchedule(plan, startFrom)).duration).toBeCloseTo(startFrom.duration, 3);
    }
  });

  it('ends a slow first pass by other means once the time is up', async () => {
    const plan = crowdedPlan(6000);
    const hurried = await schedule(plan, { timeLimit: 0 });
    expect(hurried.tasks).not.toEqual((await schedule(plan, { schedules: 1 })).tasks);
    expect(resourceLoads(plan, hurried).map(({ peak }) => peak)).toEqual([17, 17, 17, 17]);
    const early = analyze(applySchedule(plan, hurried)).tasks;
    expect(early.map(({ earlyStart }) => earlyStart)).toEqual(hurried.tasks.map(({ start }) => start));
  });

  it('repeats itself for a seed and a count, and leaves the plan alone', async () => {
    const before = structuredClone(crowded);
    const [first, again, other] = await Promise.all(
      [5, 5, 6].map((seed) => schedule(crowded, { schedules: 800, seed })),
    );
    expect([first.schedules, again, crowded]).toEqual([800, first, before]);
    expect(other.tasks).not.toEqual(first.tasks);
    expect(JSON.parse(JSON.stringify(first))).toEqual(first);
  });

  it('leaves no task later than it need be', async () => {
    const result = await schedule(house, { schedules: 500 });
    for (const task of result.tasks.filter(({ start }) => start > 0)) {
      const sooner = result.tasks.map((times) =>
        times === task ? { ...task, start: task.start - 1, finish: task.finish - 1 } : times,
      );
      expect(faultsOf(house, { ...result, tasks: sooner }).join(), task.id).toMatch(/link|load|window/);
    }
  });

  it('stops on a signal with the last schedule that it reported', async () => {
    const controller = new AbortController();
    const reports = [];
    setTimeout(() => controller.abort(), 30);
    const onProgress = (progress) => reports.push(progress);
    const result = await schedule(crowded, { timeLimit: 1e6, threads: 1, signal: controller.signal, onProgress });
    expect(faultsOf(crowded, result)).toEqual([]);
    expect(reports.at(-1)).toMatchObject({ duration: result.duration, lowerBound: result.lowerBound });
    const durations = reports.map(({ duration }) => duration);
    expect(durations).toEqual(durations.toSorted((a, b) => b - a));
    expect((await schedule(crowded, { signal: AbortSignal.abort() })).status).toBe('feasible');
  });

  it('is never worse than a given or a saved schedule', async () => {
    const good = await schedule(crowded, { schedules: 1500 });
    expect((await schedule(crowded, { schedules: 1 })).duration).toBeGreaterThan(good.duration);
    const delayed = good.tasks.map((task) => ({ ...task, start: task.start + 0.5, finish: task.finish + 0.5 }));
    for (const result of [
      await schedule(crowded, { schedules: 1, startFrom: good }),
      await schedule(crowded, { schedules: 1, startFrom: { tasks: delayed.toReversed() } }),
      await schedule(applySchedule(crowded, good), { schedules: 1 }),
    ]) {
      expect(result.duration).toBeLessThanOrEqual(good.duration);
    }
  });

  it('warns of a starting schedule that is not valid', async () => {
    const tasks = [
      { id: 'A', start: 0, finish: 2 },
      { id: 'B', start: 1, finish: 4 },
    ];
    const result = await schedule(pair(), { startFrom: { tasks } });
    expect([result.duration, result.warnings]).toEqual([5, [expect.stringContaining('starting schedule')]]);
  });

  it('reports lateness against soft deadlines', async () => {
    const result = await schedule(pair({ deadline: 2 }, { deadline: 4 }), { softDeadlines: true });
    expect(result.tasks.map(({ lateness }) => lateness)).toEqual([undefined, 1]);
  });

  it('keeps soft deadlines where that costs no time', async () => {
    const startFrom = await schedule(pair(), { rule: 'shortest' });
    const result = await schedule(pair({}, { deadline: 3 }), { softDeadlines: true, startFrom });
    expect([result.status, result.tasks[1]]).toEqual([
      'optimal',
      { id: 'B', start: 0, finish: 3, delay: 0, totalFloat: 0 },
    ]);
  });

  it('lets either child of a summary be the first to start', async () => {
    const plan = pair({ parent: 'S', release: 1 }, { parent: 'S', after: ['P'] });
    plan.tasks.push(
      { id: 'S' },
      { id: 'P', duration: 0, release: 2 },
      { id: 'tail', duration: 9, after: ['B'] },
      { id: 'follower', duration: 11, after: [{ task: 'S', type: 'SS', lag: 1 }] },
    );
    const result = await schedule(plan);
    expect([result.status, result.duration, faultsOf(plan, result)]).toEqual(['optimal', 14, []]);
  });

  it('levels only the chosen resources', async () => {
    const plan = pair({ uses: { crane: 1, welders: 9 } });
    plan.resources.push({ id: 'welders', capacity: 2 });
    expect((await schedule(plan, { resources: ['crane'] })).duration).toBe(5);
    expect((await schedule(plan, { resources: [] })).duration).toBe(3);
  });

  it.each([
    [pair({ uses: { crane: 3 } }), {}, /"A" needs 3 of "crane", whose capacity is 1.*Raise/],
    [
      {
        ...pair({ uses: { crane: 2 } }, { uses: { crane: 3, van: 1 } }),
        resources: [...pair().resources, { id: 'van', capacity: 0 }],
      },
      {},
      /Raise "crane" to 3 and "van" to 1,/,
    ],
    [pair({ deadline: 1 }), {}, /"A" cannot finish before 2.*deadline is 1/],
    [pair(), { deadline: 2 }, /at least 3.*deadline is 2/],
    [pair(), { deadline: 4 }, /project's deadline of 4/],
    [pair(), { deadline: 4, objective: 'cost' }, /project's deadline of 4/],
    [{ ...pair(), resources: [{ id: 'crane', capacity: 1, renewable: false }] }, {}, /at least 2 of "crane"/],
  ])('says why there is no schedule (%#)', async (plan, options, reason) => {
    expect(await schedule(plan, options)).toMatchObject({
      status: 'infeasible',
      reason: expect.stringMatching(reason),
    });
  });

  it.each([
    [{ timelimit: 1 }, /Did you mean "timeLimit"/],
    [{ timeLimit: Number.NaN }, /timeLimit/],
    [{ threads: 0 }, /threads/],
    [{ rule: 'longest' }, /least-float/],
    [{ rule: 'shortest', objective: 'cost' }, /exclude/],
    [{ resources: ['crame'] }, /Did you mean "crane"/],
    [{ startFrom: { tasks: [{ id: 'A', start: 0, finish: 2 }] } }, /"B"/],
    [null, /must be an object/],
  ])('refuses the options %j', async (options, message) => {
    await expect(schedule(pair(), options)).rejects.toThrow(NetplanError);
    await expect(schedule(pair(), options)).rejects.toThrow(message);
  });
});

describe('cost as the objective', () => {
  it('agrees with crash when resources are plenty', async () => {
    const plan = { ...house, resources: house.resources.map(({ id }) => ({ id, capacity: 100 })) };
    const result = await schedule(plan, { objective: 'cost', schedules: 100 });
    expect([result.status, result.totalCost]).toEqual(['optimal', crash(plan).totalCost]);
  });

  it('crashes part of the way when that meets the deadline', async () => {
    const plan = pair(
      { cost: 10, crash: [{ duration: 1, cost: 18 }] },
      { cost: 10, crash: [{ duration: 1, cost: 14 }] },
    );
    const result = await schedule(plan, { objective: 'cost', deadline: 3.5, schedules: 100 });
    expect([result.duration, result.cost]).toEqual([3.5, 23]);
    expect(applySchedule(plan, result).tasks[1]).toMatchObject({ duration: 1.5, cost: 13, crash: plan.tasks[1].crash });
  });
});

describe('applySchedule', () => {
  it('refuses a flow that would spoil the plan', async () => {
    const { tasks, flow } = await schedule(pair());
    expect(() => applySchedule(pair(), { tasks, flow: [{ ...flow[0], to: 'nowhere' }] })).toThrow(/"nowhere"/);
  });

  it('gives a plan whose early schedule is the result', async () => {
    for (let seed = 0; seed < 40; seed++) {
      const plan = randomPlan(seed, 7, { money: true });
      const result = await schedule(plan, { objective: 'cost', schedules: 20 });
      if (result.tasks === undefined) expect(() => applySchedule(plan, result)).toThrow(result.status);
      else {
        const early = analyze(applySchedule(plan, result)).tasks.map((task) => [task.earlyStart, task.earlyFinish]);
        expect(early, `seed ${seed}`).toEqual(result.tasks.map(({ start, finish }) => [start, finish]));
      }
    }
  });
});

describe('resourceLoads', () => {
  it('gives the load before and after levelling', async () => {
    const plan = pair();
    plan.resources[0].capacityChanges = [{ time: 9, capacity: 0 }];
    const stepsOf = ([{ steps }]) => steps.map(({ time, units, capacity }) => `${time}: ${units}/${capacity}`);
    expect(stepsOf(resourceLoads(plan))).toEqual(['0: 2/1', '2: 1/1', '3: 0/1', '9: 0/0']);
    expect(stepsOf(resourceLoads(plan, await schedule(plan)))).toEqual(['0: 1/1', '5: 0/1', '9: 0/0']);
  });

  it('leaves no rounding error on an idle resource', () => {
    const plan = pair({ uses: { crane: 2e10 / 3 } }, { uses: { crane: 1e10 } });
    expect(resourceLoads(plan)[0].steps.at(-1)).toEqual({ time: 3, units: 0, capacity: 1 });
  });

  it('counts the fastest crews of a resource that was not levelled', async () => {
    const plan = pair();
    plan.resources.push({ id: 'masons', capacity: 2 });
    plan.tasks.push(...['C', 'D'].map((id) => ({ id, work: { resource: 'masons', amount: 4 } })));
    const peaks = async (resources) =>
      resourceLoads(plan, await schedule(plan, { resources, schedules: 10 })).map(({ peak }) => peak);
    expect([await peaks(['crane']), await peaks(['masons'])]).toEqual([
      [1, 4],
      [2, 2],
    ]);
  });

  it("takes a work task's crew from the flow", () => {
    const plan = { resources: [{ id: 'r', capacity: 4 }], tasks: [{ id: 'A', work: { resource: 'r', amount: 8 } }] };
    const flow = [
      { resource: 'r', from: null, to: 'A', units: 2 },
      { resource: 'r', from: 'A', to: null, units: 2 },
    ];
    expect(resourceLoads(plan)[0].peak).toBe(4);
    expect(resourceLoads(plan, { tasks: [{ id: 'A', start: 0, finish: 4 }], flow })[0].peak).toBe(2);
  });
});
