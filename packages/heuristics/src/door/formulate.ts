import { NetplanError } from '@netplan/graph';
import { formulateCost } from '../cost/formulation';
import { formulateCrews } from '../crews/formulation';
import { needsCrews } from '../crews/problem';
import { formulateFixed } from '../fixed/formulation';
import type { Formulate } from './formulation';
import { refuseVanishingTasks } from './precision';

/** Picks the family of engines that the plan and the objective call for. */
export const formulate: Formulate = (network, options) => {
  refuseVanishingTasks(network);
  if (options.objective === 'cost') {
    if (!needsCrews(network.plan)) return formulateCost(network, options);
    const message = 'Cost cannot be the objective of a plan with work tasks or travel. Schedule it for its duration.';
    throw new NetplanError({ code: 'unsupported', message, field: 'objective' });
  }
  return needsCrews(network.plan) ? formulateCrews(network, options.crewRule) : formulateFixed(network);
};
