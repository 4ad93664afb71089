import type { DatedNetwork } from './dated-network';
import { Timeline } from './timeline';

/** Per task: the time from which its links and constraints let it start, in a schedule given in the plan's times. */
export function readyTimes(dated: DatedNetwork, start: Float64Array, duration: Float64Array): Float64Array {
  const { clock, network, activities } = dated;
  const ready = start.slice(0, network.taskCount);
  const timeline = new Timeline(dated);
  for (const node of network.order) {
    timeline.placeEarly(node);
    if (!dated.isPending(node)) continue;
    ready[node] = clock.timeAt(timeline.start[node]);
    const finish = clock.finishAt(start[node] + duration[node]);
    const { calendar, length, actualStart } = activities[node];
    timeline.place(
      node,
      actualStart === undefined ? clock.startAt(start[node]) : calendar.add(finish, -length),
      finish,
    );
  }
  return ready;
}
