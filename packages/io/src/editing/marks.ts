// What levelling adds to a task is noted in a text field of that task, so that it can be taken out again:
//   after 12; after 15; constraint 4/2027-03-01T08:00:00 was 0/
import type { SourceRecord } from './source-record';

export const MARK_LABEL = 'netplan levelling';

/** What a text field holds in MS Project and in P6. A longer mark goes on in "netplan levelling 2", and so on. */
const MAX_FIELD_LENGTH = 255;
const SEPARATOR = '; ';
const NOT_IN_VALUE = /[^\w :.+-]/g;
const REPLACEMENT = /^(\w+) ([\w :.+/-]*) was ?([\w :.+/-]*)$/;
/** The length of a date up to its minutes. */
const COMPARED_LENGTH = 16;

/** Fields that are replaced together, by the word for them in a mark. */
export type FieldGroups = Record<string, string[]>;

export const labelOfField = (index: number): string => (index === 0 ? MARK_LABEL : `${MARK_LABEL} ${index + 1}`);

export const isMarkLabel = (label = ''): boolean => /^netplan levelling( \d+)?$/.test(label.trim());

/** The entry for a link from the task with this key. */
export function linkEntry(key: string): string {
  return `after ${key.trim().replace(/[^\w.-]/g, (character) => `%${character.charCodeAt(0).toString(16)}`)}`;
}

/** Sets a group of fields, and gives the entry that notes what they held. */
export function replaceFields(record: SourceRecord, groups: FieldGroups, group: string, values: string[]): string {
  const before = groups[group].map((name) => (record.text(name) ?? '').trim().replace(NOT_IN_VALUE, ''));
  for (const [index, name] of groups[group].entries()) record.set(name, values[index] || undefined);
  return `${group} ${values.join('/')} was ${before.join('/')}`.trimEnd();
}

/** Puts back what `replaceFields` replaced. Fields that the planner has changed since are the planner's, and stay. */
export function restoreFields(record: SourceRecord, groups: FieldGroups, entries: Iterable<string>): void {
  for (const entry of entries) {
    const [, group = '', written, before] = REPLACEMENT.exec(entry) ?? [];
    if (!Object.hasOwn(groups, group)) continue;
    const short = (text = ''): string => text.trim().slice(0, COMPARED_LENGTH);
    if (groups[group].some((name, index) => short(record.text(name)) !== short(written.split('/')[index]))) continue;
    for (const [index, name] of groups[group].entries()) record.set(name, before.split('/')[index] || undefined);
  }
}

/** The texts of the fields that hold these entries. */
export function packEntries(entries: string[]): string[] {
  const texts: string[] = [];
  for (const entry of entries) {
    const joined = texts.length === 0 ? undefined : texts[texts.length - 1] + SEPARATOR + entry;
    if (joined !== undefined && joined.length <= MAX_FIELD_LENGTH) texts[texts.length - 1] = joined;
    else texts.push(entry);
  }
  return texts;
}

export function unpackEntries(texts: (string | undefined)[]): Set<string> {
  return new Set(texts.flatMap((text = '') => text.split(';').map((entry) => entry.trim())));
}
