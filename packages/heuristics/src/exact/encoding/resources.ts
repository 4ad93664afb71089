// Chooses a propagator for each resource, and orders the pairs of tasks that a resource keeps apart.
import { clearlyLess } from '@netplan/graph/internal/core';
import { ancestorMatrix, nodesClash } from '../../bounds/exclusion';
import type { Instance } from '../../model/instance';
import { unitsOf, usersByResource } from '../../model/usable-modes';
import type { Propagator, Trail } from '../learning/trail';
import { Budget } from './budget';
import { fieldBits, SlotTimetable, WORD_BITS } from './slot-timetable';
import { StepTimetable } from './step-timetable';
import type { Renewable, Use } from './task';
import type { Variables } from './variables';

/** Beyond this mean duration, a step function is quicker than a slot per time unit. */
const LONGEST_MEAN_FOR_SLOTS = 40;
const MAX_SLOTS = 100_000;
const MAX_SLOT_UNITS = 2 ** 24;
const MAX_NODES_FOR_ORDERS = 400;
const MAX_ORDERS = 4000;
/** A cycle of orders is noticed only once it has pushed a start out of its window, which takes a trail that long. */
const LONGEST_FOR_ORDERS = 2 ** 16;

/** Per resource, its uses; none if it cannot run short. */
export function addUses(instance: Instance, variables: Variables): Use[][] {
  return usersByResource(instance).map((nodes, resource) => {
    const unitsIn = (mode: number): number => unitsOf(instance, mode, resource);
    const tasks = nodes.map((node) => variables.tasks[node]);
    const max = tasks.reduce((sum, { modes }) => sum + Math.max(...modes.map(unitsIn)), 0);
    if (!instance.capacitySteps[resource] && !clearlyLess(instance.capacity[resource], max)) return [];
    return tasks.flatMap((whole) => {
      const task = variables.partOf(whole, resource);
      return task === undefined ? [] : { task, ...variables.addAmount(whole, unitsIn) };
    });
  });
}

/** Clauses about which task goes first hold at any time, so they say more than clauses about starts. */
export function addOrders(instance: Instance, usable: Uint8Array, variables: Variables): void {
  if (instance.nodeCount > MAX_NODES_FOR_ORDERS || variables.atoms.range > LONGEST_FOR_ORDERS) return;
  const { atoms, tasks } = variables;
  const { min } = atoms;
  const ancestors = ancestorMatrix(instance);
  const maxViews = Math.min(2 * atoms.maxVariables, atoms.viewCount + 2 * MAX_ORDERS);
  for (const one of tasks) {
    for (let node = 0; node < one.node && atoms.viewCount < maxViews; node++) {
      const other = tasks[node];
      if (ancestors[one.node][node] || ancestors[node][one.node]) continue;
      const apart =
        one.offset - min[one.end ^ 1] <= min[other.start] || other.offset - min[other.end ^ 1] <= min[one.start];
      if (!apart && nodesClash(instance, usable, one.node, node)) variables.addOrder(one, other);
    }
  }
}

export function resourcePropagators(instance: Instance, usesOf: Use[][], trail: Trail, horizon: number): Propagator[] {
  const budgets: Propagator[] = [];
  const stepped: Propagator[] = [];
  const words: Renewable[][] = [];
  let bitsLeft = 0;
  usesOf.forEach((uses, index) => {
    if (uses.length === 0) return;
    const capacity = instance.capacity[index];
    const steps = instance.capacitySteps[index] ?? { time: Float64Array.of(0), capacity: Float64Array.of(capacity) };
    const resource = { capacity, steps, uses };
    if (!instance.renewable[index]) budgets.push(new Budget(trail, uses, capacity));
    else if (!suitsSlots(resource, horizon)) stepped.push(new StepTimetable(trail, resource, horizon));
    else {
      if (fieldBits(resource) > bitsLeft) {
        words.push([]);
        bitsLeft = WORD_BITS;
      }
      words[words.length - 1].push(resource);
      bitsLeft -= fieldBits(resource);
    }
  });
  return [...budgets, ...words.map((resources) => new SlotTimetable(trail, resources, horizon)), ...stepped];
}

function suitsSlots({ capacity, steps, uses }: Renewable, horizon: number): boolean {
  return (
    horizon <= MAX_SLOTS &&
    capacity <= MAX_SLOT_UNITS &&
    steps.capacity.every(Number.isInteger) &&
    uses.every(({ task, values }) => task.end === task.start && values.length === 1 && Number.isInteger(values[0])) &&
    uses.reduce((sum, { task }) => sum + task.offset, 0) <= LONGEST_MEAN_FOR_SLOTS * uses.length
  );
}
