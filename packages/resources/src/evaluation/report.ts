// From the times of a flow to the result that a user reads.
import { clearlyLess, quote, tidy } from '@netplan/graph/internal/core';
import { withDates } from '@netplan/graph/internal/dated';
import { DEPOT, forEachChild, type Network, TASK } from '@netplan/graph/internal/network';
import { namedFlow } from '../arcs';
import type { EvaluatedTask, FlowEvaluation, Wait } from './evaluation';
import { criticalChain, holdupOf, totalFloats } from './floats';
import type { FlowTimes } from './flow-times';
import type { ModeChoice } from './match-modes';
import { crewOverTime, resourceUses } from './resource-use';
import { crewTaskTimes } from './task-times';

function waitOf({ plan, taskCount }: Network, times: FlowTimes, task: number): Wait | undefined {
  let holdup = holdupOf(times, task);
  // Gates and events stand for the task behind them.
  while (holdup !== undefined && holdup.node >= taskCount) holdup = holdupOf(times, holdup.node);
  if (holdup === undefined) return undefined;
  const { node, resource } = holdup;
  if (resource < 0) return { kind: 'link', task: plan.tasks[node].id };
  return {
    kind: 'crew',
    task: node === DEPOT ? null : plan.tasks[node].id,
    resource: (plan.resources ?? [])[resource].id,
  };
}

export function reportFlow(network: Network, times: FlowTimes, { mode, warnings }: ModeChoice): FlowEvaluation {
  const { plan, kind, deadline } = network;
  const duration = times.lastFinish;
  const floats = totalFloats(times);
  forEachChild(network, (child, summary) => {
    floats[summary] = Math.min(floats[summary], floats[child]);
  });
  const missed: string[] = [];
  const tasks = crewTaskTimes(network, times.start, times.finish, mode).map((placed, index) => {
    const totalFloat = tidy(floats[index], duration);
    const task: EvaluatedTask = Object.assign(placed, { totalFloat, critical: totalFloat <= 0 });
    const wait = kind[index] === TASK ? waitOf(network, times, index) : undefined;
    if (wait !== undefined) task.waitsFor = wait;
    if (plan.tasks[index].work !== undefined) task.crew = crewOverTime(times, index);
    if (clearlyLess(deadline[index], task.finish)) {
      missed.push(`Task ${quote(task.id)} ends at ${task.finish}, after its deadline of ${deadline[index]}.`);
    }
    return task;
  });
  return withDates(plan, {
    duration: tidy(duration),
    crewRule: times.model.crewRule,
    tasks,
    flow: namedFlow(plan, times.arcs),
    resources: resourceUses(plan.resources ?? [], times),
    criticalChain: criticalChain(times)
      .filter((node) => kind[node] === TASK)
      .map((node) => plan.tasks[node].id),
    warnings: warnings.concat(missed),
  });
}
