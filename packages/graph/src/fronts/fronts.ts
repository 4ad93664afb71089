// The front: the tasks that are running, or that their links would let run.
import type { Front } from '../analysis/analysis';
import { analyze } from '../analysis/analyze';
import { NetplanError, quote } from '../core/error';
import { checkOptions } from '../core/expectation';
import { clearlyLess, tidy } from '../core/tolerance';
import { DatedNetwork } from '../dated/dated-network';
import { readyTimes } from '../dated/ready-times';
import { indexNetwork } from '../network/index-network';
import { type Network, TASK } from '../network/network';
import { readyTime } from '../network/passes';
import { aSchedule, timesByNode } from '../network/task-times';
import type { Plan, Schedule } from '../plan/plan';
import { type Stay, sweepFronts } from './sweep';

export interface FrontOptions {
  /** Any result with times; the early schedule by default. */
  schedule?: Schedule;
}

/** Which child opens a summary is for the schedule to say. */
const frontNetwork = (plan: Plan): Network => indexNetwork(plan, { summaryStart: 'earliest', dated: true });

function staysUnder(network: Network, schedule: Schedule | undefined): Stay[] {
  if (schedule === undefined) {
    return analyze(network.plan).tasks.map(({ earlyStart, earlyFinish }) => ({ from: earlyStart, to: earlyFinish }));
  }
  const { start, duration } = timesByNode(network, schedule.tasks);
  const datedReady = network.hasDateLogic ? readyTimes(new DatedNetwork(network.plan), schedule.tasks) : undefined;
  return network.plan.tasks.map((_, task) => ({
    from: tidy(Math.min(start[task], datedReady?.[task] ?? readyTime(network, task, start, duration))),
    to: tidy(start[task] + duration[task]),
  }));
}

/** The fronts over a schedule: a task belongs from when its links allow it to start until it finishes. */
export function fronts(plan: Plan, options: FrontOptions = {}): Front[] {
  checkOptions('fronts', options, { schedule: aSchedule });
  const network = frontNetwork(plan);
  return sweepFronts(network, staysUnder(network, options.schedule));
}

/** The ids of the tasks that run, or could run, at a time. */
export function frontAt(plan: Plan, time: number, options: FrontOptions = {}): string[] {
  checkOptions('frontAt', options, { schedule: aSchedule });
  if (!Number.isFinite(time)) {
    throw new NetplanError({ code: 'invalid-value', message: `The time must be a number, not ${quote(time)}.` });
  }
  const network = frontNetwork(plan);
  const stays = staysUnder(network, options.schedule);
  const holds = ({ from, to }: Stay): boolean => !clearlyLess(time, from) && clearlyLess(time, to);
  return plan.tasks.filter((_, task) => network.kind[task] === TASK && holds(stays[task])).map(({ id }) => id);
}
