import { type DoubleNetwork, isMilestone } from '../double-network';

/** A task on the way of a resource, with the units that it may receive. */
export interface Call {
  task: number;
  least: number;
  most: number;
  /** Whether it can take no time, and may then be passed by. */
  isOptional: boolean;
}

/** The calls of a resource in an order of the links, whatever its capacity. Without `mode`, they cover every mode. */
export function callsOn(
  { demands, work, precedence }: DoubleNetwork,
  resource: number,
  mode?: ArrayLike<number>,
): Call[] {
  const { firstMode, firstUse, useResource, useUnits, modeDuration, workResource } = demands;
  const calls: Call[] = [];
  for (const task of precedence.order) {
    const call = { task, least: Infinity, most: 0, isOptional: false };
    const begin = firstMode[task] + (mode?.[task] ?? 0);
    for (let chosen = begin; chosen < (mode === undefined ? firstMode[task + 1] : begin + 1); chosen++) {
      let units = 0;
      for (let use = firstUse[chosen]; use < firstUse[chosen + 1]; use++) {
        if (useResource[use] === resource) units = useUnits[use];
      }
      call.isOptional ||=
        workResource[task] === resource ? modeDuration[chosen] === 0 : isMilestone(demands, task, chosen);
      call.least = Math.min(call.least, units);
      call.most = Math.max(call.most, units);
    }
    if (workResource[task] === resource) {
      call.least = work[task]?.minUnits ?? 1;
      call.most = work[task]?.maxUnits ?? Infinity;
    }
    if (call.most > 0) calls.push(call);
  }
  return calls;
}
