// Numbers as people write them: either decimal mark, grouped thousands, a currency or a unit beside them.
import { type Cell, textOf } from './sheet';

export type DecimalMark = '.' | ',';

/** A number as written, before its decimal mark is settled. */
export interface Numeral {
  /** Its value if a point is the decimal mark, and if a comma is; NaN where it cannot be. */
  withPoint: number;
  withComma: number;
  /** What stands before or after it, such as `$` or `days`. */
  affix: string;
}

const LONGEST_NUMERAL = 60;
const PLAIN = /^-?\d+$/;
const WHOLE_WITH_WORD = /^(\d+) ?([a-z]+)$/;
const PARTS =
  /^([-+]?)\s*([^\d.,+-]*(?:(?<=\p{L})\.)?)\s*([-+]?)([.,]?\d(?:[\d.,'’ ]*\d)?(?:e[-+]?\d+)?)(?:[.,]-|\.)?(\D*)$/iu;
const FRACTION = /^(?:(\d+) )?([1-3])[/⁄]([2-4])(\D*)$/;
const WITH_POINT = /^(\d*|[1-9]\d{0,2}([,'’ ]\d{2,3})*[,'’ ]\d{3})(\.\d+)?(e.*)?$/i;
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}([.'’ ]\d{3})+)(,\d+)?(e.*)?$/i;
const CURRENCY =
  /^([a-z]{0,2}\p{Sc}|usd|eur|euros?|gbp|chf|rub|brl|idr|inr|mxn|cad|aud|cop|clp|ars|pen|vnd|dollars?|rp|rs|rm|kr|zł|р|руб\p{L}*)\.?$/iu;

const certain = (value: number, affix = ''): Numeral => ({ withPoint: value, withComma: value, affix });

export function parseNumeral(cell: Cell | undefined): Numeral | undefined {
  if (typeof cell === 'number') return certain(cell);
  const written = textOf(cell);
  if (written.length > LONGEST_NUMERAL) return undefined;
  if (PLAIN.test(written)) return certain(Number(written));
  const simple = WHOLE_WITH_WORD.exec(written);
  if (simple) return certain(Number(simple[1]), simple[2]);
  const text = written
    .replace(/(\d)([¼½¾])/, '$1 $2')
    .normalize('NFKC')
    .replace('−', '-')
    .replace(/^[~≈] ?|\/-$/g, '');
  const fraction = FRACTION.exec(text);
  if (fraction)
    return certain(Number(fraction[1] ?? 0) + Number(fraction[2]) / Number(fraction[3]), fraction[4].trim());
  const [, outerSign, prefix, innerSign, digits, suffix] = PARTS.exec(text) ?? [];
  if (digits === undefined || (prefix !== '' && !isCurrency(prefix.trim()))) return undefined;
  const sign = outerSign + innerSign;
  const withPoint = WITH_POINT.test(digits) ? Number(sign + digits.replace(/[,'’ ]/g, '')) : NaN;
  const withComma = WITH_COMMA.test(digits) ? Number(sign + digits.replace(/[.'’ ]/g, '').replace(',', '.')) : NaN;
  if (Number.isNaN(withPoint) && Number.isNaN(withComma)) return undefined;
  return { withPoint, withComma, affix: (prefix + suffix).trim() };
}

export const isCurrency = (affix: string): boolean => CURRENCY.test(affix);

/** The currency of `$120k` or `€1.5M`, and the factor that the letter stands for. */
export function splitMagnitude(affix: string): [string, number] {
  const [, currency, letter] = /^(\p{Sc}?) ?([kKM])$/u.exec(affix) ?? [];
  return letter === undefined ? [affix, 1] : [currency, letter === 'M' ? 1e6 : 1e3];
}

/** The decimal mark that a numeral proves, as `2,5` and `1,000,000` do. */
export function provenMark({ withPoint, withComma }: Numeral): DecimalMark | undefined {
  if (Number.isNaN(withComma)) return '.';
  return Number.isNaN(withPoint) ? ',' : undefined;
}

/** The mark that these cells prove, if they agree on one. */
export function agreedMark(cells: Iterable<Cell | undefined>): DecimalMark | undefined {
  const marks = new Set<DecimalMark | undefined>();
  for (const cell of cells) {
    const numeral = typeof cell === 'string' && /[.,]/.test(cell) ? parseNumeral(cell) : undefined;
    if (numeral !== undefined) marks.add(provenMark(numeral));
  }
  if (marks.has('.') === marks.has(',')) return undefined;
  return marks.has('.') ? '.' : ',';
}

/** A number for delimited text. `1.125` gets a fourth decimal, so that nobody takes it for 1,125. */
export function formatNumber(value: number): string {
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(`${value}`) ? `${value}0` : `${value}`;
}
