// Branch and bound over the flows of a small plan. A branch places one more node in one mode with one choice of units
// from the pools. Orders that differ only in nodes that have nothing to do with each other give the same flow, so only
// the first of them in the order of the nodes' numbers is followed. The time is exponential.
import { clearlyLess } from '@netplan/graph/internal/core';
import { crewRange, isMilestone, travelTime } from '@netplan/resources/internal/network';
import { usableModes } from '../../bounds/usable-modes';
import type { Engine, Incumbent } from '../../model/engine';
import { PartialSchedule, type Standing } from '../generation/partial-schedule';
import { type CrewProblem, type CrewSolution, visitorsByResource } from '../problem';
import { flowsFollowLinks, isDirect, soonerIsBetter } from './coverage';
import { RemainingBound } from './remaining-bound';

const MOST_VISITORS = 12;
/** Forbidden moves prune so much that larger plans are worth a try. */
const MOST_VISITORS_WITH_FORBIDDEN_MOVES = 24;
const MOST_NODES = 80;
const MOST_RESOURCES = 40;
const BRANCHES_PER_STEP = 1000;

/** The units that one node may take of one resource. */
interface Claim {
  resource: number;
  least: number;
  most: number;
  /** Whether it may also take none. */
  isOptional: boolean;
}

/** Pauses now and then. */
type Branches = Generator<void, void, void>;

/** Every way to draw from `least` to `most` units out of groups of these sizes, the early groups first. */
function* draws(sizes: number[], least: number, most: number, drawn: number[], group = 0): Generator<void> {
  if (group === sizes.length) {
    if (least <= 0) yield;
    return;
  }
  const later = sizes.reduce((sum, size, index) => (index > group ? sum + size : sum), 0);
  for (let units = Math.min(most, sizes[group]); units >= Math.max(0, least - later); units--) {
    drawn[group] = units;
    yield* draws(sizes, least - units, most - units, drawn, group + 1);
  }
}

class FlowTree implements Engine {
  private readonly schedule: PartialSchedule;
  private readonly bound: RemainingBound;
  private readonly usable: Uint8Array;
  private readonly direct: boolean[];
  private readonly standings: Standing[];
  private readonly isPlaced: Uint8Array;
  private readonly list: number[] = [];
  private readonly branches: Branches;
  private branchCount = 0;

  constructor(
    private readonly problem: CrewProblem,
    private readonly incumbent: Incumbent<CrewSolution>,
    private readonly visitors: number[][],
    private readonly mayProve: boolean,
  ) {
    this.usable = usableModes(problem) as Uint8Array;
    this.schedule = new PartialSchedule(problem);
    this.bound = new RemainingBound(this.schedule, this.usable);
    this.direct = visitors.map((nodes, resource) => isDirect(problem.crews.movements[resource], nodes));
    this.standings = Array.from(problem.order, () => this.schedule.newStanding());
    this.isPlaced = new Uint8Array(problem.nodeCount);
    this.schedule.reset();
    this.branches = this.extend();
  }

  step(): boolean {
    if (!this.branches.next().done) return true;
    const { problem, incumbent } = this;
    const timeIsNoObstacle = incumbent.best === undefined && problem.deadline.every((time) => time === Infinity);
    const isProof =
      flowsFollowLinks(problem, this.visitors, this.direct) && (timeIsNoObstacle || soonerIsBetter(problem));
    if (this.mayProve && isProof) incumbent.raiseBound(incumbent.upperBound);
    return false;
  }

  private *extend(): Branches {
    const { problem, schedule, isPlaced, list } = this;
    const { first, node: predecessor } = problem.predecessors;
    if (list.length === problem.nodeCount) {
      const solution = schedule.solution();
      if (solution !== undefined) this.incumbent.offer(solution);
      return;
    }
    schedule.save(this.standings[list.length]);
    const eligible = problem.order.filter(
      (node) =>
        !isPlaced[node] && predecessor.subarray(first[node], first[node + 1]).every((before) => isPlaced[before]),
    );
    for (const node of eligible) {
      for (let mode = problem.firstMode[node]; mode < problem.firstMode[node + 1]; mode++) {
        if (this.usable[mode]) yield* this.allot(node, mode, this.claimsOf(node, mode), []);
      }
    }
  }

