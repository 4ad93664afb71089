import type { Problem } from './problem';

/** Per node, the duration in the given mode, which counts from 0 within the node. */
export function durationsIn({ duration, firstMode, modeDuration }: Problem, mode: Int32Array): Float64Array {
  return duration.map((_, node) => modeDuration[firstMode[node] + mode[node]]);
}
