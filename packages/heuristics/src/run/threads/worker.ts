// The script of a worker: runs one job at a time, and trades news with the calling thread between slices.
import { Incumbent } from '../../model/engine';
import { assignedStrategies } from '../assignment';
import { Budget } from '../budget';
import { yieldToEventLoop } from '../event-loop';
import { Portfolio } from '../portfolio';
import { type Order, Peer } from './messages';
import { connectToCaller } from './platform';

/** Without news, the count of schedules is reported after this many slices. */
const SLICES_PER_REPORT = 8;

let current: { job: number; caller: Peer } | undefined;

const send = connectToCaller((order) => {
  if (order.kind === 'start') work(order).catch(die);
  else if (order.job !== current?.job) return;
  else if (order.kind === 'news') current.caller.receive(order.news);
  else current = undefined;
});

/** A browser tells the caller of an uncaught error, but not of a rejected promise. */
function die(error: unknown): void {
  setTimeout(() => {
    throw error;
  });
}

async function work({ job, assignment, limits, news }: Order & { kind: 'start' }): Promise<void> {
  const budget = new Budget(limits);
  const incumbent = new Incumbent();
  const caller = new Peer(incumbent);
  incumbent.lowerBound = -Infinity;
  if (news !== undefined) caller.receive(news);
  current = { job, caller };
  // The job may have been called off while this worker was starting.
  await yieldToEventLoop();

  const portfolio = new Portfolio(assignedStrategies(assignment, incumbent, budget), incumbent, budget);
  for (let slice = 1; current?.job === job; slice++) {
    portfolio.workForSlice();
    const report = { job, news: caller.takeNews(), schedules: incumbent.schedules, isLast: !portfolio.hasWork };
    if (report.news !== undefined || report.isLast || slice % SLICES_PER_REPORT === 0) send(report);
    if (report.isLast) current = undefined;
    await yieldToEventLoop();
  }
}
