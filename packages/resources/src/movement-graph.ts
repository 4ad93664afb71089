import { NetplanError, type Plan, type Resource } from '@netplan/graph';
import { checkOptions, oneOf, quote, tidy } from '@netplan/graph/internal/core';
import { DEPOT, indexDemands, indexNetwork, type Movement, travelTime } from '@netplan/graph/internal/network';
import { newGraph } from '@netplan/graph/internal/new-graph';
import type { AbstractGraph as Graph } from 'graphology-types';
import { indexDoubleNetwork } from './double-network';
import { readFlow } from './read-flow';
import { resourceNumber } from './resource-number';
import { callsByResource } from './sizing/calls';

export interface MovementGraphOptions {
  /**
   * `sites`, the default: a node per site, and an edge per move that is listed or that the flow takes.
   * `tasks`: a node per task and per depot, and an edge per allowed move, of which there may be tasks².
   */
  nodes?: 'sites' | 'tasks';
}

/** Keys are `site:NAME`, `task:ID`, `depot` and `end-depot`. A depot that has a site is, among sites, that site. */
export type MovementNode = {
  kind: 'site' | 'task' | 'depot' | 'end-depot';
  /** Absent for a depot that may be anywhere. */
  site?: string;
  /** The ids of the tasks here that use the resource. */
  tasks: string[];
};

export type MovementEdge = {
  time: number;
  /** What `plan.flow` sends this way; 0 without one. */
  units: number;
};

export type MovementGraph = Graph<MovementNode, MovementEdge, { resource: string }>;

const MAX_TASK_NODES = 1000;

/** Adds the node of a task or a depot if it is new, and returns its key. */
type Locator = (task: number, depot: 'depot' | 'end-depot') => string;

function addSite(graph: MovementGraph, site: string): string {
  const key = `site:${site}`;
  if (!graph.hasNode(key)) graph.addNode(key, { kind: 'site', site, tasks: [] });
  return key;
}

function locator(graph: MovementGraph, plan: Plan, resource: Resource, bySite: boolean): Locator {
  return (task, depot) => {
    const depotSite = depot === 'depot' ? resource.depot : resource.endDepot;
    const site = task === DEPOT ? depotSite : (plan.tasks[task].site ?? plan.tasks[task].id);
    if (bySite && site !== undefined) return addSite(graph, site);
    const key = task === DEPOT ? depot : `task:${plan.tasks[task].id}`;
    const kind = task === DEPOT ? depot : 'task';
    if (!graph.hasNode(key)) graph.addNode(key, { kind, ...(site !== undefined && { site }), tasks: [] });
    return key;
  };
}

function addTaskMoves(graph: MovementGraph, movement: Movement, tasks: number[], locate: Locator): void {
  if (tasks.length > MAX_TASK_NODES) {
    const id = graph.getAttribute('resource');
    const message = `${quote(id)} has ${tasks.length} tasks; the limit for a node per task is ${MAX_TASK_NODES}. Ask for a node per site.`;
    throw new NetplanError({ code: 'too-large', message, ids: [id] });
  }
  const stops = [DEPOT, ...tasks];
  for (const from of stops) {
    for (const to of stops) {
      const time = from === to ? Infinity : travelTime(movement, from, to);
      if (time < Infinity) graph.addEdge(locate(from, 'depot'), locate(to, 'end-depot'), { time, units: 0 });
    }
  }
}

/** Where one resource may go, as a directed graphology graph, with the units of `plan.flow` on its edges. */
export function movementGraph(plan: Plan, resourceId: string, options: MovementGraphOptions = {}): MovementGraph {
  checkOptions('movementGraph', options, { nodes: oneOf(['sites', 'tasks']) });
  const network = indexNetwork(plan, { dated: true });
  const resource = resourceNumber(plan, resourceId);
  const stated = (plan.resources ?? [])[resource];
  const model = indexDoubleNetwork(network, indexDemands(network), 'growing');
  const movement = model.movements[resource];
  const bySite = options.nodes !== 'tasks';
  const graph: MovementGraph = newGraph({ type: 'directed', allowSelfLoops: false });
  graph.setAttribute('resource', resourceId);

  const locate = locator(graph, plan, stated, bySite);
  const calls = callsByResource(model)[resource];
  const tasks = calls.map(({ task }) => task).sort((a, b) => a - b);
  locate(DEPOT, 'depot');
  for (const task of tasks) graph.getNodeAttribute(locate(task, 'depot'), 'tasks').push(plan.tasks[task].id);
  locate(DEPOT, 'end-depot');
  if (!bySite) addTaskMoves(graph, movement, tasks, locate);
  for (const { from, to, time = 0 } of bySite ? (stated.travel ?? []) : []) {
    if (from !== to) graph.mergeEdge(addSite(graph, from), addSite(graph, to), { time, units: 0 });
  }
  // The arcs of other resources are emptied, not dropped, so that a fault names its place in the plan's flow.
  const flow = (plan.flow ?? []).map((arc) => (arc.resource === resourceId ? arc : { ...arc, units: 0 }));
  for (const { from, to, units } of readFlow(network, model, flow).arcs) {
    const [tail, head] = [locate(from, 'depot'), locate(to, 'end-depot')];
    if (tail === head) continue;
    const time = travelTime(movement, from, to);
    graph.updateEdge(tail, head, (edge) => ({ time, units: tidy((edge.units ?? 0) + units) }));
  }
  return graph;
}
