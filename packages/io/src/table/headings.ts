// What a header says, taken alone. `columns.ts` weighs that against the other headers and the cells below.
import type { ColumnRole } from './roles';
import { type TimeUnit, unitInHeader } from './time-units';
import { NOTION_PATTERNS, type Notion } from './vocabulary';
import { toWords } from './words';

export interface Heading {
  words: string;
  notions: Set<Notion>;
  unit?: TimeUnit;
  /** None if the header is not understood. */
  role?: ColumnRole;
  /** Of two headers for one role, the lower rank is the likelier. */
  rank: number;
}

type Test = Notion | 'unit' | RegExp;

/** The first rule whose tests all pass gives the role. So, for each role, an earlier rule is a likelier header. */
const RULES: [ColumnRole, ...Test[]][] = [
  ['more', /^more json$/],
  ['levelledStart', /^levell?ed start$/],
  ['release', 'release'],
  ['ignore', 'aside'],
  ['deadline', 'deadline'],
  ['ignore', /^task mode$|^(number|no|nr|count) of (pred|succ)/],
  ['linkType', 'kind', 'predecessor'],
  ['lag', /^(pred\S* )?lag\b/],
  ['successors', /^precedes$|^dependents$/],
  ['from', 'predecessor', 'event'],
  ['to', 'successor', 'event'],
  ['predecessors', 'predecessor'],
  ['successors', 'successor'],
  ['lag', 'lag'],
  ['crashSlope', 'slope'],
  ['ignore', 'cost', 'normal', 'per'],
  ['crashSlope', 'cost', 'per', 'unit'],
  ['crashSlope', 'cost', 'crash', 'per'],
  ['crashSlope', 'cost', 'unit'],
  ['crashExtraCost', 'cost', 'extra'],
  ['crashCost', 'cost', 'crash'],
  ['crashCost', 'cost', 'most'],
  ['crashCost', 'cost', 'least', 'duration'],
  ['crashExtraCost', 'cost', 'reduction'],
  ['ignore', 'cost', 'per'],
  ['cost', 'cost', 'normal'],
  ['cost', 'cost'],
  ['crashReduction', 'reduction', 'most'],
  ['crashReduction', 'crash', 'most'],
  ['crashDuration', /^reduced /],
  ['crashReduction', 'reduction'],
  ['optimistic', 'optimistic'],
  ['pessimistic', 'pessimistic'],
  ['likely', 'likely'],
  ['crashDuration', 'crash'],
  ['duration', /^(duration|time) (in )?min$/],
  ['crashDuration', 'least', 'duration'],
  ['crashDuration', 'least', 'time'],
  ['crashDuration', /^t? ?min\S*$/],
  ['duration', 'duration', 'normal'],
  ['duration', 'duration'],
  ['from', 'start', 'event'],
  ['to', 'finish', 'event'],
  ['duration', /\btime to\b|\bto complete\b/],
  ['start', 'start'],
  ['finish', 'finish'],
  ['ignore', 'date'],
  ['duration', 'time', 'normal'],
  ['duration', 'time'],
  ['ignore', /\b(man|person|work|effort) (hours|hrs|days)\b|^(work|effort)\b(?! item)/],
  ['level', 'level'],
  ['outline', 'outline'],
  ['parent', 'parent'],
  ['resources', 'resource'],
  ['resources', /^r ?\d+\b/],
  ['duration', 'unit'],
  ['duration', /^(t|te|t ?ij|t i j|t? ?max\S*|normal\S*)$/],
  ['from', /^i$/],
  ['to', /^j$/],
  ['priority', 'priority'],
  ['site', 'site'],
  ['mode', 'mode'],
  ['linkType', 'kind'],
  ['id', 'id'],
  ['name', 'name', 'task'],
  ['name', /^(name|nom|nome|nombre|nama|title)$/],
  ['name', 'name'],
  ['id', 'serial', 'task'],
  ['id', 'task'],
  ['id', 'serial'],
  ['id', 'event'],
  ['units', 'units'],
];

const LONGEST_HEADER = 120;

function readWords(header: string): Heading {
  const words = toWords(header);
  const notions = new Set(NOTION_PATTERNS.filter(([, pattern]) => pattern.test(words)).map(([notion]) => notion));
  if (/\p{Sc}/u.test(header)) notions.add('cost');
  const unit = /^(duration|time) (in )?min$/.test(words) ? 'minute' : unitInHeader(header);
  const passes = (test: Test): boolean => {
    if (test instanceof RegExp) return test.test(words);
    return test === 'unit' ? unit !== undefined : notions.has(test);
  };
  const rank = RULES.findIndex(([, ...tests]) => tests.every(passes));
  return { words, notions, unit, role: RULES[rank]?.[0], rank };
}

function readHeader(header: string): Heading {
  // What begins with a digit, like "3 days", is a value.
  if (/^\d+(?![\d.)]* \p{Lu})/u.test(header)) return readWords('');
  const whole = readWords(header);
  // A remark in brackets, as in "Predecessors (start after these)", counts only for the unit, or where it qualifies.
  const main = readWords(header.replace(/[(（[].*/, ''));
  const qualifies = /duration|cost/i.test(main.role ?? '') && /^(crash|cost|opt|pess|likely)/.test(whole.role ?? '');
  const heading = main.role === undefined || qualifies ? whole : main;
  return { ...heading, unit: whole.unit };
}

/** The search for a table's separator and headers meets the same few cells many times. */
const recent = new Map<string, Heading>();
const MOST_RECENT = 2000;

export function readHeading(header: string): Readonly<Heading> {
  const key = header.length > LONGEST_HEADER ? '' : header;
  const heading = recent.get(key) ?? readHeader(key);
  if (recent.size >= MOST_RECENT) recent.clear();
  recent.set(key, heading);
  return heading;
}

/** Whether the header is a bare "Task" or "Activity", which may hold ids or names. */
export const isGeneric = ({ role, notions }: Heading): boolean =>
  role === 'id' && notions.has('task') && !notions.has('id') && !notions.has('serial');
