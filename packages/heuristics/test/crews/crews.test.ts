import { evaluateFlow, flowOfSchedule } from '@netplan/resources';
import { describe, expect, test } from 'vitest';
import { faultsOf, optimum } from '../../../resources/test/support/oracle';
import { CREW_RULES, EVERY_LINK, fixture, hubPlan, randomPlan, ringPlan } from '../../../resources/test/support/plans';
import { RULES, resourceLoads, schedule } from '../../src';

const ROUNDING = 1e-7;
const ON_ONE_THREAD = { threads: 1, timeLimit: 60 };

function expectValid(plan, result, crewRule, seed) {
  expect(faultsOf(plan, result, crewRule), `seed ${seed}`).toEqual([]);
  expect(result.tasks.filter(({ finish }, index) => finish > plan.tasks[index].deadline + ROUNDING)).toEqual([]);
  expect(result.lowerBound).toBeLessThanOrEqual(result.duration);
}

/** Holds a result against enumeration, and returns whether it is as good. */
function reachesOptimum(plan, result, crewRule, seed) {
  const min = optimum(plan, crewRule);
  if (result.status === 'infeasible') expect(min, `seed ${seed}`).toBe(Infinity);
  if (result.tasks === undefined) return min === Infinity;
  expectValid(plan, result, crewRule, seed);
  expect(result.lowerBound, `seed ${seed}`).toBeLessThanOrEqual(min + ROUNDING);
  return result.duration <= min + ROUNDING;
}

