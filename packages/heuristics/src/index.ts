export { NetplanError } from '@netplan/graph';
export { applySchedule } from './apply-schedule';
export { compareRules, type RuleResult } from './compare-rules';
export type { ModelOptions, RuleOptions, ScheduleOptions } from './door/options';
export type { ScheduledTask, ScheduleFailure, ScheduleProgress, ScheduleResult, ScheduleSolution } from './door/result';
export { type LoadStep, type ResourceLoad, resourceLoads } from './resource-loads';
export {
  type Allocation,
  type FrontTask,
  type Preference,
  type PriorityRule,
  RULES,
  type RuleName,
} from './rules/rule';
export type { Alternative, TracedConflict } from './rules/trace';
export { schedule } from './schedule';
export { type Trace, type TraceOptions, traceRule } from './trace-rule';
