// The last resort when an approximate plan overlooks a path that the calendars make critical.
import type { Task } from '@netplan/graph';
import type { CrashSchedule } from '../result';
import type { Lifted, LoweredPlan, PricedChoice } from './lowered-plan';

/** Each trial is a pass over the whole plan, so there are only as many as fit into this many tasks in all. */
const EFFORT = 200_000;

/** A task's modes, or the corners of its cost line. */
export function waysOf({ id, duration = 0, cost = 0, crash = [], modes }: Task): PricedChoice[] {
  const ways = modes?.map((way, mode) => ({ id, mode, duration: way.duration, cost: way.cost ?? cost }));
  return ways ?? [{ id, duration, cost }, ...crash.map((point) => ({ id, ...point }))];
}

/** Makes every task as short as it can be; then, the dearest first, gives back what the goal can do without. */
export function crashEverything(
  lowered: LoweredPlan,
  meetsGoal: (lifted: Lifted) => boolean,
): CrashSchedule | undefined {
  const ways = lowered.plan.tasks.map(waysOf);
  const cheapest = ways.map((list) => list.reduce((best, way) => (way.cost < best.cost ? way : best)));
  const lift = (tasks: PricedChoice[]): Lifted =>
    lowered.lift({ tasks, cost: tasks.reduce((sum, { cost }) => sum + cost, 0) });
  let chosen = ways.map((list) => list.reduce((best, way) => (way.duration < best.duration ? way : best)));
  let best = lift(chosen);
  if (!meetsGoal(best)) return undefined;
  const saving = chosen.map(({ cost }, task) => cost - cheapest[task].cost);
  const dearest = [...saving.keys()].filter((task) => saving[task] > 0).sort((a, b) => saving[b] - saving[a]);
  for (const task of dearest.slice(0, EFFORT / ways.length)) {
    const trial = chosen.with(task, cheapest[task]);
    const lifted = lift(trial);
    if (meetsGoal(lifted)) [chosen, best] = [trial, lifted];
  }
  return best.schedule;
}
