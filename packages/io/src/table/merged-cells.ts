import { quote } from '@netplan/graph/internal/core';
import { labelOf, withRole } from './columns';
import type { Layout } from './layout';
import { isBlank, listSome, type Row } from './sheet';

/** A cell merged over several tasks or modes holds for each. A row without a label is part of the one above. */
export function fillMergedCells({ sheet, columns, rows, warnings }: Layout): void {
  if (!sheet.merged?.length) return;
  const key = withRole(columns, 'id') ?? withRole(columns, 'name');
  const labels = columns.filter((column) => column === key || /^(mode|to|arrow)$/.test(column.role));
  const byIndex = new Map<number, Row>();
  for (const row of rows.toReversed()) {
    if (labels.some(({ index }) => !isBlank(row.cells[index]))) byIndex.set(row.number - 1, row);
  }
  const filled = new Set<string>();
  for (const { top, bottom, left } of sheet.merged) {
    const [value, column] = [byIndex.get(top)?.cells[left], columns[left]];
    if (value === undefined || isBlank(value) || column === undefined || column.role === 'ignore') continue;
    for (let index = top + 1; index <= bottom; index++) {
      const cells = byIndex.get(index)?.cells;
      if (cells === undefined || !isBlank(cells[left])) continue;
      cells[left] = value;
      if (column !== key) filled.add(quote(labelOf(column)));
    }
  }
  if (filled.size > 0) warnings.push(`Merged cells hold for each of their rows, in ${listSome([...filled])}.`);
}