  private claimsOf(node: number, mode: number): Claim[] {
    const { crews } = this.problem;
    const { firstUse, useResource, useUnits, renewable, workResource } = crews.demands;
    const isOptional = isMilestone(crews.demands, node, mode);
    const claims: Claim[] = [];
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      claims.push({ resource: useResource[use], least: useUnits[use], most: useUnits[use], isOptional });
    }
    const [least, most] = crewRange(crews, node);
    if (workResource[node] >= 0)
      claims.push({ resource: workResource[node], least: Math.max(1, least), most, isOptional: least === 0 });
    return claims.filter((claim) => renewable[claim.resource] && !(claim.isOptional && this.direct[claim.resource]));
  }

  /** `drawn` holds the units by group for the claims settled so far. */
  private *allot(node: number, mode: number, claims: Claim[], drawn: number[][]): Branches {
    const { problem, list, isPlaced } = this;
    if (++this.branchCount % BRANCHES_PER_STEP === 0) yield;
    if (drawn.length < claims.length) {
      const { resource, least, most, isOptional } = claims[drawn.length];
      const { holder, units, count } = this.standings[list.length].pools[resource];
      const sizes = Array.from({ length: count }, (_, group) =>
        travelTime(problem.crews.movements[resource], holder[group], node) < Infinity ? Math.floor(units[group]) : 0,
      );
      const own = sizes.map(() => 0);
      const further = [...drawn, own];
      if (isOptional) yield* this.allot(node, mode, claims, further);
      for (const _ of draws(sizes, least, most, own)) yield* this.allot(node, mode, claims, further);
      return;
    }
    if (!this.isFirstOfItsKind(node, claims, drawn) || !this.place(node, mode, claims, drawn)) return;
    isPlaced[node] = 1;
    list.push(node);
    if (clearlyLess(this.bound.of(isPlaced), this.incumbent.upperBound)) yield* this.extend();
    list.pop();
    isPlaced[node] = 0;
  }

  /** False if the node could as well have come before a node with a higher number. */
  private isFirstOfItsKind(node: number, claims: Claim[], drawn: number[][]): boolean {
    const { list } = this;
    const { first, node: predecessor } = this.problem.predecessors;
    const { pools } = this.standings[list.length];
    for (let rank = list.length - 1; rank >= 0; rank--) {
      const other = list[rank];
      for (let link = first[node]; link < first[node + 1]; link++) if (predecessor[link] === other) return true;
      for (let claim = 0; claim < claims.length; claim++) {
        if (drawn[claim][pools[claims[claim].resource].holder.indexOf(other)] > 0) return true;
      }
      if (other > node) return false;
    }
    return true;
  }

  /** Returns whether the schedule still keeps its limits. */
  private place(node: number, mode: number, claims: Claim[], drawn: number[][]): boolean {
    const { schedule } = this;
    schedule.restore(this.standings[this.list.length]);
    schedule.open(node, mode - this.problem.firstMode[node]);
    claims.forEach(({ resource }, claim) => {
      drawn[claim].forEach((units, group) => {
        if (units > 0) schedule.take(resource, group, units);
      });
    });
    schedule.close();
    return schedule.lateness === 0 && schedule.overspending() === 0;
  }
}

/**
 * Undefined unless the plan is small and its demands are whole units. Without `mayProve` it only finds schedules.
 * Every node must have a mode and a crew that fit the capacities.
 */
export function createFlowTree(
  problem: CrewProblem,
  incumbent: Incumbent<CrewSolution>,
  mayProve: boolean,
): Engine | undefined {
  return suitsFlowTree(problem) ? new FlowTree(problem, incumbent, visitorsByResource(problem), mayProve) : undefined;
}

export function suitsFlowTree(problem: CrewProblem): boolean {
  const { movements, demands } = problem.crews;
  if (problem.nodeCount > MOST_NODES || problem.resourceCount > MOST_RESOURCES) return false;
  const isRestricted = movements.some(({ defaultTravel }) => defaultTravel === Infinity);
  const isWhole = demands.useUnits.every(
    (units, use) => Number.isInteger(units) || !demands.renewable[demands.useResource[use]],
  );
  return (
    isWhole &&
    new Set(visitorsByResource(problem).flat()).size <=
      (isRestricted ? MOST_VISITORS_WITH_FORBIDDEN_MOVES : MOST_VISITORS)
  );
}
