import type { Engine } from '../model/engine';

/** One thread's part in a call of `schedule`. */
export interface Run {
  /** Differs from thread to thread. */
  seed: number;
  /** Counted from 0, which is the calling thread. */
  thread: number;
  threads: number;
  /**
   * Whether the run ends after a number of schedules. Engines then take turns by that count, not the clock, and should be
   * ones that make schedules.
   */
  counted: boolean;
  /** The part of the time or of the schedules that has been used, from 0 to 1. */
  progress(): number;
}

/** An engine, made when its first turn comes, and its claim on the thread's time. */
export interface Strategy {
  /** Undefined if the engine does not suit the instance. */
  create(): Engine | undefined;
  /** Its weight against the other strategies, asked before every step. At 0 it runs only if no other can. */
  share(): number;
}
