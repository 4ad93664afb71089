// The earliest times that respect both networks. The links and the flow's arcs form one graph, whose strong components
// are taken in order: a lone node is timed once, so a flow without cycles costs O(nodes + links + arcs). A cycle that
// is not a deadlock on its face, thanks to a lead or a link from a start, is timed again until its times stand still.
import { nearlyEqual } from '@netplan/graph/internal/core';
import { DEPOT, FIRST_START, FROM_START, TO_FINISH, travelTime } from '@netplan/graph/internal/network';
import type { Arc } from '../arcs';
import { Crew } from '../crew-rules';
import { Digraph, shortestPath, strongComponents } from '../digraph';
import type { DoubleNetwork } from '../double-network';
import { type Deadlock, findCircle, findStandstill } from './deadlock';

/** Node timings that one cycle may take to settle. */
const PATIENCE = 10_000_000;
/** After so many rounds a start may only move later, which ends any swing between two best starts. */
const FREE_ROUNDS = 50;
/** Above this many arrivals, sorting beats inserting them one by one. */
const FEW_ARRIVALS = 32;

export class FlowTimes {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  /** When a work task lets its crew go: at its finish or at the last arrival, whichever is later. */
  readonly release: Float64Array;
  /** Per arc. */
  readonly travel: Float64Array;
  /** From each node to the numbers of the arcs that reach it. */
  readonly inflow: Digraph;
  /** If set, the times mean nothing. */
  readonly deadlock: Deadlock | undefined;
  private readonly crew = new Crew();
  private readonly crewArcs: number[] = [];

  /** `duration` is per node, in its chosen mode; that of a work task only tells whether it takes time. */
  constructor(
    readonly model: DoubleNetwork,
    private readonly duration: Float64Array,
    readonly arcs: readonly Arc[],
    private readonly patience: number = PATIENCE,
  ) {
    const { nodeCount, predecessors } = model.precedence;
    this.start = new Float64Array(nodeCount);
    this.finish = new Float64Array(nodeCount);
    this.release = new Float64Array(nodeCount);
    this.travel = new Float64Array(arcs.length);
    this.inflow = new Digraph(nodeCount, arcs.length);
    const waits = new Digraph(nodeCount, predecessors.node.length + arcs.length);
    for (let node = 0; node < nodeCount; node++) {
      for (let link = predecessors.first[node]; link < predecessors.first[node + 1]; link++) {
        waits.add(node, predecessors.node[link]);
      }
    }
    arcs.forEach(({ resource, from, to }, arc) => {
      this.travel[arc] = travelTime(model.movements[resource], from, to);
      if (to !== DEPOT) this.inflow.add(to, arc);
      if (to !== DEPOT && from !== DEPOT) waits.add(to, from);
    });
    this.deadlock = this.timeAll(waits);
  }

  get lastFinish(): number {
    return this.finish.reduce((last, time) => Math.max(last, time), 0);
  }

  /** Whether an arc's units are the crew of this node's work, and not one of its fixed demands. */
  isCrewOf(node: number, arc: number): boolean {
    return this.model.demands.workResource[node] === this.arcs[arc].resource;
  }

  departure(arc: number): number {
    const { from } = this.arcs[arc];
    if (from === DEPOT) return 0;
    return this.isCrewOf(from, arc) ? this.release[from] : this.finish[from];
  }

  arrival(arc: number): number {
    return this.departure(arc) + this.travel[arc];
  }

  /** The time before which a link, counted among the predecessors, keeps its successor's start or finish. */
  linkTime(link: number): number {
    const { node, type, lag } = this.model.precedence.predecessors;
    return (type[link] & FROM_START ? this.start : this.finish)[node[link]] + lag[link];
  }

  private timeAll(waits: Digraph): Deadlock | undefined {
    const { order, component } = strongComponents(waits);
    let isScreened = false;
    for (let begin = 0, end = 1; begin < order.length; begin = end++) {
      while (end < order.length && component[order[end]] === begin) end++;
      if (end === begin + 1) {
        this.timeNode(order[begin], 0);
        continue;
      }
      const plain = isScreened ? undefined : this.findPlainDeadlock();
      isScreened = true;
      const deadlock = plain ?? this.settle(order.subarray(begin, end), waits, component);
      if (deadlock !== undefined) return deadlock;
    }
    return undefined;
  }

