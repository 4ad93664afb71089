import type { Attributes, EdgeMapper, NodeMapper } from 'graphology-types';

/** A network as parallel arrays with one entry per edge. Nodes are numbered from 0. */
export interface FlowNetwork {
  nodeCount: number;
  from: ArrayLike<number>;
  to: ArrayLike<number>;
  /** 0 or more; Infinity for no limit. */
  capacity: ArrayLike<number>;
  /** The least flow on each edge; 0 by default. */
  lower?: ArrayLike<number>;
  /** The cost of a unit of flow on each edge, for `minCostFlow`. */
  cost?: ArrayLike<number>;
  /** Per node, for `minCostFlow`: what it sends out, or if negative what it takes in. */
  supply?: ArrayLike<number>;
  /** Lets every edge carry flow either way; flow from `to` to `from` is then negative. */
  undirected?: boolean;
  /** Used when a call names no source. */
  sources?: ArrayLike<number>;
  /** Used when a call names no sink. */
  sinks?: ArrayLike<number>;
}

/** The name of an edge attribute, or a function with the arguments of graphology's `forEachEdge`. */
export type EdgeGetter<Node extends Attributes = Attributes, Edge extends Attributes = Attributes> =
  string | EdgeMapper<number | undefined, Node, Edge>;

/** The name of a node attribute, or a function of a node and its attributes. */
export type NodeGetter<Node extends Attributes = Attributes> = string | NodeMapper<number | undefined, Node>;

/** Where a graphology graph keeps the bounds of its edges. */
export interface BoundGetters<Node extends Attributes = Attributes, Edge extends Attributes = Attributes> {
  /** `capacity` by default. Every edge needs one. */
  getEdgeCapacity?: EdgeGetter<Node, Edge>;
  /** `lower` by default. An edge without one has 0. */
  getEdgeLower?: EdgeGetter<Node, Edge>;
}

/** Numbers by edge or by node: a list for arrays, an object by key for a graph. */
export type Amounts<Key> = Key extends number ? number[] : Record<string, number>;

/** A valid network without an answer. `Key` is `number` for arrays and `string` for a graph. */
export interface FlowFailure<Key = number> {
  status: 'infeasible' | 'unbounded';
  reason: string;
  /** When infeasible: nodes whose supplies and bounds leave no way to balance what enters and leaves them. */
  violatedCut?: Key[];
  /** When unbounded: the edges, in order, of a path or cycle that takes any amount of flow. */
  unboundedPath?: Key[];
}

/** An answer or a failure. Each has the other's fields as `undefined`, so it can be destructured before it is tested. */
type OrFailure<Answer, Key> =
  | ({ status: 'optimal' } & Answer & { [Field in Exclude<keyof FlowFailure, 'status'>]?: undefined })
  | (FlowFailure<Key> & { [Field in keyof Answer]?: undefined });

interface Cuts<Key> {
  /** The net flow out of the sources. */
  value: number;
  /** The smallest source side of any tightest cut, in node order. */
  sourceSide: Key[];
  /** The smallest sink side of any tightest cut. All other nodes make the largest source side. */
  sinkSide: Key[];
  /** The edges that leave `sourceSide`, and those that enter it with a bound that counts towards `value`. */
  cutEdges: Key[];
}

interface Flow<Key> {
  /** By edge. On an undirected edge it is negative from `to` to `from`. */
  flow: Amounts<Key>;
}

interface Prices<Key> {
  cost: number;
  /**
   * The proof, by node. Where `cost + potential[from] - potential[to]` is positive an edge is at its lower bound,
   * and where it is negative at its capacity.
   */
  potential: Amounts<Key>;
}

/** What `minCut` returns. */
export type CutResult<Key = number> = OrFailure<Cuts<Key>, Key>;

/** What `maxFlow` and `minFlow` return. */
export type FlowResult<Key = number> = OrFailure<Cuts<Key> & Flow<Key>, Key>;

/** What `minCostFlow` returns. */
export type MinCostResult<Key = number> = OrFailure<Prices<Key> & Flow<Key>, Key>;
