import { type DoubleNetwork, isMilestone } from '../double-network';

/** A task on the way of a resource, with the units that it may receive. */
export interface Call {
  task: number;
  min: number;
  max: number;
  /** Whether it can take no time, and may then be passed by. */
  isOptional: boolean;
}

/** Per resource: what a task asks of it over the modes from `begin` up to `end`. */
function callsOf({ demands, work }: DoubleNetwork, task: number, begin: number, end: number): Map<number, Call> {
  const { firstUse, useResource, useUnits, modeDuration, workResource } = demands;
  const calls = new Map<number, Call>();
  const modeCounts = new Map<number, number>();
  let isOptional = false;
  for (let mode = begin; mode < end; mode++) isOptional ||= isMilestone(demands, task, mode);
  for (let use = firstUse[begin]; use < firstUse[end]; use++) {
    const [resource, units] = [useResource[use], useUnits[use]];
    const { min = units, max = units } = calls.get(resource) ?? {};
    calls.set(resource, { task, min: Math.min(min, units), max: Math.max(max, units), isOptional });
    modeCounts.set(resource, (modeCounts.get(resource) ?? 0) + 1);
  }
  for (const [resource, call] of calls) if (modeCounts.get(resource) !== end - begin) call.min = 0;
  if (work[task] === undefined) return calls;
  const { minUnits: min = 1, maxUnits: max = Infinity } = work[task];
  return calls.set(workResource[task], { task, min, max, isOptional: modeDuration[begin] === 0 });
}

/**
 * Per resource, its calls in an order of the links, whatever its capacity; none for a non-renewable resource. Without
 * `mode`, they cover every mode.
 */
export function callsByResource(
  model: DoubleNetwork,
  mode?: ArrayLike<number>,
  order: Int32Array = model.precedence.order,
): Call[][] {
  const { firstMode, renewable } = model.demands;
  const calls = Array.from(renewable, (): Call[] => []);
  for (const task of order) {
    const begin = firstMode[task] + (mode?.[task] ?? 0);
    for (const [resource, call] of callsOf(model, task, begin, mode === undefined ? firstMode[task + 1] : begin + 1)) {
      if (renewable[resource]) calls[resource].push(call);
    }
  }
  return calls;
}
