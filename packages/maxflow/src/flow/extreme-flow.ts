// What maxFlow, minCut and minFlow share: read the input, find a feasible flow, then raise or lower it.
import { anything, checkOptions, NetplanError } from '@netplan/graph/internal/core';
import { forGraphs, readBounds, readColumn, readFlow, SUPPLY } from '../input/columns';
import { type Digraph, readDigraph } from '../input/digraph';
import { type Key, keysOf, spell } from '../input/labels';
import { readTerminals, SINK, SOURCE } from '../input/terminals';
import type { BoundGetters, CutResult, FlowFailure, FlowResult } from '../types';
import { requireFinite, Units } from '../units';
import { augment, nodesOn } from './augment';
import { balance, infeasible } from './feasibility';
import { addNetInflow, type FlowState, finishFlow, startFlow } from './flow-state';
import { warmStart } from './warm-start';

export type Goal = 'maxFlow' | 'minCut' | 'minFlow';

export interface AnyOptions extends BoundGetters {
  initialFlow?: unknown;
}

function refuseSupplies(goal: Goal, digraph: Digraph): void {
  if (digraph.arrays?.supply === undefined || readColumn(digraph, SUPPLY).every((amount) => amount === 0)) return;
  const message = `${goal} cannot meet the supplies of nodes. Use minCostFlow, or leave supply out.`;
  throw new NetplanError({ code: 'unsupported', message, field: 'supply' });
}

function netOutflow({ from, to, flow }: FlowState, roles: Int8Array): number {
  let sum = 0;
  for (let edge = 0; edge < flow.length; edge++) {
    if (flow[edge] === 0) continue;
    const leaves = roles[from[edge]] === SOURCE;
    if (leaves !== (roles[to[edge]] === SOURCE)) sum += leaves ? flow[edge] : -flow[edge];
  }
  return sum;
}

/** `entering` holds the bound at which an edge into the source side stands. */
function cutEdges({ from, to }: Digraph, sides: Int8Array, entering: Float64Array): number[] {
  const edges: number[] = [];
  for (let edge = 0; edge < from.length; edge++) {
    const leaves = sides[from[edge]] === SOURCE;
    if (leaves !== (sides[to[edge]] === SOURCE) && (leaves || entering[edge] !== 0)) edges.push(edge);
  }
  return edges;
}

function unbounded({ edges }: Digraph, path: number[], isLeast: boolean): FlowFailure<Key> {
  const way = isLeast ? 'back from a sink to a source' : 'from a source to a sink';
  const reason = `Any amount can flow ${way}. Limit one of the edges of this path: ${spell(edges, path)}.`;
  return { status: 'unbounded', reason, unboundedPath: keysOf(edges, path) };
}

export function extremeFlow(
  goal: Goal,
  input: unknown,
  source: unknown,
  sink: unknown,
  options: AnyOptions = {},
): CutResult<Key> | FlowResult<Key> {
  const digraph = readDigraph(input);
  const { nodes, edges } = digraph;
  const getter = forGraphs(digraph);
  checkOptions(goal, options, { getEdgeCapacity: getter, getEdgeLower: getter, initialFlow: anything });
  refuseSupplies(goal, digraph);
  const bounds = readBounds(digraph, options);
  const roles = readTerminals(digraph, source, sink);
  const units = new Units(bounds.capacity, bounds.lower);
  const earlier = options.initialFlow === undefined ? undefined : readFlow(digraph, 'initialFlow', options.initialFlow);
  const state = startFlow(digraph, bounds, units, earlier && warmStart(earlier, bounds, units));

  const isLeast = goal === 'minFlow';
  const isCutOnly = goal === 'minCut';
  const violation = balance(state, addNetInflow(state, new Float64Array(state.nodeCount)), roles);
  if (violation) return infeasible(digraph, violation, units);

  // The least flow is what remains when as much as possible has been sent back.
  const feasibleValue = netOutflow(state, roles);
  const ends = isLeast ? roles.map((role) => -role) : roles;
  const found = augment(state, ends, isCutOnly);
  if ('unboundedPath' in found) return unbounded(digraph, found.unboundedPath, isLeast);
  const sides = isLeast ? found.sides.map((side) => -side) : found.sides;
  return {
    status: 'optimal',
    value: requireFinite('flow', units.fromUnits(feasibleValue + (isLeast ? -found.gain : found.gain))),
    ...(isCutOnly ? {} : { flow: edges.amounts(finishFlow(state, bounds, units)) }),
    sourceSide: keysOf(nodes, nodesOn(sides, SOURCE)),
    sinkSide: keysOf(nodes, nodesOn(sides, SINK)),
    cutEdges: keysOf(edges, cutEdges(digraph, sides, isLeast ? bounds.capacity : bounds.lower)),
  };
}
