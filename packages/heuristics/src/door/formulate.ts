import { NetplanError } from '@netplan/graph';
import type { Network } from '@netplan/graph/network';
import { movesFreely } from '@netplan/resources/network';
import { formulateCost } from '../cost/formulation';
import { formulateFixed } from '../fixed/formulation';
import type { Formulate } from './formulation';

export function hasCrews({ plan }: Network): boolean {
  return plan.tasks.some((task) => task.work !== undefined) || !(plan.resources ?? []).every(movesFreely);
}

/** Picks the family of engines that the plan and the objective call for. */
export const formulate: Formulate = (network, options) => {
  if (options.objective === 'cost') {
    if (!hasCrews(network)) return formulateCost(network, options);
    const message = 'Cost cannot be the objective of a plan with work tasks or travel. Schedule it for its duration.';
    throw new NetplanError({ code: 'unsupported', message, field: 'objective' });
  }
  if (hasCrews(network)) {
    throw new NetplanError({ code: 'unsupported', message: 'Work tasks and travel cannot be scheduled yet.' });
  }
  return formulateFixed(network);
};
