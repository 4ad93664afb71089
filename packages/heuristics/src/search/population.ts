// The best candidates of one direction, kept apart: of two that lie within the spacing, only the better stays.
import type { Random } from '@netplan/graph/internal/core';
import type { Candidate } from './candidate';

export class Population {
  /** Best first. */
  readonly members: Candidate[] = [];

  /** `discard` takes every candidate that is refused or dropped, for use again. */
  constructor(private readonly discard: (candidate: Candidate) => void) {}

  pick(random: Random): Candidate {
    return this.members[random.below(this.members.length)];
  }

  /** The member that a newcomer must at least equal; undefined while there is room among `size`. */
  lastOf(size: number): Candidate | undefined {
    return size <= this.members.length ? this.members[size - 1] : undefined;
  }

  /** Takes the candidate in, if it deserves a place among `size` members. It wins ties, so that the search drifts. */
  admit(candidate: Candidate, size: number, spacing: number): boolean {
    this.trim(size);
    const loser = this.insert(candidate, size, spacing);
    if (loser !== undefined) this.discard(loser);
    return loser !== candidate;
  }

  /** Returns the candidate if it is refused, or the member that it displaces. */
  private insert(candidate: Candidate, size: number, spacing: number): Candidate | undefined {
    const { members } = this;
    if (this.lastOf(size)?.beats(candidate)) return candidate;
    let rank = 0;
    for (; rank < members.length && members[rank].beats(candidate); rank++) {
      if (candidate.distanceTo(members[rank], spacing) <= spacing) return candidate;
    }
    let moving = candidate;
    for (; rank < members.length; rank++) {
      const member = members[rank];
      members[rank] = moving;
      if (candidate.distanceTo(member, spacing) <= spacing) return member;
      moving = member;
    }
    if (members.length === size) return moving;
    members.push(moving);
    return undefined;
  }

  trim(size: number): void {
    while (this.members.length > size) this.discard(this.members.pop() as Candidate);
  }

  /** The mean distance between members of neighbouring rank. */
  spread(): number {
    const { members } = this;
    let total = 0;
    for (let rank = 1; rank < members.length; rank++) total += members[rank].distanceTo(members[rank - 1], Infinity);
    return total / Math.max(1, members.length - 1);
  }
}
