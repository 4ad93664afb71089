// Chooses the units for one node after another. A task starts as soon as enough units can be there, and of those that
// can it takes the ones that came free last, which wastes least. A work task also weighs waiting for more units, or
// letting them join, against their time. O(groups) per demand when the groups arrive in about the order they come free.
import type { Work } from '@netplan/graph';
import { workSpeed } from '@netplan/graph/internal/network';
import { isMilestone, travelTime } from '@netplan/resources/internal/network';
import type { PartialSchedule } from './partial-schedule';
import { GROUPS_IN_VIEW } from './pool';
import type { Recipe } from './recipe';

/** A well-mixed number from 0 up to 1, the same for the same arguments. */
function scramble(seed: number, salt: number): number {
  let bits = Math.imul(seed ^ Math.imul(salt + 2, 0x9e3779b1), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0xc2b2ae35);
  return ((bits ^ (bits >>> 13)) >>> 0) / 2 ** 32;
}

export class Dispatcher {
  /** Per group of the pool that was surveyed last: when it can be at the node (Infinity if never), and its offer. */
  private readonly arrival: Float64Array;
  private readonly offered: Float64Array;
  /** Those groups in the order in which they are called on. */
  private readonly ranking: Int32Array;
  private readonly key: Float64Array;
  private readonly taken: Float64Array;
  private resource = 0;
  private count = 0;

  constructor(readonly schedule: PartialSchedule) {
    const size = schedule.pools.reduce((most, { holder }) => Math.max(most, holder.length), 0);
    this.arrival = new Float64Array(size);
    this.offered = new Float64Array(size);
    this.ranking = new Int32Array(size);
    this.key = new Float64Array(size);
    this.taken = new Float64Array(size);
  }

