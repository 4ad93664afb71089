// What editing needs of a format. Tasks are known by their `sourceId`; times are instants and seconds.
import type { WorkingTime } from '@netplan/graph/internal/calendar';
import type { LevelledAs } from '../export';
import type { ImportedPlan } from '../import';
import type { Content } from './source-text';
import type { StoredDates } from './stored-dates';

export interface Resizing {
  whole: number;
  remaining: number;
  oldRemaining: number;
  calendar: WorkingTime;
}

/** A change of duration or cost. */
export interface Revision {
  /** Absent if only the cost changes. */
  durations?: Resizing;
  extraCost: number;
}

/** What keeps a task where levelling put it. */
export interface Hold {
  /** Finish-to-start links, each with its lag in working seconds. */
  links: { from: string; lag: number }[];
  /** In seconds of elapsed time. */
  delay?: number;
  /** Becomes a constraint on the work still to do. */
  notBefore?: { start: number; finish: number; kind: 'unstarted' | 'started' | 'finish-milestone' };
}

export interface SourceFile {
  revise(task: string, revision: Revision): void;
  /** Sets the capacities from `start` on. `capacityOf` is asked about each of the file's resources, by position. */
  setCapacities(capacityOf: (position: number) => number | undefined, start: number): void;
  /** Replaces all levelling delays, and marks the links and constraints that it adds. */
  hold(holds: Map<string, Hold>): void;
  storeDates(dates: StoredDates): void;
  toBytes(): Uint8Array<ArrayBuffer>;
}

export interface EditableFormat {
  /** For messages. */
  tool: string;
  /** How a task is held back where no link does it, unless the user asks for constraints. */
  usualHold: Exclude<LevelledAs, 'links'>;
  /** Whether two tasks may have links of several types between them. */
  allowsParallelLinks: boolean;
  /** The seconds in the smallest lag or delay. */
  resolution: number;
  /** The file without what earlier levelling added to these tasks; undefined if they have no marks. */
  unmark(content: Content, tasks: Set<string | undefined>): Uint8Array | undefined;
  open(content: Content): SourceFile;
}

/** Reads a file as the planner's tool does: marks mean nothing to it. */
export type PlainReader = (content: Content) => ImportedPlan;
