// Columns that say more about a list: the type and the lag of its links, or the units of its resources. A table may
// have several lists, each with its own, as in "Predecessor 1, Lag 1, Predecessor 2, Lag 2".
import type { Column } from './columns';
import { type ColumnRole, isLinkRole } from './roles';
import { type Row, textOf } from './sheet';

export const isCompanionRole = (role: ColumnRole): boolean => role === 'linkType' || role === 'lag' || role === 'units';

/** The SS of "SS lag", or the 2 of "Lag 2". */
const tagOf = ({ heading }: Column): string | undefined => heading.linkType ?? /\d+/.exec(heading.words)?.[0];

function listsFor({ role: own }: Column, columns: Column[]): Column[] {
  return columns.filter(({ role }) => (own === 'units' ? role === 'resources' : isLinkRole(role)));
}

function listTaggedLike(companion: Column, columns: Column[]): Column | undefined {
  const tag = tagOf(companion);
  return tag === undefined ? undefined : listsFor(companion, columns).find((list) => tagOf(list) === tag);
}

/** The list with the companion's tag, else the nearest to its left, else the one that touches it on the right. */
export function listOf(companion: Column, columns: Column[]): Column | undefined {
  const lists = listsFor(companion, columns);
  return (
    listTaggedLike(companion, columns) ??
    lists.findLast(({ index }) => index < companion.index) ??
    lists.find(({ index }) => index === companion.index + 1)
  );
}

/**
 * A list's column with this role. One that is alone in the table serves every list, unless its tag names one;
 * beside both predecessors and successors, it is about the predecessors.
 */
export function companionOf(list: Column, role: ColumnRole, columns: Column[]): Column | undefined {
  const companions = columns.filter((column) => column.role === role);
  const [first, second] = companions;
  if (first && !second && listTaggedLike(first, columns) === undefined) {
    return list.role === 'successors' && columns.some((other) => other.role === 'predecessors') ? undefined : first;
  }
  return companions.find((companion) => listOf(companion, columns) === list);
}

/** The row as one item of its list sees it: a companion's cell has a value for each item, or one for them all. */
export function rowForItem(row: Row, companion: Column | undefined, position: number, count: number): Row {
  if (companion === undefined || count === 1) return row;
  const values = textOf(row.cells[companion.index]).split(/[,;]/);
  return values.length === count ? { ...row, cells: row.cells.with(companion.index, values[position]) } : row;
}
