// Peak crossover (after Valls, Ballestín and Quintanilla, 2008). A schedule's work curve holds the times at which equal
// parts of its work are done. Comparing two curves part by part shows where one schedule packs the scarce resources
// better, which is the stretch worth handing down to a child. O(nodes) to measure, O(1) to compare.
import type { Random } from '@netplan/graph/internal/core';
import type { SerialSgs } from '../../sgs/serial';

const PARTS = 16;
/** A child takes this many parts from its mother, in the best of a few random places. */
const MIN_PARTS = 2;
const MAX_PARTS = 7;
const PLACES_TRIED = 6;
/** The work done is exact at this many even intervals, and taken as straight in between. */
const BINS = 64;
/** Idle time counts for a little, so that the work done always rises. */
const IDLE_SHARE = 1e-3;

/** Per boundary between parts, in the direction of an individual's list: its time, and how many nodes start before it. */
export interface WorkCurve {
  time: Float32Array;
  rank: Int32Array;
}

export function newWorkCurve(): WorkCurve {
  return { time: new Float32Array(PARTS + 1), rank: new Int32Array(PARTS + 1) };
}

/** Ranks of a list, from `from` up to `to`. */
export interface Stretch {
  from: number;
  to: number;
}

/** Sets `stretch` to one that `mother` gets through sooner than `father`, if a few tries find one. */
export function findStretch(father: WorkCurve, mother: WorkCurve, random: Random, stretch: Stretch): void {
  const parts = MIN_PARTS + random.below(MAX_PARTS - MIN_PARTS + 1);
  let best = 0;
  let maxSaved = -Infinity;
  for (let tries = 0; tries < PLACES_TRIED; tries++) {
    const part = random.below(PARTS - parts + 1);
    const saved = father.time[part + parts] - father.time[part] - (mother.time[part + parts] - mother.time[part]);
    if (saved > maxSaved) {
      maxSaved = saved;
      best = part;
    }
  }
  stretch.from = father.rank[best];
  stretch.to = Math.max(stretch.from, mother.rank[best + parts]);
}

export class WorkCurveGauge {
  /** From bin `b` on, the work done by time `t` (in bins) gains `slope[b] * t - offset[b]`. */
  private readonly slope = new Float64Array(BINS + 2);
  private readonly offset = new Float64Array(BINS + 2);
  private readonly done = new Float64Array(BINS + 1);

  /** `share` is each node's share of the work. */
  constructor(
    private readonly sgs: SerialSgs,
    private readonly share: Float64Array,
  ) {}

  /** Measures the last pass from its far end, as the turned `list` reads it. */
  measure(span: number, list: Int32Array, { time, rank }: WorkCurve): void {
    const { done } = this;
    const { finish } = this.sgs;
    this.accumulate(span);
    for (let part = 1, bin = 0, started = 0; part < PARTS; part++) {
      const work = (done[BINS] * part) / PARTS;
      while (bin < BINS - 1 && done[bin + 1] < work) bin++;
      time[part] = (span * (bin + (work - done[bin]) / (done[bin + 1] - done[bin]))) / BINS;
      while (started < list.length && span - finish[list[started]] < time[part]) started++;
      rank[part] = started;
    }
    time[PARTS] = span;
    rank[PARTS] = list.length;
  }

  private accumulate(span: number): void {
    const { slope, offset, done, share } = this;
    const { start, finish } = this.sgs;
    const scale = BINS / span;
    slope.fill(0);
    offset.fill(0);
    for (let node = 0; node < share.length; node++) {
      const from = (span - finish[node]) * scale;
      const to = (span - start[node]) * scale;
      if (!(to > from)) continue;
      const rate = share[node] / (to - from);
      slope[(from | 0) + 1] += rate;
      offset[(from | 0) + 1] += rate * from;
      slope[(to | 0) + 1] -= rate;
      offset[(to | 0) + 1] -= rate * to;
    }
    for (let bin = 1, rate = IDLE_SHARE / BINS, base = 0; bin <= BINS; bin++) {
      rate += slope[bin];
      base += offset[bin];
      done[bin] = rate * bin - base;
    }
  }
}
