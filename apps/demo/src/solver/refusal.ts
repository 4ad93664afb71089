// Carries the faults of an error from a worker to the page; a structured clone would keep only the message.
import type { Fault } from '@netplan/graph';
import { transferHandlers } from 'comlink';

export type Problem = Partial<Fault> & { message: string };

export function problemsOf(error: unknown): Problem[] {
  if (!(error instanceof Error)) return [{ message: String(error) }];
  return 'faults' in error ? (error.faults as Problem[]) : [{ message: error.message }];
}

export function carryFaults(): void {
  const { canHandle } = transferHandlers.get('throw') as { canHandle: (value: unknown) => value is { value: unknown } };
  transferHandlers.set('throw', {
    canHandle,
    serialize: (thrown) => [problemsOf((thrown as { value: unknown }).value), []],
    deserialize: (faults) => {
      throw Object.assign(new Error('The plan was refused.'), { faults });
    },
  });
}
