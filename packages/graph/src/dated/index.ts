// For the other netplan packages: the network on calendars, and the passes over it.
export { type Activity, type DatedLink, dayOfTask } from './activity';
export { DatedNetwork, isDated } from './dated-network';
export { backwardPass, earlyTimeline, forwardPass, slideLate, waitsUntilLate } from './passes';
export { datedTaskTimes, projectSpan } from './results';
export { type Spans, Timeline } from './timeline';
