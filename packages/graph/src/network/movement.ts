// Where each resource may go and how long it takes, as numbers only. Memory is O(tasks + listed moves).
import type { Resource } from '../plan/plan';
import type { Network } from './network';

/** In place of a task: the depot at the tail of an arc, the end depot at its head. */
export const DEPOT = -1;
/** In place of a site: a depot that is not stated, and so is next to every site. */
export const ANYWHERE = -1;

export interface Movement {
  /** Per task; the same array for every resource. Sites that a resource names have the lowest numbers. */
  site: Int32Array;
  depot: number;
  endDepot: number;
  /** The time of a move that is not listed; Infinity if it is forbidden. */
  defaultTravel: number;
  /** The listed moves from site `s` are the slots from `first[s]` up to `first[s + 1]`, by rising destination. */
  first: Int32Array;
  destination: Int32Array;
  time: Float64Array;
  /** Whether every move is allowed and takes no time. */
  isFree: boolean;
}

/** Whether every move of a resource is allowed and takes no time. */
export function movesFreely({ moves, defaultTravel = 0, travel = [] }: Resource): boolean {
  return moves !== 'listed' && defaultTravel === 0 && travel.every(({ time = 0 }) => time === 0);
}

/** One movement for each resource of the plan. */
export function indexMovements({ plan }: Network): Movement[] {
  const numbers = new Map<string, number>();
  const numberOf = (name: string | undefined): number => {
    if (name === undefined) return ANYWHERE;
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    return numbers.get(name) as number;
  };
  const site = new Int32Array(plan.tasks.length);
  const movements = (plan.resources ?? []).map((resource): Movement => {
    const isFree = movesFreely(resource);
    const moves = (isFree ? [] : (resource.travel ?? []))
      .filter(({ from, to }) => from !== to)
      .map(({ from, to, time = 0 }) => ({ from: numberOf(from), to: numberOf(to), time }))
      .sort((a, b) => a.from - b.from || a.to - b.to);
    const first = new Int32Array((moves.at(-1)?.from ?? -1) + 2);
    for (const { from } of moves) first[from + 1]++;
    for (let from = 1; from < first.length; from++) first[from] += first[from - 1];
    return {
      site,
      depot: numberOf(resource.depot),
      endDepot: numberOf(resource.endDepot),
      defaultTravel: resource.moves === 'listed' ? Infinity : (resource.defaultTravel ?? 0),
      first,
      destination: new Int32Array(moves.map(({ to }) => to)),
      time: new Float64Array(moves.map(({ time }) => time)),
      isFree,
    };
  });
  if (movements.every(({ isFree }) => isFree)) return movements;
  plan.tasks.forEach((task, index) => {
    site[index] = numberOf(task.site ?? task.id);
  });
  return movements;
}

/** The time from one site to another; Infinity if the move is forbidden. */
export function siteTravel(movement: Movement, from: number, to: number): number {
  if (from === to || from === ANYWHERE || to === ANYWHERE) return 0;
  const { first, destination } = movement;
  if (from + 1 >= first.length) return movement.defaultTravel;
  for (let low = first[from], high = first[from + 1]; low < high; ) {
    const middle = (low + high) >> 1;
    if (destination[middle] === to) return movement.time[middle];
    if (destination[middle] < to) low = middle + 1;
    else high = middle;
  }
  return movement.defaultTravel;
}

/** The site that units leave when they come from a task or from the depot. */
export function originSite(movement: Movement, from: number): number {
  return from === DEPOT ? movement.depot : movement.site[from];
}

/** The time from a task or the depot to a task or the end depot; Infinity if the move is forbidden. */
export function travelTime(movement: Movement, from: number, to: number): number {
  if (movement.isFree || from === to) return 0;
  return siteTravel(movement, originSite(movement, from), to === DEPOT ? movement.endDepot : movement.site[to]);
}

/** Visits the listed moves that leave a site. */
export function forEachListedMove(movement: Movement, from: number, visit: (to: number, time: number) => void): void {
  const { first, destination, time } = movement;
  if (from === ANYWHERE || from + 1 >= first.length) return;
  for (let move = first[from]; move < first[from + 1]; move++) visit(destination[move], time[move]);
}
