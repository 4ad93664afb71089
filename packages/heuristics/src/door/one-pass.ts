import { NetplanError } from '@netplan/graph';
import type { Network } from '@netplan/graph/internal/network';
import { Incumbent } from '../model/engine';
import type { Solution } from '../model/problem';
import type { Formulation } from './formulation';
import type { PassOptions } from './options';
import { report } from './report';
import type { ScheduleResult } from './result';

export function applyRule(formulation: Formulation, options: PassOptions): Solution | undefined {
  if (typeof options.rule === 'string') return formulation.applyRule(options.rule);
  if (formulation.applyOwnRule !== undefined) return formulation.applyOwnRule(options);
  const message =
    'A rule or preference function cannot share out work tasks or crews that travel. Name a built-in rule.';
  throw new NetplanError({ code: 'unsupported', message });
}

/** The result of one pass, without any search. */
export function onePass(network: Network, formulation: Formulation, pass: () => Solution | undefined): ScheduleResult {
  const incumbent = new Incumbent();
  incumbent.raiseBound(formulation.lowerBound);
  if (!incumbent.isSettled) {
    const found = pass();
    incumbent.schedules++;
    if (found !== undefined) incumbent.offer(found);
  }
  return report(network, formulation, incumbent, 'One pass of this rule gives no valid schedule, though a search may.');
}
