// JSON.parse does the reading, as it is by far the fastest. This file adds comments, and refuses a name given twice.
import { unreadable } from '../input/faults';
import { walkJson } from './positions';
import { surveyJson } from './survey';

/** It matches an unclosed string too, which would otherwise be scanned again from each quote in it. */
const STRING = /"[^"\\\n\r]*(?:\\.[^"\\\n\r]*)*"?/.source;
const COMMENT = new RegExp(`${STRING}|//.*|/\\*[^]*?(?:\\*/|$)`, 'g');
const LAST_COMMA = new RegExp(`${STRING}|,(?=\\s*[\\]}])`, 'g');

export function parseToken(token: string): unknown {
  try {
    return JSON.parse(token);
  } catch {
    return undefined;
  }
}

function countNames(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const parts = Array.isArray(value) ? value : Object.values(value);
  let names = Array.isArray(value) ? 0 : parts.length;
  for (const part of parts) names += countNames(part);
  return names;
}

/** Comments and commas before a closing bracket become blanks. */
function withoutComments(text: string): string {
  const blank = (match: string): string => (match.startsWith('"') ? match : ' ');
  return text.replace(COMMENT, blank).replace(LAST_COMMA, blank);
}

export function parseJson(text: string): unknown {
  const names = surveyJson(text);
  let value = parseToken(text);
  if (value === undefined) value = parseToken(withoutComments(text));
  if (value !== undefined && countNames(value) === names) return value;
  walkJson(text);
  throw unreadable('This is not valid JSON.');
}

/** A function or a symbol, which `meta` may be, has no JSON at all. */
export const stringify = (value: unknown): string => JSON.stringify(value) ?? 'null';
