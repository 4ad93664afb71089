// The flow of one resource through a partial schedule, kept as a transportation instance from finishes to starts.
// A new task gets its units from those that are spare or, failing that, along augmenting paths that reroute the units
// of tasks already placed. So it fits exactly when some flow serves them all, and no early choice of units is binding.
// A search looks only at tasks that start later than a trip before the new one, which are few in a list sorted by time.
import { toleranceAt } from '@netplan/graph/internal/core';
import type { TravelTable } from './travel-table';

const NONE = -1;

/** The times of the present pass, by node. The node after the last stands for the depot and finishes at 0. */
export interface PassTimes {
  start: Float64Array;
  finish: Float64Array;
}

export class HandOvers {
  /** The amounts: first what each node has spare, then what each hand-over carries. */
  private units: Float64Array;
  /** Per hand-over, in the slots of `units`: its two tasks and the next hand-over to the same taker. */
  private giver: Int32Array;
  private taker: Int32Array;
  private next: Int32Array;
  private slotCount = 0;
  private readonly firstInto: Int32Array;
  /** The nodes with spare units, by rising finish, and the placed nodes, by rising start. */
  private readonly holders: Int32Array;
  private holderCount = 0;
  private readonly placed: Int32Array;
  private placedCount = 0;
  /** What a trial has changed: slots with their old amounts. */
  private readonly changedSlot: number[] = [];
  private readonly changedUnits: number[] = [];
  private changeCount = 0;
  private settledSlots = 0;
  /** The search tree: a giver is freed through a hand-over, whose taker is served by another giver instead. */
  private readonly freedThrough: Int32Array;
  private readonly servedBy: Int32Array;
  private readonly queue: Int32Array;
  /** A giver has been seen, or a taker served, when it holds the stamp of the present search. */
  private readonly served: Float64Array;
  private readonly seen: Float64Array;
  private stamp = 0;
  private wanted = 0;
  private effort = 0;
  private travel: Float64Array;
  private readonly depot: number;
  private readonly tolerance: number;

  constructor(
    private readonly table: TravelTable,
    private readonly capacity: number,
    private readonly times: PassTimes,
  ) {
    const size = times.finish.length;
    this.depot = size - 1;
    this.tolerance = toleranceAt(capacity);
    this.travel = table.forward;
    this.units = new Float64Array(4 * size);
    this.giver = new Int32Array(4 * size);
    this.taker = new Int32Array(4 * size);
    this.next = new Int32Array(4 * size);
    this.firstInto = new Int32Array(size);
    this.holders = new Int32Array(size);
    this.placed = new Int32Array(size);
    this.freedThrough = new Int32Array(size);
    this.servedBy = new Int32Array(size);
    this.queue = new Int32Array(size);
    this.served = new Float64Array(size);
    this.seen = new Float64Array(size);
  }

  reset(isBackward: boolean): void {
    this.travel = isBackward ? this.table.backward : this.table.forward;
    this.units[this.depot] = this.capacity;
    this.holders[0] = this.depot;
    this.holderCount = 1;
    this.placedCount = 0;
    this.slotCount = this.depot + 1;
    this.settledSlots = this.slotCount;
    this.changeCount = 0;
  }

  /**
   * Tries to serve a node at the times that it has in the pass. Returns its start if that works, and then `commit` or
   * `undo` must follow. Otherwise it returns a later time before which no start can work.
   */
  trial(node: number, wanted: number): number {
    const { holders, travel } = this;
    const { row, column } = this.table;
    const { start, finish } = this.times;
    const time = start[node];
    const site = column[node];
    this.firstInto[node] = NONE;
    this.units[node] = wanted;
    this.effort += this.holderCount;
    let left = wanted;
    // The units that came free last go first, which leaves the others for gaps.
    for (let index = this.holderCount - 1; index >= 0; index--) {
      const holder = holders[index];
      if (finish[holder] + travel[row[holder] + site] > time) continue;
      const given = Math.min(left, this.units[holder]);
      this.change(holder, -given);
      this.connect(holder, node, given);
      left -= given;
      if (left <= this.tolerance) return time;
    }
    for (this.wanted = left; ; ) {
      const retry = this.reroute(node);
      if (this.wanted <= this.tolerance) return time;
      if (retry === time) continue;
      this.undo();
      return retry;
    }
  }

  /** Returns about how many tasks the trials since the last commit have looked at. */
  commit(node: number): number {
    const { holders, placed, units, tolerance, effort } = this;
    const { start, finish } = this.times;
    let count = 0;
    for (let index = 0; index < this.holderCount; index++) {
      if (units[holders[index]] > tolerance) holders[count++] = holders[index];
    }
    if (units[node] > tolerance) insert(holders, count++, node, finish);
    this.holderCount = count;
    insert(placed, this.placedCount++, node, start);
    this.changeCount = 0;
    this.settledSlots = this.slotCount;
    this.effort = 0;
    return effort;
  }

  undo(): void {
    const { units, changedSlot, changedUnits } = this;
    for (let change = this.changeCount - 1; change >= 0; change--) units[changedSlot[change]] = changedUnits[change];
    for (let slot = this.slotCount - 1; slot >= this.settledSlots; slot--)
      this.firstInto[this.taker[slot]] = this.next[slot];
    this.changeCount = 0;
    this.slotCount = this.settledSlots;
  }

