// Lists of links as text: `A, B`, `12FS+2d`, `(SS)A`, `Dig and Lay pipes`, `C-H`, `BD`. An id may hold any of the
// separators, so a list is read by trying its pieces against the tasks that exist.
import type { LagUnit, Link, LinkType } from '@netplan/graph';
import { simplifyLink } from '../input/shortest';
import type { Names } from './names';
import { textOf } from './sheet';
import { elapsedDays, parseUnit, type TimeScale } from './time-units';
import { AND, BEFORE_ID, PROJECT_END, saysNothing } from './vocabulary';
import { says, toWords } from './words';

/** As MS Project abbreviates them in English, Russian, Spanish, German, French, Portuguese and Italian. */
const TYPE_NAMES: Record<LinkType, string[]> = {
  FS: ['FS', 'ОН', 'FC', 'EA', 'FD', 'TI', 'FI', 'FINISH TO START'],
  SS: ['SS', 'НН', 'CC', 'AA', 'DD', 'II', 'START TO START'],
  FF: ['FF', 'ОО', 'EE', 'TT', 'FINISH TO FINISH'],
  SF: ['SF', 'НО', 'CF', 'AE', 'DF', 'IT', 'IF', 'START TO FINISH'],
};
export const LINK_TYPES = Object.keys(TYPE_NAMES) as LinkType[];
const TYPES = new Map(LINK_TYPES.flatMap((type) => TYPE_NAMES[type].map((name) => [name, type] as const)));

const LAG = /([+−–-]) ?(\d*[.,]?\d+(?:e[-+]\d+)?) ?(e?%|\p{L}[\p{L} .]*)?\??$/u;
const TYPE_AFTER = /^(.+?)([ :]*)(\p{L}{2})$/u;
const TYPE_BEFORE = /^[([](\p{L}{2})[)\]] ?(.+)$/u;
const BRACKETED_END = / ?[([]([^()[\]]+)[)\]]$/;
const P6_LINK = /^(.+): ?(FS|SS|FF|SF) (\d.*)$/;
const SPELLED_LAG = /^(.+?) ?(FS|SS|FF|SF),? lag ([-\d].*)$/;
const GANTT_PROJECT_LINK = /^(\d+)-(FS|SS|FF|SF)(?:[=>]P(-?\d+D))?$/;
const ID_AND_NAME = /^(.+?)(?: \((.+)\)|(?::| [-–]) (.+))$/;
const RANGE = /^(\d+) ?(?:([-–])|\.{2,3}|…|to|thru|through|bis|à|по|s\/d) ?(\d+)$/;
const NUMBER_AND_TYPE = /^\d+(?:FS|SS|FF|SF)(?:[+-]|$)/;
const LONGEST_RANGE = 200;
const WORD = /(?:[^\s,;/&|+–—-]|(?<=\d)\+(?=\d))+/g;
const LONGEST_LINK = 400;
const MAX_WORDS = 24;

export const parseLinkType = (text: string): LinkType | undefined =>
  TYPES.get(toWords(text).toUpperCase().replace(/^PR /, ''));

/** The links of a cell; `unknown` has what could not be read, and `doubt` says how a loose spelling was taken. */
export interface ParsedLinks {
  links: Link[];
  unknown: string[];
  doubt?: string;
}

export class LinkParser {
  constructor(
    private readonly tasks: Names,
    private readonly scale: TimeScale,
    /** Where lists are written with commas, a hyphen between numbers is not one more way to write a list. */
    private readonly hyphenMakesRange = false,
  ) {}

  parse(cell: string): ParsedLinks {
    const text = textOf(cell);
    if (this.isNothing(text) && this.tasks.find(text) === undefined) return { links: [], unknown: [] };
    // Where there are semicolons, a comma may be a decimal mark.
    const pieces = cell.split(/[;\n]/.test(cell) ? /[;\n]/ : ',').map(textOf);
    const parsed = this.parsePieces(pieces);
    if (parsed !== undefined) return parsed;
    const whole = this.parsePiece(text);
    if (whole !== undefined) return { links: whole, unknown: [] };
    return this.parseLoosely(text.replace(/^[[{(](.*)[\]})]$/, (list, inner) => (/[()]/.test(inner) ? list : inner)));
  }

