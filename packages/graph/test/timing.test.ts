import { describe, expect, it } from 'vitest';
import { analyze, drivingPath, NetplanError } from '../src';
import { Random } from '../src/core';

const task = (analysis, id) => analysis.tasks.find((one) => one.id === id);

function planWithMaxLags(seed) {
  const random = new Random(seed);
  const count = 2 + random.below(6);
  const type = () => ['FS', 'SS', 'FF', 'SF'][random.below(4)];
  const tasks = Array.from({ length: count }, (_, index) => {
    const after = [];
    for (let other = 0; other < count; other++) {
      const lag = random.below(5) - 2;
      if (other < index && random.below(3) === 0)
        after.push({
          task: `${other}`,
          type: type(),
          lag,
          ...(random.below(3) === 0 && { maxLag: lag + random.below(4) }),
        });
      else if (other !== index && random.below(10) === 0)
        after.push({ task: `${other}`, type: type(), lag: null, maxLag: random.below(6) });
    }
    return {
      id: `${index}`,
      duration: 1 + random.below(4),
      release: random.below(4) === 0 ? random.below(8) : 0,
      after,
    };
  });
  return { tasks };
}

/** The longest paths between all starts, by Floyd and Warshall. */
function distances({ tasks }) {
  const distance = tasks.map((_, from) => tasks.map((_, to) => (from === to ? 0 : -Infinity)));
  tasks.forEach(({ after, duration }, to) => {
    for (const { task: id, type, lag, maxLag = Infinity } of after) {
      const from = Number(id);
      const offset = (type[0] === 'F' ? tasks[from].duration : 0) - (type[1] === 'F' ? duration : 0);
      distance[from][to] = Math.max(distance[from][to], offset + (lag ?? -Infinity));
      distance[to][from] = Math.max(distance[to][from], -offset - maxLag);
    }
  });
  for (const via of tasks.keys())
    for (const row of distance)
      for (const to of tasks.keys()) row[to] = Math.max(row[to], row[via] + distance[via][to]);
  return distance;
}

describe('maximum lags', () => {
  it.each([undefined, '2027-03-01'])('give the times of the longest paths, or a cycle (start %s)', (start) => {
    const seen = { feasible: 0, contradictory: 0 };
    for (let seed = 0; seed < (start ? 150 : 600); seed++) {
      const plan = { ...planWithMaxLags(seed), start };
      const distance = distances(plan);
      if (distance.some((row, node) => row[node] > 0)) {
        expect(() => analyze(plan), `seed ${seed}`).toThrow(/lags contradict/);
        seen.contradictory++;
        continue;
      }
      const early = plan.tasks.map((_, to) =>
        Math.max(...plan.tasks.map(({ release }, from) => release + distance[from][to])),
      );
      const end = Math.max(...plan.tasks.map(({ duration }, node) => early[node] + duration));
      const late = distance.map((row) => Math.min(...plan.tasks.map(({ duration }, to) => end - duration - row[to])));
      const { tasks } = analyze(plan);
      expect([tasks.map((one) => one.earlyStart), tasks.map((one) => one.lateStart)], `seed ${seed}`).toEqual([
        early,
        late,
      ]);
      seen.feasible++;
    }
    expect(Math.min(seen.feasible, seen.contradictory)).toBeGreaterThan(20);
  });

  it('spell out the cycle that contradicts itself', () => {
    const tasks = [
      { id: 'prime', duration: 1 },
      { id: 'sand', duration: 3, after: ['prime'] },
      { id: 'paint', duration: 1, after: ['sand', { task: 'prime', maxLag: 2 }] },
    ];
    expect(() => analyze({ tasks })).toThrow('"prime" → "sand" → "paint" → "prime"');
  });

  it('move a pair past a weekend that an elapsed lag cannot span', () => {
    const tasks = [
      { id: 'mix', duration: 1, release: 4 },
      { id: 'pour', duration: 1, after: [{ task: 'mix', type: 'SS', lag: 1, maxLag: 1.5, lagUnit: 'elapsed' }] },
    ];
    const analysis = analyze({ start: '2027-03-01', tasks });
    expect(analysis.tasks.map(({ dates }) => dates.earlyStart)).toEqual(['2027-03-08T08:00', '2027-03-09T08:00']);
  });

  it.each([
    [{ lag: null }, 'needs a maxLag'],
    [{ lag: 3, maxLag: 2 }, 'below its lag'],
  ])('are refused as %o', (link, words) => {
    const tasks = [
      { id: 'a', duration: 1 },
      { id: 'b', duration: 1, after: [{ task: 'a', ...link }] },
    ];
    expect(() => analyze({ tasks })).toThrow(words);
  });
});

