import type { Task } from '@netplan/graph';

/** The names of the built-in priority rules, those that tend to do best first. */
export const RULES = /* @__PURE__ */ Object.freeze([
  'least-float',
  'latest-finish',
  'latest-start',
  'rank-weight',
  'most-successors',
  'priority',
  'shortest',
] as const);

/** The name of a built-in priority rule. */
export type RuleName = (typeof RULES)[number];

/** A task that could start now, as a rule sees it. */
export interface FrontTask {
  id: string;
  /** The plan's own task. */
  task: Task;
  /** In the chosen mode, as are `uses`. */
  duration: number;
  uses: Record<string, number>;
  /** When its links and its release time first let it start. */
  ready: number;
  /** From this moment on, as if resources were unlimited. */
  totalFloat: number;
}

/** Ranks the tasks of the front at each conflict: the lowest value is served first. */
export type PriorityRule = (task: FrontTask, time: number) => number;

/** One way to share out the free units at a conflict, such that no waiting task could start as well. */
export interface Allocation {
  time: number;
  starting: FrontTask[];
  waiting: FrontTask[];
  /** The project cannot end sooner after this choice. */
  lowerBound: number;
}

/** Rates the allocations at each conflict: the one with the lowest value is taken. */
export type Preference = (allocation: Allocation) => number;

/** What settles the conflicts of one pass. */
export interface PassOptions {
  /** Makes one pass with this rule, and no search. */
  rule?: RuleName | PriorityRule;
  /** Makes one pass that takes the allocation with the lowest value at each conflict, and no search. */
  preference?: Preference;
}