  private parsePieces(pieces: string[]): ParsedLinks | undefined {
    const parsed: ParsedLinks = { links: [], unknown: [] };
    for (const piece of pieces) {
      const found = piece === '' ? [] : (this.parsePiece(piece) ?? this.parseRange(piece, parsed));
      if (found === undefined) return undefined;
      for (const link of found) parsed.links.push(link);
    }
    return parsed;
  }

  /** `1 to 4` is every task numbered from 1 to 4. */
  private parseRange(text: string, parsed: ParsedLinks): Link[] | undefined {
    const [, first, hyphen, last] = RANGE.exec(text) ?? [];
    const length = Number(last) - Number(first) + 1;
    if (!(length > 1 && length <= LONGEST_RANGE) || (hyphen && !this.hyphenMakesRange)) return undefined;
    const ids = Array.from({ length }, (_, offset) => this.tasks.find(`${Number(first) + offset}`));
    if (!ids.every((id) => id !== undefined)) return undefined;
    if (hyphen && length > 2) parsed.doubt = 'A hyphen between two numbers was read as a range, as lists have commas.';
    return ids.map((task) => ({ task }));
  }

  /** `12SS` is nobody's name, and not asking saves an index of all the names. */
  private findTask(text: string): string | undefined {
    return NUMBER_AND_TYPE.test(text) && !this.tasks.hasId(text) ? undefined : this.tasks.find(text);
  }

  private isNothing(text: string): boolean {
    return saysNothing(text) || (!/[1-9]/.test(text) && says(text, PROJECT_END));
  }

  private isFiller(word: string, isLast: boolean): boolean {
    return says(word, AND) || this.isNothing(word) || (!isLast && says(word, BEFORE_ID));
  }

  /** Takes, again and again, the longest run of words that makes a link. */
  private parseLoosely(text: string): ParsedLinks {
    const words = [...text.matchAll(WORD)].map(({ 0: word, index }) => ({ start: index, end: index + word.length }));
    const parsed: ParsedLinks = { links: [], unknown: [] };
    for (let first = 0; first < words.length; ) {
      const { start } = words[first];
      let last = Math.min(words.length, first + MAX_WORDS);
      let found: Link[] | undefined;
      while (found === undefined && last > first) found = this.parsePiece(text.slice(start, words[--last].end));
      const word = text.slice(start, words[last].end);
      found ??= this.parseDotted(word, parsed) ?? (this.isFiller(word, words[last + 1] === undefined) ? [] : undefined);
      if (found === undefined) return { links: [], unknown: [pieceAround(text, start)] };
      if (/[–—-] ?$/.test(text.slice(Math.max(0, start - 2), start)) && parsed.links.length > 0) {
        parsed.doubt = 'A hyphen between two tasks was read as "and", not as a range.';
      }
      for (const link of found) parsed.links.push(link);
      first = last + 1;
    }
    return parsed;
  }

  /** A spreadsheet with decimal commas stores the list `2,3` as the number 2.3. */
  private parseDotted(word: string, parsed: ParsedLinks): Link[] | undefined {
    const ids = word.split('.').map((part) => this.tasks.find(part));
    if (this.tasks.hasDots || !ids.every((id) => id !== undefined)) return undefined;
    parsed.doubt =
      'A point between two ids was read as a comma. A spreadsheet drops the last 0 of "2,10": check those.';
    return ids.map((task) => ({ task }));
  }

