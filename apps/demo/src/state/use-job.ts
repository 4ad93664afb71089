import { useEffect, useRef, useState } from 'preact/hooks';
import { type Problem, problemsOf } from '../solver/refusal';

export interface Job<Value> {
  /** The last answer, which stays while the next is on its way. */
  value?: Value;
  problems?: Problem[];
  isBusy: boolean;
}

/** Runs a job whenever its inputs change. One runs at a time, and of those that wait only the newest. */
export function useJob<Value>(run: () => Promise<Value>, inputs: unknown[]): Job<Value> {
  const [job, setJob] = useState<Job<Value>>({ isBusy: true });
  const queue = useRef<{ next?: () => Promise<Value>; isRunning: boolean }>({ isRunning: false }).current;

  async function drain(): Promise<void> {
    queue.isRunning = true;
    for (let task = queue.next; task !== undefined; task = queue.next) {
      queue.next = undefined;
      const outcome = await task().then(
        (value) => ({ value }),
        (error) => ({ problems: problemsOf(error) }),
      );
      setJob({ ...outcome, isBusy: queue.next !== undefined });
    }
    queue.isRunning = false;
  }

  useEffect(() => {
    queue.next = run;
    setJob((last) => (last.isBusy ? last : { ...last, isBusy: true }));
    if (!queue.isRunning) void drain();
  }, inputs);
  return job;
}
