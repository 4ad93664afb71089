// Recognises an interval order from its direct links, without their transitive closure, in O(links + tasks log tasks).
//
// Walk from front to front. The candidates are the tasks that wait only for tasks of the present front. In an
// interval order their sets of awaited tasks are nested, so the smallest set must be awaited by all: it leaves the
// front, and the candidates that this frees enter.
import { MinHeap } from '../core/heap';

/** Task `t` is in the fronts numbered from `first[t]` to `last[t]`. */
export interface Intervals {
  frontCount: number;
  first: Int32Array;
  last: Int32Array;
}

/** In each pair the first task precedes the second, and neither precedes the second of the other pair. */
export type TwoChains = [[number, number], [number, number]];

class FrontWalk {
  readonly first: Int32Array;
  readonly last: Int32Array;
  /** By awaited tasks plus tasks gone so far: each task that goes was awaited by all, so the key never changes. */
  readonly candidates = new MinHeap();
  private gone = 0;
  private readonly following: number[][];
  private readonly unreached: Int32Array;
  private readonly awaitedBy: Int32Array;

  constructor(private readonly preceding: number[][]) {
    this.first = new Int32Array(preceding.length);
    this.last = new Int32Array(preceding.length).fill(-1);
    this.awaitedBy = new Int32Array(preceding.length);
    this.unreached = Int32Array.from(preceding, (tasks) => tasks.length);
    this.following = preceding.map(() => []);
    preceding.forEach((tasks, task) => {
      for (const before of tasks) this.following[before].push(task);
    });
  }

  enter(task: number, front: number): void {
    this.first[task] = front;
    for (const next of this.following[task]) {
      if (--this.unreached[next] > 0) continue;
      const awaited = this.awaited(next);
      for (const before of awaited) this.awaitedBy[before]++;
      this.candidates.push(next, awaited.length + this.gone);
    }
  }

  /** Moves on from this front to the next, or shows why there is no single next one. */
  leave(front: number): TwoChains | undefined {
    const { candidates } = this;
    const leaving = this.awaited(candidates.topItem);
    const disputed = leaving.find((task) => this.awaitedBy[task] < candidates.size);
    if (disputed !== undefined) return this.twoChains(disputed, new Set(leaving));
    for (const task of leaving) this.last[task] = front;
    this.gone += leaving.length;
    const freed: number[] = [];
    while (candidates.topKey === this.gone) freed.push(candidates.pop());
    for (const task of freed) this.enter(task, front + 1);
    return undefined;
  }

  private awaited(task: number): number[] {
    return this.preceding[task].filter((before) => this.last[before] < 0);
  }

  private twoChains(disputed: number, leaving: Set<number>): TwoChains {
    const waiting = this.candidates.pop();
    let rival = this.candidates.pop();
    while (this.preceding[rival].includes(disputed)) rival = this.candidates.pop();
    // The rival awaits at least as many tasks and lacks one, so it has one of its own.
    const own = this.awaited(rival).filter((task) => !leaving.has(task));
    return [
      [disputed, waiting],
      [own[0], rival],
    ];
  }
}

/** `members` are the tasks that take part; `preceding` lists each task's direct predecessors. */
export function findIntervals(members: number[], preceding: number[][]): Intervals | TwoChains {
  const walk = new FrontWalk(preceding);
  for (const task of members) if (preceding[task].length === 0) walk.enter(task, 0);
  let front = 0;
  for (; walk.candidates.size > 0; front++) {
    const twoChains = walk.leave(front);
    if (twoChains !== undefined) return twoChains;
  }
  for (const task of members) if (walk.last[task] < 0) walk.last[task] = front;
  return { frontCount: members.length === 0 ? 0 : front + 1, first: walk.first, last: walk.last };
}
