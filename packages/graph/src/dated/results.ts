// From instants back to a result's times and dates.
import type { TaskTimes } from '../plan/plan';
import type { DatedNetwork } from './dated-network';
import type { Spans } from './timeline';

/** The duration of a project whose tasks are shown at these instants, and its first and last date. */
export function projectSpan(
  { plan, clock }: DatedNetwork,
  { start, finish }: Spans,
): { duration: number; dates: { start: string; finish: string } } {
  let first = plan.tasks.length === 0 ? clock.startAt(0) : Infinity;
  let last = plan.tasks.length === 0 ? first : -Infinity;
  for (let task = 0; task < plan.tasks.length; task++) {
    first = Math.min(first, start[task]);
    last = Math.max(last, finish[task]);
  }
  const id = plan.tasks[finish.indexOf(last)]?.id;
  return {
    duration: Math.max(0, clock.timeAt(last)),
    dates: { start: clock.format(first, id), finish: clock.format(last, id) },
  };
}

/** The `tasks` of a result, in plan order. */
export function datedTaskTimes({ plan, clock }: DatedNetwork, { start, finish }: Spans): TaskTimes[] {
  return plan.tasks.map(({ id }, task) => ({
    id,
    start: clock.timeAt(start[task]),
    finish: clock.timeAt(finish[task]),
    dates: { start: clock.format(start[task], id), finish: clock.format(finish[task], id) },
  }));
}
