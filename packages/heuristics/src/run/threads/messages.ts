// What the calling thread and a worker say to each other. Each message names its job, as a worker is used again and
// word of an earlier job may still be on its way.
import type { Incumbent } from '../../model/engine';
import type { Solution } from '../../model/instance';
import type { Assignment } from '../assignment';
import type { Limits } from '../budget';

export interface News {
  best?: Solution;
  lowerBound: number;
}

export type Order = { job: number } & (
  | { kind: 'start'; assignment: Assignment; limits: Limits; news?: News }
  | { kind: 'news'; news: News }
  | { kind: 'stop' }
);

export interface Report {
  job: number;
  news?: News;
  /** All that the worker has made in this job. */
  schedules: number;
  isLast: boolean;
}

/** Keeps an incumbent in step with one on another thread, and remembers what that side knows. */
export class Peer {
  private upperBound = Infinity;
  private lowerBound = -Infinity;

  constructor(private readonly incumbent: Incumbent) {}

  /** What the other side does not know yet, if anything. */
  takeNews(): News | undefined {
    const { best, upperBound, lowerBound } = this.incumbent;
    if (upperBound >= this.upperBound && lowerBound <= this.lowerBound) return undefined;
    const news = { best: upperBound < this.upperBound ? best : undefined, lowerBound };
    this.upperBound = upperBound;
    this.lowerBound = lowerBound;
    return news;
  }

  receive({ best, lowerBound }: News): void {
    if (best !== undefined && this.incumbent.offer(best)) this.upperBound = this.incumbent.upperBound;
    this.incumbent.raiseBound(lowerBound);
    this.lowerBound = Math.max(this.lowerBound, lowerBound);
  }
}
