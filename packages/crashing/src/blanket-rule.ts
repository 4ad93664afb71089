// Crash data for a plan that has none, from one rule for all tasks.
import type { Plan, Task } from '@netplan/graph';
import { anAmount, checkOptions, NetplanError, numberBetween, tidy } from '@netplan/graph/internal/core';
import { indexNetwork } from '@netplan/graph/internal/network';

/** "20% shorter for 30% more" is `{ shorter: 0.2, extraCost: 0.3 }`. */
export interface BlanketRule {
  /** The share of its duration that a task can save. */
  shorter: number;
  /** What saving all of that adds, as a share of the task's cost. */
  extraCost: number;
}

/** Money does not speed up elapsed time, such as curing, or a hammock, or what has its dates already. */
function takesRule({ duration, crash = [], elapsed, hammock, actualStart, manual, constraints = [] }: Task): boolean {
  const isFixed = (actualStart ?? manual) !== undefined || constraints.some(({ type }) => type.startsWith('must'));
  return Boolean(duration) && crash.length === 0 && !elapsed && !hammock && !isFixed;
}

/** Per unit of time, among the tasks that have a cost. */
function meanRate(tasks: Task[]): number | undefined {
  let [money, time] = [0, 0];
  for (const { duration = 0, cost = 0 } of tasks)
    if (duration > 0 && cost > 0) [money, time] = [money + cost, time + duration];
  return time > 0 ? money / time : undefined;
}

/**
 * A new plan in which every task that can be sped up, and has no crash data of its own, follows the rule. A task without
 * a cost would be free to shorten, so its extra cost is reckoned from the others' mean cost per unit of time.
 */
export function withBlanketRule(plan: Plan, rule: BlanketRule): { plan: Plan; warnings: string[] } {
  checkOptions('withBlanketRule', rule, { shorter: numberBetween(0, 1), extraCost: anAmount });
  const { shorter, extraCost } = rule;
  if (!shorter || extraCost === undefined) {
    const message = 'A blanket rule needs a share "shorter" above 0, and a share "extraCost".';
    throw new NetplanError({ code: 'invalid-option', message, field: shorter ? 'extraCost' : 'shorter' });
  }
  indexNetwork(plan, { dated: true });
  const rate = meanRate(plan.tasks);
  let unpriced = 0;
  const tasks = plan.tasks.map((task) => {
    if (!takesRule(task)) return task;
    const { duration = 0, cost = 0 } = task;
    if (cost <= 0) unpriced++;
    const extra = extraCost * (cost > 0 ? cost : duration * (rate ?? 1));
    return { ...task, crash: [{ duration: tidy(duration * (1 - shorter)), cost: tidy(cost + extra) }] };
  });
  const basis = rate === undefined ? '1 a day' : `${Number(rate.toPrecision(4))} a day, the mean of the others`;
  const warning = `${unpriced === 1 ? '1 task has' : `${unpriced} tasks have`} no cost. The blanket rule takes them to cost ${basis}.`;
  return { plan: { ...plan, tasks }, warnings: unpriced > 0 ? [warning] : [] };
}
