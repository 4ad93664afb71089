// What one thread is to work on. Whatever is imported here goes into the worker.
import type { Incumbent } from '../model/engine';
import type { Instance } from '../model/instance';
import type { Budget } from './budget';
import { strategiesFor } from './methods';
import type { Strategy } from './strategy';

export interface Assignment {
  instance: Instance;
  seed: number;
  thread: number;
  threads: number;
}

/** A prime, so that the threads of one seed do not repeat those of the next. */
const SEED_STRIDE = 1_000_003;

export function assignedStrategies(assignment: Assignment, incumbent: Incumbent, budget: Budget): Strategy[] {
  const { instance, seed, thread, threads } = assignment;
  return strategiesFor(instance, incumbent, {
    seed: seed + SEED_STRIDE * thread,
    thread,
    threads,
    counted: budget.isCounted,
    progress: () => budget.progress(incumbent.schedules),
  });
}
