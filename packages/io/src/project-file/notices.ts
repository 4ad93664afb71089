import { quote } from '@netplan/graph/internal/core';

const NAMES_SHOWN = 3;

/** Warnings gathered by kind, so that a thousand tasks with the same oddity make one line. */
export class Notices {
  private readonly subjects = new Map<string, Set<string>>();

  /** `sentence` has no full stop; the names of the tasks, resources or calendars that it is about follow it. */
  add(sentence: string, subject?: string): void {
    const names = this.subjects.get(sentence) ?? new Set();
    this.subjects.set(sentence, subject === undefined ? names : names.add(subject));
  }

  list(): string[] {
    return Array.from(this.subjects, ([sentence, names]) => {
      if (names.size === 0) return `${sentence}.`;
      const shown = [...names].slice(0, NAMES_SHOWN).map(quote).join(', ');
      return `${sentence}: ${shown}${names.size > NAMES_SHOWN ? ` and ${names.size - NAMES_SHOWN} more` : ''}.`;
    });
  }
}
