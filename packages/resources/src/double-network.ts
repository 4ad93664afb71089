import type { Work } from '@netplan/graph';
import type { Demands, Network, Precedence } from '@netplan/graph/internal/network';
import type { CrewRule } from './crew-rules';
import { indexMovements, type Movement } from './movement';

/** Which task waits for which, and where units may go. Plain data, so it can be sent to a worker. */
export interface DoubleNetwork {
  precedence: Precedence;
  kind: Uint8Array;
  demands: Demands;
  /** Per resource. */
  movements: Movement[];
  /** Per node. */
  work: (Work | undefined)[];
  crewRule: CrewRule;
}

/** A milestone may go without the units that it uses. If it does take them, it passes them on. */
export function isMilestone({ modeDuration, workResource }: Demands, node: number, mode: number): boolean {
  return modeDuration[mode] === 0 && workResource[node] < 0;
}

export function indexDoubleNetwork(network: Network, demands: Demands, crewRule: CrewRule): DoubleNetwork {
  const { nodeCount, duration, release, deadline, order, predecessors, successors, kind, plan } = network;
  // With every field present, all work has one shape, which the kernels read faster.
  const work = Array.from({ length: nodeCount }, (_, node): Work | undefined => {
    const stated = plan.tasks[node]?.work;
    if (stated === undefined) return undefined;
    const { resource, amount, minUnits = 1, maxUnits = Infinity, speed = 1 } = stated;
    return { resource, amount, minUnits, maxUnits, speed };
  });
  return {
    precedence: { nodeCount, duration, release, deadline, order, predecessors, successors },
    kind,
    demands,
    movements: indexMovements(network),
    work,
    crewRule,
  };
}
