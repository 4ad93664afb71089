import type { LagUnit } from '../plan/dates';
import type { LinkType } from '../plan/plan';

export interface AnalyzeOptions {
  /** Also report the fronts of the early schedule, and whether the network's fronts are ordered. */
  fronts?: boolean;
}

export interface TaskAnalysis {
  id: string;
  sourceId?: string;
  earlyStart: number;
  earlyFinish: number;
  lateStart: number;
  lateFinish: number;
  /** How far the task can slip without delaying the project or missing a deadline; negative if one is missed. */
  totalFloat: number;
  /** How far it can slip without delaying any other task. */
  freeFloat: number;
  /** Whether the total float is zero or less; never so for finished work or a hammock. */
  critical: boolean;
  /** For a plan with a `start`: wall-clock time as `YYYY-MM-DDThh:mm`. */
  dates?: { earlyStart: string; earlyFinish: string; lateStart: string; lateFinish: string };
}

/** A link of the plan, with both its ends. */
export interface TaskLink {
  from: string;
  to: string;
  type: LinkType;
  lag: number;
  lagUnit?: LagUnit;
}

/** The tasks that run from one time to the next, in plan order. */
export interface Front {
  from: number;
  to: number;
  tasks: string[];
}

/** A stretch of time in which tasks need more of a resource than it has. */
export interface Overload {
  resource: string;
  from: number;
  to: number;
  /** The most that they need at once. */
  units: number;
  capacity: number;
  /** All that hold the resource in that time, in plan order. */
  tasks: string[];
  /** For a plan with a `start`: wall-clock time as `YYYY-MM-DDThh:mm`. */
  dates?: { from: string; to: string };
}

export interface Analysis {
  duration: number;
  /** For a plan with a `start`: when its first task starts and its last one finishes. */
  dates?: { start: string; finish: string };
  /** One chain of tasks that sets the duration, first to last. In a saved schedule it follows hand-overs too. */
  criticalPath: string[];
  /** The links that leave no slack between two critical tasks. */
  criticalLinks: TaskLink[];
  /** In plan order. A summary spans its children and has the least of their floats. */
  tasks: TaskAnalysis[];
  /** Those of the early schedule, by resource and time. */
  overloads: Overload[];
  orderedFronts?: boolean;
  fronts?: Front[];
}
