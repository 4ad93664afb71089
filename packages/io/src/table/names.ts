import { didYouMean } from '@netplan/graph/internal/core';
import { isDate } from './dates';
import { textOf } from './sheet';

/** Each suggestion reads every id, so a table full of unknown ids gets only this many. */
const MAX_SUGGESTIONS = 20;

/** The `T1` of "T1: Survey", or the `A` of "A - Dig". */
const LEADING_CODE = /^(\p{Lu}|\p{Lu}{0,3}\d[\d.]{0,8}?)(?:[.:)]| [-–]) /u;

/** The `A` of "Dig (A)". */
const TRAILING_CODE = / \((\p{Lu}|\p{Lu}{0,3}\d{1,4})\)$/u;

/** Cyrillic letters, and the Latin ones that look the same. */
const [CYRILLIC, LATIN] = ['авсенкмортх', 'abcehkmoptx'];
const CYRILLIC_TWIN = new RegExp(`[${CYRILLIC}]`, 'g');

/** Case, width, a closing point and the spellings `01`, `#1` and `1.0` of `1` make no difference. */
export function looseKey(text: string): string {
  const key = (/^[!-~]*$/.test(text) ? text : textOf(text).normalize('NFKC')).toLowerCase();
  if (/^#?\d+(\.0*)?$/.test(key)) return key.replace(/^#?0*(?=\d)|\.0*$/g, '');
  return key.endsWith('.') ? key.slice(0, -1) : key;
}

/** A short code may be typed in either alphabet. */
const inLatin = (key: string): string =>
  key.length > 4 ? key : key.replace(CYRILLIC_TWIN, (letter) => LATIN[CYRILLIC.indexOf(letter)]);

interface Named {
  id: string;
  name?: string;
}

/** Finds tasks or resources as people refer to them: by id, else by a loosely written id, else by name or its code. */
export class Names {
  readonly hasDots: boolean;
  private readonly ids: Set<string>;
  /** Built when first needed. `null` marks a key that several share. */
  private loose?: Map<string, string | null>;
  private suggestions = 0;

  constructor(private readonly items: readonly Named[]) {
    this.ids = new Set(items.map(({ id }) => id));
    this.hasDots = items.some(({ id }) => /\d\.\d/.test(id));
  }

  hasId(id: string): boolean {
    return this.ids.has(id);
  }

  find(text: string): string | undefined {
    if (text === '') return undefined;
    return this.ids.has(text) ? text : (this.findLoosely(text) ?? undefined);
  }

  /** Continues a sentence about a text that `find` did not find. */
  explain(text: string, noun: string): string {
    if (this.findLoosely(text) === null) return `is the name of more than one ${noun}. Use an id.`;
    if (isDate(text)) return `is a date, not a ${noun}. A spreadsheet makes one of 1-2 unless the cell is set to text.`;
    if (this.suggestions++ >= MAX_SUGGESTIONS) return `is not a ${noun}.`;
    const known = this.items.flatMap(({ id, name }) => (name === undefined ? [id] : [id, name]));
    return `is not a ${noun}.${didYouMean(text, known)}`;
  }

  private findLoosely(text: string): string | null | undefined {
    this.loose ??= this.indexLoosely();
    const key = looseKey(text);
    const found = this.loose.get(key);
    return found === undefined && inLatin(key) !== key ? this.loose.get(inLatin(key)) : found;
  }

  /** Of two kinds of key that coincide, the earlier holds. */
  private indexLoosely(): Map<string, string | null> {
    const index = this.indexBy(({ id }) => id);
    const weaker = [
      this.indexBy(({ name }) => name),
      this.indexBy(({ id, name = id }) => (LEADING_CODE.exec(name) ?? TRAILING_CODE.exec(name))?.[1]),
      this.indexBy(({ id }) => (/[а-я]/i.test(id) ? inLatin(id.toLowerCase()) : undefined)),
    ];
    for (const keys of weaker) for (const [key, id] of keys) if (!index.has(key)) index.set(key, id);
    return index;
  }

  private indexBy(textOfItem: (item: Named) => string | undefined): Map<string, string | null> {
    const index = new Map<string, string | null>();
    for (const item of this.items) {
      const text = textOfItem(item);
      const key = text === undefined ? '' : looseKey(text);
      if (key !== '') index.set(key, index.has(key) ? null : item.id);
    }
    return index;
  }
}
