// The least-travel flow of a schedule, as a minimum-cost flow from finishes to starts. Each site has a waiting line, a
// chain through its starts in order of time, and so has "anywhere" for the default travel time. A finish joins each
// line that it can reach at the first start it is in time for, so there are O(tasks × listed moves per site) edges.
import { NetplanError } from '@netplan/graph';
import { clearlyLess, toleranceAt } from '@netplan/graph/internal/core';
import {
  ANYWHERE,
  DEPOT,
  forEachListedMove,
  type Movement,
  originSite,
  siteTravel,
  travelTime,
} from '@netplan/graph/internal/network';
import { minCostFlow } from '@netplan/maxflow';
import type { Arc } from '../arcs';
import { EdgeList } from './edge-list';
import type { Visit } from './visits';

const MAX_EDGES = 5_000_000;

/** Each visit has three nodes, and the depots come last. */
const [AT_SITE, EN_ROUTE, RELEASE, NODES_PER_VISIT] = [0, 1, 2, 3];

class WaitingLines {
  readonly edges: EdgeList;
  readonly cost: number[] = [];
  readonly source: number;
  readonly sink: number;
  private readonly lines = new Map<number, number[]>();
  private readonly everyVisit: number[];

  constructor(
    private readonly movement: Movement,
    private readonly visits: Visit[],
  ) {
    this.source = NODES_PER_VISIT * visits.length;
    this.sink = this.source + 1;
    this.edges = new EdgeList(this.sink + 1);
    this.everyVisit = [...visits.keys()];
    visits.forEach(({ task }, visit) => {
      const line = this.lines.get(movement.site[task]) ?? [];
      if (line.length > 0) this.add(nodeOf(line[line.length - 1], AT_SITE), nodeOf(visit, AT_SITE), 0);
      this.lines.set(movement.site[task], line);
      line.push(visit);
      if (visit > 0) this.add(nodeOf(visit - 1, EN_ROUTE), nodeOf(visit, EN_ROUTE), 0);
      this.add(nodeOf(visit, EN_ROUTE), nodeOf(visit, AT_SITE), 0);
    });
    this.addDepartures(this.source, DEPOT, -1, 0);
    visits.forEach(({ task, finish }, visit) => {
      this.addDepartures(nodeOf(visit, RELEASE), task, visit, finish);
    });
  }

  private add(from: number, to: number, cost: number): void {
    if (cost === Infinity) return;
    this.edges.add(from, to);
    if (this.cost.push(cost) <= MAX_EDGES) return;
    const message = `Routing this schedule takes more than ${MAX_EDGES} pairs of a task and a site that it may send units to. Use fewer sites.`;
    throw new NetplanError({ code: 'too-large', message });
  }

  private addDepartures(node: number, task: number, visit: number, leaves: number): void {
    const { movement, lines, visits } = this;
    const join = (line: number[] | undefined, kind: number, travel: number): void => {
      if (line === undefined || travel === Infinity) return;
      let low = 0;
      for (let high = line.length; low < high; ) {
        const middle = (low + high) >> 1;
        // Only later visits are served, lest tasks that take no time pass units round in a circle.
        if (line[middle] <= visit || clearlyLess(visits[line[middle]].start, leaves + travel)) low = middle + 1;
        else high = middle;
      }
      if (low < line.length) this.add(node, nodeOf(line[low], kind), travel);
    };
    const site = originSite(movement, task);
    this.add(node, this.sink, travelTime(movement, task, DEPOT));
    let hasSlowMove = false;
    forEachListedMove(movement, site, (_, time) => {
      hasSlowMove ||= time > movement.defaultTravel;
    });
    if (hasSlowMove) {
      // The common line would be a short cut past the listed time.
      for (const [other, line] of lines) join(line, AT_SITE, siteTravel(movement, site, other));
      return;
    }
    join(this.everyVisit, EN_ROUTE, site === ANYWHERE ? 0 : movement.defaultTravel);
    join(lines.get(site), AT_SITE, 0);
    forEachListedMove(movement, site, (other, time) => join(lines.get(other), AT_SITE, time));
  }
}

