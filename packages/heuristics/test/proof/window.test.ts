import { describe, expect, it } from 'vitest';
import { Incumbent } from '../../src/model/engine';
import { isValid } from '../../src/model/validity';
import { createProof, createWindowSearch } from '../../src/proof';
import { Justifier } from '../../src/proof/window/justifier';
import { subproblem } from '../../src/proof/window/subproblem';
import { randomPlan } from '../schedule/random-plans';
import { crowdedPlan, problemOf, run, seeds } from './engines';

const windows = (problem, incumbent) => createWindowSearch(problem, incumbent, 1);

/** Problems with all features, each with the first schedule that the proof finds. */
const startsOf = (count, size) =>
  seeds(count).flatMap((seed) => {
    const problem = problemOf(randomPlan(seed, size, { summaries: false }));
    const { best } = run(problem, createProof, 1).incumbent;
    return best === undefined ? [] : [{ label: `seed ${seed}`, problem, best }];
  });

function holding(solution) {
  const incumbent = new Incumbent();
  incumbent.offer(solution);
  return incumbent;
}

describe('the parts of the window search', () => {
  const starts = startsOf(100, 12);

  it('slides tasks only the way they should go, and keeps the schedule valid', () => {
    let moved = 0;
    for (const { label, problem, best } of starts) {
      const justifier = new Justifier(problem);
      const late = justifier.right(best);
      const early = justifier.left(late);
      expect(isValid(problem, late) && isValid(problem, early), label).toBe(true);
      expect(
        late.start.every((time, node) => time >= Math.max(best.start[node], early.start[node])),
        label,
      ).toBe(true);
      moved += Number(late.start.some((time, node) => time > early.start[node]));
    }
    expect(moved).toBeGreaterThan(0.9 * starts.length);
  });

  it('makes a subproblem that allows just the moves that the whole problem allows', () => {
    const verdicts = new Set();
    for (const { label, problem, best } of starts) {
      const free = problem.order.filter((node) => node % 3 === 1);
      const from = Math.max(0, Math.min(...free.map((node) => best.start[node])) - 1);
      const to = best.duration + 6;
      const part = subproblem(problem, best, { free, from, to });
      for (const node of free) {
        for (const shift of [-1, 0, 1, 2]) {
          const moved = { ...best, start: best.start.with(node, best.start[node] + shift) };
          const start = Float64Array.of(0, ...Array.from(free, (other) => moved.start[other] - from), to - from);
          const mode = Int32Array.of(0, ...free.map((other) => best.mode[other]), 0);
          expect(isValid(part, { start, mode }), label).toBe(isValid(problem, moved));
          verdicts.add(isValid(problem, moved));
        }
      }
    }
    expect(verdicts.size).toBe(2);
  });
});

describe('the window search', () => {
  it('offers only valid schedules and no bound, whatever the features', () => {
    const starts = startsOf(14, 40);
    const improved = starts.filter(({ problem, best }) => {
      const { incumbent } = run(problem, windows, 30, holding(best));
      expect(incumbent.lowerBound).toBe(0);
      return incumbent.upperBound < best.duration;
    });
    expect(improved.length).toBeGreaterThan(0.3 * starts.length);
  });

  it('gains more than sliding does', () => {
    const problem = problemOf(crowdedPlan(1, 80));
    const { best } = run(problem, createProof, 1).incumbent;
    const slid = run(problem, windows, 3, holding(best)).upper;
    expect(run(problem, windows, 200, holding(best)).upper).toBeLessThan(slid);
  });

  it('waits for a first schedule', () => {
    expect(run(problemOf(crowdedPlan(1, 10)), windows, 5).upper).toBe(Infinity);
  });
});