describe('worked cases', () => {
  test.each([
    ['two-crews', 'growing', 32 / 3],
    ['two-crews-listed', 'growing', 41 / 3],
    ['two-crews-listed', 'fixed', 15],
    ['two-crews-listed', 'best-start', 14],
    ['crowded', 'growing', 6],
    ['crane', 'growing', 11],
  ])('%s under %s is proven', async (name, crewRule, duration) => {
    const result = await schedule(fixture(name), { ...ON_ONE_THREAD, crewRule });
    expect(result).toMatchObject({ status: 'optimal', duration: expect.closeTo(duration, 9) });
    expectValid(fixture(name), result, crewRule);
  });

  test('too few units for the allowed moves is proven, and explained', async () => {
    const reason = expect.stringMatching(/at least 2 of "rig"/);
    expect(await schedule(fixture('stranded'))).toMatchObject({ status: 'infeasible', reason });
  });

  test('a hub that one unit cannot pass twice is impossible only once every flow is tried', async () => {
    const travel = ['a', 'b', 'c'].flatMap((site) => [
      { from: 'hub', to: site },
      { from: site, to: 'hub' },
    ]);
    const tasks = ['hub', 'a', 'b', 'c'].map((id) => ({ id, duration: 1, uses: { rig: 1 } }));
    const plan = { resources: [{ id: 'rig', capacity: 1, moves: 'listed', travel }], tasks };
    const reason = expect.stringContaining('"rig"');
    expect(await schedule(plan, { schedules: 50 })).toMatchObject({
      status: 'unknown',
      reason: expect.stringMatching(/^The run ended[^"]*$/),
    });
    expect(await schedule(plan, ON_ONE_THREAD)).toMatchObject({ status: 'infeasible', reason });
  });

  test('two resources that each wait for the other to open the way are named', async () => {
    const resources = ['a', 'b'].map((id) => ({
      id,
      capacity: 9,
      depot: 'yard',
      moves: 'listed',
      travel: [
        { from: 'yard', to: 'near' },
        { from: 'near', to: 'far' },
      ],
    }));
    const tasks = [
      ['a', 'b'],
      ['b', 'a'],
    ].flatMap(([id, other]) => [
      { id: `${id} far`, site: 'far', duration: 1, uses: { [id]: 1 } },
      { id: `${id} near`, site: 'near', duration: 1, uses: { [id]: 1 }, after: [`${other} far`] },
    ]);
    const reason = expect.stringMatching(/"a" to "a far"/);
    expect(await schedule({ resources, tasks }, { schedules: 1 })).toMatchObject({ status: 'infeasible', reason });
  });

  test('a large plan finds its way along moves that allow one order only', async () => {
    const ids = Array.from({ length: 100 }, (_, index) => `t${index}`);
    const travel = ids.flatMap((to, index) => [1, 7].map((back) => ({ from: ids[index - back] ?? 'yard', to })));
    const tasks = ids.map((id, index) => ({ id, duration: 1 + (index % 5), uses: { r: 1 } })).reverse();
    const plan = { resources: [{ id: 'r', capacity: 2, depot: 'yard', moves: 'listed', travel }], tasks };
    expectValid(plan, await schedule(plan, { rule: 'shortest' }), 'growing');
  });

  test.each([ringPlan, hubPlan])('a large plan finds its way along moves that lead round in circles', async (build) => {
    expectValid(build(), await schedule(build(), { rule: 'shortest' }), 'growing');
  });

  test('links to and from a summary hold, and the bound allows for any child to start first', async () => {
    const work = (id, amount, more) => ({ id, work: { resource: 'r', amount }, ...more });
    const tasks = [
      { id: 'shell' },
      work('a', 8, { parent: 'shell' }),
      work('b', 2, { parent: 'shell', site: 'yard' }),
      { id: 'order', duration: 9, after: [{ task: 'shell', type: 'SS' }] },
      work('c', 2, { after: ['shell'], site: 'a' }),
    ];
    const plan = { resources: [{ id: 'r', capacity: 2, depot: 'yard', defaultTravel: 1 }], tasks };
    const result = await schedule(plan, { schedules: 500 });
    const [shell, a, b, order, c] = result.tasks;
    expect([shell.start, shell.finish]).toEqual([Math.min(a.start, b.start), Math.max(a.finish, b.finish)]);
    expect(order.start).toBeGreaterThanOrEqual(shell.start);
    expect(c.start).toBeGreaterThanOrEqual(shell.finish);
    expect(result.lowerBound).toBeLessThanOrEqual(9);
  });

  test('a crew that is larger than the resource is named', async () => {
    const plan = {
      resources: [{ id: 'r', capacity: 2 }],
      tasks: [{ id: 'a', work: { resource: 'r', amount: 1, minUnits: 3 } }],
    };
    expect((await schedule(plan)).reason).toMatch(/"a" needs a crew of at least 3/);
  });

  test('a total that cannot run out is not blamed', async () => {
    const { resources, tasks } = fixture('crane');
    const plan = {
      resources: [...resources, { id: 'cash', capacity: 1, renewable: false }],
      tasks: [...tasks, { id: 'pay', duration: 1, uses: { cash: 1 } }],
    };
    const { status, reason } = await schedule(plan, { ...ON_ONE_THREAD, deadline: 10 });
    expect(status).toBe('infeasible');
    expect(reason).toMatch(/ease the project's deadline of 10\.$/);
  });

  test('the loads of a result follow its crew rule', async () => {
    // The second mason comes at 2, and works on the wall only if crews may grow.
    const plan = {
      resources: [{ id: 'r', capacity: 2 }],
      tasks: [
        { id: 'mix', duration: 2, uses: { r: 1 } },
        { id: 'wall', work: { resource: 'r', amount: 4 } },
      ],
    };
    const arcs = [
      [null, 'mix', 1],
      [null, 'wall', 1],
      ['mix', 'wall', 1],
      ['wall', null, 2],
    ];
    const flow = arcs.map(([from, to, units]) => ({ resource: 'r', from, to, units }));
    const tasks = [
      { id: 'mix', start: 0, finish: 2 },
      { id: 'wall', start: 0, finish: 4 },
    ];
    const loadAt3 = (crewRule) =>
      resourceLoads(plan, { tasks, flow, crewRule })[0].steps.findLast(({ time }) => time <= 3).units;
    expect([loadAt3('growing'), loadAt3('best-start')]).toEqual([2, 1]);
    expect((await schedule(plan, { ...ON_ONE_THREAD, crewRule: 'best-start' })).crewRule).toBe('best-start');
  });

  test('units that are hired later join a running task', async () => {
    const resources = [{ id: 'r', capacity: 2, capacityChanges: [{ time: 3, capacity: 4 }] }];
    const result = await schedule(
      { resources, tasks: [{ id: 'walls', work: { resource: 'r', amount: 18 } }] },
      ON_ONE_THREAD,
    );
    expect(result).toMatchObject({ status: 'optimal', duration: 6 });
  });

  test('a given schedule is a starting point', async () => {
    const { flow, ...plan } = fixture('two-crews');
    const startFrom = await schedule(plan, ON_ONE_THREAD);
    expect((await schedule(plan, { startFrom, schedules: 1 })).duration).toBeCloseTo(32 / 3, 9);
  });
});

describe.each(CREW_RULES)('under the %s rule', (crewRule) => {
  const offset = 1000 * CREW_RULES.indexOf(crewRule);

  test('small plans are solved and proven', async () => {
    for (let seed = offset; seed < offset + 70; seed++) {
      const plan = randomPlan(seed, { milestones: 0, modes: seed % 3 ? 0 : 0.6, deadlines: 0.05 });
      const result = await schedule(plan, { ...ON_ONE_THREAD, crewRule });
      expect(['optimal', 'infeasible']).toContain(result.status);
      expect(reachesOptimum(plan, result, crewRule, seed), `seed ${seed}`).toBe(true);
    }
  });

  test('the search alone reaches the optimum in 98% of them, with flows that evaluate no later', async () => {
    let reached = 0;
    for (let seed = offset + 100, solvable = 0; solvable < 50; seed++) {
      const plan = randomPlan(seed, { crowding: 0.2 });
      const result = await schedule(plan, { crewRule, schedules: 2000 });
      const isReached = reachesOptimum(plan, result, crewRule, seed);
      // A plan without any schedule is no credit to the search.
      if (isReached && result.flow === undefined) continue;
      solvable++;
      reached += Number(isReached);
      if (result.flow === undefined) continue;
      evaluateFlow({ ...plan, flow: result.flow }, { crewRule }).tasks.forEach(({ finish }, index) => {
        expect(finish).toBeLessThanOrEqual(result.tasks[index].finish + ROUNDING);
      });
    }
    expect(reached).toBeGreaterThanOrEqual(49);
  });

  test('every rule and the search are valid on plans with everything in them', async () => {
    let found = 0;
    for (let seed = offset; seed < offset + 12; seed++) {
      const features = { tasks: seed % 2 ? 12 : 150, units: 6, listed: 0.2, links: EVERY_LINK, crowding: 0.3 };
      const plan = randomPlan(seed, {
        ...features,
        modes: seed % 4 === 1 ? 0.5 : 0,
        deadlines: seed % 4 === 3 ? 0.1 : 0,
      });
      for (const options of [...RULES.map((rule) => ({ rule })), { schedules: 150 }]) {
        const result = await schedule(plan, { crewRule, ...options });
        if (result.tasks !== undefined) expectValid(plan, result, crewRule, seed);
        found += Number(result.tasks !== undefined);
      }
    }
    expect(found).toBeGreaterThan(50);
  });
});

test('a rule serves the front by priority, and lets units join as they come free', async () => {
  const work = (id, amount, maxUnits) => ({ id, work: { resource: 'r', amount, maxUnits } });
  const plan = { resources: [{ id: 'r', capacity: 3 }], tasks: [work('long', 12, 3), work('short', 4, 2)] };
  const finishes = async (rule) => (await schedule(plan, { rule })).tasks.map(({ finish }) => finish);
  expect(await finishes('least-float')).toEqual([4, 6]);
  expect(await finishes('shortest')).toEqual([expect.closeTo(16 / 3, 9), 2]);
});

describe('fixed demands with travel', () => {
  test('bounds hold, and the optimum is reached, under every kind of link', async () => {
    let reached = 0;
    for (let seed = 1; seed <= 50; seed++) {
      const plan = randomPlan(seed, { work: 0, links: EVERY_LINK, modes: 0.3, deadlines: 0.1 });
      reached += Number(reachesOptimum(plan, await schedule(plan, { schedules: 2000 }), 'fixed', seed));
    }
    expect(reached).toBeGreaterThanOrEqual(49);
  });

  test('the transfer kernel beats the rules with schedules that a minimum-cost flow can route', async () => {
    let gains = 0;
    for (let seed = 1; seed <= 20; seed++) {
      const plan = randomPlan(seed, {
        tasks: 50,
        work: 0,
        listed: 0,
        units: 9,
        milestones: 0,
        links: seed % 2 ? EVERY_LINK : ['FS'],
      });
      const result = await schedule(plan, { schedules: 200 });
      expectValid(plan, result, 'fixed', seed);
      expect(flowOfSchedule(plan, result).status).toBe('optimal');
      gains += Number(result.duration < (await schedule(plan, { schedules: RULES.length })).duration);
    }
    expect(gains).toBeGreaterThanOrEqual(15);
  });
});