function nodeOf(visit: number, kind: number): number {
  return NODES_PER_VISIT * visit + kind;
}

interface Group {
  from: number;
  units: number;
}

/** Takes units off the top of a stack of groups. */
function draw(groups: Group[], units: number, tolerance: number): Group[] {
  const drawn: Group[] = [];
  for (let left = units; left > tolerance && groups.length > 0; ) {
    const top = groups[groups.length - 1];
    const taken = Math.min(left, top.units);
    drawn.push({ from: top.from, units: taken });
    left -= taken;
    top.units -= taken;
    if (top.units <= tolerance) groups.pop();
  }
  return drawn;
}

/** Follows the units down the waiting lines, to learn which task hands them to which. */
function traceArcs(
  resource: number,
  movement: Movement,
  visits: Visit[],
  lines: WaitingLines,
  flow: number[],
  tolerance: number,
): Arc[] {
  const { edges, source, sink } = lines;
  const joining = Array.from({ length: edges.nodeCount }, (): Group[] => []);
  const turningOff = new Float64Array(visits.length);
  flow.forEach((units, edge) => {
    const tail = edges.from[edge];
    const visit = Math.floor(tail / NODES_PER_VISIT);
    if (units <= tolerance) return;
    if (tail === source) joining[edges.to[edge]].push({ from: DEPOT, units });
    else if (tail === nodeOf(visit, RELEASE)) joining[edges.to[edge]].push({ from: visits[visit].task, units });
    else if (tail === nodeOf(visit, EN_ROUTE) && edges.to[edge] === nodeOf(visit, AT_SITE)) turningOff[visit] = units;
  });
  const arcs: Arc[] = [];
  const enRoute: Group[] = [];
  const atSite = new Map<number, Group[]>();
  visits.forEach(({ task, units }, visit) => {
    const waiting = atSite.get(movement.site[task]) ?? [];
    atSite.set(movement.site[task], waiting);
    for (const group of joining[nodeOf(visit, EN_ROUTE)]) enRoute.push(group);
    for (const group of draw(enRoute, turningOff[visit], tolerance)) waiting.push(group);
    for (const group of joining[nodeOf(visit, AT_SITE)]) waiting.push(group);
    const byGiver = new Map<number, number>();
    for (const group of draw(waiting, units, tolerance))
      byGiver.set(group.from, (byGiver.get(group.from) ?? 0) + group.units);
    for (const [from, given] of byGiver) arcs.push({ resource, from, to: task, units: given });
  });
  for (const { from, units } of joining[sink]) if (from !== DEPOT) arcs.push({ resource, from, to: DEPOT, units });
  return arcs;
}

/** Undefined if no flow serves the visits, which come by rising start. The trips to the end depot count as travel. */
export function leastTravel(
  resource: number,
  movement: Movement,
  capacity: number,
  visits: Visit[],
): Arc[] | undefined {
  const lines = new WaitingLines(movement, visits);
  const demand = visits.reduce((sum, { units }) => sum + units, 0);
  const atHand = Math.min(
    visits.every(({ units }) => Number.isInteger(units)) ? Math.floor(capacity) : capacity,
    demand,
  );
  const supply = new Float64Array(lines.edges.nodeCount);
  supply[lines.source] = atHand;
  supply[lines.sink] = -atHand;
  visits.forEach(({ units }, visit) => {
    supply[nodeOf(visit, AT_SITE)] = -units;
    supply[nodeOf(visit, RELEASE)] = units;
  });
  const { status, flow } = minCostFlow({ ...lines.edges.arrays, cost: lines.cost, supply });
  return status === 'optimal' ? traceArcs(resource, movement, visits, lines, flow, toleranceAt(atHand)) : undefined;
}
