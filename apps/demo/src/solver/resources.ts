import { analyze, NetplanError, type Plan } from '@netplan/graph';
import {
  applySchedule,
  compareRules,
  type ResourceLoad,
  type RuleName,
  resourceLoads,
  type ScheduleFailure,
  type ScheduleProgress,
  type ScheduleSolution,
  schedule,
  type Trace,
  traceRule,
} from '@netplan/heuristics';
import { heaviestFront } from '@netplan/maxflow';
import { axisOf, type Outline, outlineOf, type TimeAxis } from './outline';

/** The plan as if resources were unlimited. */
export interface Unlevelled {
  duration: number;
  tasks: { start: number; finish: number }[];
  loads: ResourceLoad[];
  outline: Outline;
  axis: TimeAxis;
}

export interface Levelled extends ScheduleSolution {
  loads: ResourceLoad[];
  axis: TimeAxis;
}

export interface RuleScore {
  rule: RuleName;
  /** Absent if the rule found no schedule. */
  duration?: number;
}

export interface SearchOptions {
  timeLimit: number;
  softDeadlines: boolean;
  startFrom?: ScheduleSolution;
}

let running: AbortController | undefined;

export function unlevelled(plan: Plan): Unlevelled {
  const { duration, tasks: early } = analyze(plan);
  const tasks = early.map(({ earlyStart, earlyFinish }) => ({ start: earlyStart, finish: earlyFinish }));
  return { duration, tasks, loads: resourceLoads(plan), outline: outlineOf(plan), axis: axisOf(plan, tasks, duration) };
}

export async function search(
  plan: Plan,
  options: SearchOptions,
  report: (progress: ScheduleProgress) => void,
): Promise<Levelled | ScheduleFailure> {
  running = new AbortController();
  const result = await schedule(plan, { ...options, signal: running.signal, onProgress: (step) => report(step) });
  if (result.reason !== undefined) return result;
  const end = Math.max(result.duration, analyze(plan).duration);
  return { ...result, loads: resourceLoads(plan, result), axis: axisOf(plan, result.tasks, end) };
}

export function stop(): void {
  running?.abort();
}

export async function rules(plan: Plan, softDeadlines: boolean): Promise<RuleScore[]> {
  const results = await compareRules(plan, { softDeadlines });
  return results.map((result) => ({ rule: result.rule, duration: result.duration }));
}

export function trace(plan: Plan, rule: RuleName, softDeadlines: boolean): Trace {
  return traceRule(plan, { rule, softDeadlines, maxAlternatives: 4 });
}

export function apply(plan: Plan, result: ScheduleSolution): Plan {
  return applySchedule(plan, result);
}

/** For each resource, the most units that can ever be wanted at once, where the plan lets that be told. */
export function mostWanted(plan: Plan, resourceIds: string[]): (number | undefined)[] {
  return resourceIds.map((resource) => {
    try {
      return heaviestFront(plan, { resource }).weight;
    } catch (error) {
      if (error instanceof NetplanError) return undefined;
      throw error;
    }
  });
}
