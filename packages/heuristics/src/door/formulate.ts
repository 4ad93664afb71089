import { NetplanError } from '@netplan/graph';
import type { Network } from '@netplan/graph/network';
import { movesFreely } from '@netplan/resources/network';
import { formulateFixed } from '../fixed/formulation';
import type { Formulate } from './formulation';

function hasCrews({ plan }: Network): boolean {
  return plan.tasks.some((task) => task.work !== undefined) || !(plan.resources ?? []).every(movesFreely);
}

/** Picks the family of engines that the plan and the objective call for. */
export const formulate: Formulate = (network, options) => {
  if (options.objective === 'cost') {
    throw new NetplanError({ code: 'unsupported', message: 'Cost cannot be the objective yet.' });
  }
  if (hasCrews(network)) {
    throw new NetplanError({ code: 'unsupported', message: 'Work tasks and travel cannot be scheduled yet.' });
  }
  return formulateFixed(network);
};
