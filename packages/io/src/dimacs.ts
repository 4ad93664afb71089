// DIMACS flow networks, read from the bytes straight into typed arrays: no string is made for a line or a whole number.
import { type NetplanError, quote } from '@netplan/graph/internal/core';
import { checkContent, decodeText, type FileContent, startsWith, wideEncoding } from './input/decode';
import { unreadable } from './input/faults';
import { checkLimit, FILE_LIMITS } from './input/limits';

interface DimacsArcs {
  nodeCount: number;
  /** Nodes are counted from 0: one less than in the file. */
  from: Int32Array;
  to: Int32Array;
  capacity: Float64Array;
}

/** A maximum flow problem (`p max`). */
export interface DimacsMaxFlow extends DimacsArcs {
  kind: 'max';
  sources: Int32Array;
  sinks: Int32Array;
}

/** A minimum-cost flow problem (`p min`). */
export interface DimacsMinCostFlow extends DimacsArcs {
  kind: 'min';
  lower: Float64Array;
  cost: Float64Array;
  /** By node; a demand is negative. */
  supply: Float64Array;
}

export type DimacsNetwork = DimacsMaxFlow | DimacsMinCostFlow;

const [LINE_FEED, RETURN, SPACE, ZERO, ARC, COMMENT, NODE, PROBLEM] = Array.from('\n\r 0acnp', (character) =>
  character.charCodeAt(0),
);
const END = -1;
const EXACT_DIGITS = 15;
const SHORTEST_ARC_LINE = 'a 1 2 3'.length;

class Scanner {
  line = 1;
  private at = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** Moves past blank lines and comments, and takes the letter that opens the next line. */
  nextLine(): number {
    const { bytes } = this;
    while (this.at < bytes.length) {
      const byte = bytes[this.at++];
      if (byte === LINE_FEED || (byte === RETURN && bytes[this.at] !== LINE_FEED)) this.line++;
      else if (byte === COMMENT) while (!this.isAtLineEnd()) this.at++;
      else if (byte > SPACE) return byte;
    }
    return END;
  }

  word(): string {
    this.skipBlanks();
    const from = this.at;
    while (this.bytes[this.at] > SPACE) this.at++;
    return new TextDecoder().decode(this.bytes.subarray(from, this.at));
  }

  number(meaning: string): number {
    this.skipBlanks();
    const { bytes, at: from } = this;
    let at = from;
    let value = 0;
    for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) value = value * 10 + digit;
    if (at === from || at - from > EXACT_DIGITS || bytes[at] > SPACE) return this.unusualNumber(meaning);
    this.at = at;
    return value;
  }

  count(meaning: string): number {
    const value = this.number(meaning);
    if (!Number.isInteger(value) || value < 0) throw this.fault(`Expected ${meaning}, but found ${value}.`);
    return value;
  }

  node(nodeCount: number): number {
    const node = this.count('a node');
    if (node < 1 || node > nodeCount) throw this.fault(`There is no node ${node}: they run from 1 to ${nodeCount}.`);
    return node - 1;
  }

  endLine(): void {
    this.skipBlanks();
    if (!this.isAtLineEnd()) throw this.fault(`Expected the end of the line, but found ${quote(this.word())}.`);
  }

  fault(message: string): NetplanError {
    return unreadable(message, this.line);
  }

  private unusualNumber(meaning: string): number {
    const word = this.word();
    const value = /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(word) ? Number(word) : NaN;
    if (Number.isFinite(value)) return value;
    if (/^inf(inity)?$/i.test(word) && meaning === 'a capacity') return Infinity;
    throw this.fault(`Expected ${meaning}, but found ${word === '' ? 'the end of the line' : quote(word)}.`);
  }

  private isAtLineEnd(): boolean {
    return this.at >= this.bytes.length || this.bytes[this.at] === LINE_FEED || this.bytes[this.at] === RETURN;
  }

  private skipBlanks(): void {
    while (this.bytes[this.at] <= SPACE && !this.isAtLineEnd()) this.at++;
  }
}

