import type { Instance } from '../model/instance';
import { isPartial } from '../model/usable-modes';

/** The renewable units that each node needs at its start and throughout, in its chosen mode, as compressed rows. */
export interface Needs {
  first: Int32Array;
  resource: Int32Array;
  units: Float64Array;
  /** Per node: whether it holds any units at all, be it for a part of its time. */
  holdsUnits: Uint8Array;
}

/** `mode` is numbered through the instance. A work task needs its smallest crew. */
export function needsOf(instance: Instance, mode: Int32Array): Needs {
  const { nodeCount, firstUse, useResource, useUnits, renewable, workResource, crews } = instance;
  const first = new Int32Array(nodeCount + 1);
  const resource = new Int32Array(useResource.length + (crews ? nodeCount : 0));
  const units = new Float64Array(resource.length);
  const holdsUnits = new Uint8Array(nodeCount);
  let count = 0;
  for (let node = 0; node < nodeCount; node++) {
    for (let use = firstUse[mode[node]]; use < firstUse[mode[node] + 1]; use++) {
      if (!renewable[useResource[use]]) continue;
      holdsUnits[node] = 1;
      if (isPartial(instance, use)) continue;
      resource[count] = useResource[use];
      units[count++] = useUnits[use];
    }
    const work = crews?.work[node];
    if (work !== undefined && work.amount > 0) {
      holdsUnits[node] = 1;
      resource[count] = workResource[node];
      units[count++] = work.minUnits ?? 1;
    }
    first[node + 1] = count;
  }
  return { first, resource: resource.subarray(0, count), units: units.subarray(0, count), holdsUnits };
}
