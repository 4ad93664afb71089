import { NetplanError, type Plan, type Work } from '@netplan/graph';
import { quote } from '@netplan/graph/internal/core';
import type { Demands, Network, Precedence } from '@netplan/graph/internal/network';
import { indexMovements, type Movement } from '@netplan/graph/internal/network';
import type { CrewRule } from './crew-rules';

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

/** Far past any real plan, and far enough from overflow that sums and products of times stay finite. */
const LONGEST_WORK = 1e24;

function lowestSpeed({ speed = 1 }: Work): number {
  return typeof speed === 'number' ? speed : speed.reduce((lowest, next) => Math.min(lowest, next));
}

function refuseEndlessWork({ tasks }: Plan): void {
  tasks.forEach(({ id, work }, index) => {
    if (work === undefined || work.amount / lowestSpeed(work) <= LONGEST_WORK) return;
    const message = `At its lowest speed the work of ${quote(id)} takes longer than the limit of 1e24. Raise that speed.`;
    throw new NetplanError({ code: 'too-large', message, ids: [id], field: `tasks[${index}].work.speed` });
  });
}

export function indexDoubleNetwork(network: Network, demands: Demands, crewRule: CrewRule): DoubleNetwork {
  const { nodeCount, duration, release, deadline, order, predecessors, successors, kind, plan } = network;
  refuseEndlessWork(plan);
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
