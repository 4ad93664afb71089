// Runs the sweep on a problem: first until the maximum lags and the tasks' deadlines hold, then on the project's finish.
import { NetplanError, quote, tidy, toleranceAt } from '@netplan/graph/internal/core';
import { earlyStarts, TASK } from '@netplan/graph/internal/network';
import { EarlySchedule } from '@netplan/graph/internal/timing';
import type { MoveListener } from '@netplan/maxflow/internal/parametric';
import {
  deadlineOrigin,
  eventCount,
  finishOf,
  momentNamer,
  nodeOf,
  projectFinish,
  projectStart,
  startOf,
} from '../events';
import { spellPath } from '../goal';
import type { Problem } from '../problem';
import type { DualArc } from '../result';
import { unlessContradictory } from '../schedule';
import { cheapestPoint, snapDuration } from '../task-costs';
import { dualNetwork, EPSILON_FLOW } from './dual-network';
import { Sweep } from './sweep';

/** The early schedule with every task at its cheapest, and deadlines counted from late enough for it. It may break maximum lags. */
function cheapestTimes({ network, costs, deadline }: Problem): Float64Array {
  const duration = network.duration.map((_, node) => costs.duration[cheapestPoint(costs, node)]);
  const withMaxLags =
    network.maxLags.length > 0 && unlessContradictory(() => new EarlySchedule({ ...network, duration }).start);
  const start = withMaxLags || earlyStarts(network, duration);
  const time = new Float64Array(eventCount(network));
  const [end, origin] = [projectFinish(network), deadlineOrigin(network)];
  for (let node = 0; node < network.nodeCount; node++) {
    const finish = start[node] + duration[node];
    time[startOf(node)] = start[node];
    time[finishOf(network, node)] = finish;
    time[end] = Math.max(time[end], finish);
    time[origin] = Math.max(time[origin], finish - deadline[node]);
  }
  return time;
}

function contradiction({ network }: Problem, events: number[]): NetplanError {
  const tasks = new Set(events.map((event) => network.owner[nodeOf(event)]).filter((task) => task >= 0));
  const ids = Array.from(tasks, (task) => network.plan.tasks[task].id);
  const message = `The lags contradict each other along ${spellPath(ids)} → ${quote(ids[0])}, whatever the durations. Raise a maxLag.`;
  return new NetplanError({ code: 'cycle', message, ids });
}

/** Buys what the broken maximum lags need, one after another. */
function enforceMaxLags(problem: Problem, sweep: Sweep): void {
  const { tail, head, length, potential, residual } = sweep.whole;
  const tolerance = toleranceAt(problem.horizon);
  const isBroken = (rule: number): boolean => potential[head[rule]] - potential[tail[rule]] < length[rule] - tolerance;
  const broken = [...problem.network.maxLags.keys()].filter(isBroken);
  for (const rule of broken) residual[rule] = 0;
  for (const rule of broken) if (!sweep.enforce(rule)) throw contradiction(problem, sweep.blockingPath ?? [tail[rule]]);
  // The project's start may have been pulled along.
  const origin = potential[projectStart(problem.network)];
  if (origin !== 0) for (let event = 0; event < potential.length; event++) potential[event] -= origin;
}

/**
 * A sweep at the cheapest schedule that keeps the deadlines. If there is none, it has a `blockingPath`.
 * Throws if no durations keep the maximum lags.
 */
export function meetDeadlines(problem: Problem): Sweep {
  const { network, horizon, options } = problem;
  const kept = options.wholeDurations
    ? { ...problem, deadline: problem.deadline.map((time) => Math.floor(tidy(time))) }
    : problem;
  const sweep = new Sweep(dualNetwork(kept, cheapestTimes(kept)), network.maxLags.length, toleranceAt(horizon));
  enforceMaxLags(kept, sweep);
  sweep.pull([projectStart(network)], deadlineOrigin(network), 0);
  sweep.resetPrice();
  return sweep;
}

/** Goes on from `meetDeadlines` until the project ends at `duration`, or can get no shorter. */
export function shorten({ network }: Problem, sweep: Sweep, duration: number, onMove?: MoveListener): void {
  sweep.pull([projectStart(network), deadlineOrigin(network)], projectFinish(network), duration, onMove);
}

export function currentDurations({ network, costs, horizon }: Problem, sweep: Sweep): Float64Array {
  return network.duration.map((_, node) =>
    snapDuration(costs, node, sweep.timeOf(finishOf(network, node)) - sweep.timeOf(startOf(node)), horizon),
  );
}

/** The ids of the tasks on a sweep's blocking path. */
export function blockingTasks({ network }: Problem, { blockingPath = [] }: Sweep): string[] {
  const tasks = blockingPath.map(nodeOf).filter((node) => network.kind[node] === TASK);
  return Array.from(new Set(tasks), (task) => network.plan.tasks[task].id);
}

/** The durations at one point of the curve, with their proof. */
export interface Solved {
  durations: Float64Array;
  dualFlow: DualArc[];
}

export function currentSolution(problem: Problem, sweep: Sweep): Solved {
  return { durations: currentDurations(problem, sweep), dualFlow: dualFlow(problem, sweep) };
}

/** The rules that carry flow. */
function dualFlow({ network }: Problem, { whole }: Sweep): DualArc[] {
  const { tail, head, length, residualBack: flow, firstWatched: ruleCount } = whole;
  const name = momentNamer(network);
  const carrying: DualArc[] = [];
  for (let rule = 0; rule < ruleCount; rule++) {
    if (flow[rule] < EPSILON_FLOW) continue;
    carrying.push({ from: name(tail[rule]), to: name(head[rule]), gap: length[rule] + 0, flow: flow[rule] });
  }
  return carrying;
}
