// The network that the options ask to have scheduled: only the chosen resources, only the hard deadlines.
import { NetplanError, type Plan, type Task } from '@netplan/graph';
import { didYouMean, quote } from '@netplan/graph/internal/core';
import { indexNetwork, type Network, peakCapacity } from '@netplan/graph/internal/network';
import type { PlainOptions } from './options';

function checkResourceIds({ resources = [] }: Plan, chosen: string[]): void {
  const known = new Set(resources.map(({ id }) => id));
  const unknown = chosen.find((id) => !known.has(id));
  if (unknown === undefined) return;
  const message = `The plan has no resource ${quote(unknown)} to level.${didYouMean(unknown, known)}`;
  throw new NetplanError({ code: 'unknown-id', message, ids: [unknown], field: 'resources' });
}

/** A work task whose resource is left out lasts as long as it does with its fastest crew. */
export function onlyResources({ plan, duration }: Network, chosen: string[]): Plan {
  checkResourceIds(plan, chosen);
  const kept = new Set(chosen);
  const keepUses = <User extends Pick<Task, 'uses'>>(user: User): User => ({
    ...user,
    uses: user.uses && Object.fromEntries(Object.entries(user.uses).filter(([id]) => kept.has(id))),
  });
  const tasks = plan.tasks.map((task, index) => {
    const lean = { ...keepUses(task), modes: task.modes?.map(keepUses) };
    const losesCrew = task.work !== undefined && !kept.has(task.work.resource);
    return losesCrew ? { ...lean, work: undefined, duration: duration[index] } : lean;
  });
  const resources = plan.resources?.filter(({ id }) => kept.has(id));
  return { ...plan, tasks, resources, flow: plan.flow?.filter(({ resource }) => kept.has(resource)) };
}

/** The plan without the resources that are not levelled, and with demands that are kept cut down to the capacity. */
export function levellingScope(plan: Plan, chosen?: string[]): Plan {
  const isWhole =
    chosen === undefined && plan?.overloads !== 'keep' && !plan?.resources?.some?.((one) => one?.level === false);
  if (isWhole) return plan;
  const network = indexNetwork(plan, { dated: true });
  const scoped = onlyResources(
    network,
    chosen ?? (plan.resources ?? []).filter(({ level }) => level !== false).map(({ id }) => id),
  );
  if (plan.overloads !== 'keep') return scoped;
  const peaks = new Map(
    scoped.resources?.filter(({ renewable }) => renewable !== false).map((one) => [one.id, peakCapacity(one)]),
  );
  const cut = <User extends Pick<Task, 'uses'>>(user: User): User => ({
    ...user,
    uses:
      user.uses &&
      Object.fromEntries(Object.entries(user.uses).map(([id, units]) => [id, Math.min(units, peaks.get(id) ?? units)])),
  });
  return { ...scoped, tasks: scoped.tasks.map((task) => ({ ...cut(task), modes: task.modes?.map(cut) })) };
}

export function scopedNetwork(plan: Plan, { resources, softDeadlines, deadline = Infinity }: PlainOptions): Network {
  const network = indexNetwork(levellingScope(plan, resources));
  return { ...network, deadline: network.deadline.map((time) => Math.min(softDeadlines ? Infinity : time, deadline)) };
}
