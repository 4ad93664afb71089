// A dated plan as the scheduler sees it: what may move, what the rest leaves of the resources, and the hard limits.
import type { Plan } from '@netplan/graph';
import { INSTANT_TOLERANCE } from '@netplan/graph/internal/calendar';
import { quote } from '@netplan/graph/internal/core';
import {
  breachOf,
  DatedNetwork,
  type Freedom,
  forwardPass,
  freedomOf,
  resolveDeadline,
  type Timeline,
} from '@netplan/graph/internal/dated';
import { type Demands, indexDemands } from '@netplan/graph/internal/network';
import { nameSome } from '../door/name-some';
import type { CapacitySteps } from '../model/problem';
import { Occupancy } from './occupancy';

/** Plain data, so that it can be sent to a worker. */
export interface DatedRequest {
  plan: Plan;
  softDeadlines?: boolean;
  deadline?: number | string;
}

export class DatedProblem {
  readonly dated: DatedNetwork;
  readonly demands: Demands;
  readonly freedom: Freedom;
  /** Per resource, on instants: the units that tasks with fixed dates and work in progress leave free. */
  readonly free: CapacitySteps[];
  /** The tasks that hold units at fixed dates. */
  readonly holders: number[] = [];
  /** Per node: the instant by which it must finish. */
  readonly latestFinish: Float64Array;
  /** Why there is no schedule, if the fixed dates alone overload a resource. */
  overload: string | undefined;

  constructor(readonly request: DatedRequest) {
    const dated = new DatedNetwork(request.plan);
    const { activities, clock, network } = dated;
    const early = forwardPass(dated);
    this.dated = dated;
    this.demands = indexDemands(network);
    const capacities = (dated.plan.resources ?? []).map(({ capacity, capacityChanges = [] }) => ({
      time: Float64Array.from([{ time: -Infinity }, ...capacityChanges], ({ time }) => clock.startAt(time)),
      capacity: Float64Array.from([{ capacity }, ...capacityChanges], (step) => step.capacity),
    }));
    const occupancy = new Occupancy(this.demands, capacities);
    activities.forEach(({ fixed }, task) => {
      if (fixed !== undefined && dated.isPending(task) && !this.hold(task, early, occupancy))
        this.noteOverload(task, occupancy, early);
    });
    // Work in progress goes on without a break, unless the resources make that impossible.
    this.freedom = freedomOf(early, (task) => this.hold(task, early, occupancy));
    this.free = occupancy.freeSteps(this.holders, early);
    const end = resolveDeadline(dated, request.deadline).instant;
    this.latestFinish = Float64Array.from(activities, ({ deadline }, node) =>
      Math.min(
        dated.isPending(node) ? end : Infinity,
        request.softDeadlines ? Infinity : clock.calendar.nextStart(deadline),
      ),
    );
  }

  /** Whether the node is a task that a schedule places. */
  isMovable(node: number): boolean {
    return this.dated.isPending(node) && !this.freedom.isSettled[node];
  }

  /** The seconds, in all, by which a timeline misses the deadlines and the fixed dates that its tasks lead up to. */
  excess(timeline: Timeline): number {
    let sum = 0;
    for (let node = 0; node < this.latestFinish.length; node++) {
      const late = timeline.finish[node] - this.latestFinish[node];
      if (late > INSTANT_TOLERANCE) sum += late;
    }
    for (const link of this.request.softDeadlines ? [] : this.freedom.guardedLinks)
      sum += Math.max(0, breachOf(timeline, link));
    return sum;
  }

  /** The project's duration when its remaining work ends at this instant. */
  durationAt(end: number): number {
    const last = this.dated.activities.reduce(
      (latest, { actualFinish = latest }) => Math.max(latest, actualFinish),
      end,
    );
    return Math.max(0, this.dated.clock.timeAt(last));
  }

  private hold(task: number, { start, finish }: Timeline, occupancy: Occupancy): boolean {
    if (this.dated.plan.overloads !== 'keep' && occupancy.scarceResource(task, start[task], finish[task]) >= 0)
      return false;
    if (occupancy.reserve(task, start[task], finish[task])) this.holders.push(task);
    return true;
  }

  private noteOverload(task: number, occupancy: Occupancy, { start, finish }: Timeline): void {
    if (this.overload !== undefined) return;
    const { plan, clock } = this.dated;
    const { id, manual } = plan.tasks[task];
    const resource = plan.resources?.[occupancy.scarceResource(task, start[task], finish[task])].id as string;
    const rivals = this.holders
      .filter((other) => start[other] < finish[task] && start[task] < finish[other])
      .map((other) => plan.tasks[other])
      .flatMap((other) => (other.uses?.[resource] ? other.id : []));
    const cause = manual === undefined ? 'a "must" constraint' : 'manual scheduling';
    const company = rivals.length === 0 ? '' : ` beside ${nameSome(rivals)}, whose dates are fixed too`;
    this.overload = `Task ${quote(id)} is fixed at ${clock.format(start[task], id)} by ${cause}, when there is too little of ${quote(resource)} for it${company}. Raise that capacity, free the task's dates, or level only the other resources.`;
  }
}
