// Of the many flows that fit a schedule without travel, one that keeps much float. The best is NP-hard to find (Leus and
// Herroelen, 2004), so this is a greedy chaining (after Policella, Oddi, Smith and Cesta, 2004), run backwards so that the
// late start of every possible taker is known. A task hands its units first to tasks that follow it anyway, then to the
// one with the earliest late start that costs it no float, and otherwise to the one that costs it least.
// O(uses × log uses) plus the shifting of sorted lists.
import { DEPOT, FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import {
  cannotWait,
  type Holdings,
  levelledLoad,
  limitRelease,
  noLimits,
  orderByStart,
  risingOrder,
  type Spans,
  type Timing,
  unitLimits,
} from '@netplan/graph/internal/timing';
import type { Arc } from '../arcs';
import { type Give, type Want, Wants } from './wants';

/** The search for tasks that follow a task anyway stops after this many nodes. */
const MAX_FOLLOWERS = 64;
/** Larger plans get one try instead of two, and a shorter search. */
const MAX_NODES_FOR_SECOND_TRY = 5000;
const MAX_FOLLOWERS_IF_LARGE = 16;

/** Going backwards, a task's want opens, or a capacity changes, before a task that ends just then lets its units go. */
const [OPENS, CHANGES, RELEASES] = [0, 1, 2];

/** Each is about one holding of a resource, or else changes its capacity by the units in `slot`. */
interface Events {
  time: Float64Array;
  kind: number[];
  resource: number[];
  slot: number[];
  /** The latest first. */
  order: Int32Array;
  /** Per resource. */
  held: Holdings[];
  peak: number[];
}

function eventsOf(timing: Timing, holdings: (Holdings | undefined)[]): Events {
  const { tolerance, network } = timing;
  const events: Omit<Events, 'time' | 'order'> = { kind: [], resource: [], slot: [], held: [], peak: [] };
  const times: number[] = [];
  const add = (time: number, kind: number, resource: number, slot: number): void => {
    times.push(time);
    events.kind.push(kind);
    events.resource.push(resource);
    events.slot.push(slot);
  };
  const changes: [time: number, resource: number, units: number][] = [];
  network.plan.resources?.forEach((stated, resource) => {
    if (!holdings[resource]?.node.length) return;
    const [held, steps] = levelledLoad(timing, stated, holdings[resource]);
    const limits = unitLimits(steps);
    const peak = limits.reduce((max, { units }) => Math.max(max, units), 0);
    [events.held[resource], events.peak[resource]] = [held, peak];
    limits.forEach(({ units }, step) => {
      const next = limits[step + 1] ?? { time: Infinity, units: peak };
      changes.push([next.time + tolerance, resource, units - next.units]);
    });
    held.from.forEach((from, slot) => {
      add(from + Math.min(2 * tolerance, (held.to[slot] - from) / 2), OPENS, resource, slot);
    });
  });
  for (const [time, resource, units] of changes) add(time, CHANGES, resource, units);
  events.held.forEach(({ to }, resource) => {
    for (let slot = 0; slot < to.length; slot++) add(to[slot], RELEASES, resource, slot);
  });
  const time = Float64Array.from(times);
  return { ...events, time, order: risingOrder(time.map((own) => -own)) };
}

/** Finds the nodes that cannot start before another is done, through links and the hand-overs made so far. */
class Followers {
  /** Per node, its last hand-over; per hand-over, the taker and the giver's one before. */
  private readonly lastArc: Int32Array;
  private readonly taker: number[] = [];
  private readonly previousArc: number[] = [];
  private readonly seenIn: Int32Array;
  private readonly queue: Int32Array;
  private search = 0;
  private count = 0;

  constructor(private readonly network: Timing['network']) {
    this.lastArc = new Int32Array(network.nodeCount).fill(-1);
    this.queue = new Int32Array(network.nodeCount > MAX_NODES_FOR_SECOND_TRY ? MAX_FOLLOWERS_IF_LARGE : MAX_FOLLOWERS);
    this.seenIn = new Int32Array(network.nodeCount);
  }

  connect(from: number, to: number): void {
    this.previousArc.push(this.lastArc[from]);
    this.lastArc[from] = this.taker.push(to) - 1;
  }

  /** Serves them, nearest first, while there are units. */
  serve(node: number, wants: Wants, give: Give): void {
    const { first, node: successor, type, lag } = this.network.successors;
    this.search++;
    this.count = 0;
    this.reach(node);
    for (let head = 0; head < this.count && wants.hasUnits; head++) {
      const before = this.queue[head];
      const overlaps = head === 0 ? FROM_START | TO_FINISH : TO_FINISH;
      if (head > 0) wants.serve(before, give);
      for (let link = first[before]; link < first[before + 1] && this.count < this.queue.length; link++)
        if (!(type[link] & overlaps) && lag[link] >= 0) this.reach(successor[link]);
      for (let arc = this.lastArc[before]; arc >= 0 && this.count < this.queue.length; arc = this.previousArc[arc])
        this.reach(this.taker[arc]);
    }
  }

  private reach(node: number): void {
    if (this.seenIn[node] === this.search) return;
    this.seenIn[node] = this.search;
    this.queue[this.count++] = node;
  }
}

function chain(
  timing: Timing,
  events: Events,
  order: Int32Array,
  prefersUnused: boolean,
): { arcs: Arc[]; late: Spans } {
  const late = timing.latePass(timing.end());
  const limits = noLimits(timing);
  const place = (node: number): void => late.place(node, limits.start[node], limits.finish[node]);
  const lastWant = new Array<Want | undefined>(order.length).fill(undefined);
  const wants = events.held.map((_, resource) => new Wants(resource, lastWant));
  const arcs = events.held.map((): Arc[] => []);
  const followers = new Followers(timing.network);
  const release = (resource: number, node: number, units: number, toDay: number): void => {
    const own = arcs[resource];
    const first = own.length;
    const latest = toDay === Infinity ? late.finish[node] : timing.add(node, late.start[node], toDay);
    const give: Give = ({ node: to, latest: needed }, part) => {
      let arc = wants[resource].isSplit ? first : own.length;
      while (arc < own.length && own[arc].to !== to) arc++;
      if (arc < own.length) own[arc].units += part;
      else own.push({ resource, from: node, to, units: part });
      if (toDay === Infinity && to !== DEPOT) followers.connect(node, to);
      limitRelease(timing, limits, node, toDay, needed);
    };
    wants[resource].offer(units);
    followers.serve(node, wants[resource], give);
    wants[resource].serveOthers(latest, prefersUnused, give);
  };

  events.peak.forEach((units, resource) => {
    wants[resource].add(DEPOT, units, Infinity);
  });
  for (let rank = order.length - 1; rank >= 0; rank--) place(order[rank]);
  let unplaced = order.length;
  for (const event of events.order) {
    const time = events.time[event];
    const resource = events.resource[event];
    const slot = events.slot[event];
    while (unplaced > 0 && timing.start[order[unplaced - 1]] >= time - 2 * timing.tolerance) place(order[--unplaced]);
    if (events.kind[event] === CHANGES) {
      wants[resource].changeCapacity(time - timing.tolerance, slot);
      continue;
    }
    const { node: nodes, units, from, fromDay, toDay } = events.held[resource];
    const node = nodes[slot];
    place(node);
    if (events.kind[event] === RELEASES) release(resource, node, units[slot], toDay[slot]);
    else {
      const latest = cannotWait(timing, node) ? from[slot] : timing.add(node, late.start[node], fromDay[slot]);
      wants[resource].add(node, units[slot], latest);
    }
  }
  while (unplaced > 0) place(order[--unplaced]);
  wants.forEach(({ unserved }, resource) => {
    const drawn = new Map<number, number>();
    for (const { node, units } of unserved) drawn.set(node, units + (drawn.get(node) ?? 0));
    for (const [to, units] of [...drawn].reverse()) arcs[resource].push({ resource, from: DEPOT, to, units });
  });
  return { arcs: arcs.flatMap((own) => own.reverse()), late };
}

/**
 * Who goes where, for the resources that have holdings. It is tried with and without drawing unused units first; that
 * makes fewer hand-overs, and so wins a tie.
 */
export function flowWithMostFloat(timing: Timing, holdings: (Holdings | undefined)[]): Arc[] {
  const events = eventsOf(timing, holdings);
  if (events.order.length === 0) return [];
  const order = orderByStart(timing);
  const floatOf = (late: Spans): number =>
    order.reduce((sum, node) => (timing.isPending(node) ? sum + timing.floatOf(node, late) : sum), 0);
  const reusing = chain(timing, events, order, false);
  if (order.length > MAX_NODES_FOR_SECOND_TRY) return reusing.arcs;
  const drawing = chain(timing, events, order, true);
  return floatOf(drawing.late) >= floatOf(reusing.late) - timing.tolerance ? drawing.arcs : reusing.arcs;
}