  /** Visits the flow of the pass, in its direction. `depot` stands in for the depots at both ends. */
  forEachArc(depot: number, visit: (from: number, to: number, units: number) => void): void {
    const { units, giver, taker, holders } = this;
    for (let slot = this.depot + 1; slot < this.slotCount; slot++) {
      if (units[slot] > this.tolerance)
        visit(giver[slot] === this.depot ? depot : giver[slot], taker[slot], units[slot]);
    }
    for (const holder of holders.subarray(0, this.holderCount)) {
      if (holder !== this.depot) visit(holder, depot, units[holder]);
    }
  }

  /**
   * One breadth-first search from the units that are spare too late, the node's own among them, to givers that are in
   * time. Returns the node's start if it found any, and otherwise the first arrival of those that it could free.
   */
  private reroute(node: number): number {
    const { queue, served, seen, placed, holders, travel, firstInto, freedThrough, servedBy, tolerance } = this;
    const { row, column } = this.table;
    const { start, finish } = this.times;
    const time = start[node];
    const site = column[node];
    const stamp = ++this.stamp;
    let retry = Infinity;
    let queued = 0;
    if (this.units[node] > tolerance) queue[queued++] = node;
    freedThrough[node] = NONE;
    seen[node] = stamp;
    for (let index = 0; index < this.holderCount; index++) {
      const holder = holders[index];
      if (this.units[holder] <= tolerance) continue;
      retry = Math.min(retry, finish[holder] + travel[row[holder] + site]);
      freedThrough[holder] = NONE;
      seen[holder] = stamp;
      queue[queued++] = holder;
    }
    // The takers not yet reached are the placed nodes below `top`, less those marked as served.
    let top = this.placedCount - 1;
    for (let head = 0; head < queued; head++) {
      const server = queue[head];
      const leaves = finish[server];
      const base = row[server];
      const from = top;
      let index = top;
      for (; index >= 0 && start[placed[index]] >= leaves; index--) {
        const later = placed[index];
        const isOld = served[later] === stamp;
        if (!isOld && leaves + travel[base + column[later]] > start[later]) continue;
        if (index === top) top--;
        if (isOld) continue;
        served[later] = stamp;
        servedBy[later] = server;
        for (let slot = firstInto[later]; slot !== NONE; slot = this.next[slot]) {
          const freed = this.giver[slot];
          if (seen[freed] === stamp || this.units[slot] <= tolerance) continue;
          const arrival = finish[freed] + travel[row[freed] + site];
          if (arrival <= time) {
            this.augment(slot, node);
            if (this.wanted <= tolerance) return time;
            retry = time;
            continue;
          }
          if (arrival < retry) retry = arrival;
          seen[freed] = stamp;
          freedThrough[freed] = slot;
          queue[queued++] = freed;
        }
      }
      this.effort += 1 + from - index;
    }
    return retry;
  }

  /** Turns units of a hand-over to the node, and makes up for them along the search tree. */
  private augment(last: number, node: number): void {
    const { freedThrough, servedBy } = this;
    let amount = this.wanted;
    let root = NONE;
    for (let slot = last; slot !== NONE; slot = freedThrough[root]) {
      amount = Math.min(amount, this.units[slot]);
      root = servedBy[this.taker[slot]];
    }
    amount = Math.min(amount, this.units[root]);
    if (amount <= this.tolerance) return;
    this.wanted -= amount;
    this.change(root, -amount);
    this.send(this.giver[last], node, amount);
    for (let slot = last; slot !== NONE; ) {
      const taker = this.taker[slot];
      this.change(slot, -amount);
      this.send(servedBy[taker], taker, amount);
      slot = freedThrough[servedBy[taker]];
    }
  }

  private send(from: number, to: number, amount: number): void {
    let slot = this.firstInto[to];
    while (slot !== NONE && this.giver[slot] !== from) slot = this.next[slot];
    if (slot === NONE) this.connect(from, to, amount);
    else this.change(slot, amount);
  }

  private change(slot: number, amount: number): void {
    this.changedSlot[this.changeCount] = slot;
    this.changedUnits[this.changeCount++] = this.units[slot];
    this.units[slot] += amount;
  }

  private connect(from: number, to: number, amount: number): void {
    if (this.slotCount === this.units.length) this.grow();
    const slot = this.slotCount++;
    this.units[slot] = amount;
    this.giver[slot] = from;
    this.taker[slot] = to;
    this.next[slot] = this.firstInto[to];
    this.firstInto[to] = slot;
  }

  private grow(): void {
    const doubled = <List extends Int32Array | Float64Array>(old: List, room: List): List => {
      room.set(old);
      return room;
    };
    const size = 2 * this.slotCount;
    this.units = doubled(this.units, new Float64Array(size));
    this.giver = doubled(this.giver, new Int32Array(size));
    this.taker = doubled(this.taker, new Int32Array(size));
    this.next = doubled(this.next, new Int32Array(size));
  }
}

/** Adds a node to the first `count` of a list that is sorted by `key`. */
function insert(list: Int32Array, count: number, node: number, key: Float64Array): void {
  let slot = count;
  for (; slot > 0 && key[list[slot - 1]] > key[node]; slot--) list[slot] = list[slot - 1];
  list[slot] = node;
}
