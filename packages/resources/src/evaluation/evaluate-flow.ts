import { NetplanError, type Plan } from '@netplan/graph';
import { anObject, checkOptions, quote } from '@netplan/graph/internal/core';
import { indexDemands, indexNetwork, type Network } from '@netplan/graph/internal/network';
import { aCrewRule } from '../crew-rules';
import { indexDoubleNetwork } from '../double-network';
import { readFlow } from '../read-flow';
import { deadlockError } from './deadlock';
import type { EvaluateOptions, FlowEvaluation } from './evaluation';
import { FlowTimes } from './flow-times';
import { type ModeChoice, matchModes } from './match-modes';
import { reportFlow } from './report';

/** A flow fixes no time at which units would have to leave or could be added. */
function refuseCapacityChanges({ resources = [] }: Plan, isConcerned: (resource: number) => boolean): void {
  const index = resources.findIndex(
    ({ capacityChanges = [] }, resource) => capacityChanges.length > 0 && isConcerned(resource),
  );
  if (index < 0) return;
  const { id } = resources[index];
  throw new NetplanError({
    code: 'unsupported',
    message: `${quote(id)} has capacityChanges, which cannot be combined with a given flow. Give it one capacity.`,
    ids: [id],
    field: `resources[${index}].capacityChanges`,
  });
}

/** Validates a plan and its flow, and times it. */
export function timePlan(
  plan: Plan,
  { crewRule = 'growing', modes = {} }: EvaluateOptions,
): { network: Network; times: FlowTimes; choice: ModeChoice } {
  const network = indexNetwork(plan, { summaryStart: 'earliest' });
  const demands = indexDemands(network);
  const partial = plan.tasks.findIndex(({ usesDuring }) => usesDuring !== undefined);
  if (partial >= 0) {
    const { id } = plan.tasks[partial];
    const message = `Task ${quote(id)} has usesDuring, which cannot be combined with a given flow. Remove it to go on.`;
    throw new NetplanError({ code: 'unsupported', message, ids: [id], field: `tasks[${partial}].usesDuring` });
  }
  const needsUnits =
    demands.useResource.some((used) => demands.renewable[used]) || demands.workResource.some((used) => used >= 0);
  if (plan.flow === undefined && needsUnits) {
    const message = 'The plan has no flow. Add one that says who goes where, or let schedule find one.';
    throw new NetplanError({ code: 'missing-field', message, field: 'flow' });
  }
  const model = indexDoubleNetwork(network, demands, crewRule);
  const flow = readFlow(network, model, plan.flow ?? []);
  refuseCapacityChanges(plan, (resource) => flow.arcs.some((arc) => arc.resource === resource));
  const choice = matchModes(network, model, flow, modes);
  const times = new FlowTimes(model, choice.duration, flow.arcs);
  if (times.deadlock !== undefined) throw deadlockError(network, flow.arcs, times.deadlock);
  return { network, times, choice };
}

/**
 * The earliest times that respect both the links and `plan.flow`, with floats, crews and loads. Throws `invalid-flow`
 * for a flow that is not conserved, takes a forbidden move or misses a demand, and `deadlock` for one that cannot run.
 */
export function evaluateFlow(plan: Plan, options: EvaluateOptions = {}): FlowEvaluation {
  checkOptions('evaluateFlow', options, { crewRule: aCrewRule, modes: anObject });
  const { network, times, choice } = timePlan(plan, options);
  return reportFlow(network, times, choice);
}
