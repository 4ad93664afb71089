import { Incumbent } from '../model/engine';
import type { Solution } from '../model/instance';
import type { RulePasses } from '../rules/rule-passes';
import { breakTies } from '../search/tie-breaks';
import type { Source, TranslationOptions } from '../transform/translate';
import { prepareJob } from './job';
import { infeasible, report } from './report';
import type { ScheduleResult } from './result';

/** The result of one pass, without any search. It is made again, on an eased instance, where the plan asks for that. */
export function onePass(
  source: Source,
  options: TranslationOptions,
  pass: (passes: RulePasses) => Solution | undefined,
  easing?: number,
): ScheduleResult {
  const job = prepareJob(source, options, easing);
  if (typeof job === 'string') return infeasible(job);
  const { instance, wishes, nextEasing } = job.translation;
  const incumbent = new Incumbent();
  incumbent.raiseBound(job.lowerBound);
  if (!incumbent.isSettled) {
    const found = job.passes && pass(job.passes);
    incumbent.schedules++;
    if (found !== undefined) incumbent.offer(breakTies(instance, wishes, found, false));
  }
  if (incumbent.best === undefined && nextEasing !== undefined) return onePass(source, options, pass, nextEasing);
  return report(job, incumbent, 'One pass of this rule gives no valid schedule, though a search may.');
}
