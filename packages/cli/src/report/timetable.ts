// The table of tasks with its Gantt chart, which every report on a plan has.
import type { Plan, Task, TaskTimes } from '@netplan/graph';
import type { Wait } from '@netplan/resources';
import { resourceName } from './facts';
import type { Chart, Column, Page } from './page';
import { dayOf, figure } from './text';

export interface Bar extends TaskTimes {
  critical?: boolean;
  totalFloat?: number;
}

interface Row<Times> {
  index: number;
  task: Task;
  times: Times;
  depth: number;
  isSummary: boolean;
}

const DEEPEST_INDENT = 6;

/** Each summary followed by its children, and otherwise the order of the plan. */
function outlineRows<Times>(plan: Plan, times: Times[]): Row<Times>[] {
  const children = new Map<string | undefined, number[]>();
  for (let index = plan.tasks.length - 1; index >= 0; index--) {
    const { parent } = plan.tasks[index];
    if (!children.has(parent)) children.set(parent, []);
    children.get(parent)?.push(index);
  }
  const rows: Row<Times>[] = [];
  const stack = (children.get(undefined) ?? []).map((index) => ({ index, depth: 0 }));
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const task = plan.tasks[next.index];
    rows.push({
      index: next.index,
      task,
      times: times[next.index],
      depth: next.depth,
      isSummary: children.has(task.id),
    });
    for (const index of children.get(task.id) ?? []) stack.push({ index, depth: next.depth + 1 });
  }
  return rows;
}

function gantt(bars: Bar[]): Chart<Row<Bar>> {
  // A project file's start may lie years before its first task.
  const begin = bars.reduce((first, { start }) => Math.min(first, start), bars[0]?.dates ? Infinity : 0);
  const end = bars.reduce((last, { finish }) => Math.max(last, finish), 0);
  const marksCritical = bars.some(({ critical }) => critical !== undefined);
  return {
    axis(width) {
      const first = bars.find(({ start }) => start === begin)?.dates?.start;
      const last = bars.find(({ finish }) => finish === end)?.dates?.finish;
      const [from, to] = first && last ? [dayOf(first), dayOf(last)] : [figure(begin), figure(end)];
      return from.length + to.length < width ? from + to.padStart(width - from.length) : to.padStart(width);
    },
    isUrgent: ({ times }) => times.critical === true,
    bar({ times: { start, finish, critical, totalFloat = 0 }, isSummary }, width) {
      const cellOf = (time: number): number =>
        Math.min(width, Math.round(((time - begin) / (end - begin || 1)) * width));
      const first = Math.min(cellOf(start), width - 1);
      const length = Math.max(1, cellOf(finish) - first);
      const stroke = isSummary ? '─' : start === finish ? '◆' : marksCritical && !critical ? '▒' : '█';
      const float = isSummary ? 0 : Math.max(0, cellOf(finish + totalFloat) - first - length);
      return ' '.repeat(first) + stroke.repeat(length) + '·'.repeat(float);
    },
  };
}

/** Which tasks to list: those at the `selected` positions in their outline, or just these `rows` without a chart. */
interface Listing {
  selected?: Set<number>;
  rows?: number[];
}

/** `bars` are in plan order. `more` columns come between the times and the chart. */
export function timetable<Times extends Bar>(
  page: Page,
  plan: Plan,
  bars: Times[],
  more: Column<Times>[] = [],
  { selected, rows }: Listing = {},
): void {
  const indent = ({ depth }: Row<Times>): string => ' '.repeat(Math.min(depth, DEEPEST_INDENT));
  const hasNames = plan.tasks.some(({ name }) => name);
  const when = (times: Bar, end: 'start' | 'finish'): string =>
    times.dates ? dayOf(times.dates[end]) : figure(times[end]);
  const columns: Column<Row<Times>>[] = [
    { header: 'Task', cell: (row) => (hasNames ? '' : indent(row)) + row.task.id, maxWidth: hasNames ? 16 : 32 },
    { header: 'Name', cell: (row) => (row.task.name ? indent(row) + row.task.name : ''), maxWidth: rows ? 22 : 28 },
    { header: 'Start', cell: ({ times }) => when(times, 'start'), isNumber: true },
    { header: 'Finish', cell: ({ times }) => when(times, 'finish'), isNumber: true },
    ...more.map((column) => ({ ...column, cell: ({ times }: Row<Times>) => column.cell(times) })),
  ];
  if (selected?.size === 0) page.paragraph('No task passes the filters.');
  else if (rows)
    page.table(
      rows.map((index) => ({ index, task: plan.tasks[index], times: bars[index], depth: 0, isSummary: false })),
      columns,
    );
  else
    page.table(
      outlineRows(plan, bars).filter(({ index }) => selected?.has(index) ?? true),
      columns,
      gantt(bars),
    );
}

export function describeWait(plan: Plan, wait: Wait | undefined): string {
  if (wait === undefined) return '';
  if (wait.kind === 'link') return wait.task;
  return `${resourceName(plan, wait.resource)} ${wait.task === null ? 'to arrive' : `from ${wait.task}`}`;
}

/** A column for a number that not every task has. */
export function numberColumn<Times>(header: string, value: (times: Times) => number | undefined): Column<Times> {
  return {
    header,
    isNumber: true,
    cell(times) {
      const number = value(times);
      return number === undefined ? '' : figure(number);
    },
  };
}

/** The chosen mode by its name, or by its number from 0 as in the JSON. */
export function modeColumn(plan: Plan): Column<TaskTimes> {
  const modes = new Map(plan.tasks.filter((task) => task.modes).map((task) => [task.id, task.modes]));
  return {
    header: 'Mode',
    maxWidth: 16,
    cell: ({ id, mode }) => (mode === undefined ? '' : (modes.get(id)?.[mode].name ?? `${mode}`)),
  };
}