describe('the calendar of a resource', () => {
  const plan = (workdays) => ({
    start: '2027-03-01',
    calendars: [{ id: 'own', workdays }],
    resources: [{ id: 'ann', capacity: 1, calendar: 'own' }],
    tasks: [{ id: 'design', duration: 5, uses: { ann: 1 } }],
  });

  it('pauses its tasks', () => {
    expect(analyze(plan(['mon', 'tue', 'wed', 'thu', 'sat'])).dates.finish).toBe('2027-03-08T17:00');
  });

  it('must share some time with them', () => {
    expect(() => analyze(plan(['sun']))).toThrow(NetplanError);
    expect(() => analyze(plan(['sun']))).toThrow('"design" and of "ann" have no working time in common');
  });
});

describe('overloads', () => {
  it('cover just the periods in which a count of the early schedule is above the capacity', () => {
    for (let seed = 0; seed < 300; seed++) {
      const random = new Random(seed);
      const resource = { id: 'r', capacity: 2, capacityChanges: [{ time: 4, capacity: random.below(4) }] };
      const tasks = Array.from({ length: 5 }, (_, id) => ({
        id: `${id}`,
        duration: random.below(5),
        release: random.below(6),
        uses: { r: 1 + random.below(2) },
        usesDuring: { r: random.below(2) ? {} : { from: random.below(2), to: 2 } },
      }));
      const { overloads } = analyze({ resources: [resource], tasks });
      const running = (time) =>
        tasks.filter(
          ({ release, duration, usesDuring: { r } }) =>
            time >= release + (r.from ?? 0) && time < release + Math.min(duration, r.to ?? duration),
        );
      const load = (time) => running(time).reduce((sum, { uses }) => sum + uses.r, 0);
      const periods = Array.from({ length: 12 }, (_, time) => time);
      const within = ({ from, to }) => periods.slice(from, to);
      expect(overloads.flatMap(within)).toEqual(
        periods.filter((time) => load(time) > (time < 4 ? 2 : resource.capacityChanges[0].capacity)),
      );
      for (const overload of overloads) {
        expect(overload.units).toBe(Math.max(...within(overload).map(load)));
        expect(overload.tasks).toEqual([...new Set(within(overload).flatMap(running))].map(({ id }) => id).sort());
      }
    }
  });
});

describe('a saved schedule', () => {
  const saved = (start) => ({
    start,
    resources: [{ id: 'crane', capacity: 1 }],
    tasks: [
      { id: 'beams', duration: 2, uses: { crane: 1 }, levelledStart: 0 },
      { id: 'tank', duration: 3, uses: { crane: 1 }, levelledStart: 2 },
      { id: 'sign', duration: 1, levelledStart: 0 },
    ],
    flow: [
      [null, 'beams'],
      ['beams', 'tank'],
      ['tank', null],
    ].map(([from, to]) => ({ resource: 'crane', from, to, units: 1 })),
  });

  it.each([undefined, '2027-03-01'])('has the floats and the critical path of its flow (start %s)', (start) => {
    const analysis = analyze(saved(start));
    expect(analysis.tasks.map(({ totalFloat, freeFloat }) => [totalFloat, freeFloat])).toEqual([
      [0, 0],
      [0, 0],
      [4, 4],
    ]);
    expect([analysis.criticalPath, drivingPath(saved(start), 'tank')]).toEqual([
      ['beams', 'tank'],
      ['beams', 'tank'],
    ]);
  });

  it('shows an overload where a longer task has broken a hand-over', () => {
    const plan = saved(undefined);
    plan.tasks[0].duration = 3;
    const analysis = analyze(plan);
    expect(analysis.overloads).toMatchObject([{ from: 2, to: 3, tasks: ['beams', 'tank'] }]);
    expect(task(analysis, 'beams').totalFloat).toBe(2);
  });
});

it('keeps a milestone that is as late as possible off the critical path', () => {
  const tasks = [
    { id: 'a', duration: 3 },
    { id: 'b', duration: 3, after: ['a'] },
    { id: 'm', duration: 0, after: ['a'], asLateAsPossible: true },
  ];
  expect(analyze({ start: '2027-03-01', tasks }).criticalPath).toEqual(['a', 'b']);
});
