// The seam between `schedule` and the kinds of plan that need engines of their own.
import type { FlowArc, TaskTimes } from '@netplan/graph';
import type { Network } from '@netplan/graph/internal/network';
import type { Incumbent } from '../model/engine';
import type { Solution } from '../model/problem';
import type { Strategy } from '../model/solver';
import type { RuleName } from '../rules/rule';
import type { Tracer } from '../rules/trace';
import type { SolverName } from '../run/solvers';
import type { PassOptions, PlainOptions } from './options';
import type { ScheduleSolution, Standing } from './result';

/** A schedule to start from, which need not be valid. */
export interface StartingSchedule {
  /** Checked for its shape: one for each task, in plan order, with modes that exist. */
  tasks: TaskTimes[];
  flow?: FlowArc[];
}

/** The part of a result that tells of the schedule itself. */
export type Description = Pick<ScheduleSolution, 'dates' | 'tasks' | 'flow' | 'crewRule'> & { warnings?: string[] };

/** A plan as one family of engines sees it. It stays on the calling thread; only `problem` and solutions travel. */
export interface Formulation<Found extends Solution = Solution> {
  solver: SolverName;
  /** What that solver takes. */
  problem: unknown;
  /** A bound that needs no search, in the units of the solutions. Infinity proves that there is no schedule. */
  lowerBound: number;
  /** One pass of a rule; undefined if it gives no valid schedule. It may cut corners once the time `isOver`. */
  applyRule(rule: RuleName, isOver?: () => boolean): Found | undefined;
  /** One pass of the user's own `rule` or `preference`. Without this method they are refused. */
  applyOwnRule?(options: PassOptions): Found | undefined;
  /** One pass of any rule or preference, with its conflicts recorded. Without this method tracing is refused. */
  tracePass?(options: PassOptions, tracer: Tracer): Found | undefined;
  /** Engines that need the plan itself, and so run on the calling thread only. */
  localStrategies?(incumbent: Incumbent<Found>): Strategy[];
  /** A solution that is no worse than the given schedule; undefined if that is not valid. */
  adopt(schedule: StartingSchedule): Found | undefined;
  /** A last touch to the best solution of a search, which must leave it no worse. */
  settle?(found: Found): Found;
  /** A solution and a bound in the plan's own units. */
  standing(found: Found, bound: number): Standing;
  describe(found: Found): Description;
  /** Which limits stand in the way, for when no schedule was found: whole sentences that say what to change. */
  obstacle(): string;
}

/**
 * `network.deadline` holds the hard deadlines, with the options applied. Returns the reason instead if it is plain that
 * the plan has no schedule.
 */
export type Formulate = (network: Network, options: PlainOptions) => Formulation | string;
