// A dependency matrix: a column for each task, with a mark in the rows of the tasks that it is linked to.
import type { Column } from './columns';
import { type ColumnRole, isLabelRole, isLinkRole } from './roles';
import { type Row, textOf } from './sheet';
import { NO, saysNothing, YES } from './vocabulary';
import { says } from './words';

const TICK = /^[✓✔✗✘×х√●•■*+]$/iu;
const TYPE_AND_LAG = /^(FS|SS|FF|SF)( ?[+-].*)?$/i;

const isMark = (text: string): boolean =>
  text !== '' && (TICK.test(text) || TYPE_AND_LAG.test(text) || says(text, YES));

interface Matrix {
  columns: Column[];
  /** Each task's position among the rows. */
  positions: Map<string, number>;
}

/** The diagonal may hold anything. */
function matrixOver(labels: Column, columns: Column[], rows: Row[]): Matrix | undefined {
  if (2 * columns.length <= rows.length) return undefined;
  const positions = new Map(rows.map(({ cells }, position) => [textOf(cells[labels.index]), position]));
  const holdsMarks = ({ header, index }: Column): boolean =>
    rows.every(({ cells }, position) => {
      const text = textOf(cells[index]);
      return position === positions.get(header) || isMark(text) || saysNothing(text) || says(text, NO);
    });
  const marked = columns
    .filter(({ header, role, isMapped }) => header !== '' && positions.has(header) && (!isMapped || isLinkRole(role)))
    .filter((column) => column !== labels && holdsMarks(column));
  return marked.length > 1 && 2 * marked.length > rows.length ? { columns: marked, positions } : undefined;
}

/** Writes the column's task in place of each mark. Returns the roles under which earlier rows would come first. */
function spellOut({ columns, positions }: Matrix, rows: Row[]): Set<ColumnRole> {
  const roles = new Set<ColumnRole>();
  for (const { header, index } of columns) {
    const own = positions.get(header) as number;
    rows.forEach(({ cells }, position) => {
      const text = textOf(cells[index]);
      const isLink = position !== own && isMark(text);
      if (isLink) roles.add(own < position ? 'predecessors' : 'successors');
      if (index < cells.length) cells[index] = isLink ? `${header} ${TYPE_AND_LAG.exec(text)?.[0] ?? ''}`.trim() : '';
    });
  }
  return roles;
}

/**
 * Turns a matrix into columns of links, in a table that has no others, and gives their roles by position. Rows stand
 * for predecessors in some books and for successors in others, so only marks on one side of the diagonal tell which.
 */
export function unfoldMatrix(columns: Column[], rows: Row[], warnings: string[]): Map<number, ColumnRole> {
  const candidates = columns.filter(({ role, index }) => index === 0 || isLabelRole(role));
  const [matrix] = candidates.flatMap((labels) => matrixOver(labels, columns, rows) ?? []);
  const own = new Set(matrix?.columns);
  if (matrix === undefined || columns.some((column) => isLinkRole(column.role) && !own.has(column))) return new Map();
  const roles = spellOut(matrix, rows);
  const open = matrix.columns.filter(({ isMapped }) => !isMapped);
  const [role = 'ignore'] = roles.size === 1 ? roles : [];
  const span = `Columns ${matrix.columns[0].letter} to ${matrix.columns.at(-1)?.letter}`;
  if (open.length > 0 && roles.size === 1) {
    warnings.push(`${span} were read as a matrix of links, in which a row marks its task's ${role}.`);
  } else if (open.length > 0 && roles.size > 1) {
    warnings.push(
      `${span} are a matrix with marks on both sides of its diagonal, so it was not read. Map them to predecessors ` +
        'if a row marks what its task waits for, or else to successors.',
    );
  }
  return new Map(open.map(({ index }) => [index, role]));
}
