// For the other netplan packages: dates, calendars and arithmetic on working time.
export { capacitiesOf } from './capacities';
export { calendarOf, combinePeriods, type Period } from './periods';
export { PlanClock } from './plan-clock';
export {
  DAY,
  formatDate,
  formatDay,
  HOUR,
  MINUTE,
  parseDate,
  parseFinishDate,
  parseShift,
  WEEKDAYS,
  weekdayOf,
} from './wall-clock';
export { ELAPSED_TIME, INSTANT_TOLERANCE, WorkingTime } from './working-time';
