import type { Column } from './columns';

const MONEY_ROLES = /^(cost|crashCost|crashExtraCost|crashSlope)$/;
const THOUSANDS = /(?<![\d,.])(1[,.]?)?000s?\b|\bk ?\p{Sc}|\p{Sc} ?k\b|thousand|тыс/iu;
const MILLIONS = /\bm ?\p{Sc}|\p{Sc} ?m\b|million|млн/iu;

/** What a 1 under the header is worth; nothing if the header does not say. */
function scaleOf({ header }: Column): number | undefined {
  if (MILLIONS.test(header)) return 1e6;
  if (THOUSANDS.test(header)) return 1e3;
  return /\p{Sc}|dollar|euro|руб/iu.test(header) ? 1 : undefined;
}

/** Costs stay as they are written, unless headers such as "Cost ($000)" and "Cost per day ($)" differ in scale. */
export function moneyScales(columns: Column[]): Map<Column, number> {
  const stated = columns.flatMap((column): [Column, number][] => {
    const scale = MONEY_ROLES.test(column.role) ? scaleOf(column) : undefined;
    return scale === undefined ? [] : [[column, scale]];
  });
  const min = Math.min(...stated.map(([, scale]) => scale));
  return new Map(stated.filter(([, scale]) => scale > min).map(([column, scale]) => [column, scale / min]));
}
