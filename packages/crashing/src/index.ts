export { NetplanError } from '@netplan/graph/internal/core';
export { applyCrash } from './apply';
export { type BlanketRule, withBlanketRule } from './blanket-rule';
export { costCurve, crash } from './crash';
export { crashAt } from './crash-at';
export type {
  CostCurve,
  CostCurveOptions,
  CrashedTask,
  CrashFailure,
  CrashMethod,
  CrashOptions,
  CrashResult,
  CrashSchedule,
  CrashSolution,
  CrashStep,
  CurvePoint,
  CurveSchedule,
  Cut,
  DualArc,
  Moment,
  TaskChoice,
} from './result';
export { type Verification, verifyCrash } from './verify';
