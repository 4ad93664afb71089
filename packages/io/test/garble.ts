import { Random } from '@netplan/graph/internal/core';
import { NetplanError } from '../src';

const SCRAPS = ['', '-', '9999999999', '1e308', '\t', '\n', '<', '(', '__proto__', '0', '-1', '.'];

/** The codes with which cut and garbled copies of a text are refused. Any error but our own is thrown. */
export function codesOfGarbled(text, read) {
  const random = new Random(1);
  const values = [...text.matchAll(/\d+/g)];
  const codes = new Set();
  for (let round = 0; round < 600; round++) {
    const value = values[random.below(values.length)];
    const [at, length] = round % 2 ? [value.index, value[0].length] : [random.below(text.length), random.below(9)];
    const rest = round % 10 === 0 ? '' : SCRAPS[random.below(SCRAPS.length)] + text.slice(at + length);
    try {
      read(text.slice(0, at) + rest);
    } catch (error) {
      if (!(error instanceof NetplanError)) throw error;
      codes.add(error.code);
    }
  }
  return [...codes];
}
