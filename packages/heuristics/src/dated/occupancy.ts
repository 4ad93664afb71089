// The renewable resources over wall-clock time. A task holds its units from its start to its finish, nights included.
import { tidy } from '@netplan/graph/internal/core';
import type { Spans } from '@netplan/graph/internal/dated';
import type { Demands } from '@netplan/graph/internal/network';
import type { CapacitySteps } from '../model/problem';
import { StepProfile } from '../search/step-profile';

export class Occupancy {
  private readonly profiles: StepProfile[];

  /** `mode` is per node, counted from 0 within it. */
  constructor(
    private readonly demands: Demands,
    private readonly steps: CapacitySteps[],
    private readonly mode?: Int32Array,
  ) {
    this.profiles = Array.from(demands.capacity, (capacity) => new StepProfile(capacity));
    this.reset();
  }

  reset(): void {
    for (let resource = 0; resource < this.profiles.length; resource++)
      this.profiles[resource].reset(this.steps[resource]);
  }

  /** A resource that is short somewhere in this span, or -1. */
  scarceResource(node: number, start: number, finish: number): number {
    const { firstUse, useResource, useUnits, renewable } = this.demands;
    const mode = this.modeOf(node);
    for (let use = firstUse[mode]; use < firstUse[mode + 1] && finish > start; use++) {
      const resource = useResource[use];
      if (renewable[resource] && this.profiles[resource].shortageEnd(start, finish, useUnits[use]) > start)
        return resource;
    }
    return -1;
  }

  /** `start` if the node fits in this span. Otherwise a later instant before which no start can, given its `length`. */
  nextChance(node: number, start: number, finish: number, length: number): number {
    const { firstUse, useResource, useUnits, renewable } = this.demands;
    const mode = this.modeOf(node);
    for (let use = firstUse[mode]; use < firstUse[mode + 1] && length > 0; use++) {
      if (!renewable[useResource[use]]) continue;
      const profile = this.profiles[useResource[use]];
      const clear = profile.shortageEnd(start, finish, useUnits[use]);
      // A task spans at least its working time, so gaps shorter than that need no calendar arithmetic.
      if (clear > start) return clear === Infinity ? clear : profile.earliestFit(clear, length, useUnits[use]);
    }
    return start;
  }

  /** Takes the node's units, or with a `sign` of -1 gives them back. Returns whether it has any. */
  reserve(node: number, start: number, finish: number, sign = 1): boolean {
    const { firstUse, useResource, useUnits, renewable } = this.demands;
    const mode = this.modeOf(node);
    let hasUnits = false;
    for (let use = firstUse[mode]; use < firstUse[mode + 1] && finish > start && finish - start < Infinity; use++) {
      if (!renewable[useResource[use]]) continue;
      this.profiles[useResource[use]].reserve(start, finish, sign * useUnits[use]);
      hasUnits = true;
    }
    return hasUnits;
  }

  /** What these tasks leave of the capacities. */
  freeSteps(tasks: number[], { start, finish }: Spans): CapacitySteps[] {
    const { firstUse, useResource, useUnits, renewable } = this.demands;
    const changes = this.steps.map(
      ({ time, capacity }) => new Map(Array.from(time, (at, step) => [at, capacity[step] - (capacity[step - 1] ?? 0)])),
    );
    for (const task of tasks) {
      for (let use = firstUse[this.modeOf(task)]; use < firstUse[this.modeOf(task) + 1]; use++) {
        if (!renewable[useResource[use]]) continue;
        const change = changes[useResource[use]];
        change.set(start[task], (change.get(start[task]) ?? 0) - useUnits[use]);
        change.set(finish[task], (change.get(finish[task]) ?? 0) + useUnits[use]);
      }
    }
    return changes.map((change) => {
      const time = Float64Array.from(change.keys()).sort();
      let units = 0;
      const capacity = time.map((at) => {
        units += change.get(at) as number;
        return Math.max(0, tidy(units));
      });
      return { time, capacity };
    });
  }

  private modeOf(node: number): number {
    return this.demands.firstMode[node] + (this.mode?.[node] ?? 0);
  }
}