  place(node: number, recipe: Recipe): void {
    const { schedule } = this;
    const { work, demands } = schedule.problem.crews;
    const { firstMode, firstUse, useResource, useUnits, renewable, modeDuration, workResource } = demands;
    const mode = firstMode[node] + recipe.mode[node];
    const whim = recipe.whim[node];
    const takesTime = modeDuration[mode] > 0;
    const isOptional = isMilestone(demands, node, mode);
    schedule.open(node, recipe.mode[node]);

    let start = Math.max(schedule.ready, schedule.due - modeDuration[mode]);
    for (let use = firstUse[mode]; !isOptional && use < firstUse[mode + 1]; use++) {
      if (!renewable[useResource[use]]) continue;
      this.survey(useResource[use], node, useUnits[use], 0);
      start = Math.max(start, this.timeFor(useUnits[use]));
    }
    const ownWork = work[node];
    if (ownWork !== undefined && recipe.crew[node] > 0) {
      this.survey(workResource[node], node, recipe.crew[node], whim);
      if (whim !== 0 || !takesTime) this.pickByWhim(recipe.crew[node], takesTime ? (ownWork.minUnits ?? 1) : 0, whim);
      else start = this.pickCrew(ownWork, recipe.crew[node], start, recipe.thrift);
      this.send();
    }
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      const isPassedBy = isOptional && (whim === 0 || scramble(whim, -3 - use) < 0.3);
      if (
        !renewable[useResource[use]] ||
        isPassedBy ||
        schedule.pools[useResource[use]].timeFor(useUnits[use]) === Infinity
      )
        continue;
      this.survey(useResource[use], node, useUnits[use], whim);
      if (whim === 0) this.pickInRanking(this.pickHandiest(useUnits[use], start));
      else this.pickByWhim(useUnits[use], useUnits[use], whim);
      this.send();
    }
    schedule.close();
  }

  /** Ranks the groups of a resource by arrival, blurred by a whim. Those that may not come are last. */
  private survey(resource: number, node: number, wanted: number, whim: number): void {
    const { arrival, key } = this;
    const { holder, units, freeAt, count, dust } = this.schedule.pools[resource];
    const movement = this.schedule.problem.crews.movements[resource];
    const isCrew = this.schedule.problem.workResource[node] === resource;
    const blur = whim === 0 ? 0 : (this.schedule.span + 1) * (4 * scramble(whim, -2)) ** 2;
    let group = 0;
    for (let found = 0; group < count && (group < GROUPS_IN_VIEW || found < wanted); group++) {
      arrival[group] = freeAt[group] + travelTime(movement, holder[group], node);
      key[group] = arrival[group] + (blur && blur * scramble(whim + resource, holder[group]));
      this.offered[group] = isCrew ? Math.floor(units[group] + dust) : units[group];
      this.taken[group] = 0;
      if (arrival[group] < Infinity) found += this.offered[group];
    }
    this.resource = resource;
    this.count = group;
    if (group > GROUPS_IN_VIEW) this.rankMany();
    else this.rankFew();
  }

  private rankFew(): void {
    const { ranking, key, count } = this;
    for (let group = 0; group < count; group++) {
      let rank = group;
      for (; rank > 0 && key[ranking[rank - 1]] > key[group]; rank--) ranking[rank] = ranking[rank - 1];
      ranking[rank] = group;
    }
  }

  private rankMany(): void {
    const { key } = this;
    const groups = Array.from({ length: this.count }, (_, group) => group);
    this.ranking.set(groups.sort((a, b) => key[a] - key[b] || 0));
  }

  /** When so many units can be there, or as many of them as may come at all. */
  private timeFor(wanted: number): number {
    const { arrival, ranking } = this;
    const { dust } = this.schedule.pools[this.resource];
    let time = 0;
    for (let rank = 0, left = wanted; rank < this.count && left > dust && arrival[ranking[rank]] < Infinity; rank++) {
      time = arrival[ranking[rank]];
      left -= this.offered[ranking[rank]];
    }
    return time;
  }

  /** Returns what is still wanted. */
  private pick(group: number, wanted: number): number {
    const units = Math.min(wanted, this.offered[group] - this.taken[group]);
    this.taken[group] += units;
    return wanted - units;
  }

  /** Of the units that can be there by `time`, those that came free last; among equals, those nearest. */
  private pickHandiest(wanted: number, time: number): number {
    const { arrival, offered, taken } = this;
    const { freeAt } = this.schedule.pools[this.resource];
    let left = wanted;
    for (let top = this.count - 1; top >= 0 && left > 0; ) {
      let best = -1;
      let group = top;
      for (; group >= 0 && freeAt[group] === freeAt[top]; group--) {
        if (arrival[group] > time || taken[group] === offered[group]) continue;
        if (best < 0 || arrival[group] < arrival[best]) best = group;
      }
      if (best < 0) top = group;
      else left = this.pick(best, left);
    }
    return left;
  }

  /** Makes up a shortfall, by forbidden moves if need be. */
  private pickInRanking(wanted: number): void {
    const { dust } = this.schedule.pools[this.resource];
    for (let rank = 0, left = wanted; rank < this.count && left > dust; rank++)
      left = this.pick(this.ranking[rank], left);
  }

  /** Goes down the ranking, and leaves part of some groups. Only the `least` units may come by forbidden moves. */
  private pickByWhim(wanted: number, least: number, whim: number): void {
    const { arrival, ranking, offered } = this;
    let left = wanted;
    for (let sweep = 0; sweep < 2; sweep++) {
      for (let rank = 0; rank < this.count && arrival[ranking[rank]] < Infinity; rank++) {
        const share = sweep === 0 ? Math.min(1, 2 * scramble(~whim, rank)) : 1;
        const most = Math.min(left, Math.ceil(share * Math.min(left, offered[ranking[rank]])));
        left -= most - this.pick(ranking[rank], most);
      }
    }
    this.pickInRanking(least - (wanted - left));
  }

  /** Returns the start that the crew was picked for. */
  private pickCrew(work: Work, most: number, ready: number, thrift: number): number {
    const least = work.minUnits ?? 1;
    const isGrowing = this.schedule.problem.crews.crewRule === 'growing';
    const start = isGrowing ? Math.max(ready, this.timeFor(least)) : this.bestStart(work, most, ready, thrift);
    const crew = most - this.pickHandiest(most, start);
    if (crew < least) this.pickInRanking(least - crew);
    else if (isGrowing) this.pickJoiners(work, crew, most, start, thrift);
    return start;
  }

  private bestStart(work: Work, most: number, ready: number, thrift: number): number {
    const { arrival, ranking, offered } = this;
    const { freeAt } = this.schedule.pools[this.resource];
    let best = Math.max(ready, this.timeFor(work.minUnits ?? 1));
    let bestCost = Infinity;
    for (let rank = 0, crew = 0, freeSum = 0; rank < this.count && crew < most; rank++) {
      const group = ranking[rank];
      const units = Math.min(most - crew, offered[group]);
      crew += units;
      freeSum += units * Math.max(ready, freeAt[group]);
      const start = Math.max(ready, arrival[group]);
      const cost = start + work.amount / workSpeed(work, crew) + thrift * (start * crew - freeSum);
      if (!(cost < bestCost)) continue;
      best = start;
      bestCost = cost;
    }
    return best;
  }

  private pickJoiners(work: Work, first: number, most: number, start: number, thrift: number): void {
    const { arrival, ranking, offered } = this;
    const { freeAt } = this.schedule.pools[this.resource];
    let finish = start + work.amount / workSpeed(work, first);
    for (let rank = 0, crew = first; rank < this.count && crew < most && arrival[ranking[rank]] < finish; rank++) {
      const group = ranking[rank];
      const time = arrival[group];
      if (time <= start) continue;
      const units = Math.min(most - crew, offered[group]);
      const sooner = time + ((finish - time) * workSpeed(work, crew)) / workSpeed(work, crew + units);
      if (finish - sooner <= thrift * units * (time - freeAt[group])) continue;
      this.pick(group, units);
      crew += units;
      finish = sooner;
    }
  }

  private send(): void {
    for (let group = 0; group < this.count; group++) {
      if (this.taken[group] > 0) this.schedule.take(this.resource, group, this.taken[group]);
    }
  }
}
