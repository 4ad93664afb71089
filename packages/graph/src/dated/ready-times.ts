import type { TaskTimes } from '../plan/plan';
import type { DatedNetwork } from './dated-network';
import { startInResult } from './results';
import { Timeline } from './timeline';

/** Per task: the time from which its links and constraints let it start, in a schedule that has them all. */
export function readyTimes(dated: DatedNetwork, schedule: readonly TaskTimes[]): Float64Array {
  const { clock, network } = dated;
  const times = new Map(schedule.map((entry) => [network.indexOf(entry.id), entry]));
  const ready = new Float64Array(network.taskCount).fill(Infinity);
  const timeline = new Timeline(dated);
  for (const node of network.order) {
    timeline.placeEarly(node);
    if (!dated.isPending(node)) continue;
    ready[node] = clock.timeAt(timeline.start[node]);
    timeline.placeEarly(node, startInResult(dated, node, times.get(node) as TaskTimes));
  }
  return ready;
}
