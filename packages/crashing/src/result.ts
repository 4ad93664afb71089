// What the package takes and returns. Every result is plain JSON.
import type { LinkType, TaskTimes } from '@netplan/graph';

/** The options of `costCurve`, which `crash` takes too. */
export interface CostCurveOptions {
  /** Tasks with `crash` points take whole-number durations only. */
  wholeDurations?: boolean;
  /** Tasks may miss their own deadlines; those that do report their `lateness`. */
  softDeadlines?: boolean;
}

/** With neither `deadline` nor `budget`, the goal is the least total cost. */
export interface CrashOptions extends CostCurveOptions {
  /** Finish by this time at the least direct cost. If the plan has a `start`, it may be a date. */
  deadline?: number | string;
  /** Finish as soon as possible for at most this direct cost, normal costs included. */
  budget?: number;
  /** `false` leaves `curve` and `steps` empty, which saves time and memory. */
  curve?: boolean;
}

/** The options once a deadline has become a time. */
export type PlainOptions = CrashOptions & { deadline?: number };

/** A curve is straight between its points, unless its steps have `choices`: then it is the points alone. */
export type CrashMethod = 'minimum-cut' | 'integer-programme';

/** A project duration with its cost. */
export interface CurvePoint {
  duration: number;
  /** Direct cost. */
  cost: number;
  /** Direct and indirect cost, with the due date's penalty or bonus. */
  totalCost: number;
  /** On several calendars: no schedule that is as short has a lower direct cost than this. */
  costBound?: number;
}

/** How one task is done. */
export interface TaskChoice {
  id: string;
  duration: number;
  /** For a task with modes: the one chosen, counted from 0. */
  mode?: number;
}

/** One move along the curve, towards a shorter project. */
export interface CrashStep {
  /** The project's duration before the step. */
  from: number;
  /** The project's duration after it. */
  to: number;
  /** Direct cost per unit of time saved. */
  price: number;
  /** The project's direct cost after the step. */
  cost: number;
  totalCost: number;
  /** Tasks that get shorter, each by `from - to` unless there are `choices`. */
  shortened: string[];
  /** Tasks that get longer, likewise. */
  lengthened: string[];
  /** On an `integer-programme` curve, and on several calendars: the new choice for each task that changes. */
  choices?: TaskChoice[];
}

/** A task's chosen duration, with its early times and its cost. */
export interface CrashedTask extends TaskChoice, TaskTimes {
  /** Direct cost; a summary's leaves out its children. */
  cost: number;
  /** How long after its soft deadline, or a "no later than" date, the task is. */
  lateness?: number;
}

/** Durations for all tasks, with the early schedule that they give. */
export interface CrashSchedule extends CurvePoint {
  /** For a plan with a `start`: when its first task starts and its last one finishes. */
  dates?: { start: string; finish: string };
  tasks: CrashedTask[];
}

/** The minimum cut of one step. */
export interface Cut {
  /** The step's position in `steps`. */
  step: number;
  shortened: string[];
  lengthened: string[];
  /** Critical links that the cut crosses backwards, so that they gain slack. */
  links: { from: string; to: string; type: LinkType }[];
}

/** What `crashAt` returns. */
export interface CurveSchedule extends CrashSchedule {
  /** The cut of the step that leads to this point; there is none at the start of the curve. */
  cut?: Cut;
}

interface Answer {
  method: CrashMethod;
  /** Corners only, longest first. */
  curve: CurvePoint[];
  steps: CrashStep[];
  warnings: string[];
}

/** What `costCurve` returns: the least direct cost of every project duration. */
export interface CostCurve extends Answer {
  /** `optimal` when the whole curve is proven. With `infeasible` and `unknown` it is empty. */
  status: 'optimal' | 'feasible' | 'infeasible' | 'unknown';
  reason?: string;
  /** The tasks at the first point of the curve. */
  tasks: CrashedTask[];
  /** The tasks that keep the project from getting shorter still, or a task from meeting its deadline. */
  blockingPath: string[];
}

/** A moment in a schedule. A summary's gates come before the start, or the finish, of each of its children. */
export interface Moment {
  at: 'project-start' | 'project-finish' | 'start' | 'finish' | 'start-gate' | 'finish-gate' | 'event';
  /** The task, or the event between arrows. */
  id?: string;
}

/** A rule of the plan, "`to` comes at least `gap` after `from`", and what easing it by one unit would save. */
export interface DualArc {
  from: Moment;
  to: Moment;
  gap: number;
  flow: number;
}

/** A result of `crash` that has a schedule. */
export interface CrashSolution extends Answer, CrashSchedule {
  status: 'optimal' | 'feasible';
  /** On what the goal minimises: `cost` for a deadline, `duration` for a budget, otherwise `totalCost`. */
  lowerBound: number;
  /** For `verifyCrash`: proof that nothing as short is cheaper, or on several calendars cheaper than `costBound`. */
  dualFlow?: DualArc[];
  reason?: undefined;
  shortestDuration?: undefined;
  blockingPath?: undefined;
}

/** A result of `crash` without a schedule. The curve is still there, if the tasks' own deadlines can be met. */
export interface CrashFailure
  extends Answer,
    Partial<Record<keyof CrashSchedule | 'lowerBound' | 'dualFlow', undefined>> {
  status: 'infeasible' | 'unknown';
  reason: string;
  /** For a deadline that is too early: the shortest duration found. */
  shortestDuration?: number;
  /** The tasks that stand in the way of a deadline; empty when no single path does. */
  blockingPath: string[];
}

/** What `crash` returns; `status` tells which of the two it is. */
export type CrashResult = CrashSolution | CrashFailure;
