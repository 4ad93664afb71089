// Large-neighbourhood search on time windows. The tasks before a window are packed to the left and those after it to
// the right; the clause-learning solver then tries to fit the rest into a gap that is one unit shorter. Other windows
// keep the duration and only rearrange their tasks, which leads out of dead ends.
import { Random } from '@netplan/graph/internal/core';
import { usableModes } from '../../bounds/usable-modes';
import type { Engine, Incumbent } from '../../model/engine';
import { durationsIn } from '../../model/modes';
import type { Problem, Solution } from '../../model/problem';
import { isValid } from '../../model/validity';
import { canEncode, Encoding } from '../encoding/encoding';
import { WORK_PER_STEP } from '../learning/solver';
import { Justifier } from './justifier';
import { subproblem, type Window } from './subproblem';

const FIRST_SIZE = 24;
const LEAST_SIZE = 6;
/** A window grows by this factor when it is shown to hold no gain, and shrinks by it when the solver gives up. */
const RESIZE = 1.03;
// While gains come easily, windows get little effort and none only rearranges.
const FEWEST_CONFLICTS = 50;
const MORE_CONFLICTS = 400;
const REARRANGING_SHARE = 0.7;
const NODES_PER_FAILURE = 10;

/** Pauses about every millisecond. */
type Steps<Result> = Generator<void, Result, void>;

export class WindowSearch implements Engine {
  private readonly random: Random;
  private readonly justifier: Justifier;
  private readonly steps = this.run();
  /** The schedule in hand, packed to either end. It is as short as the incumbent, but wanders away from it. */
  private early!: Solution;
  private late!: Solution;
  private size = FIRST_SIZE;
  /** Windows since the last gain. */
  private failures = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.justifier = new Justifier(problem);
  }

  step(): boolean {
    if (this.incumbent.best !== undefined && !this.incumbent.isSettled) this.steps.next();
    return !this.incumbent.isSettled;
  }

  private *run(): Steps<void> {
    const { incumbent, random } = this;
    for (let duration = Infinity; ; duration = this.early.duration) {
      if (incumbent.upperBound < duration) yield* this.adopt(incumbent.best as Solution);
      const rearranging = random.fraction() < REARRANGING_SHARE * this.stuck();
      this.failures++;
      const found = yield* this.tryWindow(rearranging ? 0 : 1);
      yield;
      if (found !== undefined) yield* this.adopt(found);
    }
  }

  /** From 0 after a gain to 1 once every part of the schedule has been tried in vain. */
  private stuck(): number {
    return Math.min(1, this.failures / (this.problem.nodeCount / NODES_PER_FAILURE));
  }

  private *adopt(solution: Solution): Steps<void> {
    this.late = this.justifier.right(solution);
    yield;
    const early = this.justifier.left(this.late);
    if (early.duration < (this.early?.duration ?? Infinity)) this.failures = 0;
    this.early = early;
    this.incumbent.offer(early);
    yield;
    this.late = this.justifier.right(early);
    yield;
  }

  /** Looks for a schedule that is shorter by `gain` and differs within one window. */
  private *tryWindow(gain: number): Steps<Solution | undefined> {
    const { problem } = this;
    const { fixed, window } = this.chooseWindow(gain);
    const span = window.to - window.from;
    const part = span > 0 ? subproblem(problem, fixed, window) : undefined;
    const usable = part && usableModes(part);
    if (part === undefined || usable === undefined) return this.resize(RESIZE);
    if (!canEncode(part, span)) return this.resize(1 / RESIZE);

    const encoding = new Encoding(part, usable, span);
    const { solver } = encoding;
    encoding.steerTowards(this.guide(window, gain === 0 ? span / 2 : 0));
    const mostConflicts = FEWEST_CONFLICTS + MORE_CONFLICTS * this.stuck();
    let outcome = solver.search(WORK_PER_STEP / 2);
    for (; outcome === 'paused' && solver.conflicts < mostConflicts; outcome = solver.search(WORK_PER_STEP)) yield;
    if (outcome !== 'solved') return gain === 0 ? undefined : this.resize(outcome === 'refuted' ? RESIZE : 1 / RESIZE);

    const { start, mode } = encoding.solution();
    for (const [index, node] of window.free.entries()) {
      fixed.start[node] = window.from + start[index + 1];
      fixed.mode[node] = mode[index + 1];
    }
    // The later tasks have moved up, which a release or a change of capacity outside the window may forbid.
    return isValid(problem, fixed) ? fixed : undefined;
  }

  private resize(factor: number): undefined {
    this.size = Math.max(LEAST_SIZE, Math.min(this.size * factor, this.problem.nodeCount));
  }

  /** Frees a run of nodes that follow each other in time. `fixed` has the places of the others. */
  private chooseWindow(gain: number): { fixed: Solution; window: Window } {
    const { problem, random, early, late } = this;
    const { nodeCount, order } = problem;
    const duration = durationsIn(problem, early.mode);
    const base = random.below(2) === 0 ? early : late;
    const middle = base.start.map((time, node) => time + duration[node] / 2);
    const byTime = Array.from(order).sort((a, b) => middle[a] - middle[b]);
    const count = Math.min(nodeCount, Math.round(this.size));
    // The draw overhangs both ends, whose tasks would otherwise be freed least often.
    const drawn = random.below(nodeCount - count + 1 + (count >> 1)) - (count >> 2);
    const first = Math.max(0, Math.min(nodeCount - count, drawn));

    const fixed = { duration: early.duration - gain, start: early.start.slice(), mode: early.mode.slice() };
    const free = new Set(byTime.slice(first, first + count));
    for (const node of byTime.slice(first + count)) fixed.start[node] = late.start[node] - gain;
    let [from, to] = [Infinity, 0];
    for (let node = 0; node < nodeCount; node++) {
      if (fixed.start[node] < problem.release[node] || fixed.start[node] + duration[node] > fixed.duration)
        free.add(node);
      if (!free.has(node)) continue;
      from = Math.min(from, early.start[node] - duration[node]);
      to = Math.max(to, late.start[node] + 2 * duration[node]);
    }
    const window = {
      free: order.filter((node) => free.has(node)),
      from: Math.max(0, from),
      to: Math.min(fixed.duration, to),
    };
    return { fixed, window };
  }

  /** The window's part of the schedule in hand, with each start moved at random within a range of `blur`. */
  private guide({ free, from, to }: Window, blur: number): Solution {
    const { early, random } = this;
    const guide = {
      duration: to - from,
      start: new Float64Array(free.length + 2),
      mode: new Int32Array(free.length + 2),
    };
    for (const [index, node] of free.entries()) {
      guide.start[index + 1] = early.start[node] - from + (random.fraction() - 0.5) * blur;
      guide.mode[index + 1] = early.mode[node];
    }
    return guide;
  }
}
