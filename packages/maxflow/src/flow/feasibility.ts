// Balances a flow at its nodes by one maximum flow from the surpluses to the shortfalls. If that falls short, its
// minimum cut is a set of nodes that violates Hoffman's condition.
import type { Digraph } from '../input/digraph';
import { type Key, keysOf, spell } from '../input/labels';
import { INNER, SINK, SOURCE } from '../input/terminals';
import type { FlowFailure } from '../types';
import { isDust, type Units } from '../units';
import { augment, nodesOn } from './augment';
import type { FlowState } from './flow-state';
import type { Augmentation } from './round';

export interface Violation {
  nodes: number[];
  /** What the nodes cannot get rid of, in units; if negative, what they cannot get. */
  surplus: number;
}

/** Whether an imbalance is only the rounding of computed amounts. Sums of whole units have none. */
function isRounding(imbalance: number, surplus: Float64Array, { flow }: FlowState): boolean {
  if (imbalance === 0) return true;
  let total = 0;
  let isWhole = Number.isSafeInteger(imbalance);
  for (const amounts of [surplus, flow]) {
    for (const amount of amounts) {
      total += Math.abs(amount);
      isWhole &&= Number.isSafeInteger(amount);
    }
  }
  return !(isWhole && Number.isSafeInteger(total)) && isDust(imbalance, total);
}

/** The state with two more nodes, which feed the surpluses and drain the shortfalls of the `uneven` nodes. */
function withOutlets(state: FlowState, surplus: Float64Array, uneven: number[], place: Int32Array): FlowState {
  const { nodeCount } = state;
  const edgeCount = state.from.length;
  const size = edgeCount + uneven.length;
  const [from, to] = [new Int32Array(size), new Int32Array(size)];
  const [flow, forward, backward] = [state.flow, state.forward, state.backward].map((amounts) => {
    const longer = new Float64Array(size);
    longer.set(amounts);
    return longer;
  });
  for (let edge = 0; edge < edgeCount; edge++) {
    from[edge] = place[state.from[edge]];
    to[edge] = place[state.to[edge]];
  }
  uneven.forEach((node, index) => {
    from[edgeCount + index] = surplus[node] > 0 ? nodeCount : node;
    to[edgeCount + index] = surplus[node] > 0 ? node : nodeCount + 1;
    forward[edgeCount + index] = Math.abs(surplus[node]);
  });
  return { nodeCount: nodeCount + 2, from, to, flow, forward, backward };
}

/** Sources and sinks need no balance, so they act as one node, the hub, which evens out all the others. */
function mergeTerminals(surplus: Float64Array, roles: Int8Array): { hub: number; place: Int32Array } {
  const hub = roles.findIndex((role) => role !== INNER);
  const place = new Int32Array(roles.length);
  let rest = 0;
  for (let node = 0; node < roles.length; node++) {
    place[node] = roles[node] === INNER ? node : hub;
    if (roles[node] === INNER) rest += surplus[node];
    else surplus[node] = 0;
  }
  if (hub >= 0) surplus[hub] = -rest;
  return { hub, place };
}

/** Changes the flow until no inner node has a surplus, or says why that cannot be done. `surplus` is used up. */
export function balance(state: FlowState, surplus: Float64Array, roles: Int8Array): Violation | undefined {
  if (surplus.every((amount) => amount === 0)) return undefined;
  const { nodeCount } = state;
  const edgeCount = state.from.length;
  const { hub, place } = mergeTerminals(surplus, roles);
  const uneven: number[] = [];
  for (let node = 0; node < nodeCount; node++) if (surplus[node] !== 0) uneven.push(node);
  const extended = withOutlets(state, surplus, uneven, place);
  const outlets = new Int8Array(nodeCount + 2);
  outlets.set([SOURCE, SINK], nodeCount);
  // The outlets are finite, so the flow is too.
  const { sides } = augment(extended, outlets) as Augmentation;

  let unsent = 0;
  let unmet = 0;
  uneven.forEach((node, index) => {
    if (surplus[node] > 0) unsent += extended.forward[edgeCount + index];
    else unmet += extended.forward[edgeCount + index];
  });
  if (!isRounding(Math.max(unsent, unmet), surplus, state)) {
    const isSurplus = hub >= 0 ? sides[hub] !== SOURCE : unsent >= unmet;
    const nodes = nodesOn(sides.subarray(0, nodeCount), isSurplus ? SOURCE : SINK);
    return { nodes, surplus: isSurplus ? unsent : -unmet };
  }
  for (const part of ['flow', 'forward', 'backward'] as const) state[part] = extended[part].subarray(0, edgeCount);
  return undefined;
}

export function infeasible({ nodes }: Digraph, violation: Violation, units: Units): FlowFailure<Key> {
  const amount = units.fromUnits(Math.abs(violation.surplus));
  const subject = `${violation.nodes.length === 1 ? 'node' : 'nodes'} ${spell(nodes, violation.nodes)}`;
  const trouble = violation.surplus > 0 ? 'send out more than can leave' : 'take in more than can enter';
  return {
    status: 'infeasible',
    reason: `No flow meets the bounds: ${subject} must ${trouble}, by ${amount}.`,
    violatedCut: keysOf(nodes, violation.nodes),
  };
}
