// Of the many flows that fit a schedule without travel, one that keeps much float. The best is NP-hard to find (Leus and
// Herroelen, 2004), so this is a greedy chaining (after Policella, Oddi, Smith and Cesta, 2004), run backwards so that the
// late start of every possible taker is known. A task hands its units first to tasks that follow it anyway, then to the
// one with the earliest late start that costs it no float, and otherwise to the one that costs it least.
// O(uses × log uses) plus the shifting of sorted lists.
import { toleranceAt } from '@netplan/graph/internal/core';
import { DEPOT, FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import {
  cannotWait,
  countLeading,
  type Holding,
  levelledLoad,
  limitRelease,
  noLimits,
  orderByStart,
  type Spans,
  type Timing,
  unitLimits,
} from '@netplan/graph/internal/timing';
import type { Arc } from '../arcs';

/** The search for tasks that follow a task anyway stops after this many nodes. */
const MAX_FOLLOWERS = 64;
/** Larger plans get one try instead of two. */
const MAX_NODES_FOR_SECOND_TRY = 20_000;

/** Units that a task, or the end depot, has yet to be given, and the latest that they may come. */
interface Want {
  node: number;
  units: number;
  latest: number;
}

/** The wants of one resource that the sweep has passed. */
class Wants {
  /** By rising `latest`. */
  private readonly open: Want[] = [];
  /** Those whose units are not in the project at the time of the sweep. */
  private readonly absent: Want[] = [];
  private readonly byNode = new Map<number, Want>();

  add(want: Want): void {
    this.open.splice(
      countLeading(this.open, ({ latest }) => latest <= want.latest),
      0,
      want,
    );
    this.byNode.set(want.node, want);
  }

  /** Crosses a change of capacity backwards: `units` more are there before `time`, or fewer if it is negative. */
  changeCapacity(time: number, units: number): void {
    if (units < 0)
      take(
        this.open,
        -units,
        () => 0,
        (want) => this.absent.push(want),
      );
    else
      take(
        this.absent,
        units,
        () => this.absent.length - 1,
        (want) => this.add({ ...want, latest: time }),
      );
  }

  /** Hands on the units of a task that would lose float to any want before `latest`. */
  serve(
    units: number,
    latest: number,
    followers: Iterable<number>,
    prefersUnused: boolean,
    give: (want: Want) => void,
  ): void {
    const { open } = this;
    let left = units;
    for (const node of followers) {
      const want = this.byNode.get(node);
      if (want !== undefined) left = take([want], left, () => 0, give, units);
    }
    const choose = (): number => {
      const last = open.length - 1;
      return prefersUnused && open[last].node === DEPOT
        ? last
        : Math.min(
            last,
            countLeading(open, (want) => want.latest < latest),
          );
    };
    take(open, left, choose, give, units);
  }

  get unserved(): Want[] {
    return [...this.open, ...this.absent].filter(({ node, units }) => node !== DEPOT && units > 0);
  }
}

/** Takes units from the chosen wants in turn, and returns how many it could not get. */
function take(wants: Want[], units: number, choose: () => number, give: (part: Want) => void, scale = units): number {
  const tolerance = Math.min(toleranceAt(scale), scale / 2);
  let left = units;
  while (left > tolerance && wants.length > 0) {
    const index = choose();
    const want = wants[index];
    const given = Math.min(left, want.units);
    if (given > 0) give({ ...want, units: given });
    left -= given;
    want.units = want.units - given > tolerance ? want.units - given : 0;
    if (want.units === 0) wants.splice(index, 1);
  }
  return left;
}

/** Going backwards, a task's want opens, or a capacity changes, before a task that ends just then lets its units go. */
const [OPENS, CHANGES, RELEASES] = [0, 1, 2];

interface Event {
  time: number;
  kind: number;
  resource: number;
  holding?: Holding;
  units: number;
}

function eventsOf(timing: Timing, holdings: Holding[][]): Event[] {
  const { tolerance, network } = timing;
  const events: Event[] = [];
  network.plan.resources?.forEach((stated, resource) => {
    if (holdings[resource].length === 0) return;
    const [held, steps] = levelledLoad(timing, stated, holdings[resource]);
    const limits = unitLimits(steps);
    const peak = limits.reduce((max, { units }) => Math.max(max, units), 0);
    events.push({ time: Infinity, kind: OPENS, resource, units: peak });
    limits.forEach(({ units }, step) => {
      const next = limits[step + 1] ?? { time: Infinity, units: peak };
      events.push({ time: next.time + tolerance, kind: CHANGES, resource, units: units - next.units });
    });
    for (const holding of held) {
      const { from, to, units } = holding;
      events.push({ time: from + Math.min(2 * tolerance, (to - from) / 2), kind: OPENS, resource, holding, units });
      events.push({ time: to, kind: RELEASES, resource, holding, units });
    }
  });
  return events.sort((a, b) => b.time - a.time || a.kind - b.kind);
}

/** Nodes that cannot start before this one is done, nearest first. */
function followersOf({ network }: Timing, node: number, takers: number[][]): Set<number> {
  const { first, node: successor, type, lag } = network.successors;
  const followers = new Set([node]);
  for (const before of followers) {
    const overlaps = before === node ? FROM_START | TO_FINISH : TO_FINISH;
    for (let link = first[before]; link < first[before + 1] && followers.size < MAX_FOLLOWERS; link++) {
      if (!(type[link] & overlaps) && lag[link] >= 0) followers.add(successor[link]);
    }
    for (const taker of takers[before] ?? []) if (followers.size < MAX_FOLLOWERS) followers.add(taker);
  }
  return followers;
}

function chain(
  timing: Timing,
  events: Event[],
  order: Int32Array,
  prefersUnused: boolean,
): { arcs: Arc[]; late: Spans } {
  const late = timing.latePass(timing.end());
  const limits = noLimits(timing);
  const place = (node: number): void => late.place(node, limits.start[node], limits.finish[node]);
  const wants = (timing.network.plan.resources ?? []).map(() => new Wants());
  const takers: number[][] = new Array(order.length);
  const arcs: Arc[] = [];
  const release = (resource: number, { node, units, toDay }: Holding): void => {
    const given = new Map<number, number>();
    const latest = toDay === Infinity ? late.finish[node] : timing.add(node, late.start[node], toDay);
    wants[resource].serve(units, latest, followersOf(timing, node, takers), prefersUnused, (want) => {
      given.set(want.node, want.units + (given.get(want.node) ?? 0));
      limitRelease(timing, limits, node, toDay, want.latest);
    });
    for (const [to, part] of given) arcs.push({ resource, from: node, to, units: part });
    if (toDay === Infinity) takers[node] = [...(takers[node] ?? []), ...given.keys()].filter((to) => to !== DEPOT);
  };

  for (const node of order.toReversed()) place(node);
  let unplaced = order.length;
  for (const { time, kind, resource, holding, units } of events) {
    while (unplaced > 0 && timing.start[order[unplaced - 1]] >= time - 2 * timing.tolerance) place(order[--unplaced]);
    if (kind === CHANGES) wants[resource].changeCapacity(time - timing.tolerance, units);
    else if (holding === undefined) wants[resource].add({ node: DEPOT, units, latest: Infinity });
    else {
      const { node, from, fromDay } = holding;
      place(node);
      if (kind === RELEASES) release(resource, holding);
      else
        wants[resource].add({
          node,
          units,
          latest: cannotWait(timing, node) ? from : timing.add(node, late.start[node], fromDay),
        });
    }
  }
  while (unplaced > 0) place(order[--unplaced]);
  wants.forEach(({ unserved }, resource) => {
    const drawn = new Map<number, number>();
    for (const { node, units } of unserved) drawn.set(node, units + (drawn.get(node) ?? 0));
    for (const [to, units] of [...drawn].reverse()) arcs.push({ resource, from: DEPOT, to, units });
  });
  return { arcs: arcs.reverse().sort((a, b) => a.resource - b.resource), late };
}

/**
 * Who goes where, for the resources that have holdings. It is tried with and without drawing unused units first; that
 * makes fewer hand-overs, and so wins a tie.
 */
export function flowWithMostFloat(timing: Timing, holdings: Holding[][]): Arc[] {
  const events = eventsOf(timing, holdings);
  if (events.length === 0) return [];
  const order = orderByStart(timing);
  const floatOf = (late: Spans): number =>
    order.reduce((sum, node) => (timing.isPending(node) ? sum + timing.floatOf(node, late) : sum), 0);
  const reusing = chain(timing, events, order, false);
  if (order.length > MAX_NODES_FOR_SECOND_TRY) return reusing.arcs;
  const drawing = chain(timing, events, order, true);
  return floatOf(drawing.late) >= floatOf(reusing.late) - timing.tolerance ? drawing.arcs : reusing.arcs;
}
