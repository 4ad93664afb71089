import type { TaskTimes } from '@netplan/graph';
import { formatDate } from '@netplan/graph/internal/calendar';
import { type DatedNetwork, startInResult } from '@netplan/graph/internal/dated';

/** Times whose difference is the task's duration, which a result's are not if it has begun or has its own calendar. */
export function asOwnSpan(dated: DatedNetwork, task: number, times: TaskTimes): TaskTimes {
  const { calendar, fixed, actualStart } = dated.activities[task];
  const isOwn = dated.isPending(task) && calendar === dated.clock.calendar && (fixed ?? actualStart) === undefined;
  return isOwn ? times : { ...times, start: 0, finish: dated.network.duration[task] };
}

/** A task's `levelledStart`: a time where one names its start, otherwise a date; none if it cannot move. */
export function savedStart(dated: DatedNetwork, task: number, times: TaskTimes): number | string | undefined {
  const { fixed, actualStart } = dated.activities[task];
  if (!dated.isPending(task) || fixed !== undefined) return undefined;
  const start = startInResult(dated, task, times);
  const isNamed = actualStart === undefined && times.start >= 0 && start === dated.startInstant(task, times.start);
  return isNamed || !dated.network.hasDateLogic ? times.start : formatDate(start);
}
