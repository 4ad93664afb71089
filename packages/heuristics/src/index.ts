export { NetplanError } from '@netplan/graph';
export { applySchedule } from './apply-schedule';
export type { ModelOptions, RuleOptions, ScheduleOptions } from './door/options';
export type { NoSchedule, Progress, Schedule, ScheduledTask, ScheduleResult, Standing } from './door/result';
export {
  type Allocation,
  type FrontTask,
  type Preference,
  type PriorityRule,
  RULES,
  type RuleName,
} from './rules/rule';
export { schedule } from './schedule';
