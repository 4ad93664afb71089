import { type FlowArc, NetplanError, type Plan, type Task, type TaskTimes } from '@netplan/graph';
import { clearlyLess, isRecord, quote, tidy } from '@netplan/graph/core';
import { indexNetwork, TASK } from '@netplan/graph/network';
import { costAt } from './cost/costs';
import type { StartingSchedule } from './door/formulation';
import type { ScheduleResult } from './door/result';
import { givenSchedule } from './door/starting-schedules';

function withChoices(task: Task, { start, finish, mode = 0 }: TaskTimes): Task {
  const { modes, crash } = task;
  if (modes !== undefined) return { ...task, modes: [modes[mode], ...modes.toSpliced(mode, 1)] };
  const duration = tidy(finish - start, finish);
  if (crash === undefined || !clearlyLess(duration, task.duration ?? 0)) return task;
  const { crash: _, ...crashed } = { ...task, duration, cost: tidy(costAt(task, duration)) };
  const shorter = crash.filter((point) => clearlyLess(point.duration, duration));
  return shorter.length === 0 ? crashed : { ...crashed, crash: shorter };
}

function checkedSchedule(result: unknown): StartingSchedule {
  if (isRecord(result) && Array.isArray(result.tasks)) return result as unknown as StartingSchedule;
  const what = isRecord(result) && 'status' in result ? `a result that is ${quote(result.status)}` : quote(result);
  throw new NetplanError({ code: 'invalid-value', message: `applySchedule needs a schedule, not ${what}.` });
}

/**
 * A copy of the plan with a result of `schedule` written into it, to be saved, analysed or scheduled further: each task
 * has its `levelledStart`, its chosen mode first and its chosen crash level as its duration, and the plan has the flow.
 */
export function applySchedule(plan: Plan, result: ScheduleResult | { tasks: TaskTimes[]; flow?: FlowArc[] }): Plan {
  const network = indexNetwork(plan);
  const { tasks: times, flow = [] } = givenSchedule(network, checkedSchedule(result));
  const tasks = plan.tasks.map((task, index) => {
    if (network.kind[index] === TASK) return { ...withChoices(task, times[index]), levelledStart: times[index].start };
    const { levelledStart: _, ...summary } = task;
    return summary;
  });
  return { ...plan, tasks, flow };
}