function readProblemLine(scanner: Scanner): { kind: 'max' | 'min'; arcs: DimacsArcs } {
  const kind = scanner.nextLine() === PROBLEM ? scanner.word() : '';
  if (kind !== 'max' && kind !== 'min') throw scanner.fault('Expected "p max NODES ARCS" or "p min NODES ARCS".');
  const nodeCount = scanner.count('the number of nodes');
  const arcCount = scanner.count('the number of arcs');
  scanner.endLine();
  checkLimit(nodeCount, FILE_LIMITS.nodes, 'nodes');
  if (arcCount * SHORTEST_ARC_LINE > scanner.bytes.length) {
    throw scanner.fault(`The file is too short for ${arcCount} arcs. Is it cut off?`);
  }
  const [from, to] = [new Int32Array(arcCount), new Int32Array(arcCount)];
  return { kind, arcs: { nodeCount, from, to, capacity: new Float64Array(arcCount) } };
}

/** Reads every line after the first. The callbacks read what follows the node, or the two ends of the arc. */
function readLines(
  scanner: Scanner,
  { nodeCount, from, to }: DimacsArcs,
  readNode: (node: number) => void,
  readArc: (arc: number) => void,
): void {
  let arc = 0;
  for (let letter = scanner.nextLine(); letter !== END; letter = scanner.nextLine()) {
    if (letter === ARC) {
      if (arc === from.length) throw scanner.fault(`There are more arcs than the ${arc} that the "p" line states.`);
      from[arc] = scanner.node(nodeCount);
      to[arc] = scanner.node(nodeCount);
      readArc(arc++);
    } else if (letter === NODE) readNode(scanner.node(nodeCount));
    else throw scanner.fault('Expected a line that begins with "a", "n" or "c".');
    scanner.endLine();
  }
  if (arc < from.length) throw scanner.fault(`The file ends after ${arc} of its ${from.length} arcs. Is it cut off?`);
}

function readMaxFlow(scanner: Scanner, arcs: DimacsArcs): DimacsMaxFlow {
  const [sources, sinks] = [new Set<number>(), new Set<number>()];
  const readNode = (node: number): void => {
    const role = scanner.word();
    if (role !== 's' && role !== 't') throw scanner.fault(`Expected "s" or "t", but found ${quote(role)}.`);
    (role === 's' ? sources : sinks).add(node);
    if (sources.has(node) && sinks.has(node)) throw scanner.fault(`Node ${node + 1} is both a source and a sink.`);
  };
  readLines(scanner, arcs, readNode, (arc) => {
    arcs.capacity[arc] = scanner.number('a capacity');
    if (arcs.capacity[arc] < 0) throw scanner.fault('A capacity cannot be negative.');
  });
  if (sources.size === 0) throw unreadable('The network has no source. Add a line "n NODE s".');
  if (sinks.size === 0) throw unreadable('The network has no sink. Add a line "n NODE t".');
  return { kind: 'max', ...arcs, sources: Int32Array.from(sources), sinks: Int32Array.from(sinks) };
}

function readMinCostFlow(scanner: Scanner, arcs: DimacsArcs): DimacsMinCostFlow {
  const [lower, cost] = [new Float64Array(arcs.from.length), new Float64Array(arcs.from.length)];
  const supply = new Float64Array(arcs.nodeCount);
  const readNode = (node: number): void => {
    if (supply[node] !== 0) throw scanner.fault(`Node ${node + 1} already has a supply.`);
    supply[node] = scanner.number('a supply');
  };
  readLines(scanner, arcs, readNode, (arc) => {
    lower[arc] = scanner.number('a lower bound');
    arcs.capacity[arc] = scanner.number('a capacity');
    cost[arc] = scanner.number('a cost');
    if (arcs.capacity[arc] < lower[arc]) throw scanner.fault('The capacity is below the lower bound.');
  });
  return { kind: 'min', ...arcs, lower, cost, supply };
}

/** Reads a DIMACS maximum flow (`.max`) or minimum-cost flow (`.min`) problem. */
export function readDimacs(input: FileContent): DimacsNetwork {
  const content = checkContent(input);
  const isPlain = typeof content !== 'string' && !wideEncoding(content) && !startsWith(content, [0xef]);
  const scanner = new Scanner(isPlain ? content : new TextEncoder().encode(decodeText(content).text));
  const { kind, arcs } = readProblemLine(scanner);
  return kind === 'max' ? readMaxFlow(scanner, arcs) : readMinCostFlow(scanner, arcs);
}
