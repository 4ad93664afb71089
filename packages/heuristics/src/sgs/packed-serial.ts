// The serial SGS for the classic RCPSP: the loop of `SerialSgs` with plain addition and packed resources written into it,
// on 32-bit integers. A pass is O(links + nodes × horizon) at worst and about O(links + total duration) in practice. Its
// time goes to mispredicted branches, hence the arithmetic `larger`.
import type { Instance } from '../model/instance';
import type { Direction, PassLinks } from '../model/pass-links';
import { firstFit, PackedResources, take } from './packed-resources';
import type { Packing } from './packing';
import { type ModeChooser, SerialSgs } from './serial';

/** Per node: three nodes that it waits for, padded with one that finishes at 0, and whether there is more to it. */
const HEAD_SIZE = 4;

export class PackedSerialSgs extends SerialSgs {
  declare start: Int32Array;
  declare finish: Int32Array;
  declare readonly resources: PackedResources;
  private readonly duration: Int32Array;
  private readonly heads: Int32Array[];

  constructor(instance: Instance, packing: Packing) {
    super(instance, new PackedResources(instance, packing));
    this.start = new Int32Array(instance.nodeCount);
    this.finish = new Int32Array(instance.nodeCount + 1);
    this.duration = Int32Array.from(instance.modeDuration);
    this.heads = this.passLinks.map((links, direction) => linkHeads(links, direction ? instance.deadline : undefined));
  }

  override generate(
    direction: Direction,
    list: Int32Array,
    mode: Int32Array,
    end: number,
    chooser?: ModeChooser,
  ): number {
    this.begin(direction, mode, end);
    const { start, finish, duration, resources } = this;
    const { needs, guards } = resources.packing;
    const { first, node: other, plainEnd } = this.links;
    const free = resources.free[0];
    const head = this.heads[direction];
    const guard = guards[0];
    const oneWord = guards.length === 1;
    let makespan = 0;
    for (let rank = 0; rank < list.length; rank++) {
      const node = list[rank];
      chooser?.choose(this, node, mode);
      const chosen = mode[node];
      const length = duration[chosen];
      const at = node * HEAD_SIZE;
      let time = larger(larger(finish[head[at]], finish[head[at + 1]]), finish[head[at + 2]]);
      if (head[at + 3] === MORE_PLAIN) {
        for (let link = first[node] + 3, last = plainEnd[node]; link < last; link++) {
          time = larger(time, finish[other[link]]);
        }
      } else if (head[at + 3] === IRREGULAR) time = this.readyTime(node, chosen);
      if (oneWord) {
        const need = needs[chosen];
        time = firstFit(free, time, length, need, guard);
        take(free, time, length, need);
      } else {
        time = this.fitAllWords(time, chosen);
        this.takeAllWords(time, chosen);
      }
      start[node] = time;
      finish[node] = time + length;
      makespan = larger(makespan, time + length);
    }
    resources.used = makespan;
    return makespan;
  }

  override earliestFinish(node: number, mode: number): number {
    return this.fitAllWords(this.readyTime(node, mode), mode) + this.duration[mode];
  }

  private readyTime(node: number, mode: number): number {
    this.clock.open(this.links, node, this.start, this.finish);
    return this.clock.startFrom(mode, 0) | 0;
  }

  private fitAllWords(ready: number, mode: number): number {
    const { duration } = this;
    const { free, packing } = this.resources;
    const { needs, guards } = packing;
    let time = ready;
    for (let word = 0, agreed = 0; agreed < guards.length; word = word + 1 === guards.length ? 0 : word + 1) {
      const need = needs[word * duration.length + mode];
      const fit = need === 0 ? time : firstFit(free[word], time, duration[mode], need, guards[word]);
      agreed = fit === time ? agreed + 1 : 1;
      time = fit;
    }
    return time;
  }

  private takeAllWords(time: number, mode: number): void {
    const { duration } = this;
    const { free, packing } = this.resources;
    for (let word = 0; word < free.length; word++) {
      const need = packing.needs[word * duration.length + mode];
      if (need !== 0) take(free[word], time, duration[mode], need);
    }
  }
}

const MORE_PLAIN = 1;
const IRREGULAR = 2;

function linkHeads({ first, plainEnd, node: other, release }: PassLinks, deadline?: Float64Array): Int32Array {
  const nodeCount = plainEnd.length;
  const head = new Int32Array(nodeCount * HEAD_SIZE).fill(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const plainCount = plainEnd[node] - first[node];
    head.set(other.subarray(first[node], first[node] + Math.min(3, plainCount)), node * HEAD_SIZE);
    const released = deadline === undefined ? release[node] > 0 : deadline[node] < Infinity;
    const irregular = released || plainEnd[node] < first[node + 1];
    head[node * HEAD_SIZE + 3] = irregular ? IRREGULAR : plainCount > 3 ? MORE_PLAIN : 0;
  }
  return head;
}

function larger(a: number, b: number): number {
  const difference = (a - b) | 0;
  return (a - (difference & (difference >> 31))) | 0;
}
