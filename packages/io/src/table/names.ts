import { didYouMean } from '@netplan/graph/core';
import { textOf } from './sheet';

/** Each suggestion reads every id, so a table full of unknown ids gets only this many. */
const MOST_SUGGESTIONS = 20;

/** The `T1` of "T1: Survey", or the `A` of "A - Dig". */
const LEADING_CODE = /^(\p{Lu}|\p{Lu}{0,3}\d[\d.]{0,8}?)(?:[.:)]| [-–]) /u;

/** Case, width and the spellings `01` and `1.0` of `1` make no difference. */
function looseKey(text: string): string {
  const key = (/^[!-~]*$/.test(text) ? text : textOf(text).normalize('NFKC')).toLowerCase();
  return /^\d+(\.0+)?$/.test(key) ? key.replace(/^0+(?=\d)|\.0+$/g, '') : key;
}

interface Named {
  id: string;
  name?: string;
}

/** Finds tasks or resources as people refer to them: by id, else by a loosely written id, else by name or its code. */
export class Names {
  readonly hasDots: boolean;
  private readonly ids: Set<string>;
  /** Built when first needed. `null` marks a key that several share. */
  private loose?: Map<string, string | null>[];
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
    if (this.suggestions++ >= MOST_SUGGESTIONS) return `is not a ${noun}.`;
    const known = this.items.flatMap(({ id, name }) => (name === undefined ? [id] : [id, name]));
    return `is not a ${noun}.${didYouMean(text, known)}`;
  }

  private findLoosely(text: string): string | null | undefined {
    this.loose ??= [
      this.indexBy(({ id }) => id),
      this.indexBy(({ name }) => name),
      this.indexBy(({ id, name = id }) => LEADING_CODE.exec(name)?.[1]),
    ];
    const key = looseKey(text);
    return this.loose.find((index) => index.has(key))?.get(key);
  }

  private indexBy(textOfItem: (item: Named) => string | undefined): Map<string, string | null> {
    const index = new Map<string, string | null>();
    for (const item of this.items) {
      const key = looseKey(textOfItem(item) ?? '');
      if (key !== '') index.set(key, index.has(key) ? null : item.id);
    }
    return index;
  }
}
