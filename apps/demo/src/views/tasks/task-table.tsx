import type { Task } from '@netplan/graph';
import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { useTyped } from '../../controls/inputs';
import { useVisibleRows } from '../../controls/use-visible-rows';
import type { Draft, Field } from '../../solver/editing';
import { count, number } from '../../wording';

export const COLUMNS: Record<Field, string> = {
  name: 'Name',
  duration: 'Duration',
  after: 'Predecessors',
  uses: 'Resources',
  cost: 'Cost',
  crash: 'Faster',
};

/** A cell to bring into sight and focus. */
export interface Target {
  row: number;
  field: Field;
}

const FIELDS = Object.keys(COLUMNS) as Field[];
const ROW_HEIGHT = 36;

/** What stands in a cell that follows from the rest of the task. */
function fixedText({ work, modes }: Task, field: Field, isSummary: boolean): string | undefined {
  if (field === 'uses' && work) return `${number(work.amount)} of work for ${work.resource}`;
  if (field !== 'duration' && field !== 'crash') return undefined;
  if (!(isSummary || work || modes)) return undefined;
  if (field === 'crash') return '';
  return modes ? count(modes.length, 'mode') : work ? 'by crew' : 'summary';
}

interface CellProps extends Target {
  saved: string;
  problem?: string;
  onCommit: (text: string) => void;
  onMove: (target: Target) => void;
}

function Cell({ row, field, saved, problem, onCommit, onMove }: CellProps): JSX.Element {
  const [text, setText] = useTyped(saved);
  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === 'Escape') setText(saved);
    if (key === 'ArrowUp') onMove({ row: row - 1, field });
    if (key === 'ArrowDown' || key === 'Enter') onMove({ row: row + 1, field });
  }
  return (
    <input
      id={`cell-${row}-${field}`}
      aria-label={`${COLUMNS[field]}, row ${row + 1}`}
      aria-invalid={problem !== undefined}
      title={problem}
      autocomplete="off"
      spellcheck={false}
      value={text}
      onInput={({ currentTarget }) => setText(currentTarget.value)}
      onChange={({ currentTarget }) => onCommit(currentTarget.value)}
      onKeyDown={onKeyDown}
    />
  );
}

interface TaskTableProps {
  tasks: Task[];
  cells: Record<Field, string>[];
  drafts: Draft[];
  target?: Target;
  onTarget: (target?: Target) => void;
  onEdit: (draft: Draft) => void;
  onRemove: (id: string) => void;
}

export function TaskTable({ tasks, cells, drafts, target, onTarget, onEdit, onRemove }: TaskTableProps): JSX.Element {
  const { first, end, scroller } = useVisibleRows(tasks.length, ROW_HEIGHT);
  const summaries = useMemo(() => new Set(tasks.map(({ parent }) => parent)), [tasks]);

  useEffect(() => {
    if (target === undefined || target.row >= tasks.length) return;
    if (target.row < first || target.row >= end) {
      scroller.ref.current?.scrollTo(0, target.row * ROW_HEIGHT);
      return;
    }
    document.getElementById(`cell-${target.row}-${target.field}`)?.focus();
    onTarget(undefined);
  }, [target, first, end, tasks.length]);

  function cellOf(task: Task, row: number, field: Field): JSX.Element {
    const fixed = fixedText(task, field, summaries.has(task.id));
    if (fixed !== undefined) return <small>{fixed}</small>;
    const draft = drafts.find((each) => each.id === task.id && each.field === field);
    return (
      <Cell
        {...{ row, field }}
        saved={draft?.text ?? cells[row][field]}
        problem={draft?.problem}
        onCommit={(text) => onEdit({ id: task.id, field, text })}
        onMove={(next) => next.row >= 0 && next.row < tasks.length && onTarget(next)}
      />
    );
  }

  const padding = { paddingTop: `${first * ROW_HEIGHT}px`, paddingBottom: `${(tasks.length - end) * ROW_HEIGHT}px` };
  return (
    <div class="task-table" {...scroller}>
      <div style={padding}>
        <table aria-label="Tasks" aria-rowcount={tasks.length + 1}>
          <thead>
            <tr>
              <th class="row-number">Row</th>
              <th class="id">ID</th>
              {FIELDS.map((field) => (
                <th key={field} class={field}>
                  {COLUMNS[field]}
                </th>
              ))}
              <th class="remove" aria-label="Remove" />
            </tr>
          </thead>
          <tbody>
            {tasks.slice(first, end).map((task, offset) => (
              <tr key={task.id} aria-rowindex={first + offset + 2} class={summaries.has(task.id) ? 'group' : undefined}>
                <td class="row-number">{first + offset + 1}</td>
                <th scope="row" class="id" title={task.id}>
                  {task.id}
                </th>
                {FIELDS.map((field) => (
                  <td key={field} class={field}>
                    {cellOf(task, first + offset, field)}
                  </td>
                ))}
                <td class="remove">
                  <button
                    type="button"
                    class="quiet"
                    aria-label={`Remove ${task.name || task.id}`}
                    onClick={() => onRemove(task.id)}
                  >
                    ×
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
