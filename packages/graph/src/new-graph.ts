// The only module that loads graphology. As a chunk of its own, bundlers drop it for those who ask for no graph.
import Graphology from 'graphology';
import type { Attributes, AbstractGraph as Graph, GraphOptions } from 'graphology-types';

export function newGraph<Node extends Attributes, Edge extends Attributes, Whole extends Attributes>(
  options: GraphOptions,
): Graph<Node, Edge, Whole> {
  return new Graphology<Node, Edge, Whole>(options);
}
