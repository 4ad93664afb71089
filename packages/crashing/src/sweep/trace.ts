// Follows a sweep from the cheapest schedule to the shortest, and writes down its corners and steps.
import { NetplanError, nearlyEqual, quote, tidy } from '@netplan/graph/internal/core';
import { TASK } from '@netplan/graph/internal/network';
import { finishOf, nodeOf, projectFinish, startOf } from '../events';
import { curvePoint } from '../goal';
import type { Problem } from '../problem';
import type { CrashStep, CurvePoint } from '../result';
import { directCost, unlessContradictory } from '../schedule';
import { EPSILON_FLOW } from './dual-network';
import { blockingTasks, currentDurations, currentSolution, meetDeadlines, type Solved, shorten } from './shorten';
import type { Sweep } from './sweep';

/** The most task names that the steps of one curve may hold. */
const MAX_STEP_ENTRIES = 30_000_000;

export interface Trace {
  /** Empty if the tasks' deadlines cannot be met; then `reason` says why. */
  curve: CurvePoint[];
  steps: CrashStep[];
  /** Per node, at the first point of the curve. */
  durations: Float64Array;
  blockingPath: string[];
  reason?: string;
  /** At the `deadline`, if one was given. */
  atDeadline?: Solved;
}

interface TraceOptions {
  withSteps?: boolean;
  deadline?: number;
  /** Whether the curve may end at the deadline. */
  stopsAtDeadline?: boolean;
}

const noCurve = (): Trace => ({ curve: [], steps: [], durations: new Float64Array(), blockingPath: [] });

/** Prices can be of any size, so only their ratio counts. */
function isSamePrice(lower: number, higher: number): boolean {
  return higher < EPSILON_FLOW || nearlyEqual(lower / higher, 1);
}

class StepLog {
  readonly steps: CrashStep[] = [];
  /** Per task: 1 while it is shortened, -1 while it is lengthened. */
  private readonly direction: Int8Array;
  private readonly onCut = new Set<number>();
  private entries = 0;

  constructor(
    private readonly problem: Problem,
    private readonly sweep: Sweep,
  ) {
    this.direction = new Int8Array(problem.network.taskCount);
  }

  /** Notes a move, as part of the last step if the price and the cut are still the same. */
  add(from: number, { duration: to, cost, totalCost }: CurvePoint, isNewPrice: boolean): void {
    const last = this.steps.at(-1);
    if (!this.updateCut() && !isNewPrice && last !== undefined) {
      Object.assign(last, { to, cost, totalCost });
      return;
    }
    this.entries += this.onCut.size;
    if (this.entries > MAX_STEP_ENTRIES) {
      const message = `The steps of this curve name more than ${MAX_STEP_ENTRIES} tasks. Round the durations, or crash with the option curve: false.`;
      throw new NetplanError({ code: 'too-large', message });
    }
    const { tasks } = this.problem.network.plan;
    const price = this.sweep.price < EPSILON_FLOW ? 0 : tidy(this.sweep.price) || this.sweep.price;
    const step: CrashStep = { from, to, price, cost, totalCost, shortened: [], lengthened: [] };
    for (const task of Int32Array.from(this.onCut).sort()) {
      (this.direction[task] > 0 ? step.shortened : step.lengthened).push(tasks[task].id);
    }
    this.steps.push(step);
  }

  private updateCut(): boolean {
    const { sweep, onCut } = this;
    const { network } = this.problem;
    let hasChanged = false;
    const update = (task: number): void => {
      if (network.kind[task] !== TASK) return;
      const direction = sweep.speedOf(finishOf(network, task)) - sweep.speedOf(startOf(task));
      if (direction === this.direction[task]) return;
      hasChanged = true;
      this.direction[task] = direction;
      if (direction === 0) onCut.delete(task);
      else onCut.add(task);
    };
    for (const task of onCut) update(task);
    sweep.takeCutTasks(update);
    return hasChanged;
  }
}

function missedDeadline(problem: Problem, sweep: Sweep, path: number[]): Trace {
  const { plan, deadline } = problem.network;
  const finish = path[path.length - 2];
  const task = nodeOf(finish);
  const earliest = tidy(sweep.timeOf(finish), problem.horizon);
  const reason = `Task ${quote(plan.tasks[task].id)} cannot meet its deadline of ${deadline[task]}: its earliest finish is ${earliest}, at any cost.`;
  return { ...noCurve(), blockingPath: blockingTasks(problem, sweep), reason };
}

/** The whole curve of a problem with convex costs. */
export function traceCurve(problem: Problem, { withSteps, deadline, stopsAtDeadline }: TraceOptions = {}): Trace {
  const { network, horizon } = problem;
  // Another first child of a summary may get round a contradiction, so there it is only a failure to find a schedule.
  const sweep = problem.isRestricted ? unlessContradictory(() => meetDeadlines(problem)) : meetDeadlines(problem);
  if (sweep === undefined) return { ...noCurve(), reason: 'No durations keep the maximum lags.' };
  if (sweep.blockingPath !== undefined) return missedDeadline(problem, sweep, sweep.blockingPath);

  const log = withSteps ? new StepLog(problem, sweep) : undefined;
  const curve: CurvePoint[] = [];
  let durations: Float64Array | undefined;
  let corner = { duration: 0, cost: 0, price: 0 };
  let cost = 0;
  const begin = (): Float64Array => {
    const cheapest = currentDurations(problem, sweep);
    cost = directCost(problem, { durations: cheapest });
    return cheapest;
  };
  const onMove = (from: number, to: number): void => {
    // Until the first flow, the finish only takes up the slack that the deadlines have left.
    if (sweep.price === 0) return;
    durations ??= begin();
    const isNewPrice = curve.length === 0 || !isSamePrice(corner.price, sweep.price);
    if (isNewPrice) {
      corner = { duration: from, cost, price: sweep.price };
      curve.push(curvePoint(network.plan, tidy(from, horizon), cost));
    }
    cost = corner.cost + corner.price * (corner.duration - to);
    log?.add(tidy(from, horizon), curvePoint(network.plan, tidy(to, horizon), cost), isNewPrice);
  };
  let atDeadline: Solved | undefined;
  if (deadline !== undefined) {
    shorten(problem, sweep, problem.options.wholeDurations ? Math.floor(tidy(deadline)) : deadline, onMove);
    atDeadline = currentSolution(problem, sweep);
  }
  // Before the first flow, the finish may still have slack, and so is not yet on the curve.
  if (!stopsAtDeadline || curve.length === 0) shorten(problem, sweep, -Infinity, onMove);
  durations ??= begin();
  curve.push(curvePoint(network.plan, tidy(sweep.timeOf(projectFinish(network)), horizon), cost));
  return { curve, steps: log?.steps ?? [], durations, blockingPath: blockingTasks(problem, sweep), atDeadline };
}
