// Two task tables side by side: the halves of one list, as a printed page has them, or two projects.
import { readHeading } from './headings';
import { isLabelRole, isLinkRole } from './roles';
import { countFilled, type Row, textOf } from './sheet';

const roleOf = (header: string): ReturnType<typeof readHeading>['role'] => readHeading(header).role;

/** Where the first table ends, if a second follows: after a blank column, or with the same headers again. */
export function endOfFirstTable(headers: string[]): number | undefined {
  const timed = headers.flatMap((header, index) => (roleOf(header) === 'duration' ? [index] : []));
  if (timed.length < 2) return undefined;
  const gap = headers.indexOf('', timed[0]);
  const hasGap = gap >= 0 && gap < timed[timed.length - 1];
  const end = hasGap ? gap : headers.indexOf(headers.find((header) => header !== '') ?? '', timed[0] + 1);
  return end > 0 && headers.slice(end).map(roleOf).some(isLabelRole) ? end : undefined;
}

/** The rows of the second table under the columns of the first, if it has the same headers and carries on its list. */
export function continuedRows(headers: string[], end: number, rows: Row[]): Row[] | undefined {
  const left = headers.findIndex((header) => header !== '');
  const shift = headers.indexOf(headers[left], end) - left;
  const own = headers.slice(0, end);
  if (shift <= 0 || own.some((header, index) => index >= left && header !== headers[index + shift])) return undefined;
  if (countFilled(headers.slice(end + shift)) > 0) return undefined;
  const second = rows
    .map(({ number, cells }) => ({
      number,
      cells: own.map((_, index) => (index < left ? '' : (cells[index + shift] ?? ''))),
    }))
    .filter(({ cells }) => countFilled(cells) > 0);
  const textsIn = (half: Row[], test: typeof isLinkRole): string[] =>
    own.flatMap((header, index) => (test(roleOf(header)) ? half.map(({ cells }) => textOf(cells[index])) : []));
  const refersTo = (from: Row[], to: Row[]): boolean => {
    const [near, far] = [from, to].map((half) => new Set(textsIn(half, isLabelRole)));
    const references = textsIn(from, isLinkRole).flatMap((text) => [text, ...text.split(/[\s,;]+/)]);
    return references.some((text) => text !== '' && far.has(text) && !near.has(text));
  };
  return headers[end] !== '' || refersTo(second, rows) || refersTo(rows, second) ? second : undefined;
}
