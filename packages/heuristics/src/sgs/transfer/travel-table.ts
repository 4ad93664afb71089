import { ANYWHERE, type Movement, siteTravel } from '@netplan/graph/internal/network';

/** The travel times among one resource's sites, in full. From node `a` to node `b` it is at `row[a] + column[b]`. */
export interface TravelTable {
  /** Per node, and one more for a depot that is next to every site. */
  row: Int32Array;
  column: Int32Array;
  forward: Float64Array;
  /** With every move reversed, for a backward pass. */
  backward: Float64Array;
  longest: number;
}

/** The distinct sites of some tasks. */
export function sitesOf({ site, isFree }: Movement, tasks: number[]): number[] {
  return isFree ? [] : [...new Set(tasks.map((task) => site[task]))];
}

export function tabulateTravel(movement: Movement, users: number[], nodeCount: number): TravelTable {
  const sites = [ANYWHERE, ...sitesOf(movement, users)];
  const size = sites.length;
  const numbers = new Map(sites.map((site, index) => [site, index]));
  const column = new Int32Array(nodeCount + 1);
  for (const node of users) column[node] = numbers.get(movement.site[node]) ?? 0;
  const forward = new Float64Array(size * size);
  const backward = new Float64Array(size * size);
  let longest = 0;
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      const time = siteTravel(movement, sites[from], sites[to]);
      forward[from * size + to] = time;
      backward[to * size + from] = time;
      longest = Math.max(longest, time);
    }
  }
  return { row: column.map((index) => index * size), column, forward, backward, longest };
}
