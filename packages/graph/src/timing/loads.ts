// Who holds which units when, and where that is more than there is. O(uses + times log times).
import type { Overload } from '../analysis/analysis';
import { clearlyLess, tidy } from '../core/tolerance';
import type { Demands } from '../network/demands';
import type { Resource } from '../plan/plan';
import { ranksOf } from './ranks';
import type { Timing } from './timing';

/** Units of one renewable resource that are held, each from one instant to another. */
export interface HeldUnits {
  units: Float64Array;
  from: Float64Array;
  to: Float64Array;
}

/** Those that tasks hold, in the order of the tasks. */
export interface Holdings extends HeldUnits {
  node: Int32Array;
  /** The task's working days before it takes the units, and up to when it keeps them; Infinity is its finish. */
  fromDay: Float64Array;
  toDay: Float64Array;
}

/** Holds from `time` up to the next step. */
export interface LoadStep {
  time: number;
  /** The units at work. */
  units: number;
  capacity: number;
}

function emptyHoldings(count: number): Holdings {
  const [units, from, to, fromDay, toDay] = Array.from({ length: 5 }, () => new Float64Array(count));
  return { node: new Int32Array(count), units, from, to, fromDay, toDay };
}

/** Per resource. `mode` counts from 0 within each node. A work task holds `crewOf` it, by default its smallest crew. */
export function holdingsOf(
  timing: Timing,
  demands: Demands,
  mode?: Int32Array,
  crewOf = (node: number): number => timing.network.plan.tasks[node].work?.minUnits ?? 1,
): Holdings[] {
  const { firstMode, firstUse, useResource, useUnits, useSpan, renewable, workResource } = demands;
  const { start, finish } = timing;
  const counts = new Int32Array(renewable.length);
  for (let use = 0; use < useResource.length; use++) counts[useResource[use]]++;
  for (let node = 0; node < workResource.length; node++) if (workResource[node] >= 0) counts[workResource[node]]++;
  const holdings = Array.from(counts, emptyHoldings);
  counts.fill(0);
  for (let node = 0; node < timing.network.taskCount; node++) {
    if (!timing.isPending(node)) continue;
    const chosen = firstMode[node] + (mode?.[node] ?? 0);
    // The crew of a work task comes after its other uses.
    for (let use = firstUse[chosen], end = firstUse[chosen + 1]; use <= end; use++) {
      const resource = use < end ? useResource[use] : workResource[node];
      if (resource < 0 || !renewable[resource]) continue;
      const isSpanned = useSpan !== undefined && use < end;
      const fromDay = isSpanned ? useSpan.from[use] : 0;
      const toDay = isSpanned ? useSpan.to[use] : Infinity;
      const from = fromDay === 0 ? start[node] : timing.add(node, start[node], fromDay);
      const to = toDay === Infinity ? finish[node] : Math.min(finish[node], timing.add(node, start[node], toDay));
      if (!(to > from)) continue;
      const own = holdings[resource];
      const slot = counts[resource]++;
      own.node[slot] = node;
      own.units[slot] = use < end ? useUnits[use] : crewOf(node);
      own.from[slot] = from;
      own.to[slot] = to;
      own.fromDay[slot] = fromDay;
      own.toDay[slot] = to < finish[node] ? toDay : Infinity;
    }
  }
  return holdings.map((own, resource) => {
    const columns = Object.entries(own).map(([name, column]) => [name, column.subarray(0, counts[resource])]);
    return Object.fromEntries(columns) as Holdings;
  });
}

/** In instants; the first step begins at -Infinity. */
export function loadSteps(
  timing: Pick<Timing, 'instantAt' | 'tolerance'>,
  { capacity, capacityChanges = [] }: Resource,
  held: HeldUnits = emptyHoldings(0),
): LoadStep[] {
  const count = held.units.length;
  const all = new Float64Array(2 * count + capacityChanges.length + 1).fill(-Infinity, 2 * count);
  all.set(held.from);
  all.set(held.to, count);
  capacityChanges.forEach(({ time }, change) => {
    if (time !== 0) all[2 * count + change] = timing.instantAt(time);
  });
  const { distinct: times, rank } = ranksOf(all);
  const [moreUnits, moreHolders] = [new Float64Array(times.length), new Int32Array(times.length)];
  for (let slot = 0; slot < count; slot++) {
    moreUnits[rank[slot]] += held.units[slot];
    moreHolders[rank[slot]]++;
    moreUnits[rank[count + slot]] -= held.units[slot];
    moreHolders[rank[count + slot]]--;
  }
  const capacities = new Map(capacityChanges.map((change, index) => [rank[2 * count + index], change.capacity]));
  const steps: LoadStep[] = [];
  let [units, holders, available] = [0, 0, capacity];
  times.forEach((time, index) => {
    holders += moreHolders[index];
    // Counting the holders leaves no rounding error on an idle resource.
    units = holders === 0 ? 0 : tidy(units + moreUnits[index], available);
    available = capacities.get(index) ?? available;
    const last = steps.at(-1);
    if (times[index + 1] <= time + timing.tolerance || (last?.capacity === available && last.units === units)) return;
    steps.push({ time, units, capacity: available });
  });
  return steps;
}

/** The number of leading items that pass a test, in a list where those come first. */
export function countLeading<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

function overloadsOf(timing: Timing, resource: Resource, holdings: Holdings): Overload[] {
  const { tolerance } = timing;
  const found: Overload[] = [];
  loadSteps(timing, resource, holdings).forEach(({ time, units, capacity }, step, steps) => {
    if (!clearlyLess(capacity, units)) return;
    const [last, to] = [found.at(-1), steps[step + 1]?.time ?? Infinity];
    // A night or a weekend does not end an overload.
    if (last?.capacity === capacity && timing.timeAt(last.to) === timing.timeAt(time))
      Object.assign(last, { to, units: Math.max(last.units, units) });
    else found.push({ resource: resource.id, from: time, to, units, capacity, tasks: [] });
  });
  if (found.length === 0) return found;
  const { tasks } = timing.network.plan;
  const { distinct, rank } = ranksOf(holdings.from);
  const firstAfter = Int32Array.from(distinct, (from) => countLeading(found, ({ to }) => to <= from + tolerance));
  for (let slot = 0; slot < rank.length; slot++) {
    const to = holdings.to[slot] - tolerance;
    for (let index = firstAfter[rank[slot]]; index < found.length && found[index].from < to; index++)
      found[index].tasks.push(tasks[holdings.node[slot]].id);
  }
  return found.map((overload) => {
    const [from, to] = [timing.dateAt(overload.from), timing.dateAt(overload.to)];
    const times = { from: timing.timeAt(overload.from), to: timing.timeAt(overload.to) };
    return { ...overload, ...times, ...(from && to && { dates: { from, to } }) };
  });
}

/** By resource, and then by time. */
export function findOverloads(timing: Timing, holdings: Holdings[]): Overload[] {
  return (timing.network.plan.resources ?? []).flatMap((stated, resource) =>
    overloadsOf(timing, stated, holdings[resource]),
  );
}
