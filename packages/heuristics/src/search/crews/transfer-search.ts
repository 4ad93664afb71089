// The genetic algorithm with transfer times. A pass without travel is dozens of times faster, and tasks that pack well
// without travel mostly do so with it, so short searches without it come first and seed the population.
import { Random } from '@netplan/graph/internal/core';
import { DEPOT, type Movement, siteTravel, travelTime } from '@netplan/graph/internal/network';
import { type Engine, Incumbent } from '../../model/engine';
import type { CrewInstance, Solution } from '../../model/instance';
import { usersByResource } from '../../model/usable-modes';
import { SerialSgs } from '../../sgs/serial';
import { PassTooLong, TransferResources } from '../../sgs/transfer/transfer-resources';
import { sitesOf, type TravelTable, tabulateTravel } from '../../sgs/transfer/travel-table';
import { createSearch } from '../genetic/index';

/** A step places about this many nodes. */
const STEP_NODES = 500;
const SEEDING_STEP_NODES = 5000;
const SEEDING_PASSES = 1000;
const MAX_SEEDINGS = 24;
/** Of the run's budget. */
const SEEDING_SHARE = 0.15;
const MAX_TABLE_CELLS = 4_000_000;
/** Beyond this many nodes times resources, a pass is too long for one step. */
const MAX_NODE_RESOURCES = 40_000;

class TransferSearch implements Engine {
  private readonly seedSolutions: Solution[] = [];
  private readonly random: Random;
  private readonly steps = this.run();
  private schedulesLeft = 0;
  private fallback: Engine | undefined;

  constructor(
    private readonly instance: CrewInstance,
    private readonly tables: TravelTable[],
    private readonly incumbent: Incumbent,
    seed: number,
    private readonly progress: () => number,
    private readonly createFallback: () => Engine,
  ) {
    this.random = new Random(seed);
  }

  step(schedulesLeft: number): boolean {
    this.schedulesLeft = schedulesLeft;
    try {
      return this.fallback?.step(schedulesLeft) ?? !this.steps.next().done;
    } catch (error) {
      if (!(error instanceof PassTooLong)) throw error;
      this.fallback = this.createFallback();
      return true;
    }
  }

  private *run(): Generator<void> {
    const until = this.progress() + SEEDING_SHARE;
    for (let count = 0; count < MAX_SEEDINGS && this.progress() < until; count++)
      yield* this.searchWithoutTravel(until);
    const { instance, incumbent } = this;
    const sgs = new SerialSgs(instance, new TransferResources(instance, this.tables));
    const search = createSearch(
      instance,
      incumbent,
      this.random.below(2 ** 30),
      this.progress,
      sgs,
      this.seedSolutions,
    );
    while (search?.step(Math.min(this.schedulesLeft, Math.ceil(STEP_NODES / instance.nodeCount)))) yield;
  }

  /** A short search that leaves travel out. */
  private *searchWithoutTravel(until: number): Generator<void> {
    const own = new Incumbent();
    const search = createSearch(this.instance, own, this.random.below(2 ** 30), () => own.schedules / SEEDING_PASSES);
    while (own.schedules < SEEDING_PASSES && this.progress() < until && this.advance(search, own)) yield;
    if (own.best !== undefined) this.seedSolutions.push(own.best);
  }

  private advance(search: Engine | undefined, own: Incumbent): boolean {
    const before = own.schedules;
    const goesOn =
      search?.step(Math.min(this.schedulesLeft, Math.ceil(SEEDING_STEP_NODES / this.instance.nodeCount))) === true;
    this.incumbent.schedules += own.schedules - before;
    return goesOn;
  }
}

function allowsDepotTrips(movement: Movement, users: number[]): boolean {
  const { site, depot, endDepot } = movement;
  return users.every(
    (node) => siteTravel(movement, depot, site[node]) + siteTravel(movement, site[node], endDepot) < Infinity,
  );
}

/**
 * For a plain instance without work tasks. Undefined if there are forbidden moves, or too many sites to tabulate. The
 * fallback takes over if a pass turns out to be too long.
 */
export function createTransferSearch(
  instance: CrewInstance,
  incumbent: Incumbent,
  seed: number,
  progress: () => number,
  createFallback: () => Engine,
): Engine | undefined {
  const { nodeCount, resourceCount, crews } = instance;
  if (nodeCount * resourceCount > MAX_NODE_RESOURCES) return undefined;
  const users = usersByResource(instance);
  const cells = crews.movements.reduce(
    (sum, movement, resource) => sum + sitesOf(movement, users[resource]).length ** 2,
    0,
  );
  if (cells > MAX_TABLE_CELLS) return undefined;
  const tables = crews.movements.map((movement, resource) => tabulateTravel(movement, users[resource], nodeCount));
  if (tables.some(({ longest }) => longest === Infinity)) return undefined;
  if (!crews.movements.every((movement, resource) => allowsDepotTrips(movement, users[resource]))) return undefined;

  const release = instance.release.slice();
  crews.movements.forEach((movement, resource) => {
    for (const node of users[resource]) release[node] = Math.max(release[node], travelTime(movement, DEPOT, node));
  });
  return new TransferSearch({ ...instance, release }, tables, incumbent, seed, progress, createFallback);
}
