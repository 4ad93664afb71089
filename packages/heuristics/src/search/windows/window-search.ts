// Large neighbourhood search on time windows (after Palpant, Artigues and Michelon, 2004). The tasks before a window are
// packed to the left and those after it to the right; lazy clause generation then tries to fit the rest into a gap that is
// one unit shorter. Other windows keep the makespan and only rearrange their tasks, which leads out of local optima.
// A window costs a few passes and a capped number of conflicts.
import { Random } from '@netplan/graph/internal/core';
import { canEncode, Encoding } from '../../exact/encoding/encoding';
import { WORK_PER_STEP } from '../../exact/learning/solver';
import type { Engine, Incumbent } from '../../model/engine';
import type { Instance, Placement, Solution } from '../../model/instance';
import { durationsIn, plainSolution } from '../../model/modes';
import { usableModes } from '../../model/usable-modes';
import { Timetable } from '../../sgs/timetable';
import { subproblem, type Window } from './subproblem';

const FIRST_SIZE = 24;
const MIN_SIZE = 6;
/** A window grows by this factor when it is shown to hold no gain, and shrinks by it when the solver gives up. */
const RESIZE = 1.03;
// While gains come easily, windows get little effort and none only rearranges.
const MIN_CONFLICTS = 50;
const MORE_CONFLICTS = 400;
const REARRANGING_SHARE = 0.7;
const NODES_PER_FAILURE = 10;

/** Pauses about every millisecond. */
type Steps<Result> = Generator<void, Result, void>;

export class WindowSearch implements Engine {
  private readonly random: Random;
  private readonly timetable: Timetable;
  private readonly steps = this.run();
  /** The schedule in hand, packed to either end. It is as short as the incumbent, but wanders away from it. */
  private early!: Solution;
  private late!: Placement;
  private size = FIRST_SIZE;
  /** Windows since the last gain. */
  private failures = 0;

  constructor(
    private readonly instance: Instance,
    private readonly incumbent: Incumbent,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.timetable = new Timetable(instance);
  }

  step(): boolean {
    if (this.incumbent.best !== undefined && !this.incumbent.isSettled) this.steps.next();
    return !this.incumbent.isSettled;
  }

  private *run(): Steps<void> {
    const { incumbent, random } = this;
    for (let makespan = Infinity; ; makespan = this.early.makespan) {
      if (incumbent.upperBound < makespan) yield* this.adopt(incumbent.best as Solution);
      const rearranging = random.fraction() < REARRANGING_SHARE * this.stuck();
      this.failures++;
      const found = yield* this.tryWindow(rearranging ? 0 : 1);
      yield;
      if (found !== undefined) yield* this.adopt(found);
    }
  }

  /** From 0 after a gain to 1 once every part of the schedule has been tried in vain. */
  private stuck(): number {
    return Math.min(1, this.failures / (this.instance.nodeCount / NODES_PER_FAILURE));
  }

  private *adopt(solution: Solution): Steps<void> {
    const { instance, timetable } = this;
    const late = plainSolution(instance, timetable.justifyRight(solution).start, solution.mode);
    yield;
    const early = plainSolution(
      instance,
      timetable.justifyLeft({ ...late, makespan: solution.makespan }).start,
      solution.mode,
    );
    if (early.makespan < (this.early?.makespan ?? Infinity)) this.failures = 0;
    this.early = early;
    this.incumbent.offer(early);
    yield;
    this.late = timetable.justifyRight(early);
    yield;
  }

  /** Looks for a schedule that is shorter by `gain` and differs within one window. */
  private *tryWindow(gain: number): Steps<Solution | undefined> {
    const { instance } = this;
    const { fixed, window } = this.chooseWindow(gain);
    const span = window.to - window.from;
    const part = span > 0 ? subproblem(instance, fixed, window) : undefined;
    const usable = part && usableModes(part);
    if (part === undefined || usable === undefined) return this.resize(RESIZE);
    if (!canEncode(part, span)) return this.resize(1 / RESIZE);

    const encoding = new Encoding(part, usable, span);
    const { solver } = encoding;
    encoding.steerTowards(this.guide(window, gain === 0 ? span / 2 : 0));
    const maxConflicts = MIN_CONFLICTS + MORE_CONFLICTS * this.stuck();
    let outcome = solver.search(WORK_PER_STEP / 2);
    for (; outcome === 'paused' && solver.conflicts < maxConflicts; outcome = solver.search(WORK_PER_STEP)) yield;
    if (outcome !== 'solved') return gain === 0 ? undefined : this.resize(outcome === 'refuted' ? RESIZE : 1 / RESIZE);

    const { start, mode } = encoding.solution();
    for (const [index, node] of window.free.entries()) {
      fixed.start[node] = window.from + start[index + 1];
      fixed.mode[node] = mode[index + 1];
    }
    // The later tasks have moved up, which a release or a change of capacity outside the window may forbid.
    return this.timetable.validate(fixed);
  }

  private resize(factor: number): undefined {
    this.size = Math.max(MIN_SIZE, Math.min(this.size * factor, this.instance.nodeCount));
  }

  /** Frees a run of nodes that follow each other in time. `fixed` has the places of the others. */
  private chooseWindow(gain: number): { fixed: Placement; window: Window } {
    const { instance, random, early, late } = this;
    const { nodeCount, order } = instance;
    const duration = durationsIn(instance, early.mode);
    const base = random.below(2) === 0 ? early : late;
    const middle = base.start.map((time, node) => time + duration[node] / 2);
    const byTime = Array.from(order).sort((a, b) => middle[a] - middle[b]);
    const count = Math.min(nodeCount, Math.round(this.size));
    // The draw overhangs both ends, whose tasks would otherwise be freed least often.
    const drawn = random.below(nodeCount - count + 1 + (count >> 1)) - (count >> 2);
    const first = Math.max(0, Math.min(nodeCount - count, drawn));

    const fixed = { makespan: early.makespan - gain, start: early.start.slice(), mode: early.mode.slice() };
    const free = new Set(byTime.slice(first, first + count));
    for (const node of byTime.slice(first + count)) fixed.start[node] = late.start[node] - gain;
    let [from, to] = [Infinity, 0];
    for (let node = 0; node < nodeCount; node++) {
      if (fixed.start[node] < instance.release[node] || fixed.start[node] + duration[node] > fixed.makespan)
        free.add(node);
      if (!free.has(node)) continue;
      from = Math.min(from, early.start[node] - duration[node]);
      to = Math.max(to, late.start[node] + 2 * duration[node]);
    }
    const window = {
      free: order.filter((node) => free.has(node)),
      from: Math.max(0, from),
      to: Math.min(fixed.makespan, to),
    };
    return { fixed, window };
  }

  /** The window's part of the schedule in hand, with each start moved at random within a range of `blur`. */
  private guide({ free, from, to }: Window, blur: number): Placement {
    const { early, random } = this;
    const guide = {
      makespan: to - from,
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
