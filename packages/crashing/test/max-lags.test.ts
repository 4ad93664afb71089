import { analyze } from '@netplan/graph';
import { Random } from '@netplan/graph/internal/core';
import { expect, test } from 'vitest';
import { applyCrash, costCurve, crash, crashAt, verifyCrash } from '../src';
import { solveCrash } from '../src/discrete';
import { randomPlan, seeds } from './random-plan';
import { byLinearProgramme, least } from './reference';

/** Each maximum lag is near the distance in the normal schedule, so that some bind and some must be paid for. */
function planWithMaxLags(seed, options) {
  const random = new Random(seed + 1000);
  const plan = randomPlan(seed, { summaries: false, deadlines: seed % 3 === 0, ...options });
  const { tasks: times } = analyze(plan);
  const timeOf = (task, end) => times[task.slice(1)][end === 'S' ? 'earlyStart' : 'earlyFinish'];
  for (const { id, after } of plan.tasks) {
    const other = `T${random.below(plan.tasks.length)}`;
    if (random.below(5) === 0 && other !== id) after.push({ task: other, type: ['SS', 'FS'][seed % 2], lag: null });
    for (const link of after.filter(({ lag }) => lag === null || random.below(3) === 0)) {
      const distance = timeOf(id, link.type[1]) - timeOf(link.task, link.type[0]);
      link.maxLag = Math.max(link.lag ?? -Infinity, distance + (options.unit ?? 1) * (random.below(5) - 2));
    }
  }
  return plan;
}

test('curves with maximum lags equal HiGHS, and so do contradictions', () => {
  const seen = { contradictory: 0, curedByCrashing: 0, points: 0 };
  for (const seed of seeds(60)) {
    const plan = planWithMaxLags(seed, { size: 4 + (seed % 17), unit: [1, 0.1, 1 / 3][seed % 3] });
    const noDeadlines = { tasks: plan.tasks.map((task) => ({ ...task, deadline: undefined })) };
    if (byLinearProgramme(noDeadlines, 'shortest') === Infinity) {
      seen.contradictory++;
      expect(() => costCurve(plan)).toThrow(/contradict each other along ("T\d+") .*→ \1, whatever/);
      continue;
    }
    const answer = costCurve(plan);
    expect(answer.curve.at(-1)?.duration ?? Infinity).toBeCloseTo(byLinearProgramme(plan, 'shortest'), 6);
    try {
      analyze(plan);
    } catch {
      seen.curedByCrashing++;
    }
    for (const deadline of answer.curve.flatMap(({ duration }) => [duration, duration + 0.05])) {
      seen.points++;
      const result = crash(plan, { deadline });
      expect(result.cost).toBeCloseTo(byLinearProgramme(plan, deadline), 6);
      expect(crashAt(plan, answer, deadline).cost).toBeCloseTo(result.cost, 6);
      expect(verifyCrash(plan, result, { deadline }).violations).toEqual([]);
      expect(analyze(applyCrash(plan, result)).duration).toBeCloseTo(result.duration, 6);
    }
  }
  expect(least(Object.values(seen))).toBeGreaterThan(5);
});

test('modes are chosen under maximum lags', async () => {
  for (const seed of seeds(15)) {
    const plan = planWithMaxLags(seed, { size: 4, kind: 'modes', deadlines: false });
    const choices = plan.tasks.reduce(
      (partial, { modes, ...task }) =>
        partial.flatMap((tasks) => modes.map((mode) => [...tasks, { ...task, ...mode }])),
      [[]],
    );
    const best = least(choices.map((tasks) => byLinearProgramme({ tasks }, 14)));
    const { cost = Infinity } = await solveCrash(plan, { deadline: 14, curve: false }).catch((error) => {
      expect(error.code).toBe('cycle');
      return {};
    });
    expect(cost).toBeCloseTo(best, 6);
  }
});

test('verifyCrash sees a broken maximum lag', () => {
  const tasks = [
    { id: 'mix', duration: 1 },
    { id: 'pour', duration: 1, release: 5, after: [{ task: 'mix', maxLag: 0 }] },
  ];
  const result = crash({ tasks });
  expect(result.tasks[0]).toMatchObject({ start: 4, finish: 5 });
  Object.assign(result.tasks[0], { start: 0, finish: 1 });
  expect(verifyCrash({ tasks }, result).violations).toEqual(['Task "mix" starts before it may.']);
});

test('maximum lags hold beside links from the start of a summary', async () => {
  for (const seed of seeds(20)) {
    const plan = randomPlan(seed, { size: 8, deadlines: false });
    const [last, first] = [plan.tasks.at(-1), plan.tasks.find(({ id }) => id === 'T1')];
    last.after.push({ task: first.id, type: 'SS', lag: null, maxLag: 9 });
    const deadline = byLinearProgramme(plan, 'shortest') + 1;
    if (deadline === Infinity) continue;
    const result = await solveCrash(plan, { deadline, curve: false });
    expect(result.cost).toBeCloseTo(byLinearProgramme(plan, deadline), 6);
    expect(analyze(applyCrash(plan, result)).duration).toBeLessThanOrEqual(deadline + 1e-6);
  }
});
