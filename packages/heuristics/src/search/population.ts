// The best candidates of one direction, kept apart: of two that lie within the spacing, only the better stays.
import type { Random } from '@netplan/graph/core';
import type { Candidate } from './candidate';

export class Population {
  /** Best first. */
  readonly members: Candidate[] = [];

  /** `discard` takes every candidate that is refused or dropped, for use again. */
  constructor(private readonly discard: (candidate: Candidate) => void) {}

  pick(random: Random): Candidate {
    return this.members[random.below(this.members.length)];
  }

  /** Takes the candidate in, if it deserves a place among `size` members. It wins ties, so that the search drifts. */
  admit(candidate: Candidate, size: number, spacing: number): void {
    this.trim(size);
    const loser = this.insert(candidate, size, spacing);
    if (loser !== undefined) this.discard(loser);
  }

  /** Returns the candidate if it is refused, or the member that it displaces. */
  private insert(candidate: Candidate, size: number, spacing: number): Candidate | undefined {
    const { members } = this;
    if (members.length === size && members[size - 1].beats(candidate)) return candidate;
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
