// JSON.parse does the reading. This file adds what it leaves out: the line of a slip or of a value, a key that is
// given twice, and a limit on nesting.
import { quote } from '@netplan/graph/internal/core';
import { unreadable } from '../input/faults';
import { checkLimit, FILE_LIMITS } from '../input/limits';

/** It matches an unclosed string too, which would otherwise be scanned again from each quote in it. */
const STRING = /"[^"\\\n\r]*(?:\\.[^"\\\n\r]*)*"?/.source;
const COMMENT = new RegExp(`${STRING}|//.*|/\\*[^]*?(?:\\*/|$)`, 'g');
const LAST_COMMA = new RegExp(`${STRING}|,(?=\\s*[\\]}])`, 'g');
const TOKEN = new RegExp(`${STRING}|\\r\\n?|\\n|[^ \\t\\r\\n,:[\\]{}]+|[,:[\\]{}]`, 'g');

type Wanted = 'a value' | 'a name in double quotes' | 'a colon' | 'a comma or a closing bracket' | 'the end';

interface Container {
  path: string;
  /** The names seen so far; a list has none. */
  names?: Set<string>;
  length: number;
}

export function parseToken(token: string): unknown {
  try {
    return JSON.parse(token);
  } catch {
    return undefined;
  }
}

/** Calls `visit` with the path and line of every value, and throws at the first slip. */
export function walkJson(text: string, visit: (path: string, line: number) => void = () => {}): void {
  const open: Container[] = [];
  let wanted: Wanted = 'a value';
  let path = '';
  let line = 1;
  for (const [token] of text.matchAll(TOKEN)) {
    const inside = open.at(-1);
    const isAfterValue: boolean = wanted === 'a comma or a closing bracket';
    if (/^[\r\n]/.test(token)) line++;
    else if (inside && token === (inside.names ? '}' : ']') && (isAfterValue || inside.length === 0)) {
      open.pop();
      wanted = open.length > 0 ? 'a comma or a closing bracket' : 'the end';
    } else if (isAfterValue && token === ',') wanted = inside?.names ? 'a name in double quotes' : 'a value';
    else if (wanted === 'a colon' && token === ':') wanted = 'a value';
    else if (wanted === 'a name in double quotes' && inside?.names && typeof parseToken(token) === 'string') {
      const name: string = JSON.parse(token);
      if (inside.names.has(name)) throw unreadable(`${quote(name)} is given twice. Keep one.`, line, 'ambiguous-file');
      inside.length = inside.names.add(name).size;
      path = inside.path === '' ? name : `${inside.path}.${name}`;
      wanted = 'a colon';
    } else if (wanted === 'a value' && (token === '{' || token === '[' || parseToken(token) !== undefined)) {
      if (inside && !inside.names) path = `${inside.path}[${inside.length++}]`;
      visit(path, line);
      if (token === '{') open.push({ path, names: new Set(), length: 0 });
      if (token === '[') open.push({ path, length: 0 });
      if (token === '{') wanted = 'a name in double quotes';
      else if (token !== '[') wanted = inside ? 'a comma or a closing bracket' : 'the end';
    } else throw unreadable(`This is not valid JSON: expected ${wanted}, but found ${quote(token)}.`, line);
  }
  if (wanted !== 'the end') throw unreadable(`The JSON is cut off: expected ${wanted}.`, line);
}

/** The number of names in the text, which is that of the colons outside strings. Also limits the nesting. */
function countNamesInText(text: string): number {
  let names = 0;
  let depth = 0;
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += character === '\\' ? 1 : 0;
    else if (character === ':') names++;
    else if (character === '{' || character === '[') checkLimit(++depth, FILE_LIMITS.nesting, 'levels of nesting');
    else if (character === '}' || character === ']') depth--;
  }
  return names;
}

function countNames(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const parts = Array.isArray(value) ? value : Object.values(value);
  let names = Array.isArray(value) ? 0 : parts.length;
  for (const part of parts) names += countNames(part);
  return names;
}

/** Comments and commas before a closing bracket become blanks, so that the lines stay where they are. */
export function withoutComments(text: string): string {
  const blank = (match: string): string => (match.startsWith('"') ? match : match.replace(/[^\r\n]+/g, ' '));
  return text.replace(COMMENT, blank).replace(LAST_COMMA, blank);
}

export function parseJson(text: string): unknown {
  const isPlain = !/^\s*\/[/*]/.test(text);
  let names = isPlain ? countNamesInText(text) : 0;
  let value = isPlain ? parseToken(text) : undefined;
  if (value === undefined) {
    const plain = withoutComments(text);
    names = countNamesInText(plain);
    value = parseToken(plain);
  }
  if (value === undefined || countNames(value) !== names) walkJson(withoutComments(text));
  return value;
}

/** A function or a symbol, which `meta` may be, has no JSON at all. */
export const stringify = (value: unknown): string => JSON.stringify(value) ?? 'null';
