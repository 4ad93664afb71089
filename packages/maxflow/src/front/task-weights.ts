import type { Task } from '@netplan/graph';
import { anAmount, didYouMean, isRecord, NetplanError, quote } from '@netplan/graph/internal/core';
import { fastestCrew, type Network, peakCapacity } from '@netplan/graph/internal/network';

/** What the tasks of a plan weigh. Without either option, each weighs 1. */
export interface PlanFrontOptions {
  /** The units of this resource that each task takes, in its first mode or with its fastest crew. */
  resource?: string;
  /** A weight by task id, 0 for those left out, or a function of the task. */
  weight?: Record<string, number> | ((task: Task) => number);
}

type Weigh = (task: Task) => unknown;

function unknownId(field: string, noun: string, id: string, known: { id: string }[]): NetplanError {
  const hint = didYouMean(
    id,
    known.map((item) => item.id),
  );
  return new NetplanError({
    code: 'unknown-id',
    message: `There is no ${noun} ${quote(id)}.${hint}`,
    ids: [id],
    field,
  });
}

const entry = (record: Record<string, number>, key: string): number => (Object.hasOwn(record, key) ? record[key] : 0);

function byResource({ plan: { resources = [] } }: Network, id: string): Weigh {
  const resource = resources.find((candidate) => candidate.id === id);
  if (resource === undefined) throw unknownId('resource', 'resource', id, resources);
  if (resource.renewable === false) {
    const message = `The resource ${quote(id)} is not renewable: it is used up in all, not at once.`;
    throw new NetplanError({ code: 'unsupported', message, ids: [id], field: 'resource' });
  }
  const capacity = peakCapacity(resource);
  return ({ work, modes, uses = {} }) =>
    work?.resource === id ? fastestCrew(work, capacity) : entry(modes?.[0].uses ?? uses, id);
}

function chooseWeigh(network: Network, { resource, weight }: PlanFrontOptions): Weigh {
  if (resource !== undefined && weight !== undefined) {
    throw new NetplanError({ code: 'invalid-option', message: 'Give resource or weight, not both.', field: 'weight' });
  }
  if (resource !== undefined) return byResource(network, resource);
  if (!isRecord(weight)) return weight ?? (() => 1);
  const stray = Object.keys(weight).find((id) => network.indexOf(id) < 0);
  if (stray !== undefined) throw unknownId('weight', 'task', stray, network.plan.tasks);
  return (task) => entry(weight, task.id);
}

/** By node. Milestones and summaries do not run for any time of their own, so they weigh nothing. */
export function taskWeights(network: Network, options: PlanFrontOptions): Float64Array {
  const weigh = chooseWeigh(network, options);
  const weights = new Float64Array(network.nodeCount);
  network.plan.tasks.forEach((task, node) => {
    if (network.duration[node] === 0) return;
    const weight = weigh(task);
    if (!anAmount.accepts(weight)) {
      const message = `The weight of task ${quote(task.id)} must be ${anAmount.wanted}, not ${quote(weight)}.`;
      throw new NetplanError({ code: 'invalid-value', message, ids: [task.id], field: 'weight' });
    }
    weights[node] = weight as number;
  });
  return weights;
}
