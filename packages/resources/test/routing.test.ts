import { Random } from '@netplan/graph/internal/core';
import { describe, expect, test } from 'vitest';
import { evaluateFlow, fewestUnits, flowOfSchedule, itineraries, movementGraph } from '../src';
import { route, withRandomFlow } from './support/flows';
import { faultsOf, trip } from './support/oracle';
import { CREW_RULES, fixture, randomPlan } from './support/plans';

const at = (id, start, finish) => ({ id, start, finish });

/** Tries every choice of units for every task, in order of time. */
function leastTravel(plan, resource, times) {
  const stays = plan.tasks.map((task, index) => ({ task, ...times[index] })).sort((a, b) => a.start - b.start);
  const serve = (rank, places, wanted = stays[rank]?.task.uses[resource.id] ?? 0, unit = 0) => {
    if (rank === stays.length) return places.reduce((sum, place) => sum + trip(resource, place?.task ?? null, null), 0);
    if (wanted === 0) return serve(rank + 1, places);
    if (unit === places.length) return Infinity;
    const time = trip(resource, places[unit]?.task ?? null, stays[rank].task);
    const isInTime = (places[unit]?.finish ?? 0) + time <= stays[rank].start;
    const taking = isInTime ? time + serve(rank, places.with(unit, stays[rank]), wanted - 1, unit + 1) : Infinity;
    return Math.min(taking, serve(rank, places, wanted, unit + 1));
  };
  return serve(0, Array(resource.capacity).fill(null));
}

describe('flowOfSchedule', () => {
  test('travels as little as enumeration does, or agrees that there is no flow', () => {
    const counts = { optimal: 0, infeasible: 0 };
    for (let seed = 1; seed <= 400; seed++) {
      const random = new Random(seed);
      const drawn = randomPlan(seed, { work: 0, milestones: 0, units: 4 });
      const plan = { ...drawn, tasks: drawn.tasks.map((task) => ({ ...task, after: [], release: 0 })) };
      const tasks = plan.tasks.map(({ id, duration }, index) => {
        const start = 7 * index + random.below(8);
        return at(id, start, start + duration);
      });
      const least = plan.resources.reduce((sum, resource) => sum + leastTravel(plan, resource, tasks), 0);
      const { status, flow, travelTime } = flowOfSchedule(plan, { tasks });
      counts[status]++;
      expect(status === 'optimal' ? travelTime : Infinity, `seed ${seed}`).toBe(least);
      const duration = Math.max(...tasks.map(({ finish }) => finish));
      if (status === 'optimal') expect(faultsOf(plan, { tasks, flow, duration })).toEqual([]);
    }
    expect(Math.min(counts.optimal, counts.infeasible)).toBeGreaterThan(100);
  });

  test('hands over parts of units, with or without travel', () => {
    const tasks = [0.1, 0.2, 0.3].map((r, index) => ({ id: `t${index}`, duration: 1, uses: { r } }));
    const times = [at('t0', 0, 1), at('t1', 0, 1), at('t2', 2, 3)];
    for (const defaultTravel of [0, 1]) {
      const plan = { resources: [{ id: 'r', capacity: 0.3, defaultTravel }], tasks };
      const { flow } = flowOfSchedule(plan, { tasks: times });
      expect(faultsOf(plan, { tasks: times, flow, duration: 3 })).toEqual([]);
    }
  });

  test('names the task that cannot be served', () => {
    const times = [at('N1', 0, 2), at('S1', 5, 7), at('N2', 9, 11), at('S2', 20, 22)];
    const unserved = { resource: 'crane', task: 'N2' };
    expect(flowOfSchedule(fixture('crane'), { tasks: times })).toMatchObject({ status: 'infeasible', unserved });
  });

  test('minds a capacity that drops while a task runs', () => {
    const resources = [{ id: 'r', capacity: 1, capacityChanges: [{ time: 2, capacity: 0 }] }];
    const plan = { resources, tasks: [{ id: 'a', duration: 2, uses: { r: 1 } }] };
    expect(flowOfSchedule(plan, { tasks: [at('a', 0, 2)] }).flow).toEqual(route('a'));
    expect(flowOfSchedule(plan, { tasks: [at('a', 1, 3)] }).reason).toMatch(/At time 2/);
  });

  test('goes by way of a milestone where it must', () => {
    const travel = [
      { from: 'yard', to: 'gate' },
      { from: 'gate', to: 'a' },
    ];
    const tasks = [
      { id: 'gate', duration: 0, uses: { r: 1 } },
      { id: 'a', duration: 1, uses: { r: 1 } },
    ];
    const plan = { resources: [{ id: 'r', capacity: 1, depot: 'yard', moves: 'listed', travel }], tasks };
    expect(flowOfSchedule(plan, { tasks: [at('gate', 0, 0), at('a', 0, 1)] }).flow).toEqual(route('gate', 'a'));
  });

  test('reads the crew of a work task from its length', () => {
    const plan = fixture('crowded');
    expect(flowOfSchedule(plan, { tasks: [at('A', 0, 5), at('B', 0, 12)] }).flow.map(({ units }) => units)).toEqual([
      3, 1, 3, 1,
    ]);
    expect(() => flowOfSchedule(plan, { tasks: [at('A', 0, 7), at('B', 0, 12)] })).toThrow(/No crew of one size/);
  });

  test('refuses a schedule of the wrong shape', () => {
    const plan = { tasks: [{ id: 'a', duration: 1 }] };
    for (const tasks of [undefined, [], [null], [at('b', 0, 1)], [at('a', NaN, 1)], [{ ...at('a', 0, 1), mode: 1 }]]) {
      expect(() => flowOfSchedule(plan, { tasks })).toThrow(expect.objectContaining({ name: 'NetplanError' }));
    }
  });
});

