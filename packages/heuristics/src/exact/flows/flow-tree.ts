// Branch and bound over the flows of a small plan. A branch places one more node in one mode with one choice of units
// from the pools. Orders that differ only in nodes that have nothing to do with each other give the same flow, so only
// the first of them in the order of the nodes' numbers is followed. The time is exponential.
import { clearlyLess } from '@netplan/graph/internal/core';
import { travelTime } from '@netplan/graph/internal/network';
import { crewRange, isMilestone } from '@netplan/resources/internal/network';
import { visitorsByResource } from '../../model/crews';
import type { Engine, Incumbent } from '../../model/engine';
import type { CrewInstance } from '../../model/instance';
import { nodeModes } from '../../model/modes';
import { withFreeOrder } from '../../model/relink';
import { usableModes } from '../../model/usable-modes';
import { followFlow } from '../../sgs/crews/crew-pass';
import { PartialSchedule, type Snapshot } from '../../sgs/crews/partial-schedule';
import { earliestIsValid, flowsFollowLinks, isDirect, soonerIsBetter } from './completeness';
import { RemainingBound } from './remaining-bound';

const MAX_VISITORS = 12;
/** Forbidden moves prune so much that larger plans are worth a try. */
const MAX_VISITORS_WITH_FORBIDDEN_MOVES = 24;
const MAX_NODES = 80;
const MAX_RESOURCES = 40;
const BRANCHES_PER_STEP = 1000;

/** The units that one node may take of one resource. */
interface Claim {
  resource: number;
  min: number;
  max: number;
  /** Whether it may also take none. */
  isOptional: boolean;
}

/** Pauses now and then. */
type Branches = Generator<void, void, void>;

/** Every way to draw from `min` to `max` units out of groups of these sizes, the early groups first. */
function* draws(sizes: number[], min: number, max: number, drawn: number[], group = 0): Generator<void> {
  if (group === sizes.length) {
    if (min <= 0) yield;
    return;
  }
  const later = sizes.reduce((sum, size, index) => (index > group ? sum + size : sum), 0);
  for (let units = Math.min(max, sizes[group]); units >= Math.max(0, min - later); units--) {
    drawn[group] = units;
    yield* draws(sizes, min - units, max - units, drawn, group + 1);
  }
}

class FlowTree implements Engine {
  private readonly schedule: PartialSchedule;
  /** Where a whole flow gets the times that keep the back links, if there are any. */
  private readonly retimed?: PartialSchedule;
  private readonly bound: RemainingBound;
  private readonly usable: Uint8Array;
  private readonly direct: boolean[];
  private readonly snapshots: Snapshot[];
  private readonly isPlaced: Uint8Array;
  private readonly list: number[] = [];
  private readonly branches: Branches;
  private branchCount = 0;

  constructor(
    private readonly instance: CrewInstance,
    private readonly incumbent: Incumbent,
    private readonly visitors: number[][],
  ) {
    this.usable = usableModes(instance) as Uint8Array;
    this.schedule = new PartialSchedule(instance);
    if (instance.backLinks.length > 0) this.retimed = new PartialSchedule(instance);
    this.bound = new RemainingBound(this.schedule, this.usable);
    this.direct = visitors.map((nodes, resource) => isDirect(instance.crews.movements[resource], nodes));
    this.snapshots = Array.from(instance.order, () => this.schedule.newSnapshot());
    this.isPlaced = new Uint8Array(instance.nodeCount);
    this.schedule.reset();
    this.branches = this.extend();
  }

  step(): boolean {
    if (!this.branches.next().done) return true;
    const { instance, incumbent } = this;
    const timeIsNoObstacle = incumbent.best === undefined && instance.deadline.every((time) => time === Infinity);
    const isProof =
      flowsFollowLinks(instance, this.visitors, this.direct) && (timeIsNoObstacle || soonerIsBetter(instance));
    if (isProof && earliestIsValid(instance)) incumbent.raiseBound(incumbent.upperBound);
    return false;
  }

