import { clearlyLess } from '@netplan/graph/internal/core';
import { hasCrews, type Instance } from '../model/instance';
import { relaxSummaries } from '../model/relink';
import { usableModes } from '../model/usable-modes';
import { calendarBound } from './calendar-bound';
import { crewBound } from './crew-bound';
import { relax } from './relaxation';
import { staticBound } from './static-bound';

/** No valid schedule is shorter than this, whichever child opens a summary. Infinity proves that there is none. */
export function makespanBound(given: Instance): number {
  const instance = relaxSummaries(given);
  const relaxed = relax(instance);
  const usable = usableModes(relaxed);
  if (usable === undefined) return Infinity;
  let bound: number;
  if (instance.calendars !== undefined) bound = calendarBound(instance, relaxed, usable);
  else bound = hasCrews(instance) ? crewBound(instance, relaxed) : staticBound(relaxed);
  return bound > 0 && instance.deadline.every((time) => clearlyLess(time, bound)) ? Infinity : bound;
}
