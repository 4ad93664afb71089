// Runs the sweep on a problem: first until the tasks meet their deadlines, then on the project's finish.
import { tidy, toleranceAt } from '@netplan/graph/internal/core';
import { earlyStarts, TASK } from '@netplan/graph/internal/network';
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
import type { Problem } from '../problem';
import type { DualArc } from '../result';
import { cheapestPoint, snapDuration } from '../task-costs';
import { dualNetwork, EPSILON_FLOW } from './dual-network';
import { Sweep } from './sweep';

/** The early schedule with every task at its cheapest, and deadlines counted from late enough for it. */
function cheapestTimes({ network, costs, deadline }: Problem): Float64Array {
  const duration = network.duration.map((_, node) => costs.duration[cheapestPoint(costs, node)]);
  const start = earlyStarts(network, duration);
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

/** A sweep at the cheapest schedule that keeps the deadlines. If there is none, it has a `blockingPath`. */
export function meetDeadlines(problem: Problem): Sweep {
  const { network, horizon, options } = problem;
  const kept = options.wholeDurations
    ? { ...problem, deadline: problem.deadline.map((time) => Math.floor(tidy(time))) }
    : problem;
  const sweep = new Sweep(dualNetwork(kept, cheapestTimes(kept)), toleranceAt(horizon));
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
