// Flow decomposition (Ford and Fulkerson, "Flows in networks", 1962): splits a flow into paths and cycles by walking
// along it. Each piece empties an edge or a node's excess, so there are at most edges + nodes pieces, found in time
// proportional to their total length.
import { NetplanError } from '@netplan/graph/internal/core';
import type { EdgeList } from '../input/digraph';
import { NONE } from '../kernels/residual-graph';
import { isRoundingError } from '../units';
import { addNetInflow } from './flow-state';

export interface Piece {
  nodes: number[];
  edges: number[];
  amount: number;
}

interface Pieces {
  paths: Piece[];
  cycles: Piece[];
}

const MAX_STEPS = 20_000_000;

class Decomposition {
  private readonly paths: Piece[] = [];
  private readonly cycles: Piece[] = [];
  private readonly left: Float64Array;
  private readonly netInflow: Float64Array;
  /** What passes each node, as the measure of its rounding errors. */
  private readonly throughput: Float64Array;
  private readonly firstOut: Int32Array;
  private readonly nextOut: Int32Array;
  /** The walk so far, and each node's place on it. */
  private readonly nodes: number[] = [];
  private readonly edges: number[] = [];
  private readonly place: Int32Array;
  private readonly isWhole: boolean;
  private steps = 0;

  constructor(
    private readonly graph: EdgeList,
    private readonly flow: Float64Array,
  ) {
    const { nodeCount, from, to } = graph;
    this.left = flow.map(Math.abs);
    this.netInflow = addNetInflow({ from, to, flow }, new Float64Array(nodeCount));
    this.throughput = new Float64Array(nodeCount);
    this.firstOut = new Int32Array(nodeCount).fill(NONE);
    this.nextOut = new Int32Array(from.length);
    this.place = new Int32Array(nodeCount).fill(NONE);
    for (let edge = from.length - 1; edge >= 0; edge--) {
      const tail = flow[edge] > 0 ? from[edge] : to[edge];
      this.nextOut[edge] = this.firstOut[tail];
      this.firstOut[tail] = edge;
      this.throughput[tail] += this.left[edge];
    }
    this.isWhole = flow.every(Number.isSafeInteger) && this.throughput.every(Number.isSafeInteger);
  }

  run(): Pieces {
    const { nodeCount } = this.graph;
    for (let node = 0; node < nodeCount; node++) this.changeInflow(node, 0);
    for (let node = 0; node < nodeCount; node++) while (this.netInflow[node] < 0 && this.walk(node, true));
    for (let node = 0; node < nodeCount; node++) this.walk(node, false);
    return { paths: this.paths, cycles: this.cycles };
  }

  /** Takes out the cycles that it meets, and at most one path. Returns whether it found that path. */
  private walk(start: number, wantsPath: boolean): boolean {
    const { graph, nodes, edges, place, left, netInflow } = this;
    place[start] = nodes.push(start) - 1;
    while (nodes.length > 0) {
      const node = nodes[nodes.length - 1];
      if (wantsPath && netInflow[node] > 0) {
        const path = this.take(0, nodes.slice(), Math.min(-netInflow[start], netInflow[node]));
        this.keep(this.paths, path);
        this.changeInflow(start, path.amount);
        this.changeInflow(node, -path.amount);
        this.shorten(0);
        return true;
      }
      const edge = this.edgeOut(node);
      if (edge === NONE) {
        // Only rounding errors lead to a dead end.
        if (edges.length > 0) left[edges[edges.length - 1]] = 0;
        this.shorten(nodes.length - 1);
        continue;
      }
      const next = graph.from[edge] + graph.to[edge] - node;
      edges.push(edge);
      if (place[next] === NONE) place[next] = nodes.push(next) - 1;
      else {
        this.keep(this.cycles, this.take(place[next], nodes.slice(place[next]).concat(next), Infinity));
        this.shorten(place[next] + 1);
      }
    }
    return false;
  }

  private edgeOut(node: number): number {
    const { firstOut, nextOut, left } = this;
    while (firstOut[node] !== NONE && left[firstOut[node]] === 0) firstOut[node] = nextOut[firstOut[node]];
    return firstOut[node];
  }

  /** Takes as much as it can, up to `max`, off the walk from the place `begin` on. */
  private take(begin: number, nodes: number[], max: number): Piece {
    const edges = this.edges.slice(begin);
    this.steps += edges.length;
    if (this.steps > MAX_STEPS) {
      const message = `The paths of this flow have more than ${MAX_STEPS} edges in all, which is the limit.`;
      throw new NetplanError({ code: 'too-large', message });
    }
    const amount = edges.reduce((min, edge) => Math.min(min, this.left[edge]), max);
    for (const edge of edges) this.left[edge] = this.withoutResidue(this.left[edge] - amount, this.flow[edge]);
    return { nodes, edges, amount };
  }

  private keep(pieces: Piece[], piece: Piece): void {
    if (piece.nodes.every((node) => this.withoutResidue(piece.amount, this.throughput[node]) > 0)) pieces.push(piece);
  }

  private shorten(nodeCount: number): void {
    while (this.nodes.length > nodeCount) this.place[this.nodes.pop() as number] = NONE;
    this.edges.length = Math.max(0, nodeCount - 1);
  }

  private changeInflow(node: number, change: number): void {
    const before = this.netInflow[node];
    this.netInflow[node] = this.withoutResidue(before + change, this.throughput[node] + Math.abs(before));
  }

  private withoutResidue(amount: number, beside: number): number {
    return !this.isWhole && isRoundingError(amount, beside) ? 0 : amount;
  }
}

/** `flow` is in units, and negative against an edge's direction. */
export function decompose(graph: EdgeList, flow: Float64Array): Pieces {
  return new Decomposition(graph, flow).run();
}
