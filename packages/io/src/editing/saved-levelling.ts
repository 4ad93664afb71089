// Reads a file that we levelled before as the planner's own plan with a saved schedule, so that `analyze` gives the
// levelled dates and `schedule` starts afresh.
import type { FlowArc, Link, Plan, Task } from '@netplan/graph';
import { formatDate } from '@netplan/graph/internal/calendar';
import { DatedNetwork, earlyTimeline } from '@netplan/graph/internal/dated';
import type { ImportedPlan } from '../import';
import type { EditableFormat, PlainReader } from './editable-format';
import { MARK_LABEL } from './marks';
import { type Content, readerFor } from './source-text';

/** A quick look, so that other files are parsed once. Zero bytes are passed over, for UTF-16 and UTF-32. */
function mayHaveMarks(content: Content): boolean {
  if (typeof content === 'string') return content.includes(MARK_LABEL);
  const first = MARK_LABEL.charCodeAt(0);
  for (let from = content.indexOf(first); from >= 0; from = content.indexOf(first, from + 1)) {
    let matched = 1;
    for (let at = from + 1; content[at] === 0 || content[at] === MARK_LABEL.charCodeAt(matched); at++) {
      if (content[at] !== 0 && ++matched === MARK_LABEL.length) return true;
    }
  }
  return false;
}

const linksOf = ({ after = [] }: Task): Link[] =>
  after.map((link) => (typeof link === 'string' ? { task: link } : link));

/** A link does not name its resource: of those that both tasks use, it is the one whose uses best explain its lag. */
function handOverOf(giver: Task, taker: Task, lag: number): FlowArc[] {
  const [given, taken] = [giver.uses ?? {}, taker.uses ?? {}];
  const misfit = (id: string): number => {
    const idle = (giver.remainingDuration ?? giver.duration ?? 0) - (giver.usesDuring?.[id]?.to ?? Infinity);
    return Math.abs(lag + Math.max(0, idle) + (taker.usesDuring?.[id]?.from ?? 0));
  };
  const shared = Object.keys(taken).filter((id) => Object.hasOwn(given, id));
  return shared
    .sort((a, b) => misfit(a) - misfit(b))
    .slice(0, 1)
    .map((resource) => ({ resource, from: giver.id, to: taker.id, units: Math.min(given[resource], taken[resource]) }));
}

/** The hand-overs that the marked links stand for. */
function flowOf(marked: Plan, plain: Plan): FlowArc[] {
  const tasks = new Map(plain.tasks.map((task) => [task.id, task]));
  const isFinishToStart = ({ type = 'FS' }: Link): boolean => type === 'FS';
  return plain.tasks.flatMap((task, index) => {
    const own = new Set(
      linksOf(task)
        .filter(isFinishToStart)
        .map((link) => link.task),
    );
    const added = linksOf(marked.tasks[index]).filter((link) => isFinishToStart(link) && !own.has(link.task));
    return added.flatMap((link) => handOverOf(tasks.get(link.task) as Task, task, link.lag ?? 0));
  });
}

/** `plain`, with each task starting where the links, constraints and delays of `marked` put it. */
function withSavedSchedule(plain: Plan, marked: Plan): Plan {
  const dated = new DatedNetwork(marked);
  const { start } = earlyTimeline(dated);
  const tasks = plain.tasks.map(({ levellingDelay: _included, ...task }, index): Task => {
    const canMove = dated.isPending(index) && dated.activities[index].fixed === undefined;
    return canMove ? { ...task, levelledStart: formatDate(start[index]) } : task;
  });
  const flow = flowOf(marked, plain);
  return { ...plain, tasks, ...(flow.length > 0 && { flow }) };
}

export interface Reading {
  /** What the user gets. */
  imported: ImportedPlan;
  /** The plan that the planner's tool finds. */
  marked: Plan;
  /** The file and its plan without the marked links and constraints. */
  plain: { content: Content; plan: Plan };
}

export function readWithMarks(content: Content, format: EditableFormat, read: PlainReader): Reading {
  // Read as it is first, so that an error has the line that it has in the file.
  const whole = read(content);
  const marked = whole.plan;
  const unmarked = mayHaveMarks(content) && format.unmark(content, new Set(marked.tasks.map((task) => task.sourceId)));
  if (!unmarked) return { imported: whole, marked, plain: { content, plan: marked } };
  const plain = readerFor(content, read)(unmarked);
  const imported = { ...plain, plan: withSavedSchedule(plain.plan, marked) };
  return { imported, marked, plain: { content: unmarked, plan: plain.plan } };
}
