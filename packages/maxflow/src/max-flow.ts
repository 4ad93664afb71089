import type { Attributes, AbstractGraph as Graph } from 'graphology-types';
import { type AssignOptions, assignFlow } from './assign';
import { type AnyOptions, extremeFlow, type Goal } from './flow/extreme-flow';
import type { BoundGetters, CutResult, FlowNetwork, FlowResult } from './types';

/** Options for a network given as arrays. */
export interface FlowOptions {
  /** A warm start: the `flow` of an earlier result. It need not fit the present capacities. */
  initialFlow?: ArrayLike<number>;
}

/** Options for a graphology graph. */
export interface GraphFlowOptions<Node extends Attributes = Attributes, Edge extends Attributes = Attributes>
  extends BoundGetters<Node, Edge> {
  /** A warm start: the `flow` of an earlier result. It need not fit the present edges and capacities. */
  initialFlow?: Record<string, number>;
}

/** One node of a graph, or several. */
type GraphNodes = string | number | readonly (string | number)[];

/** One node of a network given as arrays, or several. */
type NetworkNodes = number | ArrayLike<number>;

interface Solver<ForArrays, ForGraph> {
  (network: FlowNetwork, source?: NetworkNodes, sink?: NetworkNodes, options?: FlowOptions): ForArrays;
  <Node extends Attributes, Edge extends Attributes>(
    graph: Graph<Node, Edge>,
    source: GraphNodes,
    sink: GraphNodes,
    options?: GraphFlowOptions<Node, Edge>,
  ): ForGraph;
}

interface FlowSolver extends Solver<FlowResult<number>, FlowResult<string>> {
  /** Also writes the flow into the graph's edges. */
  assign<Node extends Attributes, Edge extends Attributes>(
    graph: Graph<Node, Edge>,
    source: GraphNodes,
    sink: GraphNodes,
    options?: GraphFlowOptions<Node, Edge> & AssignOptions,
  ): FlowResult<string>;
}

function solver(goal: Goal): (input: unknown, source: unknown, sink: unknown, options?: AnyOptions) => unknown {
  return (input, source, sink, options) => extremeFlow(goal, input, source, sink, options);
}

function flowSolver(goal: Goal): FlowSolver {
  const solve = solver(goal);
  const assign = (graph: Graph, source: unknown, sink: unknown, options: AnyOptions = {}): FlowResult<string> =>
    assignFlow(`${goal}.assign`, graph, options, (others) => solve(graph, source, sink, others) as FlowResult<string>);
  return Object.assign(solve, { assign }) as FlowSolver;
}

/** The greatest flow from the sources to the sinks within the edges' bounds, with both extreme minimum cuts. */
export const maxFlow: FlowSolver = /* @__PURE__ */ flowSolver('maxFlow');

/** The least flow from the sources to the sinks that meets the lower bounds, with the cuts that prove it. */
export const minFlow: FlowSolver = /* @__PURE__ */ flowSolver('minFlow');

/** The value and the cuts of `maxFlow`, without the work of finding the flow on each edge. */
export const minCut = /* @__PURE__ */ solver('minCut') as Solver<CutResult<number>, CutResult<string>>;
