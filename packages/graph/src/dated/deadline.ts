// The `deadline` option of the optimisers, which may be a date.
import { parseFinishDate } from '../calendar/wall-clock';
import { NetplanError, quote } from '../core/error';
import { anAmount, type Expectation, either } from '../core/expectation';
import { aDate } from '../plan/date-fields';
import type { DatedNetwork } from './dated-network';

export const aDeadline: Expectation = /* @__PURE__ */ either(anAmount, aDate);

/** The options, for a plan without a start date, on which a deadline can only be a time. */
export function withPlainDeadline<Options extends { deadline?: number | string }>(
  options: Options,
): Options & { deadline?: number } {
  if (typeof options.deadline !== 'string') return options as Options & { deadline?: number };
  const message = `The deadline ${quote(options.deadline)} is a date, but the plan has no start date. Give a time instead.`;
  throw new NetplanError({ code: 'invalid-option', message, field: 'deadline' });
}

/** A deadline as a time, and as the last instant that meets it. */
export function resolveDeadline(
  { clock }: DatedNetwork,
  deadline?: number | string,
): { time?: number; instant: number } {
  if (deadline === undefined) return { instant: Infinity };
  if (typeof deadline === 'number') return { time: deadline, instant: clock.startAt(deadline) };
  const instant = parseFinishDate(deadline);
  if (instant >= clock.start) return { time: clock.timeAt(instant), instant };
  const message = `The deadline ${quote(deadline)} is before the plan's start.`;
  throw new NetplanError({ code: 'invalid-option', message, field: 'deadline' });
}
