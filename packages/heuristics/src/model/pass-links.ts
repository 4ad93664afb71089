// The network as a pass sees it. A backward pass is a forward pass through the mirror image, in which time runs from
// the project's end, links are reversed, and starts and finishes change places.
import { type BackLink, FROM_START, LinkList, type Links, TO_FINISH } from '@netplan/graph/internal/network';
import type { Instance } from './instance';

export const FORWARD = 0;
export const BACKWARD = 1;
export type Direction = typeof FORWARD | typeof BACKWARD;

export type Times = Int32Array | Float64Array;

export function opposite(direction: Direction): Direction {
  return direction === FORWARD ? BACKWARD : FORWARD;
}

/** What each node waits for in one direction. */
export interface PassLinks extends Links {
  /** A node's plain links, finish to start without lag, come first and end here. */
  plainEnd: Int32Array;
  /** Whether every link is plain. */
  plain: boolean;
  /** The earliest start. Backward it stands for the deadline, and so depends on the project's end. */
  release: Float64Array;
}

/** Forward and backward. With `backLinks` they are for a schedule in which every node has its times already. */
export function buildPassLinks(instance: Instance, backLinks: BackLink[] = []): [PassLinks, PassLinks] {
  const { release, nodeCount } = instance;
  let { predecessors, successors } = instance;
  if (backLinks.length > 0) {
    const links = LinkList.from(predecessors, () => true, backLinks.length);
    for (const { from, to, type, lag, position } of backLinks) links.add(from, to, type, lag, position);
    [predecessors, successors] = [links.predecessors(nodeCount), links.successors(nodeCount)];
  }
  return [
    plainFirst(instance, predecessors, release.slice()),
    plainFirst(instance, { ...successors, type: successors.type.map(mirrorType) }, new Float64Array(nodeCount)),
  ];
}

export function mirrorType(type: number): number {
  return (type & FROM_START ? TO_FINISH : 0) | (type & TO_FINISH ? FROM_START : 0);
}

/** Makes the deadlines the release times of a backward pass from `end`. */
export function releaseBackward({ deadline }: Instance, { release }: PassLinks, end: number): void {
  for (let node = 0; node < release.length; node++) release[node] = Math.max(0, end - Math.max(0, deadline[node]));
}

function plainFirst(
  { calendars }: Instance,
  { first, node, type, lag, position }: Links,
  release: Float64Array,
): PassLinks {
  const links: PassLinks = {
    first,
    plainEnd: new Int32Array(release.length),
    node: new Int32Array(node.length),
    type: new Uint8Array(node.length),
    lag: new Float64Array(node.length),
    position: new Int32Array(node.length),
    plain: true,
    release,
  };
  for (let owner = 0; owner < release.length; owner++) {
    let front = first[owner];
    let back = first[owner + 1];
    for (let link = first[owner]; link < first[owner + 1]; link++) {
      const hasLag = lag[link] !== 0 || (calendars !== undefined && position[link] >= 0);
      const slot = type[link] === 0 && !hasLag ? front++ : --back;
      links.node[slot] = node[link];
      links.type[slot] = type[link];
      links.lag[slot] = lag[link];
      links.position[slot] = position[link];
    }
    links.plainEnd[owner] = front;
    if (front < first[owner + 1]) links.plain = false;
  }
  return links;
}

/**
 * Raises each key to those of the nodes waited for, so that sorting by it keeps the order of the links: an overlap lets
 * a node finish before one that it waits for. `list` is in an order of those links.
 */
export function raiseAlongLinks({ first, node: other }: Links, list: Int32Array, key: Times): void {
  for (let rank = 0; rank < list.length; rank++) {
    const node = list[rank];
    for (let link = first[node]; link < first[node + 1]; link++) {
      if (key[other[link]] > key[node]) key[node] = key[other[link]];
    }
  }
}
