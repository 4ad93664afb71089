import type { Plan } from '@netplan/graph';
import type { ScheduleFailure, ScheduleProgress } from '@netplan/heuristics';
import { proxy } from 'comlink';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useOwnSolver } from '../../solver/client';
import type { Levelled } from '../../solver/resources';
import { type Job, useJob } from '../../state/use-job';

export interface Search {
  job: Job<Levelled | ScheduleFailure>;
  /** The last finished run's schedule. */
  best?: Levelled;
  history: ScheduleProgress[];
  /** Of the current run. */
  seconds: number;
  stop: () => void;
  resume: () => void;
}

const FIRST_SECONDS = 10;
export const FURTHER_SECONDS = 60;
const TICK_MILLISECONDS = 200;

/** Starts a search at once, and follows it. */
export function useSearch(plan: Plan, softDeadlines: boolean): Search {
  const solver = useOwnSolver();
  const [run, setRun] = useState(0);
  const [history, setHistory] = useState<ScheduleProgress[]>([]);
  const [seconds, setSeconds] = useState(0);
  const best = useRef<Levelled | undefined>(undefined);

  const job = useJob(async () => {
    setHistory([]);
    const timeLimit = run === 0 ? FIRST_SECONDS : FURTHER_SECONDS;
    const report = proxy((progress: ScheduleProgress) => setHistory((earlier) => [...earlier, progress]));
    const result = await solver.run(
      'resources',
      'search',
      plan,
      { timeLimit, softDeadlines, startFrom: best.current },
      report,
    );
    if (result.reason === undefined) best.current = result;
    return result;
  }, [run]);

  const hasBegun = history.length > 0;
  useEffect(() => {
    if (!job.isBusy || !hasBegun) return;
    const began = performance.now();
    const timer = setInterval(() => setSeconds((performance.now() - began) / 1000), TICK_MILLISECONDS);
    setSeconds(0);
    return () => clearInterval(timer);
  }, [job.isBusy, hasBegun]);

  return {
    job,
    best: best.current,
    history,
    seconds: Math.max(seconds, history.at(-1)?.seconds ?? 0),
    stop: () => void solver.run('resources', 'stop'),
    resume: () => setRun(run + 1),
  };
}
