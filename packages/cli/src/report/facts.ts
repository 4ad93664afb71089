// The headline facts that several reports share.
import { analyze, type Plan, type TaskTimes } from '@netplan/graph';
import { counted, dayOf, figure } from './text';

interface Timed {
  duration: number;
  dates?: TaskTimes['dates'];
  tasks: ({ start: number } | { earlyStart: number })[];
}

/** A project's duration, with its dates if it has any. The duration counts from the plan's start. */
export function span({ start = '' }: Plan, { duration, dates, tasks }: Timed): string {
  if (dates === undefined) return figure(duration);
  const first = tasks.reduce(
    (least, task) => Math.min(least, 'start' in task ? task.start : task.earlyStart),
    Infinity,
  );
  const origin = first === 0 || dayOf(start) === dayOf(dates.start) ? ',' : ` from ${dayOf(start)}; tasks`;
  return `${figure(duration)} working days${origin} ${dayOf(dates.start)} to ${dayOf(dates.finish)}`;
}

export function lateTasks(tasks: { lateness?: number }[]): string | false {
  const count = tasks.filter(({ lateness }) => lateness).length;
  return count > 0 && counted(count, 'task');
}

/** The duration with neither resources nor the starts that an earlier levelling saved. */
export function unlevelledDuration(plan: Plan): number {
  const tasks = plan.tasks.map((task) => ({ ...task, levelledStart: undefined, levellingDelay: undefined }));
  return analyze({ ...plan, tasks }).duration;
}