  private findPlainDeadlock(): Deadlock | undefined {
    return findStandstill(this.model, this.duration, this.arcs) ?? findCircle(this.arcs, this.start.length);
  }

  private settle(nodes: Int32Array, waits: Digraph, component: Int32Array): Deadlock | undefined {
    const { work, kind, crewRule } = this.model;
    // Among tasks of fixed length this is a longest-path problem, which takes a round per node at most.
    const isRigid = nodes.every((node) => kind[node] !== FIRST_START && (crewRule === 'fixed' || !work[node]));
    const rounds = Math.min(
      isRigid ? nodes.length + 1 : Infinity,
      Math.max(2 * FREE_ROUNDS, this.patience / nodes.length),
    );
    let restless = -1;
    for (let round = 0; round < rounds; round++) {
      restless = -1;
      for (const node of nodes) {
        if (this.timeNode(node, round < FREE_ROUNDS ? 0 : this.start[node]) || round === 0) restless = node;
      }
      if (restless < 0) return undefined;
    }
    return { cycle: this.drivingCycle(restless, waits, component) };
  }

  /** The cycle behind a node whose times keep growing: it follows the latest of what each node waits for. */
  private drivingCycle(restless: number, { head, next, target }: Digraph, component: Int32Array): number[] {
    const driven = new Digraph(head.length, head.length);
    const { release } = this;
    for (let node = restless; ; ) {
      let latest = -1;
      for (let edge = head[node]; edge >= 0; edge = next[edge]) {
        const other = target[edge];
        if (component[other] === component[node] && (latest < 0 || release[other] > release[latest])) latest = other;
      }
      driven.add(node, latest);
      if (driven.head[latest] >= 0) return shortestPath(driven, latest, node).reverse();
      node = latest;
    }
  }

  /** Returns whether the node's times changed. */
  private timeNode(node: number, notBefore: number): boolean {
    const { precedence, kind, crewRule } = this.model;
    const { first, type } = precedence.predecessors;
    const { crew } = this;
    let ready = Math.max(precedence.release[node], notBefore, this.gatherUnits(node));
    let due = 0;
    if (kind[node] === FIRST_START && first[node] < first[node + 1]) ready = this.firstChildStart(node);
    else {
      for (let link = first[node]; link < first[node + 1]; link++) {
        if (type[link] & TO_FINISH) due = Math.max(due, this.linkTime(link));
        else ready = Math.max(ready, this.linkTime(link));
      }
    }
    const work = this.model.work[node];
    if (work !== undefined) crew.schedule(work, crewRule, ready, due);
    const start = work === undefined ? Math.max(ready, due - this.duration[node]) : crew.start;
    const finish = work === undefined ? start + this.duration[node] : crew.finish;
    const release = Math.max(finish, crew.lastArrival);
    const isSame =
      nearlyEqual(start, this.start[node]) &&
      nearlyEqual(finish, this.finish[node]) &&
      nearlyEqual(release, this.release[node]);
    this.start[node] = start;
    this.finish[node] = finish;
    this.release[node] = release;
    return !isSame;
  }

  private firstChildStart(node: number): number {
    const { first } = this.model.precedence.predecessors;
    let earliest = Infinity;
    for (let link = first[node]; link < first[node + 1]; link++) earliest = Math.min(earliest, this.linkTime(link));
    return earliest;
  }

  /** Fills `crew`, and returns when the last unit of the node's fixed demands is there. */
  private gatherUnits(node: number): number {
    const { crew, crewArcs } = this;
    const { head, next, target } = this.inflow;
    let complete = 0;
    crewArcs.length = 0;
    for (let edge = head[node]; edge >= 0; edge = next[edge]) {
      if (this.isCrewOf(node, target[edge])) crewArcs.push(target[edge]);
      else complete = Math.max(complete, this.arrival(target[edge]));
    }
    if (crewArcs.length > FEW_ARRIVALS) crewArcs.sort((a, b) => this.arrival(a) - this.arrival(b));
    crew.clear();
    for (const arc of crewArcs) crew.add(this.arrival(arc), this.arcs[arc].units);
    return complete;
  }
}
