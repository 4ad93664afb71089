/**
 * A flow with node potentials. Each edge is a residual arc each way: `residual` forward at its `length`, and
 * `residualBack` at minus that. An arc with residual capacity keeps its head's potential at least its length above its
 * tail's, which is complementary slackness for the flow of greatest total length.
 */
export interface PotentialNetwork {
  potential: Float64Array;
  tail: Int32Array;
  head: Int32Array;
  length: Float64Array;
  residual: Float64Array;
  residualBack: Float64Array;
  /** The edges from this one on are reported when they enter the cut. */
  firstWatched: number;
}

export function emptyNetwork(potential: Float64Array, edgeCount: number): PotentialNetwork {
  return {
    potential,
    tail: new Int32Array(edgeCount),
    head: new Int32Array(edgeCount),
    length: new Float64Array(edgeCount),
    residual: new Float64Array(edgeCount),
    residualBack: new Float64Array(edgeCount),
    firstWatched: 0,
  };
}

/** A view of a network's first nodes and edges. */
export function leadingPart(
  network: PotentialNetwork,
  nodeCount: number,
  edgeCount: number,
  firstWatched: number,
): PotentialNetwork {
  return {
    potential: network.potential.subarray(0, nodeCount),
    tail: network.tail.subarray(0, edgeCount),
    head: network.head.subarray(0, edgeCount),
    length: network.length.subarray(0, edgeCount),
    residual: network.residual.subarray(0, edgeCount),
    residualBack: network.residualBack.subarray(0, edgeCount),
    firstWatched,
  };
}
