import type { FlowArc, TaskTimes } from '@netplan/graph';
import type { CrewRule } from '@netplan/resources';

/** A task's place in a schedule. */
export interface ScheduledTask extends TaskTimes {
  /** How long after its soft deadline, or a "no later than" date, the task is; absent if it is on time. */
  lateness?: number;
}

/** How good a schedule is, and how good any can be. */
export interface Standing {
  duration: number;
  /** No valid schedule is shorter. */
  lowerBound: number;
  /** The direct cost. A result has it if the plan has costs, a progress report if cost is the objective. */
  cost?: number;
  /** The direct cost with the indirect cost and the due date's penalty or bonus. */
  totalCost?: number;
  /** When cost is the objective: no valid schedule has a lower `totalCost`, or with a `deadline`, a lower `cost`. */
  costBound?: number;
}

/** What `onProgress` is told whenever the schedule or the bound has improved. */
export interface ScheduleProgress extends Standing {
  schedules: number;
  /** Since the call began. */
  seconds: number;
}

/** A valid schedule. `optimal` means proven. */
export interface ScheduleSolution extends Standing {
  status: 'optimal' | 'feasible';
  reason?: undefined;
  /** For a plan with a `start`: when its first task starts and its last one finishes. */
  dates?: { start: string; finish: string };
  /** In plan order. */
  tasks: ScheduledTask[];
  /** Who goes where. */
  flow: FlowArc[];
  /** For a plan with work tasks or travel: how the arrivals in `flow` count. */
  crewRule?: CrewRule;
  /** How many schedules were generated, each forward or backward pass counted as one. */
  schedules: number;
  warnings: string[];
}

/** `infeasible` means proven; `unknown` means that the run ended before any schedule was found. */
export interface ScheduleFailure extends Partial<Record<keyof Standing | 'dates' | 'tasks' | 'flow', undefined>> {
  status: 'infeasible' | 'unknown';
  reason: string;
  schedules: number;
  warnings: string[];
}

/** A schedule, or the `reason` why there is none. */
export type ScheduleResult = ScheduleSolution | ScheduleFailure;
