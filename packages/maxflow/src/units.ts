// In binary, 0.1 + 0.2 is not 0.3, and a cut could hinge on the difference. So amounts are counted in a unit that
// makes their decimals and simple fractions whole: tenths, or twelfths. Any other number is scaled as it stands.
import { NetplanError, toleranceAt } from '@netplan/graph/internal/core';

const MAX_DIGITS = 1e15;
/** Past six decimal places, a number with this many digits is more likely computed than typed. */
const MAX_FINE_DIGITS = 1e12;
const FINE = 1e6;
const MAX_EXACT_POWER_OF_TEN = 1e22;
const MAX_FRACTION = 1e12;
/** Numbers near the top of the range are shrunk by a power of two, which is exact, so that no sum overflows. */
const MAX_UNSCALED = 1e250;
const SHRINK = 2 ** -200;
/** Shrinking would lose digits of a number below this. */
const MIN_SCALABLE = 1e-240;

const isWholeAt = (value: number, scale: number): boolean => Math.round(value * scale) / scale === value;

function decimalDenominator(value: number): number | undefined {
  for (let scale = 10; scale <= MAX_EXACT_POWER_OF_TEN; scale *= 10) {
    if (value * scale >= (scale > FINE ? MAX_FINE_DIGITS : MAX_DIGITS)) return undefined;
    if (isWholeAt(value, scale)) return scale;
  }
  return undefined;
}

/** Tries the convergents of the continued fraction, as long as they are too short to match by chance. */
function fractionDenominator(value: number): number | undefined {
  let previous = 0;
  let denominator = 1;
  for (let rest = value % 1; denominator <= FINE && value * denominator ** 2 < MAX_FRACTION; rest = (1 / rest) % 1) {
    if (isWholeAt(value, denominator)) return denominator;
    [previous, denominator] = [denominator, Math.floor(1 / rest) * denominator + previous];
  }
  return undefined;
}

function leastCommonMultiple(a: number, b: number): number {
  let divisor = a;
  for (let rest = b; rest > 0; ) [divisor, rest] = [rest, divisor % rest];
  return (a / divisor) * b;
}

function refuseTiny(amounts: Float64Array): void {
  const minute = amounts.find((amount) => amount !== 0 && Math.abs(amount) < MIN_SCALABLE);
  if (minute === undefined) return;
  const message = `${minute} is too small to stand beside a number above ${MAX_UNSCALED}. For no limit, use Infinity.`;
  throw new NetplanError({ code: 'too-large', message });
}

/** The unit common to some lists of amounts, and the way there and back. */
export class Units {
  private scale = 1;
  private decimalScale = 1;
  private shrink = 1;

  constructor(...lists: Float64Array[]) {
    for (const list of lists) {
      for (let index = 0; index < list.length; index++) {
        const size = Math.abs(list[index]);
        if (Math.floor(size) !== size) this.admit(size);
        else if (size > MAX_UNSCALED && size < Infinity) this.shrink = SHRINK;
      }
    }
    if (this.shrink < 1) for (const list of lists) refuseTiny(list);
  }

  toUnits(amount: number): number {
    const { scale, shrink } = this;
    if (Math.abs(amount * scale) < MAX_DIGITS) {
      return (isWholeAt(amount, scale) ? Math.round(amount * scale) : amount * scale) * shrink;
    }
    // A product this long shows the error of the binary fraction, unless the decimal is made whole first.
    const own = Number.isInteger(amount) ? 1 : (decimalDenominator(Math.abs(amount)) ?? 1);
    return own === 1 ? amount * shrink * scale : Math.round(amount * own) * shrink * (scale / own);
  }

  /** The list itself if nothing changes. */
  allToUnits(amounts: Float64Array): Float64Array {
    return this.scale === 1 && this.shrink === 1 ? amounts : amounts.map((amount) => this.toUnits(amount));
  }

  fromUnits(units: number): number {
    return units / this.scale / this.shrink + 0;
  }

  /** Converts a sum of products of these units and others, with a single rounding. */
  fromProduct(product: number, other: Units): number {
    return product / (this.scale * other.scale) / this.shrink / other.shrink + 0;
  }

  /** A fraction's denominator is included only while the unit stays short. A decimal's always is, and may replace those. */
  private admit(size: number): void {
    if (isWholeAt(size, this.scale) && size * this.scale < MAX_FINE_DIGITS) return;
    const decimal = decimalDenominator(size);
    this.decimalScale = Math.max(this.decimalScale, decimal ?? 1);
    const scale = leastCommonMultiple(this.scale, decimal ?? fractionDenominator(size) ?? 1);
    if (scale <= MAX_FINE_DIGITS) this.scale = scale;
    else if (decimal !== undefined) this.scale = this.decimalScale;
  }
}

/** The least power of two above a number. */
export function powerOfTwoAbove(value: number): number {
  return Math.max(Number.MIN_VALUE, 2 ** (Math.floor(Math.log2(value)) + 1));
}

/** The finest power of two on whose multiples sums up to `total` are exact, with a few bits to spare. */
export function gridFor(total: number): number {
  return powerOfTwoAbove(total / 2 ** 51);
}

/** A size at which the shared tolerance is all relative, as it must be for amounts of any scale. */
const REFERENCE = 1e9;

/** Whether an amount is no more than the rounding error of sums the size of `beside`. */
export function isRoundingError(amount: number, beside: number): boolean {
  return Math.abs(amount / beside) * REFERENCE <= toleranceAt(REFERENCE);
}

export function requireFinite(name: string, total: number): number {
  if (Number.isFinite(total)) return total;
  throw new NetplanError({ code: 'too-large', message: `The ${name} is beyond the largest number, about 1.8e308.` });
}
