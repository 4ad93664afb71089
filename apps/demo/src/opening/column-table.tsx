import type { ColumnMapping, ColumnRole, TableColumn } from '@netplan/io';
import type { JSX } from 'preact';
import type { Excerpt } from '../solver/files';
import type { Problem } from '../solver/refusal';
import { capital } from '../wording';

const ROLE_TITLES: Partial<Record<ColumnRole, string>> = {
  id: 'ID',
  from: 'From event',
  to: 'To event',
  resources: 'List of resources',
  resource: 'Units of this resource',
  more: 'Other fields',
  ignore: 'Not used',
};
const SHARED_ROLES: ColumnRole[] = ['predecessors', 'successors', 'resources', 'resource', 'ignore'];

export const roleTitle = (role: ColumnRole): string =>
  ROLE_TITLES[role] ?? capital(role.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));

/** The mapping as shown, but for one column, which takes its role from any column that cannot share it. */
function remap(columns: TableColumn[], changed: number, newRole: ColumnRole): ColumnMapping {
  const mapping: Partial<Record<ColumnRole, number[]>> = {};
  columns.forEach(({ role: oldRole }, index) => {
    const keptRole = oldRole === newRole && !SHARED_ROLES.includes(newRole) ? 'ignore' : oldRole;
    const role = index === changed ? newRole : keptRole;
    mapping[role] = [...(mapping[role] ?? []), index + 1];
  });
  return mapping;
}

interface ColumnTableProps {
  table: Excerpt;
  problems: Problem[];
  onMapping: (mapping: ColumnMapping) => void;
}

/** The first rows and those at fault, under a choice of what each column is. */
export function ColumnTable({ table: { columns, rows, roles }, problems, onMapping }: ColumnTableProps): JSX.Element {
  const isAtFault = (row: number, { header, letter }: TableColumn): boolean =>
    problems.some((problem) => problem.row === row && (problem.column === header || problem.column === letter));
  return (
    <div class="excerpt">
      <table aria-label="Columns">
        <thead>
          <tr>
            <th>Row</th>
            {columns.map(({ letter, header, role }, index) => (
              <th key={letter}>
                <label>
                  {header || `Column ${letter}`}
                  <select
                    aria-label={`What ${header || `column ${letter}`} holds`}
                    value={role}
                    onChange={({ currentTarget }) =>
                      onMapping(remap(columns, index, currentTarget.value as ColumnRole))
                    }
                  >
                    {roles.map((option) => (
                      <option key={option} value={option}>
                        {roleTitle(option)}
                      </option>
                    ))}
                  </select>
                </label>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ number, cells }) => {
            const hasFault = problems.some(({ row }) => row === number);
            return (
              <tr key={number} class={hasFault ? 'fault' : undefined}>
                <th scope="row">{hasFault ? `${number} ✕` : number}</th>
                {columns.map((column, index) => (
                  <td key={column.letter}>
                    {isAtFault(number, column) ? <mark>{cells[index] || 'empty'}</mark> : cells[index]}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
