import { NetplanError, quote } from '../core/error';
import { aFlag, checkOptions } from '../core/expectation';
import { didYouMean } from '../core/suggestion';
import { tidy } from '../core/tolerance';
import { analyzeDated } from '../dated/analyze-dated';
import { DatedNetwork, isDated } from '../dated/dated-network';
import { datedDrivingPath } from '../dated/driving';
import { earlyTimeline } from '../dated/passes';
import { hasOrderedFronts } from '../fronts/ordered-fronts';
import { sweepFronts } from '../fronts/sweep';
import { indexNetwork } from '../network/index-network';
import type { Network } from '../network/network';
import type { Plan } from '../plan/plan';
import type { Analysis, AnalyzeOptions } from './analysis';
import { EarlySchedule } from './early-schedule';
import { analyzeFloats } from './floats';

/** The public `analyze`, before `assign` is attached to it. */
export function analyze(plan: Plan, options: AnalyzeOptions = {}): Analysis {
  checkOptions('analyze', options, { fronts: aFlag });
  if (isDated(plan)) {
    const dated = new DatedNetwork(plan);
    return withFronts(analyzeDated(dated), dated.network, options);
  }
  const early = new EarlySchedule(indexNetwork(plan, { keepLevelling: true }));
  const { tasks, criticalLinks } = analyzeFloats(early);
  const analysis = {
    duration: tidy(early.end),
    criticalPath: early.drivingPath(early.lastTask()),
    criticalLinks,
    tasks,
  };
  return withFronts(analysis, early.network, options);
}

function withFronts(analysis: Analysis, network: Network, options: AnalyzeOptions): Analysis {
  if (!options.fronts) return analysis;
  const stays = analysis.tasks.map(({ earlyStart, earlyFinish }) => ({ from: earlyStart, to: earlyFinish }));
  return { ...analysis, orderedFronts: hasOrderedFronts(network.plan), fronts: sweepFronts(network, stays) };
}

function unknownTask({ tasks }: Plan, id: unknown): NetplanError {
  if (typeof id !== 'string') {
    return new NetplanError({ code: 'invalid-value', message: `A task's id must be text, not ${quote(id)}.` });
  }
  const known = tasks.map((task) => task.id);
  const message = `There is no task ${quote(id)}.${didYouMean(id, known)}`;
  return new NetplanError({ code: 'unknown-id', message, ids: [id] });
}

/** The chain of tasks that sets a task's early times, first to last. For a summary, that of its last child. */
export function drivingPath(plan: Plan, id: string): string[] {
  const dated = isDated(plan) ? new DatedNetwork(plan) : undefined;
  const network = dated?.network ?? indexNetwork(plan, { keepLevelling: true });
  const task = typeof id === 'string' ? network.indexOf(id) : -1;
  if (task < 0) throw unknownTask(plan, id);
  return dated ? datedDrivingPath(earlyTimeline(dated), task) : new EarlySchedule(network).drivingPath(task);
}
