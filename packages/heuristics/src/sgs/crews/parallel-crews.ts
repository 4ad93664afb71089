// The parallel SGS on units with places. A task that is served takes as many of the free units as it can use and, under
// the growing rule, lays claim to those that come free in time to help. It starts when they arrive.
import { toleranceAt } from '@netplan/graph/internal/core';
import type { CriticalPath } from '../../model/critical-path';
import type { CrewInstance, Solution } from '../../model/instance';
import { nodeModes } from '../../model/modes';
import type { Needs } from '../needs';
import { ParallelSgs } from '../parallel';
import { CrewList } from './crew-list';
import { Dispatcher } from './dispatcher';
import { coverFlow } from './flows';
import { PartialSchedule } from './partial-schedule';

export class ParallelCrewSgs extends ParallelSgs {
  private readonly dispatcher: Dispatcher;
  private readonly choices: CrewList;
  private placedCount = 0;
  /** Per resource, when it is next looked at. */
  private readonly nextChange: Float64Array;

  constructor(instance: CrewInstance, mode: Int32Array, timing: CriticalPath, needs: Needs) {
    super(instance, mode, timing, needs);
    this.dispatcher = new Dispatcher(new PartialSchedule(instance));
    this.dispatcher.schedule.reset();
    this.choices = new CrewList(instance);
    this.choices.mode.set(nodeModes(instance, mode));
    this.nextChange = instance.capacity.map(() => Infinity);
  }

  override open(): this {
    for (const resource of this.free.keys()) this.countFree(resource);
    return super.open();
  }

  /** Where forbidden moves have stopped the pass, the fewest units may still find a way in its order. */
  override solution(): Solution | undefined {
    const { dispatcher, choices, instance, start } = this;
    choices.list.set(
      instance.order.filter((node) => Number.isNaN(start[node])),
      this.placedCount,
    );
    if (!this.isComplete || instance.backLinks.length > 0) dispatcher.generate(choices);
    return dispatcher.schedule.solution() ?? coverFlow(dispatcher.schedule.instance, choices);
  }

  protected override place(node: number): boolean {
    const { dispatcher, choices, time } = this;
    const { schedule } = dispatcher;
    const { first, resource, units } = this.needs;
    for (let need = first[node]; need < first[node + 1]; need++) {
      if (schedule.hasFree(resource[need], node, units[need], time + toleranceAt(time))) continue;
      this.sleeping.push(
        node,
        this.nextChange[resource[need]] < Infinity ? this.nextChange[resource[need]] : this.nextRelease,
      );
      return false;
    }
    const firstArc = schedule.arcCount;
    dispatcher.place(node, choices);
    choices.list[this.placedCount++] = node;
    this.start[node] = schedule.start[node];
    this.finish[node] = schedule.finish[node];
    for (let arc = firstArc; arc < schedule.arcCount; arc++) this.countFree(schedule.arcs[arc].resource);
    return true;
  }

  protected override hold(): void {}

  protected override changeUnits(resource: number): void {
    if (this.nextChange[resource] <= this.time + toleranceAt(this.time)) this.nextChange[resource] = Infinity;
    this.countFree(resource);
  }

  private countFree(resource: number): void {
    const pool = this.dispatcher.schedule.pools[resource];
    const count = pool.freeBy(this.time + toleranceAt(this.time));
    let free = pool.tolerance;
    for (let group = 0; group < count; group++) if (pool.until[group] > this.time) free += pool.units[group];
    if (free > this.free[resource]) this.replenished.push(resource);
    this.free[resource] = free;
    if (count === pool.count || pool.freeAt[count] >= this.nextChange[resource]) return;
    this.nextChange[resource] = pool.freeAt[count];
    this.changes.push(resource, pool.freeAt[count]);
  }
}