  private *extend(): Branches {
    const { instance, schedule, isPlaced, list } = this;
    const { first, node: predecessor } = instance.predecessors;
    if (list.length === instance.nodeCount) {
      const arcs = schedule.arcs.slice(0, schedule.arcCount);
      const solution = this.retimed
        ? followFlow(this.retimed, list, nodeModes(instance, schedule.mode), arcs)
        : schedule.solution();
      if (solution !== undefined) this.incumbent.offer(solution);
      return;
    }
    schedule.save(this.snapshots[list.length]);
    const eligible = instance.order.filter(
      (node) =>
        !isPlaced[node] && predecessor.subarray(first[node], first[node + 1]).every((before) => isPlaced[before]),
    );
    for (const node of eligible) {
      for (let mode = instance.firstMode[node]; mode < instance.firstMode[node + 1]; mode++) {
        if (this.usable[mode]) yield* this.allot(node, mode, this.claimsOf(node, mode), []);
      }
    }
  }

  private claimsOf(node: number, mode: number): Claim[] {
    const { crews } = this.instance;
    const { firstUse, useResource, useUnits, renewable, workResource } = crews.demands;
    const isOptional = isMilestone(crews.demands, node, mode);
    const claims: Claim[] = [];
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      claims.push({ resource: useResource[use], min: useUnits[use], max: useUnits[use], isOptional });
    }
    const [min, max] = crewRange(crews, node);
    if (workResource[node] >= 0)
      claims.push({ resource: workResource[node], min: Math.max(1, min), max, isOptional: min === 0 });
    return claims.filter((claim) => renewable[claim.resource] && !(claim.isOptional && this.direct[claim.resource]));
  }

  /** `drawn` holds the units by group for the claims settled so far. */
  private *allot(node: number, mode: number, claims: Claim[], drawn: number[][]): Branches {
    const { instance, list, isPlaced } = this;
    if (++this.branchCount % BRANCHES_PER_STEP === 0) yield;
    if (drawn.length < claims.length) {
      const { resource, min, max, isOptional } = claims[drawn.length];
      const { holder, units, count } = this.snapshots[list.length].pools[resource];
      const sizes = Array.from({ length: count }, (_, group) =>
        travelTime(instance.crews.movements[resource], holder[group], node) < Infinity ? Math.floor(units[group]) : 0,
      );
      const own = sizes.map(() => 0);
      const further = [...drawn, own];
      if (isOptional) yield* this.allot(node, mode, claims, further);
      for (const _ of draws(sizes, min, max, own)) yield* this.allot(node, mode, claims, further);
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
    const { first, node: predecessor } = this.instance.predecessors;
    const { pools } = this.snapshots[list.length];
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
    schedule.restore(this.snapshots[this.list.length]);
    schedule.open(node, mode - this.instance.firstMode[node]);
    claims.forEach(({ resource }, claim) => {
      drawn[claim].forEach((units, group) => {
        if (units > 0) schedule.take(resource, group, units);
      });
    });
    schedule.close();
    return schedule.lateness === 0 && schedule.overspending() === 0;
  }
}

/** For an instance that suits it, in which every node has a mode and a crew that fit the capacities. */
export function createFlowTree(instance: CrewInstance, incumbent: Incumbent): Engine {
  return new FlowTree(withFreeOrder(instance), incumbent, visitorsByResource(instance));
}

/** Whether the instance is small and its demands are whole units. */
export function suitsFlowTree(instance: CrewInstance): boolean {
  const { movements, demands } = instance.crews;
  if (instance.nodeCount > MAX_NODES || instance.resourceCount > MAX_RESOURCES) return false;
  const isRestricted = movements.some(({ defaultTravel }) => defaultTravel === Infinity);
  const isWhole = demands.useUnits.every(
    (units, use) => Number.isInteger(units) || !demands.renewable[demands.useResource[use]],
  );
  return (
    isWhole &&
    new Set(visitorsByResource(instance).flat()).size <=
      (isRestricted ? MAX_VISITORS_WITH_FORBIDDEN_MOVES : MAX_VISITORS)
  );
}
