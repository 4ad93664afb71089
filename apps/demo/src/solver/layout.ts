import { Graph, layout } from '@dagrejs/dagre';

export interface Point {
  x: number;
  y: number;
}

export interface Shape {
  nodeCount: number;
  /** Then every arrow leaves a right side and reaches a left side. */
  isAcyclic: boolean;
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
const STUB = 14;

/** A route that leaves and arrives level, at the middles of the sides. */
function sideToSide(points: Point[], tail: Point, head: Point, nodeWidth: number): Point[] {
  const beside = ({ x, y }: Point, distance: number): Point => ({ x: x + distance, y });
  const half = nodeWidth / 2;
  const bends = points.slice(1, -1);
  return [beside(tail, half), beside(tail, half + STUB), ...bends, beside(head, -half - STUB), beside(head, -half)];
}

/** Places a graph in layers from left to right. */
export function arrange({ nodeCount, nodeSize, isAcyclic, edges }: Shape): Layout {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 16, edgesep: 10, ranksep: 44, marginx: 12, marginy: 16 });
  for (let node = 0; node < nodeCount; node++) graph.setNode(`${node}`, { ...nodeSize });
  edges.forEach(({ from, to, labelWidth }, edge) => {
    const label = labelWidth > 0 ? { width: labelWidth, height: LABEL_HEIGHT, labelpos: 'c' } : {};
    graph.setEdge(`${from}`, `${to}`, label, `${edge}`);
  });
  layout(graph);
  const nodes = Array.from({ length: nodeCount }, (_, node) => graph.node(`${node}`) as Point);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes,
    edges: edges.map(({ from, to }, edge) => {
      const { points, x, y } = graph.edge(`${from}`, `${to}`, `${edge}`) as Point & { points: Point[] };
      return {
        points: isAcyclic ? sideToSide(points, nodes[from], nodes[to], nodeSize.width) : points,
        label: { x, y },
      };
    }),
  };
}
