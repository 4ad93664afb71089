export type { Analysis, AnalyzeOptions, Front, TaskAnalysis, TaskLink } from './analysis/analysis';
export { analyze, drivingPath } from './analysis/analyze';
export { type ErrorCode, type Fault, NetplanError } from './core/error';
export type {
  Calendar,
  CalendarException,
  ConstraintType,
  DateConstraint,
  DateRules,
  LagUnit,
  ManualDates,
  Weekday,
} from './plan/dates';
export type {
  CapacityChange,
  CrashPoint,
  DueDate,
  FlowArc,
  Link,
  LinkType,
  Mode,
  Move,
  Plan,
  Resource,
  Task,
  TaskTimes,
  Work,
} from './plan/plan';
export { validatePlan } from './plan/validate';
