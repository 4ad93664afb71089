// The best individuals of one direction, kept apart: of two that lie within the spacing, only the better stays.
import type { Random } from '@netplan/graph/internal/core';
import type { Individual } from './individual';

export class Population {
  /** Best first. */
  readonly members: Individual[] = [];

  /** `discard` takes every individual that is refused or dropped, for use again. */
  constructor(private readonly discard: (individual: Individual) => void) {}

  pick(random: Random): Individual {
    return this.members[random.below(this.members.length)];
  }

  /** The member that a newcomer must at least equal; undefined while there is room among `size`. */
  lastOf(size: number): Individual | undefined {
    return size <= this.members.length ? this.members[size - 1] : undefined;
  }

  /** Takes the individual in, if it deserves a place among `size` members. It wins ties, so that the search drifts. */
  admit(individual: Individual, size: number, spacing: number): boolean {
    this.trim(size);
    const loser = this.insert(individual, size, spacing);
    if (loser !== undefined) this.discard(loser);
    return loser !== individual;
  }

  /** Returns the individual if it is refused, or the member that it displaces. */
  private insert(individual: Individual, size: number, spacing: number): Individual | undefined {
    const { members } = this;
    if (this.lastOf(size)?.beats(individual)) return individual;
    let rank = 0;
    for (; rank < members.length && members[rank].beats(individual); rank++) {
      if (individual.distanceTo(members[rank], spacing) <= spacing) return individual;
    }
    let moving = individual;
    for (; rank < members.length; rank++) {
      const member = members[rank];
      members[rank] = moving;
      if (individual.distanceTo(member, spacing) <= spacing) return member;
      moving = member;
    }
    if (members.length === size) return moving;
    members.push(moving);
    return undefined;
  }

  trim(size: number): void {
    while (this.members.length > size) this.discard(this.members.pop() as Individual);
  }

  /** The mean distance between members of neighbouring rank. */
  spread(): number {
    const { members } = this;
    let total = 0;
    for (let rank = 1; rank < members.length; rank++) total += members[rank].distanceTo(members[rank - 1], Infinity);
    return total / Math.max(1, members.length - 1);
  }
}
