// The network as a pass sees it. A backward pass is a forward pass through the mirror image, in which time runs from
// the project's end, links are reversed, and starts and finishes change places.
import { FROM_START, type Links, TO_FINISH } from '@netplan/graph/internal/network';
import type { Problem } from '../model/problem';

export const FORWARD = 0;
export const BACKWARD = 1;
export type Direction = typeof FORWARD | typeof BACKWARD;

export type Times = Int32Array | Float64Array;

export function opposite(direction: Direction): Direction {
  return direction === FORWARD ? BACKWARD : FORWARD;
}

/** What each node waits for in one direction. Its links are the slots from `first[v]` up to `first[v + 1]`. */
export interface Course {
  first: Int32Array;
  /** A node's plain links, finish to start without lag, come first and end here. */
  plainEnd: Int32Array;
  node: Int32Array;
  type: Uint8Array;
  lag: Float64Array;
  /** Whether every link is plain. */
  plain: boolean;
  /** The earliest start. Backward it stands for the deadline, and so depends on the project's end. */
  release: Float64Array;
}

/** The forward and the backward course. */
export function buildCourses(problem: Problem): [Course, Course] {
  const { predecessors, successors, release, nodeCount } = problem;
  return [
    buildCourse(predecessors, predecessors.type, release),
    buildCourse(successors, successors.type.map(mirrorType), new Float64Array(nodeCount)),
  ];
}

function mirrorType(type: number): number {
  return (type & FROM_START ? TO_FINISH : 0) | (type & TO_FINISH ? FROM_START : 0);
}

function buildCourse({ first, node, lag }: Links, type: Uint8Array, release: Float64Array): Course {
  const course: Course = {
    first,
    plainEnd: new Int32Array(release.length),
    node: new Int32Array(node.length),
    type: new Uint8Array(node.length),
    lag: new Float64Array(node.length),
    plain: true,
    release,
  };
  for (let owner = 0; owner < release.length; owner++) {
    let front = first[owner];
    let back = first[owner + 1];
    for (let link = first[owner]; link < first[owner + 1]; link++) {
      const slot = type[link] === 0 && lag[link] === 0 ? front++ : --back;
      course.node[slot] = node[link];
      course.type[slot] = type[link];
      course.lag[slot] = lag[link];
    }
    course.plainEnd[owner] = front;
    if (front < first[owner + 1]) course.plain = false;
  }
  return course;
}

/**
 * Raises each key to those of the nodes waited for, so that sorting by it keeps the order of the links: an overlap lets
 * a node finish before one that it waits for. `list` is in an order of the course.
 */
export function raiseAlongLinks({ first, node: other }: Course, list: Int32Array, key: Times): void {
  for (let rank = 0; rank < list.length; rank++) {
    const node = list[rank];
    for (let link = first[node]; link < first[node + 1]; link++) {
      if (key[other[link]] > key[node]) key[node] = key[other[link]];
    }
  }
}
