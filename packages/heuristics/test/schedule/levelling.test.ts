import { Random } from '@netplan/graph/internal/core';
import { describe, expect, it } from 'vitest';
import { schedule } from '../../src';

const lift = (id, duration, fields = {}) => ({ id, duration, uses: { crane: 1 }, ...fields });
const kept = (tasks, crane = {}, fields = {}) => ({
  overloads: 'keep',
  resources: [{ id: 'crane', capacity: 1, ...crane }],
  tasks,
  ...fields,
});
const startsOf = ({ tasks }) => tasks.map(({ start }) => start);
const mustStart = (date) => ({ constraints: [{ type: 'must-start-on', date }] });

describe('a plan that keeps overloads', () => {
  it('runs a task that needs too much alone, and lists it', async () => {
    const plan = kept([lift('big', 2, { uses: { crane: 3 }, priority: 1 }), lift('a', 1), lift('b', 1)], {
      capacity: 2,
    });
    const result = await schedule(plan);
    expect([result.status, startsOf(result)]).toEqual(['optimal', [0, 2, 2]]);
    expect(result.overloads).toEqual([{ resource: 'crane', from: 0, to: 2, units: 3, capacity: 2, tasks: ['big'] }]);
    expect((await schedule({ ...plan, overloads: 'refuse' })).status).toBe('infeasible');
  });

  it('leaves fixed tasks that clash where they are, and adds nothing to them', async () => {
    const fixed = ['a', 'b'].map((id) => lift(id, 2, mustStart('2027-03-01')));
    const result = await schedule(kept([...fixed, lift('c', 1)], {}, { start: '2027-03-01' }));
    expect([startsOf(result), result.overloads.map(({ tasks }) => tasks)]).toEqual([[0, 0, 2], [['a', 'b']]]);
  });

  it('lets a link into a fixed task give way if nothing else can', async () => {
    const tasks = [
      lift('a', 2),
      lift('b', 2),
      { id: 'show', duration: 1, after: ['a', 'b'], ...mustStart('2027-03-03') },
    ];
    const plan = kept(tasks, {}, { start: '2027-03-01' });
    const result = await schedule(plan);
    expect([result.duration, result.tasks[2].start]).toEqual([4, 2]);
    expect(result.warnings.join()).toMatch(/keep their fixed dates.*"show"/);
    expect((await schedule({ ...plan, overloads: 'refuse' })).status).toBe('infeasible');
  });

  it('keeps a resource on that leaves too soon, and lists the time after as an overload', async () => {
    const result = await schedule(kept([lift('a', 2), lift('b', 2)], { capacityChanges: [{ time: 3, capacity: 0 }] }));
    expect([result.duration, result.overloads]).toMatchObject([4, [{ from: 3, to: 4, units: 1, capacity: 0 }]]);
  });

  it('says when a limit looks unset', async () => {
    const tasks = Array.from({ length: 6 }, (_, index) => lift(`t${index}`, 1, { uses: { crane: 2 + index } }));
    expect((await schedule(kept(tasks))).warnings).toEqual([
      expect.stringMatching(/"crane" looks unset.*6 of its 6.*up to 7/),
    ]);
    expect((await schedule(kept(tasks, { capacity: 2 }))).warnings).toEqual([]);
  });
});

it('never delays a task with level: false, even where that costs time', async () => {
  const tasks = [lift('call', 2, { level: false }), lift('pour', 1), { id: 'cure', duration: 5, after: ['pour'] }];
  expect(startsOf(await schedule(kept(tasks)))).toEqual([0, 2, 3]);
});

it('holds nothing back for a resource with level: false, but lists its overloads', async () => {
  const result = await schedule(kept([lift('a', 2), lift('b', 1)], { level: false }));
  expect([startsOf(result), result.overloads.length, result.bottlenecks]).toEqual([[0, 0], 1, []]);
});

it.each([[{}], [{ start: '2027-03-01' }]])('puts higher priorities first on a large plan (%o)', async (fields) => {
  const random = new Random(1);
  const tasks = Array.from({ length: 3000 }, (_, index) =>
    lift(`t${index}`, 1 + random.below(3), { priority: random.below(1000) }),
  );
  const result = await schedule(kept(tasks, {}, fields), { schedules: 10 });
  const order = [...tasks.keys()].sort((a, b) => result.tasks[a].start - result.tasks[b].start);
  const priorities = order.map((index) => tasks[index].priority);
  expect(priorities).toEqual(priorities.toSorted((a, b) => b - a));
});
