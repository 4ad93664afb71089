// Columns that say more about a list: the type and the lag of its links, or the units of its resources. A table may
// have several lists, each with its own, as in "Predecessor 1, Lag 1, Predecessor 2, Lag 2".
import type { Column } from './columns';
import { type ColumnRole, isLinkRole } from './roles';
import { type Row, textOf } from './sheet';

export const isCompanionRole = (role: ColumnRole): boolean => role === 'linkType' || role === 'lag' || role === 'units';

/** The SS of "SS lag", or the 2 of "Lag 2". */
const tagOf = ({ heading }: Column): string | undefined => heading.linkType ?? /\d+/.exec(heading.words)?.[0];

/**
 * The list of each column with this role: the one with the same tag, else the nearest to its left, else the one that
 * touches it on the right.
 */
export function listsOf(role: ColumnRole, columns: Column[]): Map<Column, Column | undefined> {
  const isList = (column: Column): boolean =>
    role === 'units' ? column.role === 'resources' : isLinkRole(column.role);
  const tagged = new Map(columns.filter(isList).map((list) => [tagOf(list), list]));
  tagged.delete(undefined);
  const lists = new Map<Column, Column | undefined>();
  let left: Column | undefined;
  columns.forEach((column, position) => {
    const right = columns.slice(position + 1, position + 2).find(isList);
    if (isList(column)) left = column;
    else if (column.role === role) lists.set(column, tagged.get(tagOf(column)) ?? left ?? right);
  });
  return lists;
}

/**
 * Finds a list's column with this role. One that is alone in the table serves every list, unless its tag names one;
 * beside both predecessors and successors, it is about the predecessors.
 */
export function companionFinder(role: ColumnRole, columns: Column[]): (list: Column) => Column | undefined {
  const pairs = [...listsOf(role, columns)];
  const [only, itsList] = pairs.length === 1 ? pairs[0] : [];
  const isTagged = only && itsList && tagOf(only) !== undefined && tagOf(only) === tagOf(itsList);
  if (only && !isTagged) {
    const hasPredecessors = columns.some((column) => column.role === 'predecessors');
    return (list) => (list.role === 'successors' && hasPredecessors ? undefined : only);
  }
  const companions = new Map(pairs.map(([companion, list]) => [list, companion]));
  return (list) => companions.get(list);
}

/** The row as one item of its list sees it: a companion's cell has a value for each item, or one for them all. */
export function rowForItem(row: Row, companion: Column | undefined, position: number, count: number): Row {
  if (companion === undefined || count === 1) return row;
  const values = textOf(row.cells[companion.index]).split(/[,;]/);
  return values.length === count ? { ...row, cells: row.cells.with(companion.index, values[position]) } : row;
}
