// One conflict laid open: the whole front, and every way to share the free units among it.
import type { Plan } from '@netplan/graph';
import { tidy } from '@netplan/graph/internal/core';
import type { Allocation, FrontTask } from './rule';
import type { RulePasses } from './rule-passes';
import type { Sweep } from './sweep';
import { lateStart } from './timing';

/** The search for allocations gives up after this many dead ends for each one that it may return. */
const TRIES_PER_ALLOCATION = 16;

export class Conflict {
  private readonly views = new Map<number, FrontTask>();

  /**
   * `plan` is the user's own; that of the passes may have lost its dates and some resources.
   * `front` holds the nodes that could start now but for the resources, by rising number.
   */
  constructor(
    private readonly plan: Plan,
    readonly passes: RulePasses,
    readonly sweep: Sweep,
    readonly front: number[],
  ) {}

  /** In the plan's units. */
  get time(): number {
    return this.inPlanTime(this.sweep.time);
  }

  view(node: number): FrontTask {
    const view = this.views.get(node) ?? this.newView(node);
    this.views.set(node, view);
    return view;
  }

  /** The nodes that start if each in turn takes its units when they are there. */
  serve(ranked: number[]): number[] {
    const free = this.sweep.free.slice();
    return ranked.filter((node) => this.takeIfFree(node, free));
  }

  /** Up to `most` sets of nodes that fit together and leave no room for another. The first is `serve(ranked)`. */
  maximalSets(ranked: number[], most: number): number[][] {
    const { sweep } = this;
    const candidates = ranked.filter((node) => sweep.unmetNeed(node) < 0);
    const free = sweep.free.slice();
    const taken: number[] = [];
    const sets: number[][] = [];
    for (let from = 0, tries = most * TRIES_PER_ALLOCATION; sets.length < most && tries > 0; tries--) {
      for (let place = from; place < candidates.length; place++) {
        if (this.takeIfFree(candidates[place], free)) taken.push(place);
      }
      const set = new Set(taken.map((place) => candidates[place]));
      if (candidates.every((node) => set.has(node) || sweep.unmetNeed(node, free) >= 0)) sets.push([...set]);
      const last = taken.pop();
      if (last === undefined) break;
      this.shiftUnits(candidates[last], free, 1);
      from = last + 1;
    }
    return sets;
  }

  allocation(starting: number[]): Allocation {
    const chosen = new Set(starting);
    const waiting = this.front.filter((node) => !chosen.has(node));
    return {
      time: this.time,
      starting: starting.map((node) => this.view(node)),
      waiting: waiting.map((node) => this.view(node)),
      lowerBound: this.inPlanTime(this.boundAfter(starting, waiting)),
    };
  }

  /** A waiting task lacks units, so it cannot start until some come free. */
  private boundAfter(starting: number[], waiting: number[]): number {
    const { time, end, nextRelief, timing, isPlain } = this.sweep;
    // Otherwise some of the units that this allocation hands out may yet go to a waiting task.
    if (!isPlain) return end;
    const relief = starting.reduce((first, node) => Math.min(first, time + timing.duration[node]), nextRelief);
    return waiting.reduce((last, node) => Math.max(last, relief + timing.tail[node]), end);
  }

  private takeIfFree(node: number, free: Float64Array): boolean {
    const fits = this.sweep.unmetNeed(node, free) < 0;
    if (fits) this.shiftUnits(node, free, -1);
    return fits;
  }

  private shiftUnits(node: number, free: Float64Array, sign: 1 | -1): void {
    const { first, resource, units } = this.sweep.needs;
    for (let need = first[node]; need < first[node + 1]; need++) free[resource[need]] += sign * units[need];
  }

  private newView(node: number): FrontTask {
    const { timing, ready, time, end } = this.sweep;
    const { id, modes, uses = {} } = this.passes.network.plan.tasks[node];
    return {
      id,
      task: this.plan.tasks[node],
      duration: this.inPlanTime(timing.duration[node]),
      uses: modes?.[this.passes.mode[node]].uses ?? uses,
      ready: this.inPlanTime(ready[node]),
      totalFloat: this.inPlanTime(lateStart(timing, node, end) - time),
    };
  }

  private inPlanTime(time: number): number {
    return tidy(time * this.passes.problem.timeUnit);
  }
}
