// The one place that decides when two floating-point times or amounts are equal.

const ABSOLUTE = 1e-9;
const RELATIVE = 1e-13;

/** The largest difference that is mere rounding among sums of about this size. Kernels compute it once. */
export function toleranceAt(magnitude: number): number {
  return Number.isFinite(magnitude) ? ABSOLUTE + RELATIVE * Math.abs(magnitude) : 0;
}

export function nearlyEqual(a: number, b: number): boolean {
  return a === b || Math.abs(a - b) <= toleranceAt(Math.max(Math.abs(a), Math.abs(b)));
}

/** Whether `a` is below `b` by more than rounding. */
export function clearlyLess(a: number, b: number): boolean {
  return a < b && !nearlyEqual(a, b);
}

const DECIMAL_GRID = 1e6;
/** Past this, rounding to the grid would itself add an error. */
const LARGEST_ON_GRID = 1e9;

/** Removes rounding error from a result: 0.1 + 0.2 becomes 0.3 and -0 becomes 0, while 1/3 stays as it is. */
export function tidy(value: number, magnitude: number = value): number {
  if (Number.isInteger(value) || Math.abs(value) > LARGEST_ON_GRID) return value + 0;
  const decimal = Math.round(value * DECIMAL_GRID) / DECIMAL_GRID;
  return Math.abs(decimal - value) <= toleranceAt(magnitude) ? decimal + 0 : value;
}
