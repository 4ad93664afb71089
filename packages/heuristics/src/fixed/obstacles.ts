// Says in the plan's own terms why it has no schedule.
import type { Plan } from '@netplan/graph';
import { clearlyLess, quote, tidy } from '@netplan/graph/internal/core';
import { type Network, TASK } from '@netplan/graph/internal/network';
import { headsAndTails } from '../bounds/heads-and-tails';
import { overspending, usableModes, usersByResource } from '../bounds/usable-modes';
import { nameSome } from '../door/name-some';
import type { Problem } from '../model/problem';

/** The first use of a mode that is above its resource's peak capacity, or -1. */
function excessiveUse({ firstUse, useResource, useUnits, capacity }: Problem, mode: number): number {
  for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
    if (clearlyLess(capacity[useResource[use]], useUnits[use])) return use;
  }
  return -1;
}

function fitsSomehow(problem: Problem, node: number): boolean {
  for (let mode = problem.firstMode[node]; mode < problem.firstMode[node + 1]; mode++) {
    if (excessiveUse(problem, mode) < 0) return true;
  }
  return false;
}

/** Without the room for rounding that the problem gives a non-renewable resource. */
function statedCapacity({ resources = [] }: Plan, { renewable, capacity }: Problem, resource: number): number {
  return renewable[resource] ? capacity[resource] : resources[resource].capacity;
}

/** What to raise so that all these tasks fit in their first modes. */
function capacitiesWanted({ resources = [] }: Plan, problem: Problem, tasks: number[]): string {
  const { firstMode, firstUse, useResource, useUnits, capacity } = problem;
  const wanted = capacity.slice();
  for (const task of tasks) {
    for (let use = firstUse[firstMode[task]]; use < firstUse[firstMode[task] + 1]; use++) {
      wanted[useResource[use]] = Math.max(wanted[useResource[use]], useUnits[use]);
    }
  }
  const short = [...wanted.keys()].filter((resource) => clearlyLess(capacity[resource], wanted[resource]));
  if (short.length === 1) return `that capacity to ${wanted[short[0]]}`;
  return short.map((resource) => `${quote(resources[resource].id)} to ${wanted[resource]}`).join(' and ');
}

/** Names a task that alone wants more of a resource than there ever is, and every resource that is short. */
export function excessiveDemand({ plan }: Network, problem: Problem): string | undefined {
  const unfit = [...plan.tasks.keys()].filter((task) => !fitsSomehow(problem, task));
  if (unfit.length === 0) return undefined;
  const { id, name, modes } = plan.tasks[unfit[0]];
  const use = excessiveUse(problem, problem.firstMode[unfit[0]]);
  const resource = problem.useResource[use];
  const units = problem.useUnits[use];
  const others = unfit.length - 1;
  return [
    `Task ${quote(id)}${name === undefined || name === id ? '' : ` (${quote(name)})`} needs ${units} of`,
    `${quote(plan.resources?.[resource].id)}, whose capacity is ${statedCapacity(plan, problem, resource)}.`,
    ...(modes !== undefined && modes.length > 1 ? ['None of its other modes fits either.'] : []),
    ...(others > 0 ? [`${others} more ${others === 1 ? 'task needs' : 'tasks need'} more than there is.`] : []),
    `Raise ${capacitiesWanted(plan, problem, unfit)}, lower the demand, or level only the other resources.`,
  ].join(' ');
}

/** Names a non-renewable resource that the tasks overspend even in their thriftiest modes. */
export function overspentBudget({ plan }: Network, problem: Problem): string | undefined {
  const usable = problem.renewable.includes(0) ? usableModes(problem) : undefined;
  if (usable === undefined) return undefined;
  for (const [resource, users] of usersByResource(problem).entries()) {
    const least = problem.renewable[resource] ? undefined : overspending(problem, usable, resource, users);
    if (least === undefined) continue;
    const id = quote(plan.resources?.[resource].id);
    return `The tasks need at least ${tidy(least)} of ${id} in all, and there are ${statedCapacity(plan, problem, resource)}. Raise that capacity.`;
  }
  return undefined;
}

function unreachableDeadline(network: Network, problem: Problem, usable: Uint8Array): string | undefined {
  const { plan, deadline, kind, order } = network;
  const finish = headsAndTails(problem, usable).earlyFinish.map((time) => tidy(time * problem.timeUnit));
  const missed = order.filter((node) => clearlyLess(deadline[node], finish[node]));
  if (missed.length === 0) return undefined;
  const own = missed.find((node) => plan.tasks[node]?.deadline === deadline[node]);
  if (own === undefined) {
    const end = finish.reduce((last, time) => Math.max(last, time), 0);
    return `The project takes at least ${end} even with unlimited resources, and its deadline is ${deadline[missed[0]]}.`;
  }
  const subject = `${kind[own] === TASK ? 'Task' : 'Summary'} ${quote(plan.tasks[own].id)}`;
  return `${subject} cannot finish before ${finish[own]} even with unlimited resources, and its deadline is ${deadline[own]}. Move the deadline or make deadlines soft.`;
}

function named(noun: string, items: { id: string }[]): string[] {
  return items.length === 0 ? [] : [`${noun} ${nameSome(items.map(({ id }) => id))}`];
}

/** Per resource: what the tasks would take of it in all, if each had its hungriest mode. */
function mostSpent({ nodeCount, resourceCount, firstMode, firstUse, useResource, useUnits }: Problem): Float64Array {
  const spent = new Float64Array(resourceCount);
  for (let node = 0; node < nodeCount; node++) {
    const most = new Map<number, number>();
    for (let use = firstUse[firstMode[node]]; use < firstUse[firstMode[node + 1]]; use++) {
      most.set(useResource[use], Math.max(most.get(useResource[use]) ?? 0, useUnits[use]));
    }
    for (const [resource, units] of most) spent[resource] += units;
  }
  return spent;
}

/** Without these limits, doing one task after another would be a schedule. */
function suspects({ plan, deadline }: Network, problem: Problem): string {
  const { tasks, resources = [] } = plan;
  const due = tasks.filter((task, index) => task.deadline === deadline[index]);
  const projectDeadline = deadline.find((time, node) => time < (tasks[node]?.deadline ?? Infinity));
  const spent = mostSpent(problem);
  const limits = [
    ...(projectDeadline === undefined ? [] : [`the project's deadline of ${projectDeadline}`]),
    ...named('the deadlines of', due),
    ...named(
      'the totals of',
      resources.filter(({ capacity }, index) => !problem.renewable[index] && clearlyLess(capacity, spent[index])),
    ),
    ...named(
      'the changing capacities of',
      resources.filter((_, index) => problem.capacitySteps[index]),
    ),
  ];
  return limits.length === 0 ? '' : `Raise the capacities, or ease ${limits.join(', or ')}.`;
}

/** The plain cause if there is one, or else the limits that could be eased. */
export function obstacleOf(network: Network, problem: Problem): string {
  const usable = usableModes(problem);
  if (usable === undefined) return excessiveDemand(network, problem) ?? '';
  return (
    overspentBudget(network, problem) ?? unreachableDeadline(network, problem, usable) ?? suspects(network, problem)
  );
}
