import { describe, expect, it } from 'vitest';
import { analyze, frontAt, fronts, orderEvents, orderFronts } from '../src';
import { randomPlan, seeds } from './random-plans';

const plan = {
  tasks: [
    { id: '1', duration: 2 },
    { id: '2', duration: 3 },
    { id: '3', duration: 3, after: ['1'] },
    { id: '4', duration: 2, after: ['1', '2'] },
  ],
};

function precedence({ tasks }) {
  const precedes = (a, b) =>
    tasks.find(({ id }) => id === b).after.some((before) => before === a || precedes(a, before));
  return precedes;
}

function maximalAntichains(random) {
  const precedes = precedence(random);
  const ids = random.tasks.map(({ id }) => id);
  const isFree = (id, set) => set.every((other) => !precedes(id, other) && !precedes(other, id));
  return seeds(2 ** ids.length)
    .map((mask) => ids.filter((_, bit) => (mask >> bit) & 1))
    .filter((set) => ids.every((id) => isFree(id, set) === set.includes(id)));
}

describe('fronts', () => {
  it('lists the fronts of the early schedule', () => {
    const expected = [
      { from: 0, to: 2, tasks: ['1', '2'] },
      { from: 2, to: 3, tasks: ['2', '3'] },
      { from: 3, to: 5, tasks: ['3', '4'] },
    ];
    expect(fronts(plan)).toEqual(expected);
    expect(analyze(plan, { fronts: true })).toMatchObject({ orderedFronts: true, fronts: expected });
  });

  it('counts a task that could run but waits', () => {
    const tasks = [
      ['1', 0, 2],
      ['2', 2, 5],
      ['3', 5, 8],
      ['4', 8, 10],
    ].map(([id, start, finish]) => ({ id, start, finish }));
    const schedule = { tasks };
    expect(frontAt(plan, 1, { schedule })).toEqual(['1', '2']);
    expect(frontAt(plan, 5, { schedule })).toEqual(['3', '4']);
    expect(() => fronts(plan, { schedule: { tasks: tasks.slice(1) } })).toThrow('no times for "1"');
  });

  it('counts a link from the start of a summary from the child that the schedule starts first', () => {
    const tasks = [
      { id: 'shell' },
      { id: 'a', parent: 'shell', duration: 1 },
      { id: 'b', parent: 'shell', duration: 1 },
      { id: 'check', duration: 1, after: [{ task: 'shell', type: 'SS', lag: 1 }] },
    ];
    const times = Object.entries({ a: 5, b: 0, check: 9 }).map(([id, start]) => ({ id, start, finish: start + 1 }));
    expect(frontAt({ tasks }, 2, { schedule: { tasks: times } })).toEqual(['a', 'check']);
  });

  it('agrees with the front at each time', () => {
    for (const seed of seeds(100)) {
      const random = randomPlan(seed, { general: true, summaries: true });
      const all = fronts(random);
      for (const time of seeds(15)) {
        expect(all.find(({ from, to }) => from <= time && time < to)?.tasks ?? []).toEqual(frontAt(random, time));
      }
    }
  });
});

describe('ordered fronts and events', () => {
  it('agrees with enumeration, and gives the sequence or a true counter-example', () => {
    const verdicts = new Set();
    for (const seed of seeds(400)) {
      const random = randomPlan(seed);
      const precedes = precedence(random);
      const isBefore = (f, g) => f.every((a) => g.includes(a) || g.some((b) => precedes(a, b)));
      const all = maximalAntichains(random);
      const result = orderFronts(random);
      verdicts.add(result.ordered);
      expect(result.ordered).toBe(all.every((f) => all.every((g) => isBefore(f, g) || isBefore(g, f))));
      expect(orderEvents(random).ordered).toBe(result.ordered);
      if (result.ordered) expect(result.fronts).toEqual(all.sort((f, g) => (isBefore(f, g) ? -1 : 1)));
      else {
        const [[a, b], [c, d]] = result.counterExample;
        expect([precedes(a, b), precedes(c, d), precedes(a, d), precedes(c, b)]).toEqual([true, true, false, false]);
      }
    }
    expect(verdicts.size).toBe(2);
  });

  it('tests the events of an arrow plan as they are drawn', () => {
    const arrows = (...pairs) => ({ tasks: pairs.map(([from, to]) => ({ id: from + to, from, to, duration: 1 })) });
    expect(orderEvents(arrows('ac', 'bc', 'ab'))).toEqual({ ordered: true, events: ['a', 'b', 'c'] });
    expect(orderEvents(arrows('ab', 'ac', 'bd', 'cd'))).toEqual({ ordered: false, counterExample: ['b', 'c'] });
  });

  it('lets tasks that overlap by an SS link share a front', () => {
    const tasks = [
      { id: 'a', duration: 1 },
      { id: 'b', duration: 1, after: ['a'] },
      { id: 'c', duration: 1, after: [{ task: 'b', type: 'SS' }] },
    ];
    expect(orderFronts({ tasks })).toEqual({ ordered: true, fronts: [['a'], ['b', 'c']] });
  });
});
