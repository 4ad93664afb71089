// The network that the options ask to have scheduled: only the chosen resources, only the hard deadlines.
import { NetplanError, type Plan, type Task } from '@netplan/graph';
import { didYouMean, quote } from '@netplan/graph/internal/core';
import { indexNetwork, type Network } from '@netplan/graph/internal/network';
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

export function scopedNetwork(plan: Plan, { resources, softDeadlines, deadline = Infinity }: PlainOptions): Network {
  let network = indexNetwork(plan);
  if (resources !== undefined) network = indexNetwork(onlyResources(network, resources));
  return { ...network, deadline: network.deadline.map((time) => Math.min(softDeadlines ? Infinity : time, deadline)) };
}
