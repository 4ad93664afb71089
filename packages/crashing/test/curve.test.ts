import { analyze } from '@netplan/graph';
import { expect, test } from 'vitest';
import { applyCrash, costCurve, crash, crashAt, verifyCrash } from '../src';
import { randomPlan, seeds } from './random-plan';
import { byEnumeration, byLinearProgramme, least, totalCost } from './reference';

const UNITS = [1, 0.1, 1 / 3, 7.25];

function cornersAndMiddles(curve) {
  return curve.flatMap(({ duration }, corner) =>
    corner === 0 ? [duration + 1, duration] : [(curve[corner - 1].duration + duration) / 2, duration],
  );
}

function expectProven(plan, options, cost) {
  const result = crash(plan, options);
  expect(result.cost).toBeCloseTo(cost, 6);
  expect(verifyCrash(plan, JSON.parse(JSON.stringify(result)), options).violations).toEqual([]);
  return result;
}

test.each(seeds(52))('the curve of plan %i equals HiGHS at and between its corners', (seed) => {
  const plan = randomPlan(seed, { size: 4 + (seed % 13), unit: UNITS[seed % 4] });
  const answer = costCurve(plan);
  const shortest = byLinearProgramme(plan, 'shortest');
  if (answer.status === 'infeasible') expect(shortest).toBe(Infinity);
  if (answer.curve.length === 0) return expect(answer.reason).toMatch(/deadline|summary/);
  for (const deadline of cornersAndMiddles(answer.curve)) {
    const best = byLinearProgramme(plan, deadline);
    const point = crashAt(plan, answer, deadline);
    expect(point.duration).toBeCloseTo(Math.min(deadline, answer.curve[0].duration), 6);
    if (answer.status === 'optimal') {
      expect(point.cost).toBeCloseTo(best, 6);
      expectProven(plan, { deadline }, best);
    } else {
      expect(point.cost).toBeGreaterThan(best - 1e-6);
      expect(crash(plan, { deadline }).lowerBound).toBeLessThan(best + 1e-6);
    }
  }
  for (const { duration, cost } of answer.curve) expect(crashAt(plan, answer, duration).cost).toBeCloseTo(cost, 6);
  if (answer.status === 'optimal') expect(answer.curve.at(-1).duration).toBeCloseTo(shortest, 6);
});

test.each(seeds(8))('large plan %i has a certificate all along its curve', (seed) => {
  const window = [4, 15, 40][seed % 3];
  const plan = randomPlan(seed, { size: 500, window, unit: UNITS[seed % 4], summaries: false, deadlines: false });
  // Deadlines that the shortest schedule meets are feasible, and most of them bind.
  const fastest = crash(plan, { budget: 1e9 });
  for (let task = seed; seed % 2 && task < 500; task += 60) plan.tasks[task].deadline = fastest.tasks[task].finish + 2;
  const answer = costCurve(plan);
  const deadlines = cornersAndMiddles(answer.curve);
  for (const deadline of deadlines.filter((_, index) => index % 7 === seed % 7 || index === deadlines.length - 1)) {
    expectProven(plan, { deadline, curve: false }, crashAt(plan, answer, deadline).cost);
  }
  for (const { duration, cost } of answer.curve.slice(-3))
    expect(crashAt(plan, answer, duration).cost).toBeCloseTo(cost, 6);
  const prices = answer.curve
    .slice(1)
    .map((to, corner) => (to.cost - answer.curve[corner].cost) / (answer.curve[corner].duration - to.duration));
  for (let piece = 1; piece < prices.length; piece++) expect(prices[piece]).toBeGreaterThan(prices[piece - 1] + 1e-7);
});

test.each(seeds(50))('whole durations of plan %i equal enumeration for every goal', (seed) => {
  const plan = randomPlan(seed, { size: 5, summaries: false });
  const outcomes = byEnumeration(plan);
  const wholeDurations = true;
  const result = crash(plan, { wholeDurations });
  expect(result.totalCost ?? Infinity).toBeCloseTo(least(outcomes.map((outcome) => totalCost(plan, outcome))), 6);
  if (outcomes.length === 0) return;
  expect(crash(plan).totalCost).toBeCloseTo(result.totalCost, 6);
  const deadline = result.curve.at(-1).duration + 1.5;
  const cheapest = least(outcomes.filter(({ duration }) => duration <= deadline).map(({ cost }) => cost));
  expectProven(plan, { deadline, wholeDurations }, cheapest);
  const budget = result.curve[0].cost + 7.5;
  const fastest = least(outcomes.filter(({ cost }) => cost <= budget).map(({ duration }) => duration));
  expect(crash(plan, { budget, wholeDurations }).duration).toBe(fastest);
});

test.each(seeds(40))('a result for plan %i can be applied, and stays within its budget', (seed) => {
  const plan = randomPlan(seed, { unit: UNITS[seed % 4], summaries: false, deadlines: false });
  const before = structuredClone(plan);
  const { curve } = costCurve(plan);
  const budget = (curve[0].cost + curve.at(-1).cost) / 2;
  const result = expectProven(plan, { budget }, budget);
  const applied = applyCrash(plan, result);
  expect(analyze(applied).duration).toBeCloseTo(result.duration, 6);
  expect(applied.tasks.reduce((sum, { cost }) => sum + cost, 0)).toBeCloseTo(budget, 6);
  expect(plan).toEqual(before);
});

test('scaling all times scales the curve and nothing else', () => {
  const options = { size: 300, window: 20, summaries: false, deadlines: false };
  const [plain, scaled] = [1, 1000].map((unit) => costCurve(randomPlan(5, { ...options, unit })).curve);
  expect(plain.length).toBeGreaterThan(10);
  expect(scaled.map(({ duration }) => duration)).toEqual(plain.map(({ duration }) => 1000 * duration));
  for (const [corner, { cost }] of plain.entries()) expect(scaled[corner].cost).toBeCloseTo(cost, 6);
});
