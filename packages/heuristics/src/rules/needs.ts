import type { Problem } from '../model/problem';

/** The renewable uses of each node in its chosen mode, as compressed rows. */
export interface Needs {
  first: Int32Array;
  resource: Int32Array;
  units: Float64Array;
}

export function needsOf(problem: Problem, mode: Int32Array): Needs {
  const { nodeCount, firstMode, firstUse, useResource, useUnits, renewable } = problem;
  const first = new Int32Array(nodeCount + 1);
  const resource = new Int32Array(useResource.length);
  const units = new Float64Array(useResource.length);
  let count = 0;
  for (let node = 0; node < nodeCount; node++) {
    const chosen = firstMode[node] + mode[node];
    for (let use = firstUse[chosen]; use < firstUse[chosen + 1]; use++) {
      if (!renewable[useResource[use]]) continue;
      resource[count] = useResource[use];
      units[count++] = useUnits[use];
    }
    first[node + 1] = count;
  }
  return { first, resource: resource.subarray(0, count), units: units.subarray(0, count) };
}
