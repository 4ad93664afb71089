// Where the rounding of times shows in what comes in and goes out.
import { type CrashPoint, NetplanError, type TaskTimes } from '@netplan/graph';
import { LIMITS, quote, tidy, toleranceAt } from '@netplan/graph/internal/core';
import type { Network } from '@netplan/graph/internal/network';

/** Anything shorter is as good as a milestone in any plan. */
const NEGLIGIBLE_DURATION = 1e-6;

/** `estimate` says in words how long it takes, as `end` may be only a bound. */
export function refuseLongProject(end: number, estimate: string): void {
  if (end <= LIMITS.magnitude) return;
  const message = `The project takes ${estimate}, and scheduling works up to 1e12. Use a larger unit of time.`;
  throw new NetplanError({ code: 'too-large', message });
}

/** A task that is as short as the rounding of the plan's latest times would be let past the resource limits. */
export function refuseVanishingTasks({ plan, duration, release, predecessors }: Network): void {
  let horizon = release.reduce((latest, time) => Math.max(latest, time), 0);
  for (const lag of predecessors.lag) horizon += Math.max(0, lag);
  let [shortest, culprit] = [Infinity, ''];
  plan.tasks.forEach((task, index) => {
    let longest = 0;
    for (const { duration: length = duration[index], uses = task.uses } of task.modes ?? [task]) {
      longest = Math.max(longest, length);
      if (length < shortest && uses !== undefined && length > NEGLIGIBLE_DURATION)
        [shortest, culprit] = [length, task.id];
    }
    horizon += longest;
  });
  if (shortest > 2 * toleranceAt(horizon)) return;
  const message = `Task ${quote(culprit)} lasts ${shortest}, which is lost in rounding in a plan whose times may reach ${Math.ceil(horizon)}. Lengthen it, or make it a milestone.`;
  throw new NetplanError({ code: 'too-large', message, ids: [culprit], field: 'duration' });
}

/** Whether the times of a result, each of which is rounded, stand for this duration. */
export function lastsFor({ start, finish }: TaskTimes, duration: number): boolean {
  return Math.abs(finish - start - duration) <= 2 * toleranceAt(finish);
}

/** How long a task takes in a result: its `normal` duration or that of a crash point, if the times stand for one. */
export function lengthIn(times: TaskTimes, normal: number, crash: readonly CrashPoint[] = []): number {
  if (lastsFor(times, normal)) return normal;
  const point = crash.find(({ duration }) => lastsFor(times, duration));
  return point?.duration ?? tidy(times.finish - times.start, times.finish);
}
