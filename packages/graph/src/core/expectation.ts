// Small descriptions of what a value must be, shared by the plan's fields and by every function's options.
import { type Fault, NetplanError, quote } from './error';
import { LIMITS } from './limits';
import { didYouMean } from './suggestion';

export interface Expectation {
  /** Completes the sentence "… must be". */
  readonly wanted: string;
  accepts(value: unknown): boolean;
  /** The same as JSON Schema. A plan's fields need it. */
  readonly schema?: object;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const spell = (bound: number): string => (Math.abs(bound) < 1e6 ? `${bound}` : bound.toExponential().replace('+', ''));

export function numberBetween(min: number, max: number = LIMITS.magnitude): Expectation {
  return {
    wanted: `a number from ${spell(min)} to ${spell(max)}`,
    accepts: (value) => typeof value === 'number' && value >= min && value <= max,
    schema: { type: 'number', minimum: min, maximum: max },
  };
}

export function wholeNumberBetween(min: number, max: number = LIMITS.magnitude): Expectation {
  return {
    wanted: `a whole number from ${spell(min)} to ${spell(max)}`,
    accepts: (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max,
    schema: { type: 'integer', minimum: min, maximum: max },
  };
}

export function oneOf(choices: readonly (string | number | null)[]): Expectation {
  return {
    wanted: choices.length === 1 ? quote(choices[0]) : `one of ${choices.map(quote).join(', ')}`,
    accepts: (value) => choices.includes(value as string),
    schema: { enum: choices },
  };
}

export function either(first: Expectation, second: Expectation): Expectation {
  return {
    wanted: `${first.wanted}, or ${second.wanted}`,
    accepts: (value) => first.accepts(value) || second.accepts(value),
    schema: { anyOf: [first.schema, second.schema] },
  };
}

export const aText: Expectation = {
  wanted: 'text',
  accepts: (value) => typeof value === 'string',
  schema: { type: 'string' },
};
export const aFlag: Expectation = {
  wanted: 'true or false',
  accepts: (value) => typeof value === 'boolean',
  schema: { type: 'boolean' },
};
export const aFunction: Expectation = { wanted: 'a function', accepts: (value) => typeof value === 'function' };
export const anObject: Expectation = { wanted: 'an object', accepts: isRecord };
export const anything: Expectation = { wanted: 'anything', accepts: () => true, schema: {} };
export const anAmount: Expectation = /* @__PURE__ */ numberBetween(0);
export const aPositiveAmount: Expectation = {
  wanted: 'a number above 0, up to 1e12',
  accepts: (value) => typeof value === 'number' && value > 0 && value <= LIMITS.magnitude,
  schema: { type: 'number', exclusiveMinimum: 0, maximum: 1e12 },
};

/** Throws unless every option given to the function `caller` is known and as expected. */
export function checkOptions<Options extends object>(
  caller: string,
  options: Options,
  expected: { [Name in keyof Options]-?: Expectation },
): void {
  if (!isRecord(options)) {
    throw new NetplanError({
      code: 'invalid-option',
      message: `The options of ${caller} must be an object, not ${quote(options)}.`,
    });
  }
  const known: Record<string, Expectation> = expected;
  const faults: Fault[] = [];
  for (const [field, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(known, field)) {
      const message = `${caller} has no option ${quote(field)}.${didYouMean(field, Object.keys(known))}`;
      faults.push({ code: 'invalid-option', message, field });
    } else if (!known[field].accepts(value)) {
      const message = `The option ${field} must be ${known[field].wanted}, not ${quote(value)}.`;
      faults.push({ code: 'invalid-option', message, field });
    }
  }
  if (faults.length > 0) throw new NetplanError(faults);
}
