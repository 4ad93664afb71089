import { Graph, layout } from '@dagrejs/dagre';

export interface Point {
  x: number;
  y: number;
}

export interface Shape {
  nodeCount: number;
  nodeSize: { width: number; height: number };
  edges: { from: number; to: number; labelWidth: number }[];
}

export interface Layout {
  width: number;
  height: number;
  /** Centres. */
  nodes: Point[];
  edges: { points: Point[]; label: Point }[];
}

const LABEL_HEIGHT = 16;

/** Places a graph in layers from left to right. */
export function arrange({ nodeCount, nodeSize, edges }: Shape): Layout {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 16, edgesep: 10, ranksep: 36, marginx: 12, marginy: 16 });
  for (let node = 0; node < nodeCount; node++) graph.setNode(`${node}`, { ...nodeSize });
  edges.forEach(({ from, to, labelWidth }, edge) => {
    const label = labelWidth > 0 ? { width: labelWidth, height: LABEL_HEIGHT, labelpos: 'c' } : {};
    graph.setEdge(`${from}`, `${to}`, label, `${edge}`);
  });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes: Array.from({ length: nodeCount }, (_, node) => graph.node(`${node}`) as Point),
    edges: edges.map(({ from, to }, edge) => {
      const { points, x, y } = graph.edge(`${from}`, `${to}`, `${edge}`) as Point & { points: Point[] };
      return { points, label: x === undefined ? points[points.length >> 1] : { x, y } };
    }),
  };
}