  private parsePiece(text: string): Link[] | undefined {
    const task = this.findTask(text);
    if (task !== undefined) return [{ task }];
    if (text.length > LONGEST_LINK) return undefined;
    const bare = text.replace(/^['"“](.+)['"”]$|^(.+)\.$/, '$1$2');
    if (bare !== text) return this.parsePiece(bare);
    const letters = /^\p{L}+$/u.test(text) ? [...text] : [];
    if (
      letters.length > 0 &&
      new Set(letters).size === text.length &&
      letters.every((letter) => this.tasks.hasId(letter))
    ) {
      return letters.map((letter) => ({ task: letter }));
    }
    const link = this.parseNotation(text) ?? this.parseNotation(this.respell(text)) ?? this.parseNamed(text);
    return link && [link];
  }

  /** The notations of other tools in MS Project's: `A(SS+2)`, P6's `A10: SS 2`, `A SS lag 2`, GanttProject's `3-SS=P2D`. */
  private respell(text: string): string {
    const [, task, type, lag] = P6_LINK.exec(text) ?? SPELLED_LAG.exec(text) ?? GANTT_PROJECT_LINK.exec(text) ?? [];
    if (task === undefined || this.tasks.hasId(type)) return text.replace(BRACKETED_END, ' $1');
    return `${task} ${type}${lag === undefined ? '' : lag.replace(/^(?!-)/, '+')}`;
  }

  /** An id with its task's name, as in `B (Pour)`. */
  private parseNamed(text: string): Link | undefined {
    const [, first = '', inBrackets, afterMark] = ID_AND_NAME.exec(text) ?? [];
    const task = this.tasks.find(first);
    return task !== undefined && task === this.tasks.find(inBrackets ?? afterMark) ? { task } : undefined;
  }

  private parseNotation(text: string): Link | undefined {
    const match = LAG.exec(text);
    if (match === null) return this.parseTyped(text);
    const [, sign, digits, unit] = match;
    const before = text.slice(0, match.index).trim();
    const task = this.findTask(before);
    // Without a type or a unit, "2-3" is a list, and "2+3" may be one.
    if (task !== undefined && unit === undefined && (sign !== '+' || this.tasks.find(digits))) return undefined;
    const link = task === undefined ? this.parseTyped(before) : { task };
    const lag = this.parseLag(Number(digits.replace(',', '.')) * (sign === '+' ? 1 : -1), unit);
    return link && lag && Object.assign(link, lag);
  }

  private parseTyped(text: string): Link | undefined {
    const [, leadingType, rest] = TYPE_BEFORE.exec(text) ?? [];
    const [, start, gap, trailingType = ''] = TYPE_AFTER.exec(text) ?? [];
    // The end of a misspelt name, as in "Digit" for "Dig", is no link type.
    if (leadingType === undefined && gap === '' && /\p{L}\p{Ll}{2}$/u.test(text)) return undefined;
    const type = TYPES.get((leadingType ?? trailingType).toUpperCase());
    const task = type && this.tasks.find(rest ?? start);
    if (task === undefined) return undefined;
    return type === 'FS' ? { task } : { task, type };
  }

  private parseLag(amount: number, unit: string | undefined): Pick<Link, 'lag' | 'lagUnit'> | undefined {
    if (unit === undefined) return amount === 0 ? {} : { lag: amount };
    if (unit.endsWith('%')) return { lag: amount, lagUnit: unit === '%' ? 'percent' : 'elapsed-percent' };
    const written = parseUnit(unit);
    if (written === undefined) return undefined;
    if (written.isElapsed) return { lag: elapsedDays(amount, written.unit), lagUnit: 'elapsed' };
    return amount === 0 ? {} : { lag: this.scale.convert(amount, written.unit) };
  }
}

function pieceAround(text: string, position: number): string {
  const start = Math.max(text.lastIndexOf(',', position), text.lastIndexOf(';', position)) + 1;
  return text.slice(start).split(/[,;]/, 1)[0].trim();
}

export const predecessorOf = (link: string | Link): string => (typeof link === 'string' ? link : link.task);

export const LAG_SUFFIXES: Record<LagUnit, string> = {
  working: '',
  elapsed: 'ed',
  percent: '%',
  'elapsed-percent': 'e%',
};

function spellLink(link: string | Link): string {
  if (typeof link === 'string') return link;
  const { task, type = 'FS', lagUnit = 'working' } = link;
  const lag = link.lag ?? 0;
  const offset = lag === 0 ? '' : `${lag > 0 ? '+' : ''}${lag}${LAG_SUFFIXES[lagUnit]}`;
  return `${task}${/\d$/.test(task) ? '' : ' '}${type}${offset}`;
}

export function spellLinks(after: readonly (string | Link)[]): string {
  return after
    .map((link) => spellLink(simplifyLink(typeof link === 'string' ? link : { ...link, maxLag: undefined })))
    .join(', ');
}
