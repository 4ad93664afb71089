// The critical path passes when modes are still open: each time is the least over a node's modes. O(modes + links).
import { FROM_START, type Links, TO_FINISH } from '@netplan/graph/internal/network';
import type { Instance } from '../model/instance';

/** Per node, times that hold whichever modes are chosen. */
export interface HeadsAndTails {
  /** The least time before the start. */
  head: Float64Array;
  earlyFinish: Float64Array;
  /** The least time from the finish to the project's end. */
  tail: Float64Array;
  shortest: Float64Array;
}

/** Every node must have a usable mode. */
export function headsAndTails(instance: Instance, usable: Uint8Array): HeadsAndTails {
  const { nodeCount, firstMode, modeDuration, order } = instance;
  const shortest = new Float64Array(nodeCount).fill(Infinity);
  const longest = new Float64Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++) {
      if (!usable[mode]) continue;
      shortest[node] = Math.min(shortest[node], modeDuration[mode]);
      longest[node] = Math.max(longest[node], modeDuration[mode]);
    }
  }

  /** Distances from one end of the project to the near and the far end of each node. */
  const pass = (nodes: Int32Array, links: Links, min: Float64Array, leavesNear: number, reachesFar: number) => {
    const near = new Float64Array(nodeCount);
    const far = new Float64Array(nodeCount);
    for (const node of nodes) {
      let toNear = min[node];
      let toFar = 0;
      for (let link = links.first[node]; link < links.first[node + 1]; link++) {
        const time = (links.type[link] & leavesNear ? near : far)[links.node[link]] + links.lag[link];
        if (links.type[link] & reachesFar) toFar = Math.max(toFar, time);
        else toNear = Math.max(toNear, time);
      }
      near[node] = Math.max(toNear, toFar - longest[node]);
      far[node] = Math.max(toFar, toNear + shortest[node]);
    }
    return { near, far };
  };

  const forward = pass(order, instance.predecessors, instance.release, FROM_START, TO_FINISH);
  const backward = pass(order.toReversed(), instance.successors, new Float64Array(nodeCount), TO_FINISH, FROM_START);
  return { head: forward.near, earlyFinish: forward.far, tail: backward.near, shortest };
}
