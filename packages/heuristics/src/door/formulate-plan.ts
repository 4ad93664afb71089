import type { Plan } from '@netplan/graph';
import { isDated, withPlainDeadline } from '@netplan/graph/internal/dated';
import type { Network } from '@netplan/graph/internal/network';
import { formulateDated } from '../dated/formulation';
import { formulate } from './formulate';
import type { Formulation } from './formulation';
import type { ScheduleOptions } from './options';
import { scopedNetwork } from './scope';

/** Validates the plan. Returns the network to report against, and its formulation or the reason why it has no schedule. */
export function formulatePlan(plan: Plan, options: ScheduleOptions): [Network, Formulation | string] {
  if (isDated(plan)) return formulateDated(plan, options);
  const plainOptions = withPlainDeadline(options);
  const network = scopedNetwork(plan, plainOptions);
  return [network, formulate(network, plainOptions)];
}
