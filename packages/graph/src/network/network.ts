// The indexed network: a validated plan as an acyclic graph of integers, which every kernel works on.
//
// Nodes 0 … taskCount - 1 are the plan's tasks, in order. Summaries and arrow events become nodes of zero duration
// joined by ordinary links, so a kernel needs to know nothing of either.
import type { LinkType, Plan } from '../plan/plan';

/** A node that is a task with a length of its own, milestones included. */
export const TASK = 0;
/** A summary's own node: its finish, which follows every child. */
export const SUMMARY = 1;
/** An event between arrows. */
export const EVENT = 2;
/** Comes before the start of every child of a summary; takes the summary's FS and SS links and its release. */
export const START_GATE = 3;
/** Comes before the finish of every child of a summary; takes the summary's FF and SF links. */
export const FINISH_GATE = 4;
/** The start of a summary's earliest child; SS and SF links leave a summary from here. See `SummaryStart`. */
export const FIRST_START = 5;

/** A link's type is two bits: FS is 0, SS is FROM_START, FF is TO_FINISH, SF is both. */
export const FROM_START = 1;
export const TO_FINISH = 2;
export const LINK_TYPES: readonly LinkType[] = ['FS', 'SS', 'FF', 'SF'];

/** Compressed rows: the links of node `v` are the slots from `first[v]` up to `first[v + 1]`. */
export interface Links {
  first: Int32Array;
  /** The node at the other end. */
  node: Int32Array;
  type: Uint8Array;
  lag: Float64Array;
  /** The link's position in its successor's `after`, or -1 if it stands for an outline or an event. */
  position: Int32Array;
}

/**
 * A link outside the network's order, which may close a cycle. A maximum lag is one: a link the other way round, from
 * the stated successor, with the negated lag.
 */
export interface BackLink {
  from: number;
  to: number;
  type: number;
  lag: number;
  /** Its position in the `after` of the task that states it. */
  position: number;
}

/** The type of the same link read from its other end. */
export function reverseType(type: number): number {
  return (type & FROM_START ? 0 : TO_FINISH) | (type & TO_FINISH ? 0 : FROM_START);
}

/** The part of a network that is numbers only, and so can be sent to a worker. */
export interface Precedence {
  nodeCount: number;
  /** With resources ignored: the first mode, or the fastest allowed crew. */
  duration: Float64Array;
  /** The earliest start; 0 if there is none. */
  release: Float64Array;
  /** The latest finish; Infinity if there is none. */
  deadline: Float64Array;
  /** Every node, predecessors first. */
  order: Int32Array;
  predecessors: Links;
  successors: Links;
}

export interface Network extends Precedence {
  plan: Plan;
  taskCount: number;
  /** Only a caller that asked for `maxLags` or `dated` sees any. */
  maxLags: BackLink[];
  kind: Uint8Array;
  /** The task that a node is or serves; -1 for an event. */
  owner: Int32Array;
  /** Per task: its summary, or -1. */
  parent: Int32Array;
  /** The arrow events by name, each with its node. */
  events: Map<string, number>;
  /** Summaries with a link from their start whose earliest child depends on the schedule. See `SummaryStart`. */
  openSummaries: number[];
  /** Whether the plan has a field that the times here leave out. Only a caller that asked for `dated` sees true. */
  hasDateLogic: boolean;
  /** A task's node, or -1 for an unknown id. */
  indexOf(id: string): number;
}

/**
 * "After the earliest child starts" is a choice among children, which no plain link can say. So a FIRST_START node:
 * - `pinned`: follows the child that starts first in the early schedule. Every schedule of this network is valid,
 *   and its early times are exact, but a better schedule may exist if there are `openSummaries`.
 * - `relaxed`: in an open summary, follows only the start gate. Bounds on this network hold for the plan.
 * - `earliest`: keeps a link from each child, and the caller takes the least of them.
 */
export type SummaryStart = 'pinned' | 'relaxed' | 'earliest';

/** The tasks that are not summaries, in plan order. */
export function leafTasks({ plan, kind }: Network): number[] {
  return [...plan.tasks.keys()].filter((task) => kind[task] === TASK);
}

/** Whether a node is an arrow that stands for a link. */
export function isDummy({ plan, duration }: Network, node: number): boolean {
  return duration[node] === 0 && plan.tasks[node]?.dummy === true;
}

/** Whether a kind of node passes a summary's links on to its children. */
export function isGate(kind: number): boolean {
  return kind === START_GATE || kind === FINISH_GATE;
}
