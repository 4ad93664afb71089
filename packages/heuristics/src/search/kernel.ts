// Serial schedule generation: nodes are taken in the order of a list, and each starts as early as its links and the
// resources left by earlier ones allow. Subclasses differ in how they keep the resources.
import { FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import type { Problem } from '../model/problem';
import { buildCourses, type Course, type Direction, raiseAlongLinks, type Times } from './course';

/** May give a node another mode just before a pass places it. */
export interface ModeChooser {
  choose(kernel: Kernel, node: number, mode: Int32Array): void;
}

export abstract class Kernel {
  readonly courses: [Course, Course];
  /** Per node, in the time of the last pass. */
  abstract readonly start: Times;
  abstract readonly finish: Times;
  /** The total length of the tasks that the last pass found no room for, as a capacity had dropped for good. */
  unplaced = 0;
  protected course: Course;

  constructor(protected readonly problem: Problem) {
    this.courses = buildCourses(problem);
    this.course = this.courses[0];
  }

  /**
   * Schedules the nodes of `list`, in which every node follows those it waits for in this direction, and returns the
   * last finish. Modes are numbered through the whole problem. Backward, time runs from `end`.
   */
  abstract generate(
    direction: Direction,
    list: Int32Array,
    mode: Int32Array,
    end: number,
    chooser?: ModeChooser,
  ): number;

  /** During a pass: where the node would start in this mode; Infinity if nowhere. */
  abstract earliestStart(node: number, mode: number): number;

  /** Sorts `list` into `sorted` by falling `key`, and backwards among equal keys. No key is above `span`. */
  protected abstract sortFalling(list: Int32Array, key: Times, span: number, sorted: Int32Array): void;

  /**
   * The list for the opposite direction that justifies the schedule just made from `list`: latest finish first.
   * Afterwards `finish` holds the sort keys.
   */
  turn(list: Int32Array, span: number, turned: Int32Array): void {
    if (!this.course.plain) raiseAlongLinks(this.course, list, this.finish);
    this.sortFalling(list, this.finish, span, turned);
  }

  /** The earliest start that the node's release and links allow. */
  protected readyTime(node: number, duration: number): number {
    const { start, finish } = this;
    const { first, plainEnd, node: other, type, lag, release } = this.course;
    let ready = release[node];
    let link = first[node];
    for (const end = plainEnd[node]; link < end; link++) {
      if (finish[other[link]] > ready) ready = finish[other[link]];
    }
    for (const end = first[node + 1]; link < end; link++) {
      const from = type[link] & FROM_START ? start[other[link]] : finish[other[link]];
      const time = from + lag[link] - (type[link] & TO_FINISH ? duration : 0);
      if (time > ready) ready = time;
    }
    return ready;
  }
}
