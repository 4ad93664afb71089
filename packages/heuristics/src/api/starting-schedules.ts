import { NetplanError, type TaskTimes } from '@netplan/graph';
import { parseDate } from '@netplan/graph/internal/calendar';
import { isRecord, quote } from '@netplan/graph/internal/core';
import { datedTaskTimes, earlyTimeline } from '@netplan/graph/internal/dated';
import { earlyStarts, indexNetwork, type Network, taskTimes, timesByNode } from '@netplan/graph/internal/network';
import type { StartingSchedule } from '../transform/solutions';
import type { Source } from '../transform/translate';

function checkedDates(id: string, dates: TaskTimes['dates']): TaskTimes['dates'] {
  const isDate = (date: unknown): boolean => typeof date === 'string' && !Number.isNaN(parseDate(date));
  if (isRecord(dates) && isDate(dates.start) && (dates.resume === undefined || isDate(dates.resume))) return dates;
  const message = `The schedule's dates of ${quote(id)} must be such as { start: "2027-04-29T08:00", finish: … }.`;
  throw new NetplanError({ code: 'invalid-value', message, ids: [id], field: 'dates' });
}

/** Checks the shape of the user's schedule, and puts it in plan order. */
export function givenSchedule(network: Network, schedule: unknown): StartingSchedule {
  if (!isRecord(schedule) || !Array.isArray(schedule.tasks)) {
    const given =
      isRecord(schedule) && 'status' in schedule ? `a result that is ${quote(schedule.status)}` : quote(schedule);
    throw new NetplanError({ code: 'invalid-value', message: `A schedule with tasks is needed, not ${given}.` });
  }
  const { tasks, flow } = schedule as unknown as StartingSchedule;
  if (flow !== undefined && !(Array.isArray(flow) && Array.from(flow).every(isRecord))) {
    const message = `The schedule's flow must be a list of { resource, from, to, units }, not ${quote(flow)}.`;
    throw new NetplanError({ code: 'invalid-value', message, field: 'flow' });
  }
  const { start, duration } = timesByNode(network, tasks);
  const modes = new Int32Array(network.nodeCount);
  for (const { id, mode = 0 } of tasks) {
    const task = network.indexOf(id);
    const count = network.plan.tasks[task].modes?.length ?? 1;
    if (!(Number.isInteger(mode) && mode >= 0 && mode < count)) {
      const message = `The schedule must give ${quote(id)} a mode from 0 to ${count - 1}, not ${quote(mode)}.`;
      throw new NetplanError({ code: 'invalid-value', message, ids: [id], field: 'mode' });
    }
    modes[task] = mode;
  }
  const ordered = spannedTimes(network, start, duration, modes);
  for (const { id, dates } of tasks)
    if (dates !== undefined) ordered[network.indexOf(id)].dates = checkedDates(id, dates);
  return { tasks: ordered, flow };
}

function spannedTimes(network: Network, start: Float64Array, duration: Float64Array, mode?: Int32Array): TaskTimes[] {
  const finish = start.map((time, node) => time + duration[node]);
  return taskTimes(network, start, finish, mode);
}

/** The schedule that the plan's `levelledStart`s and its flow describe, if it has either. */
export function savedSchedule({ network: { plan, hasDateLogic }, dated }: Source): StartingSchedule | undefined {
  const isUnlevelled = plan.tasks.every((task) => (task.levelledStart ?? task.levellingDelay) === undefined);
  if (!plan.flow?.length && isUnlevelled) return undefined;
  try {
    if (dated && hasDateLogic) return { tasks: datedTaskTimes(earlyTimeline(dated)), flow: plan.flow };
  } catch (error) {
    // The first modes may contradict a maximum lag that others keep.
    if (error instanceof NetplanError) return undefined;
    throw error;
  }
  const network = indexNetwork(plan, { keepLevelling: true, maxLags: true });
  return { tasks: spannedTimes(network, earlyStarts(network), network.duration), flow: plan.flow };
}
