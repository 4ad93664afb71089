// Records the conflicts of one pass as a decision tree: at each, the branches and the one that was taken.
import { clearlyLess, tidy, toleranceAt } from '@netplan/graph/internal/core';
import type { Solution } from '../model/instance';
import { type Decision, openPass } from './own-rule';
import type { PassOptions } from './rule';
import type { RulePasses } from './rule-passes';

/** One way to share out the free units. */
export interface Alternative {
  starting: string[];
  /** The project cannot end sooner after this choice. */
  lowerBound: number;
}

/** A moment at which units were shared out. */
export interface TracedConflict {
  time: number;
  /** The tasks that hold units from an earlier conflict. */
  running: string[];
  /** The units at hand of each resource that the front asks for. */
  free: { resource: string; units: number }[];
  /** The tasks that could start, in the rule's order. */
  front: { id: string; duration: number; totalFloat: number }[];
  /** Allocations that leave no room for another task. */
  alternatives: Alternative[];
  /** Whether there are more of them than are listed. */
  hasMoreAlternatives: boolean;
  /** The position of the one that was taken. */
  chosen: number;
}

/** A trace also ends once its conflicts mention this many tasks. */
const MAX_MENTIONS = 100_000;

export class Tracer {
  readonly conflicts: TracedConflict[] = [];
  hasMoreConflicts = false;
  private mentions = 0;
  private started = new Set<number>();

  constructor(
    private readonly maxConflicts: number,
    private readonly maxAlternatives: number,
  ) {}

  /** A built-in rule is followed only as far as it is recorded; its schedule then comes from the faster ranked pass. */
  follow(passes: RulePasses, options: PassOptions): Solution | undefined {
    const sgs = passes.newSgs();
    for (const decision of openPass(passes, sgs, options)) {
      this.record(decision);
      if (this.hasMoreConflicts && typeof options.rule === 'string') return passes.apply(options.rule);
    }
    return sgs.solution();
  }

  private record(decision: Decision): void {
    this.hasMoreConflicts ||= this.conflicts.length === this.maxConflicts || this.mentions > MAX_MENTIONS;
    if (this.hasMoreConflicts) return;
    const { conflict, ranked, starting } = decision;
    const running = this.running(decision);
    const branches = this.branches(decision);
    this.conflicts.push({
      time: conflict.time,
      running,
      free: this.freeUnits(decision),
      front: ranked.map((node) => {
        const { id, duration, totalFloat } = conflict.view(node);
        return { id, duration, totalFloat };
      }),
      ...branches,
    });
    this.mentions += running.length + ranked.length * (1 + branches.alternatives.length);
    for (const node of starting) this.started.add(node);
  }

  private running({ conflict }: Decision): string[] {
    const { finish, time } = conflict.sgs;
    const isRunning = (node: number): boolean => clearlyLess(time, finish[node]);
    this.started = new Set([...this.started].filter(isRunning));
    return [...this.started].map((node) => conflict.passes.setting.plan.tasks[node].id);
  }

  private freeUnits({ conflict }: Decision): TracedConflict['free'] {
    const { needs, free, instance } = conflict.sgs;
    const wanted = conflict.front.flatMap((node) => [
      ...needs.resource.subarray(needs.first[node], needs.first[node + 1]),
    ]);
    const { resources = [] } = conflict.passes.setting.plan;
    return [...new Set(wanted)]
      .filter((resource) => resource < resources.length)
      .sort((a, b) => a - b)
      .map((resource) => ({
        resource: resources[resource].id,
        units: tidy(free[resource] - toleranceAt(instance.capacity[resource])),
      }));
  }

  /** The chosen allocation is always among those listed. */
  private branches({
    conflict,
    ranked,
    starting,
  }: Decision): Pick<TracedConflict, 'alternatives' | 'hasMoreAlternatives' | 'chosen'> {
    const found = conflict.maximalSets(ranked, this.maxAlternatives + 1);
    const sets = found.slice(0, this.maxAlternatives);
    const position = sets.findIndex(
      (set) => set.length === starting.length && set.every((node, at) => node === starting[at]),
    );
    const chosen = position < 0 ? sets.length - 1 : position;
    sets[chosen] = starting;
    const alternatives = sets.map((set) => {
      const { starting: tasks, lowerBound } = conflict.allocation(set);
      return { starting: tasks.map(({ id }) => id), lowerBound };
    });
    return { alternatives, hasMoreAlternatives: found.length > sets.length || position < 0, chosen };
  }
}
