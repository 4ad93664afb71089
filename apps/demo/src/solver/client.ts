import { wrap } from 'comlink';
import { useEffect, useMemo } from 'preact/hooks';
import { carryFaults } from './refusal';
import type { Jobs, Run } from './worker';

type Inputs<Job> = Job extends (...parameters: infer List) => unknown ? List : never;
type Output<Job> = Job extends (...parameters: never[]) => infer Value ? Awaited<Value> : never;

carryFaults();

/** One worker, and typed calls to its jobs. */
export class Solver {
  private readonly worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  private readonly remote = wrap<Run>(this.worker);
  private failure?: Error;
  private readonly waiting = new Set<(error: Error) => void>();

  constructor() {
    this.worker.onerror = () => {
      this.failure = new Error('The solver could not be loaded. Reload the page; your work is kept.');
      for (const reject of this.waiting) reject(this.failure);
    };
  }

  run<Group extends keyof Jobs, Name extends keyof Jobs[Group] & string>(
    group: Group,
    job: Name,
    ...parameters: Inputs<Jobs[Group][Name]>
  ): Promise<Output<Jobs[Group][Name]>> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.waiting.add(reject);
      this.remote(group, job, ...parameters)
        .then((value) => resolve(value as Output<Jobs[Group][Name]>), reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  end(): void {
    this.worker.terminate();
  }
}

/** For jobs that end quickly. */
export const sharedSolver: Solver = new Solver();

/** A worker for long jobs. It ends with its component, so work on an outdated plan never holds up the next. */
export function useOwnSolver(): Solver {
  const solver = useMemo(() => new Solver(), []);
  useEffect(() => () => solver.end(), [solver]);
  return solver;
}
