import { describe, expect, it } from 'vitest';
import { analyze, drivingPath } from '../src';
import { earlyStarts, indexNetwork } from '../src/network';
import { randomPlan, relaxStarts, seeds } from './random-plans';

const byId = (analysis) => Object.fromEntries(analysis.tasks.map((task) => [task.id, task]));
const leavesFromSummaryStart = (plan) => indexNetwork(plan).openSummaries.length > 0;

describe('analyze', () => {
  it('gives the early times of the definition, under all link types and nested summaries', () => {
    for (const seed of seeds(1500)) {
      const plan = randomPlan(seed, { general: true, summaries: true });
      const { start, end } = relaxStarts(plan);
      const analysis = analyze(plan);
      expect(analysis.duration).toBe(end);
      for (const [id, time] of start) expect(byId(analysis)[id].earlyStart).toBe(time);
    }
  });

  it('gives floats that can be used up, and no more', () => {
    for (const seed of seeds(400)) {
      const plan = randomPlan(seed, { general: true, summaries: true });
      const isExact = !leavesFromSummaryStart(plan);
      const early = relaxStarts(plan);
      for (const { id, earlyStart, totalFloat, freeFloat } of analyze(plan).tasks.filter((task) =>
        early.start.has(task.id),
      )) {
        const slip = (by) => relaxStarts(plan, { [id]: earlyStart + by });
        const disturbs = ({ start, end }) =>
          end > early.end || [...start].some(([other, time]) => other !== id && time > early.start.get(other));
        expect(slip(totalFloat).end).toBe(early.end);
        expect(disturbs(slip(freeFloat))).toBe(false);
        if (!isExact) continue;
        expect(slip(totalFloat + 1).end).toBe(early.end + 1);
        expect(disturbs(slip(freeFloat + 1))).toBe(true);
      }
    }
  });

  it('never starts a task later in the relaxed network than in the plan', () => {
    for (const seed of seeds(500)) {
      const plan = randomPlan(seed, { general: true, summaries: true });
      const relaxed = indexNetwork(plan, { summaryStart: 'relaxed' });
      const starts = earlyStarts(relaxed);
      for (const [id, time] of relaxStarts(plan).start) expect(starts[relaxed.indexOf(id)]).toBeLessThanOrEqual(time);
    }
  });

  it('returns a critical path whose lengths add up to the duration, along critical links', () => {
    for (const seed of seeds(200)) {
      const plan = randomPlan(seed);
      const { duration, criticalPath, criticalLinks } = analyze(plan);
      const lengths = criticalPath.map((id) => plan.tasks.find((task) => task.id === id).duration);
      expect(lengths.reduce((a, b) => a + b, 0)).toBe(duration);
      criticalPath.slice(1).forEach((to, index) => {
        expect(criticalLinks).toContainEqual({ from: criticalPath[index], to, type: 'FS', lag: 0 });
      });
    }
  });

  it('spans a summary over its children and hands them its deadline', () => {
    const tasks = byId(
      analyze({
        tasks: [
          { id: 'permit', duration: 2 },
          { id: 'shell', after: ['permit'], deadline: 4 },
          { id: 'walls', duration: 3, parent: 'shell' },
          { id: 'yard', duration: 1, parent: 'shell' },
        ],
      }),
    );
    expect(tasks.shell).toMatchObject({ earlyStart: 2, earlyFinish: 5, lateFinish: 4, totalFloat: -1, critical: true });
    expect(tasks.yard.totalFloat).toBe(1);
  });

  it('lets 0.1 + 0.2 tie with 0.3', () => {
    const tasks = byId(
      analyze({
        tasks: [
          { id: 'a', duration: 0.1 },
          { id: 'b', duration: 0.2, after: ['a'] },
          { id: 'c', duration: 0.3 },
        ],
      }),
    );
    expect(tasks.b.earlyFinish).toBe(0.3);
    expect(tasks.c).toMatchObject({ totalFloat: 0, critical: true });
  });

  it('leaves no rounding error in the floats of a very long project', () => {
    for (const seed of seeds(200)) {
      const plan = randomPlan(seed, { general: true });
      const scaled = JSON.parse(JSON.stringify(plan), (_, part) =>
        typeof part === 'number' ? (part * 1e10) / 7 : part,
      );
      const signs = ({ tasks }) => tasks.map((task) => [Math.sign(task.totalFloat), Math.sign(task.freeFloat)]);
      expect(signs(analyze(scaled))).toEqual(signs(analyze(plan)));
    }
  });

  it.each([undefined, '2027-03-01'])('lists no link into a summary that holds no child back (start %s)', (start) => {
    const tasks = [
      { id: 'permit', duration: 2 },
      { id: 'shell', after: ['permit'], deadline: 1 },
      { id: 'walls', duration: 1, parent: 'shell', release: 5 },
    ];
    expect(analyze({ start, tasks }).criticalLinks).toEqual([]);
    tasks[2].release = 2;
    expect(analyze({ start, tasks }).criticalLinks).toMatchObject([{ from: 'permit', to: 'shell' }]);
  });

  it('leaves a large fractional time as it is', () => {
    expect(analyze({ tasks: [{ id: 'a', duration: 1e11 + 0.125 }] }).duration).toBe(1e11 + 0.125);
  });

  it('takes the fastest crew, the first mode and a levelled start', () => {
    const { tasks } = analyze({
      resources: [{ id: 'masons', capacity: 4 }],
      tasks: [
        { id: 'crowded', work: { resource: 'masons', amount: 12, speed: [1, 3, 2] } },
        { id: 'capped', work: { resource: 'masons', amount: 12, maxUnits: 2 } },
        { id: 'choice', modes: [{ duration: 7 }, { duration: 1 }], levelledStart: 2 },
      ],
    });
    expect(tasks.map((task) => task.earlyFinish)).toEqual([4, 6, 9]);
  });

  it('handles an empty plan and a very long chain', () => {
    expect(analyze({ tasks: [] })).toEqual({
      duration: 0,
      criticalPath: [],
      criticalLinks: [],
      tasks: [],
      overloads: [],
    });
    const tasks = seeds(100_000).map((i) => ({ id: `${i}`, duration: 1, after: i > 0 ? [`${i - 1}`] : [] }));
    expect(analyze({ tasks: tasks.reverse() }).criticalPath).toHaveLength(100_000);
  });
});

describe('drivingPath', () => {
  const plan = {
    tasks: [
      { id: 'long', duration: 9 },
      { id: 'a', duration: 1 },
      { id: 'b', duration: 2 },
      { id: 'join', duration: 1, after: ['a', 'b'] },
    ],
  };

  it('leads to a task that is not critical', () => {
    expect(drivingPath(plan, 'join')).toEqual(['b', 'join']);
  });

  it('suggests the nearest id', () => {
    expect(() => drivingPath(plan, 'jion')).toThrow('Did you mean "join"?');
  });
});
