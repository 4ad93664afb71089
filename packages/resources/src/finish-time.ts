import { NetplanError, type Plan } from '@netplan/graph';
import { anAmount, isRecord, quote, tidy, wholeNumberBetween } from '@netplan/graph/internal/core';
import { indexNetwork } from '@netplan/graph/internal/network';
import { Crew, type CrewStep } from './crew-rules';

function checkSteps(steps: readonly CrewStep[], maxUnits: number | undefined): void {
  const refuse = (field: string, wanted: string, value: unknown): never => {
    throw new NetplanError({
      code: 'invalid-value',
      message: `${field} must be ${wanted}, not ${quote(value)}.`,
      field,
    });
  };
  if (!Array.isArray(steps) || steps.length === 0) refuse('crew', 'a list of { time, units }', steps);
  const aCrew = wholeNumberBetween(0, maxUnits);
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if (!isRecord(step)) refuse(`crew[${index}]`, '{ time, units }', step);
    if (!anAmount.accepts(step.time)) refuse(`crew[${index}].time`, anAmount.wanted, step.time);
    if (index > 0 && step.time <= steps[index - 1].time)
      refuse(`crew[${index}].time`, 'later than the last', step.time);
    if (!aCrew.accepts(step.units)) refuse(`crew[${index}].units`, aCrew.wanted, step.units);
  }
}

/**
 * When a work task ends if its crew follows these steps, which may fall as well as rise; Infinity if the crew leaves
 * for good too soon. Work begins at the first step, whatever the task's links say.
 */
export function finishTime(plan: Plan, id: string, crew: readonly CrewStep[]): number {
  const network = indexNetwork(plan);
  const task = typeof id === 'string' ? network.indexOf(id) : -1;
  if (task < 0) throw new NetplanError({ code: 'unknown-id', message: `The plan has no task ${quote(id)}.` });
  const { work } = plan.tasks[task];
  if (work === undefined) {
    const message = `Task ${quote(id)} has no work, so its crew does not decide when it ends.`;
    throw new NetplanError({ code: 'missing-field', message, ids: [id], field: `tasks[${task}].work` });
  }
  checkSteps(crew, work.maxUnits);
  const steps = new Crew();
  crew.forEach(({ time, units }, index) => {
    steps.add(time, units - (crew[index - 1]?.units ?? 0));
  });
  return work.amount === 0 ? crew[0].time : tidy(steps.finishFrom(work, crew[0].time));
}
