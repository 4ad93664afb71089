// The instance that is left when all but a few nodes of a schedule stay where they are. The fixed tasks turn into
// changes of capacity, and their links into links from a first node and to a last one, which mark the window's ends.
import { toleranceAt } from '@netplan/graph/internal/core';
import { type Demands, FROM_START, LinkList, TO_FINISH } from '@netplan/graph/internal/network';
import type { CapacitySteps, Instance, Placement } from '../../model/instance';
import { durationsIn } from '../../model/modes';

export interface Window {
  /** The nodes that may move, in the order of the links. They are nodes 1, 2, … of the subproblem. */
  free: Int32Array;
  /** They stay between these times. The subproblem's time 0 is `from`. */
  from: number;
  to: number;
}

const FIXED = 0;

/** Undefined if the fixed nodes alone break a link or, within the window, a capacity. */
export function subproblem(instance: Instance, fixed: Placement, window: Window): Instance | undefined {
  const { free, from } = window;
  const nodeCount = free.length + 2;
  const place = new Int32Array(instance.nodeCount).fill(FIXED);
  for (const [index, node] of free.entries()) place[node] = index + 1;
  const links = windowLinks(instance, fixed, window, place);
  const supply = links && windowSupply(instance, fixed, window, place);
  if (links === undefined || supply === undefined) return undefined;

  const perNode = (atEnds: number, value: (node: number) => number): Float64Array => {
    const values = new Float64Array(nodeCount).fill(atEnds);
    for (const node of free) values[place[node]] = value(node);
    return values;
  };
  return {
    ...instance,
    ...windowModes(instance, free),
    ...supply,
    nodeCount,
    order: new Int32Array(nodeCount).map((_, node) => node),
    duration: perNode(0, (node) => instance.duration[node]),
    release: perNode(0, (node) => Math.max(0, instance.release[node] - from)),
    deadline: perNode(Infinity, (node) => instance.deadline[node] - from),
    predecessors: links.predecessors(nodeCount),
    successors: links.successors(nodeCount),
  };
}

function windowLinks(
  instance: Instance,
  { start, mode }: Placement,
  { free, from, to }: Window,
  place: Int32Array,
): LinkList | undefined {
  const { first, node: successor, type, lag } = instance.successors;
  const duration = durationsIn(instance, mode);
  const links = new LinkList(
    free.reduce((count, node) => {
      const inward = instance.predecessors.first[node + 1] - instance.predecessors.first[node];
      return count + inward + first[node + 1] - first[node];
    }, 0),
  );
  for (let before = 0; before < instance.nodeCount; before++) {
    for (let link = first[before]; link < first[before + 1]; link++) {
      const after = successor[link];
      const leaves = start[before] + (type[link] & FROM_START ? 0 : duration[before]);
      const arrives = start[after] + (type[link] & TO_FINISH ? duration[after] : 0);
      if (place[before] !== FIXED && place[after] !== FIXED)
        links.add(place[before], place[after], type[link], lag[link]);
      else if (place[after] !== FIXED) links.add(0, place[after], type[link], leaves + lag[link] - from);
      else if (place[before] !== FIXED) links.add(place[before], free.length + 1, type[link], to - arrives + lag[link]);
      else if (leaves + lag[link] > arrives) return undefined;
    }
  }
  return links;
}

function windowSupply(
  instance: Instance,
  { start, mode }: Placement,
  { from, to }: Window,
  place: Int32Array,
): Pick<Instance, 'capacity' | 'capacitySteps'> | undefined {
  const { firstMode, firstUse, useResource, useUnits, modeDuration, renewable } = instance;
  const capacity = instance.capacity.slice();
  // Per resource, by how much the free units change at each time of the window.
  const changes = Array.from(capacity, () => new Map<number, number>());
  const change = (resource: number, time: number, units: number): void => {
    const moment = Math.max(0, time - from);
    if (time < to) changes[resource].set(moment, (changes[resource].get(moment) ?? 0) + units);
  };
  for (let node = 0; node < instance.nodeCount; node++) {
    if (place[node] !== FIXED) continue;
    const chosen = firstMode[node] + mode[node];
    const finish = start[node] + modeDuration[chosen];
    for (let use = firstUse[chosen]; use < firstUse[chosen + 1]; use++) {
      const resource = useResource[use];
      if (!renewable[resource]) capacity[resource] -= useUnits[use];
      else if (finish > from) {
        change(resource, start[node], -useUnits[use]);
        change(resource, finish, useUnits[use]);
      }
    }
  }
  const capacitySteps = instance.capacitySteps.map((steps, resource) => {
    if (steps === undefined) change(resource, 0, capacity[resource]);
    else
      for (const [step, units] of steps.capacity.entries())
        change(resource, steps.time[step], units - (steps.capacity[step - 1] ?? 0));
    return renewable[resource] ? accumulate(changes[resource]) : undefined;
  });
  const overloaded = capacitySteps.some((steps, resource) =>
    steps?.capacity.some((units) => units < -toleranceAt(capacity[resource])),
  );
  return overloaded ? undefined : { capacity, capacitySteps };
}

function accumulate(changes: Map<number, number>): CapacitySteps {
  const time = new Float64Array([...changes.keys()]).sort();
  const capacity = time.map((moment) => changes.get(moment) as number);
  for (let step = 1; step < capacity.length; step++) capacity[step] += capacity[step - 1];
  return { time, capacity };
}

function windowModes(instance: Instance, free: Int32Array): Omit<Demands, 'resourceCount' | 'capacity' | 'renewable'> {
  // The first and the last node each have one mode, which takes no time and uses nothing.
  const firstMode = [0, 1];
  const modeDuration = [0];
  const firstUse = [0, 0];
  const uses: number[] = [];
  for (const node of free) {
    for (let mode = instance.firstMode[node]; mode < instance.firstMode[node + 1]; mode++) {
      for (let use = instance.firstUse[mode]; use < instance.firstUse[mode + 1]; use++) uses.push(use);
      modeDuration.push(instance.modeDuration[mode]);
      firstUse.push(uses.length);
    }
    firstMode.push(modeDuration.length);
  }
  firstMode.push(modeDuration.push(0));
  firstUse.push(uses.length);
  return {
    firstMode: new Int32Array(firstMode),
    modeDuration: new Float64Array(modeDuration),
    modeCost: new Float64Array(modeDuration.length),
    firstUse: new Int32Array(firstUse),
    useResource: new Int32Array(uses.map((use) => instance.useResource[use])),
    useUnits: new Float64Array(uses.map((use) => instance.useUnits[use])),
    workResource: new Int32Array(free.length + 2).fill(-1),
  };
}
