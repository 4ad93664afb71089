import { toleranceAt } from '@netplan/graph/internal/core';
import type { Propagator, Trail } from '../learning/trail';
import type { Use } from './task';

/** A non-renewable resource: rules out the uses that the least uses of the other tasks leave no room for. */
export class Budget implements Propagator {
  private readonly limit: number;

  constructor(
    private readonly trail: Trail,
    private readonly uses: Use[],
    capacity: number,
  ) {
    this.limit = capacity + toleranceAt(capacity);
  }

  propagate(): boolean {
    const { trail, uses } = this;
    let left = this.limit;
    for (const { rank, values } of uses) left -= values[trail.min(rank)];
    trail.work += 4 * uses.length;
    for (const use of uses) {
      const { rank, values } = use;
      const room = left + values[trail.min(rank)];
      if (values[trail.max(rank)] <= room) continue;
      let tooMany = trail.min(rank);
      while (values[tooMany] <= room) tooMany++;
      const mark = this.explain(use, values[tooMany] - room);
      if (!trail.conclude(trail.atoms.atMost(rank, tooMany - 1), mark)) return false;
    }
    return true;
  }

  backtrack(): void {}

  /** Pushes what the other tasks spend, less what the excess can spare. Returns where those premises begin. */
  private explain(blocked: Use, excess: number): number {
    const { trail } = this;
    const mark = trail.premises.size;
    let spare = excess;
    for (const use of this.uses) {
      if (use === blocked) continue;
      const { rank, values } = use;
      let needed = trail.min(rank);
      for (; needed > 0 && values[needed] - values[needed - 1] < spare; needed--) {
        spare -= values[needed] - values[needed - 1];
      }
      if (needed > 0) trail.premises.push(trail.atoms.atLeast(rank, needed));
    }
    trail.work += 2 * this.uses.length;
    return mark;
  }
}