describe('itineraries', () => {
  test('give travel, waiting and work', () => {
    const resources = [{ id: 'r', capacity: 3, depot: 'yard', endDepot: 'yard', defaultTravel: 1 }];
    const tasks = [{ id: 'walls', site: 'north', release: 3, work: { resource: 'r', amount: 12 } }];
    const plan = { resources, tasks, flow: [...route('walls'), ...route('walls')] };
    const legs = [
      { kind: 'travel', start: 0, finish: 1, task: 'walls', from: 'yard', to: 'north' },
      { kind: 'wait', start: 1, finish: 3, task: 'walls', site: 'north' },
      { kind: 'work', start: 3, finish: 9, task: 'walls', site: 'north' },
      { kind: 'travel', start: 9, finish: 10, task: null, from: 'north', to: 'yard' },
    ];
    expect(itineraries(plan, evaluateFlow(plan))).toEqual([{ resource: 'r', units: 2, legs }]);
  });

  test.each(CREW_RULES)('have no gaps and add up to the work of each resource under %s', (crewRule) => {
    for (let seed = 1; seed <= 100; seed++) {
      const plan = withRandomFlow(randomPlan(seed, { tasks: 9, units: 5 }), seed);
      const result = evaluateFlow(plan, { crewRule });
      const worked = new Map(result.resources.map(({ id }) => [id, 0]));
      for (const { resource, units, legs } of itineraries(plan, result)) {
        legs.forEach(({ kind, start, finish }, index) => {
          expect(start).toBeCloseTo(legs[index - 1]?.finish ?? 0, 7);
          if (kind === 'work') worked.set(resource, worked.get(resource) + units * (finish - start));
        });
      }
      for (const { id, workTime } of result.resources) expect(worked.get(id)).toBeCloseTo(workTime, 7);
    }
  });

  test('refuse times that the flow cannot keep', () => {
    const plan = {
      resources: [{ id: 'r', capacity: 1 }],
      tasks: ['a', 'b'].map((id) => ({ id, duration: 2, uses: { r: 1 } })),
    };
    expect(() => itineraries(plan, { tasks: [at('a', 0, 2), at('b', 1, 3)], flow: route('a', 'b') })).toThrow(
      /"b" starts at 1/,
    );
  });
});

describe('movementGraph', () => {
  test('has a node per site by default', () => {
    const graph = movementGraph(fixture('crane'), 'crane');
    expect(graph.nodes()).toEqual(['site:north', 'site:south', 'end-depot']);
    expect(graph.getNodeAttribute('site:south', 'tasks')).toEqual(['S1', 'S2']);
    expect(graph.getEdgeAttributes('site:north', 'site:south')).toEqual({ time: 3, units: 0 });
  });

  test('by task has the allowed moves only, with the flow on them', () => {
    const plan = { ...fixture('two-crews-listed'), flow: fixture('two-crews').flow };
    const graph = movementGraph(plan, 'red', { nodes: 'tasks' });
    expect([graph.order, graph.size]).toEqual([6, 7]);
    expect(graph.getEdgeAttribute('task:A1', 'task:A6', 'units')).toBe(3);
  });

  test('suggests the resource that was meant', () => {
    expect(() => movementGraph(fixture('crane'), 'crain')).toThrow(/"crane"/);
  });
});

test('a work task gets whole units, though other tasks take parts of them', () => {
  const tasks = [
    { id: 'half', duration: 1, uses: { r: 0.5 } },
    { id: 'whole', work: { resource: 'r', amount: 1 }, after: ['half'] },
  ];
  const times = { tasks: [at('half', 0, 1), at('whole', 1, 2)] };
  const planWith = (capacity) => ({ resources: [{ id: 'r', capacity }], tasks });
  for (const { flow } of [flowOfSchedule(planWith(1.5), times), fewestUnits(planWith(1), 'r')]) {
    expect(evaluateFlow({ ...planWith(1.5), flow }).duration).toBe(2);
  }
  expect(flowOfSchedule(planWith(1), times)).toMatchObject({ status: 'unknown', unserved: { task: 'whole' } });
});
