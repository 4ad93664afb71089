import { describe, expect, it } from 'vitest';
import { staticBound } from '../../src/bounds/static-bound';
import { instanceOf } from './engines';

function boundOf(resources, tasks) {
  const instance = instanceOf({ resources, tasks: tasks.map((task, index) => ({ id: `t${index}`, ...task })) });
  return staticBound(instance) * instance.timeUnit;
}
const crew = (capacity, more) => ({ id: 'crew', capacity, ...more });
const needs = (duration, units, more) => ({ duration, uses: { crew: units }, ...more });

describe('staticBound', () => {
  it('takes the mode that suits each link: a longer task can start sooner before an FF link', () => {
    const tasks = [
      { duration: 10 },
      { modes: [{ duration: 1 }, { duration: 8 }], after: [{ task: 't0', type: 'FF' }] },
      { duration: 9, after: [{ task: 't1', type: 'SS' }] },
    ];
    expect(boundOf([], tasks)).toBe(11);
  });

  it('adds a head and a tail to the load of the tasks that have both', () => {
    const middle = Array.from({ length: 10 }, () => needs(2, 1, { after: ['t0'] }));
    const last = { duration: 3, after: middle.map((_, index) => `t${index + 1}`) };
    expect(boundOf([crew(5)], [{ duration: 7 }, ...middle, last, needs(1, 1)])).toBe(7 + 4 + 3);
  });

  it('counts only the capacity that is there', () => {
    const capacityChanges = [
      { time: 2, capacity: 0 },
      { time: 9, capacity: 1 },
    ];
    expect(boundOf([crew(1, { capacityChanges })], [needs(2, 1)])).toBe(2);
    expect(boundOf([crew(1, { capacityChanges })], [needs(2, 1), needs(1, 1)])).toBe(10);
    expect(boundOf([crew(1, { capacityChanges: capacityChanges.slice(0, 1) })], [needs(3, 1)])).toBe(Infinity);
  });

  it('sees that only two of three tasks fit at once', () => {
    expect(boundOf([crew(11)], Array(12).fill(needs(1, 4)))).toBe(6);
  });

  it('packs tasks that exclude each other on different resources', () => {
    const resources = ['a', 'b', 'c'].map((id) => ({ id, capacity: 1 }));
    const tasks = [
      { a: 1, b: 1 },
      { b: 1, c: 1 },
      { a: 1, c: 1 },
    ].map((uses) => ({ duration: 4, uses }));
    expect(boundOf(resources, tasks)).toBe(12);
  });

  it('is not misled by the rounding of fractional units', () => {
    expect(boundOf([crew(0.3)], Array(3).fill(needs(1, 0.1)))).toBe(1);
  });

  it('proves a missed deadline, an oversized task and an overspent budget', () => {
    expect(boundOf([], [{ duration: 3, release: 2, deadline: 4 }])).toBe(Infinity);
    expect(boundOf([crew(1)], [needs(1, 2)])).toBe(Infinity);
    expect(boundOf([crew(3, { renewable: false })], [needs(1, 2), needs(1, 2)])).toBe(Infinity);
  });

  it('handles 100,000 tasks', () => {
    expect(boundOf([crew(4)], Array(100_000).fill(needs(1, 1)))).toBe(25_000);
  });
});
