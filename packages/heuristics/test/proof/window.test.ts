import { describe, expect, it } from 'vitest';
import { createProof } from '../../src/exact/index';
import { Incumbent } from '../../src/model/engine';
import { plainSolution } from '../../src/model/modes';
import { subproblem } from '../../src/search/windows/subproblem';
import { WindowSearch } from '../../src/search/windows/window-search';
import { Timetable } from '../../src/sgs/timetable';
import { randomPlan } from '../schedule/random-plans';
import { crowdedPlan, instanceOf, isValid, run, seeds } from './engines';

const windows = (instance, incumbent) => new WindowSearch(instance, incumbent, 1);

/** Instances with all features, each with the first schedule that the proof finds. */
const startsOf = (count, size) =>
  seeds(count).flatMap((seed) => {
    const instance = instanceOf(randomPlan(seed, size, { summaries: false }));
    const { best } = run(instance, createProof, 1).incumbent;
    return best === undefined ? [] : [{ label: `seed ${seed}`, instance, best }];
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
    for (const { label, instance, best } of starts) {
      const timetable = new Timetable(instance);
      const late = timetable.justifyRight(best);
      const early = timetable.justifyLeft(plainSolution(instance, late.start, late.mode));
      expect(isValid(instance, late) && isValid(instance, early), label).toBe(true);
      expect(
        late.start.every((time, node) => time >= Math.max(best.start[node], early.start[node])),
        label,
      ).toBe(true);
      moved += Number(late.start.some((time, node) => time > early.start[node]));
    }
    expect(moved).toBeGreaterThan(0.9 * starts.length);
  });

  it('makes a subproblem that allows just the moves that the whole instance allows', () => {
    const verdicts = new Set();
    for (const { label, instance, best } of starts) {
      const free = instance.order.filter((node) => node % 3 === 1);
      const from = Math.max(0, Math.min(...free.map((node) => best.start[node])) - 1);
      const to = best.makespan + 6;
      const part = subproblem(instance, best, { free, from, to });
      for (const node of free) {
        for (const shift of [-1, 0, 1, 2]) {
          const moved = { ...best, start: best.start.with(node, best.start[node] + shift) };
          const start = Float64Array.of(0, ...Array.from(free, (other) => moved.start[other] - from), to - from);
          const mode = Int32Array.of(0, ...free.map((other) => best.mode[other]), 0);
          expect(isValid(part, { start, mode }), label).toBe(isValid(instance, moved));
          verdicts.add(isValid(instance, moved));
        }
      }
    }
    expect(verdicts.size).toBe(2);
  });
});

describe('the window search', () => {
  it('offers only valid schedules and no bound, whatever the features', () => {
    const starts = startsOf(14, 40);
    const improved = starts.filter(({ instance, best }) => {
      const { incumbent } = run(instance, windows, 30, holding(best));
      expect(incumbent.lowerBound).toBe(0);
      return incumbent.upperBound < best.makespan;
    });
    expect(improved.length).toBeGreaterThan(0.3 * starts.length);
  });

  it('gains more than sliding does', () => {
    const instance = instanceOf(crowdedPlan(1, 80));
    const { best } = run(instance, createProof, 1).incumbent;
    const slid = run(instance, windows, 3, holding(best)).upper;
    expect(run(instance, windows, 200, holding(best)).upper).toBeLessThan(slid);
  });

  it('waits for a first schedule', () => {
    expect(run(instanceOf(crowdedPlan(1, 10)), windows, 5).upper).toBe(Infinity);
  });
});
