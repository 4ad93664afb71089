// One conflict laid open: the whole front, and every way to share the free units among it.

import { tidy } from '@netplan/graph/internal/core';
import { lateStart } from '../model/critical-path';
import { Evaluator } from '../model/objective';
import { workOf } from '../model/usable-modes';
import type { ParallelSgs } from '../sgs/parallel';
import type { Allocation, FrontTask } from './rule';
import type { RulePasses } from './rule-passes';

/** The search for allocations gives up after this many dead ends for each one that it may return. */
const TRIES_PER_ALLOCATION = 16;

export class Conflict {
  private readonly views = new Map<number, FrontTask>();

  /** `front` holds the nodes that could start now but for the resources, by rising number. */
  constructor(
    readonly passes: RulePasses,
    readonly sgs: ParallelSgs,
    readonly front: number[],
  ) {}

  /** In the plan's units. */
  get time(): number {
    return this.inPlanTime(this.sgs.time);
  }

  view(node: number): FrontTask {
    const view = this.views.get(node) ?? this.newView(node);
    this.views.set(node, view);
    return view;
  }

  /** The nodes that start if each in turn takes its units when they are there. */
  serve(ranked: number[]): number[] {
    const free = this.sgs.free.slice();
    return ranked.filter((node) => this.takeIfFree(node, free));
  }

  /** Up to `max` sets of nodes that fit together and leave no room for another. The first is `serve(ranked)`. */
  maximalSets(ranked: number[], max: number): number[][] {
    const { sgs } = this;
    const candidates = ranked.filter((node) => sgs.unmetNeed(node) < 0);
    const free = sgs.free.slice();
    const taken: number[] = [];
    const sets: number[][] = [];
    for (let from = 0, tries = max * TRIES_PER_ALLOCATION; sets.length < max && tries > 0; tries--) {
      for (let place = from; place < candidates.length; place++) {
        if (this.takeIfFree(candidates[place], free)) taken.push(place);
      }
      const set = new Set(taken.map((place) => candidates[place]));
      if (candidates.every((node) => set.has(node) || sgs.unmetNeed(node, free) >= 0)) sets.push([...set]);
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
    const { time, end, nextRelease, timing, startsAtOnce, instance } = this.sgs;
    // The passes over typical lengths, or over work at top speed, prove nothing.
    if (instance.calendars !== undefined || instance.crews !== undefined) return this.passes.setting.minMakespan;
    // Otherwise some of the units that this allocation hands out may yet go to a waiting task.
    if (!startsAtOnce) return end;
    const release = starting.reduce((first, node) => Math.min(first, time + timing.duration[node]), nextRelease);
    return waiting.reduce((last, node) => Math.max(last, release + timing.tail[node]), end);
  }

  private takeIfFree(node: number, free: Float64Array): boolean {
    const fits = this.sgs.unmetNeed(node, free) < 0;
    if (fits) this.shiftUnits(node, free, -1);
    return fits;
  }

  private shiftUnits(node: number, free: Float64Array, sign: 1 | -1): void {
    const { first, resource, units } = this.sgs.needs;
    for (let need = first[node]; need < first[node + 1]; need++) free[resource[need]] += sign * units[need];
  }

  private newView(node: number): FrontTask {
    const { timing, ready, time, end, instance, mode } = this.sgs;
    const { tasks, resources = [] } = this.passes.setting.plan;
    const { firstUse, useResource, useUnits } = instance;
    const uses: [string, number][] = [];
    for (let use = firstUse[mode[node]]; use < firstUse[mode[node] + 1]; use++)
      if (useResource[use] < resources.length) uses.push([resources[useResource[use]].id, useUnits[use]]);
    return {
      id: tasks[node].id,
      task: tasks[node],
      duration: tidy(workOf(instance, mode[node]) * instance.timeUnit),
      uses: Object.fromEntries(uses),
      ready: this.inPlanTime(ready[node]),
      totalFloat: tidy(this.inPlanTime(lateStart(timing, node, end)) - this.inPlanTime(time)),
    };
  }

  private inPlanTime(time: number): number {
    return tidy(new Evaluator(this.sgs.instance).planTime(time));
  }
}
