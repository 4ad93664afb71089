// The greatest common divisor of a plan's times, by continued fractions and Euclid's algorithm.
import { LIMITS, nearlyEqual } from '@netplan/graph/internal/core';

const LARGEST_DENOMINATOR = 1e6;

function isWhole(value: number): boolean {
  const rounded = Math.round(value);
  return value === rounded || (rounded !== 0 && nearlyEqual(value, rounded));
}

/** The least whole number that makes `value` whole, or Infinity if it would be too large. */
function denominatorOf(value: number): number {
  let [before, denominator] = [0, 1];
  for (let rest = value % 1; !isWhole(value * denominator); rest = (1 / rest) % 1) {
    [before, denominator] = [denominator, Math.floor(1 / rest) * denominator + before];
    if (!(denominator <= LARGEST_DENOMINATOR)) return Infinity;
  }
  return denominator;
}

function greatestCommonDivisor(a: number, b: number): number {
  while (b > 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/** The largest unit of which every value is a whole multiple, or undefined if there is none of a useful size. */
export function commonUnit(lists: readonly Float64Array[]): number | undefined {
  let denominator = 1;
  for (const values of lists) {
    for (const value of values) {
      if (!isWhole(value * denominator)) denominator *= denominatorOf(Math.abs(value) * denominator);
      if (denominator > LARGEST_DENOMINATOR) return undefined;
    }
  }
  let divisor = 0;
  for (const values of lists) {
    for (const value of values) {
      const whole = Math.round(Math.abs(value) * denominator);
      if (whole > LIMITS.magnitude) return undefined;
      if (divisor !== 1) divisor = greatestCommonDivisor(whole, divisor);
    }
  }
  return divisor === 0 ? 1 : divisor / denominator;
}
