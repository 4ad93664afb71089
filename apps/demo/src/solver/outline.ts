// What the charts need of a plan: its rows, its links and a time axis.
import { datesAt, type LinkType, type Plan, type Task, toNodes } from '@netplan/graph';

export interface Row {
  id: string;
  name: string;
  depth: number;
  isSummary: boolean;
  /** The task's position in the plan, and so in every result. */
  task: number;
}

/** `from` and `to` are rows. */
export interface RowLink {
  from: number;
  to: number;
  type: LinkType;
}

export interface Outline {
  /** Each summary is followed by its children. */
  rows: Row[];
  links: RowLink[];
}

export interface TimeAxis {
  from: number;
  to: number;
  /** For a dated plan: the date of each working day from `from` on. */
  dates?: string[];
}

const MAX_DATES = 20_000;

function rowsOf(tasks: Task[]): Row[] {
  const children = new Map<string | undefined, number[]>();
  tasks.forEach(({ parent }, task) => {
    if (!children.has(parent)) children.set(parent, []);
    children.get(parent)?.push(task);
  });
  const rows: Row[] = [];
  const stack: { task: number; depth: number }[] = [];
  const stackChildren = (id: string | undefined, depth: number): void => {
    for (const task of children.get(id)?.toReversed() ?? []) stack.push({ task, depth });
  };
  stackChildren(undefined, 0);
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const { id, name, dummy } = tasks[next.task];
    if (!dummy) rows.push({ id, name: name || id, isSummary: children.has(id), ...next });
    stackChildren(id, next.depth + 1);
  }
  return rows;
}

export function outlineOf(plan: Plan): Outline {
  const rows = rowsOf(plan.tasks);
  const rowOf = new Map(rows.map(({ id }, row) => [id, row]));
  const { tasks } = plan.tasks.some((task) => task.from !== undefined) ? toNodes(plan) : plan;
  const links = tasks.flatMap(({ id, after = [] }) =>
    after.flatMap((link): RowLink[] => {
      const { task, type = 'FS' } = typeof link === 'string' ? { task: link } : link;
      const [from, to] = [rowOf.get(task), rowOf.get(id)];
      return from === undefined || to === undefined ? [] : [{ from, to, type }];
    }),
  );
  return { rows, links };
}

/** An axis from time 0, or from the first start if that is earlier, to `end`. */
export function axisOf(plan: Plan, tasks: { start: number }[], end: number): TimeAxis {
  const from = Math.floor(tasks.reduce((first, { start }) => Math.min(first, start), 0));
  const to = end > from ? end : from + 1;
  if (plan.start === undefined || to - from > MAX_DATES) return { from, to };
  const days = Array.from({ length: Math.floor(to - from) + 1 }, (_, day) => from + day);
  return { from, to, dates: datesAt(plan, days).map((date) => date.slice(0, 10)) };
}
