// The headline facts that several reports share.
import { type Analysis, analyze, NetplanError, type Plan, type TaskTimes } from '@netplan/graph';
import { counted, dayOf, figure } from './text';

interface Timed {
  duration: number;
  dates?: TaskTimes['dates'];
  tasks: ({ start: number } | { earlyStart: number })[];
}

/** A project's duration, with its dates if it has any. The duration counts from the plan's start. */
export function span({ start = '' }: Plan, { duration, dates, tasks }: Timed): string {
  if (dates === undefined) return figure(duration);
  const first = tasks.reduce((min, task) => Math.min(min, 'start' in task ? task.start : task.earlyStart), Infinity);
  const origin = first === 0 || dayOf(start) === dayOf(dates.start) ? ',' : ` from ${dayOf(start)}; tasks`;
  return `${figure(duration)} working days${origin} ${dayOf(dates.start)} to ${dayOf(dates.finish)}`;
}

export function lateTasks(tasks: { lateness?: number }[]): string | false {
  const count = tasks.filter(({ lateness }) => lateness).length;
  return count > 0 && counted(count, 'task');
}

/** With neither resources nor the starts that an earlier levelling saved. Undefined if maximum lags rule the first modes out. */
export function unlevelled(plan: Plan): Pick<Analysis, 'duration' | 'dates'> | undefined {
  const tasks = plan.tasks.map((task) => ({ ...task, levelledStart: undefined, levellingDelay: undefined }));
  try {
    return analyze({ ...plan, tasks });
  } catch (error) {
    if (error instanceof NetplanError && error.code === 'cycle') return undefined;
    throw error;
  }
}

/** What the planner calls a resource: ids from planning tools are often only numbers. */
export function resourceName({ resources }: Plan, id: string): string {
  return resources?.find((resource) => resource.id === id)?.name?.trim() || id;
}

/** Its name, with the id that flags take if that differs. */
export function resourceLabel(plan: Plan, id: string): string {
  const name = resourceName(plan, id);
  return name.toLowerCase() === id.toLowerCase() ? id : `${name} (${id})`;
}
