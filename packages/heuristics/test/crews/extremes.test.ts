import { Random } from '@netplan/graph/internal/core';
import { describe, expect, test, vi } from 'vitest';
import { faultsOf } from '../../../resources/test/support/oracle';
import { CREW_RULES } from '../../../resources/test/support/plans';
import { schedule } from '../../src';
import { Incumbent } from '../../src/model/engine';
import { createTransferSearch } from '../../src/search/crews/transfer-search';
import { instanceOf } from '../proof/engines';

const work = (id, amount, more) => ({ id, work: { resource: 'r', amount }, ...more });
const many = (length, build) => Array.from({ length }, (_, index) => build(index));

describe.each(CREW_RULES)('under %s the bound allows for work that goes slowly', (crewRule) => {
  const after = (type, ...ids) => ({ after: ids.map((task) => ({ task, type })) });
  test.each([
    [
      'after a link from its start',
      [work('a', 10), work('b', 10), { id: 'x', duration: 20, ...after('SS', 'a', 'b') }],
    ],
    [
      'before a link to its finish',
      [{ id: 'x', duration: 20 }, ...['a', 'b'].map((id) => work(id, 10, after('FF', 'x')))],
    ],
  ])('%s', async (_, tasks) => {
    const result = await schedule({ resources: [{ id: 'r', capacity: 2 }], tasks }, { crewRule, schedules: 2000 });
    expect(result).toMatchObject({ status: 'optimal', duration: 20 });
  });
});

describe('rounding', () => {
  const using = (...demands) => demands.map((r, index) => ({ id: `t${index}`, duration: 1, uses: { r } }));
  test.each([
    ['work that is done in no time', { capacity: 1e8 }, [work('a', 10)], /fastest crew "a"/],
    ['work that is brief beside the trips', { capacity: 1, defaultTravel: 1e11 }, [work('a', 1), work('b', 1)], /"a"/],
    ['a project that travel makes too long', { capacity: 1, defaultTravel: 1e12 }, using(1, 1, 1), /up to 1e12/],
    ['fractions of a vast resource', { capacity: 1e12, defaultTravel: 1 }, using(0.5, 0.45), /0.5 of "r"/],
    ['a demand for next to nothing', { capacity: 1, defaultTravel: 1 }, using(1e-11), /1e-11 of "r"/],
  ])('%s is refused', async (_, resource, tasks, message) => {
    const result = schedule({ resources: [{ id: 'r', ...resource }], tasks }, { schedules: 1 });
    await expect(result).rejects.toMatchObject({ code: 'too-large', message: expect.stringMatching(message) });
  });

  test('the times of a large crew are not tidied at the cost of its work', async () => {
    const { tasks } = await schedule({ resources: [{ id: 'r', capacity: 99_998 }], tasks: [work('a', 4)] });
    expect(tasks[0].finish * 99_998).toBeCloseTo(4, 12);
  });
});

describe('wide plans', () => {
  test('a task gathers its units from more groups than it usually looks at', async () => {
    const singles = many(400, (index) => ({
      id: `t${index}`,
      site: `s${index % 7}`,
      duration: 1 + index / 400,
      uses: { r: 1 },
    }));
    const after = singles.map(({ id }) => id);
    const tasks = [
      ...singles,
      { id: 'all', duration: 1, uses: { r: 300 }, after },
      work('rest', 4000, { after: ['all'] }),
    ];
    const plan = { resources: [{ id: 'r', capacity: 400, defaultTravel: 1 }], tasks };
    const result = await schedule(plan, { rule: 'shortest', crewRule: 'fixed' });
    expect(faultsOf(plan, result, 'fixed')).toEqual([]);
    // The 300th unit to come free, a trip, a day, a trip, and the work of all 400.
    expect(result.duration).toBeCloseTo(1 + 299 / 400 + 3 + 10, 9);
  });

  test('the search goes on where a pass of the transfer kernel is too long', async () => {
    const random = new Random(1);
    const tasks = many(4000, (index) => ({
      id: `t${index}`,
      site: `s${random.below(500)}`,
      duration: 1 + random.below(9),
      uses: { r: 1 + random.below(9) },
    }));
    const plan = { resources: [{ id: 'r', capacity: 300, defaultTravel: 30 }], tasks };
    const instance = instanceOf(plan);
    const incumbent = new Incumbent();
    let fallbacks = 0;
    // With its time for seeding gone, the search goes straight to the passes with travel.
    const progress = vi.fn().mockReturnValueOnce(0).mockReturnValue(0.5);
    const search = createTransferSearch(instance, incumbent, 1, progress, () => ({ step: () => ++fallbacks > 0 }));
    expect([search.step(3), search.step(3), fallbacks]).toEqual([true, true, 1]);
  });
});
