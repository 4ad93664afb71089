// The evolutionary search on the transfer kernel. A pass without travel is dozens of times faster, and tasks that pack
// well without travel mostly do so with it, so short searches without it come first and found the population.
import { Random } from '@netplan/graph/internal/core';
import { DEPOT, type Movement, siteTravel, travelTime } from '@netplan/resources/internal/network';
import { usersByResource } from '../../bounds/usable-modes';
import { type Engine, Incumbent } from '../../model/engine';
import type { Solution } from '../../model/problem';
import { createSearch } from '../../search';
import type { CrewProblem, CrewSolution } from '../problem';
import { PassTooLong, TransferKernel } from './transfer-kernel';
import { sitesOf, type TravelTable, tabulateTravel } from './travel-table';

/** A step places about this many nodes. */
const STEP_NODES = 500;
const SCOUT_STEP_NODES = 5000;
const SCOUT_PASSES = 1000;
const MOST_SCOUTS = 24;
/** Of the run's budget. */
const SCOUTING_SHARE = 0.15;
const MOST_TABLE_CELLS = 4_000_000;
/** Beyond this many nodes times resources, a pass is too long for one step. */
const MOST_NODE_RESOURCES = 40_000;

/** Gives the flow to each schedule that the search offers. The search reads the best and the bound through it. */
class FlowAdder extends Incumbent {
  constructor(
    private readonly problem: CrewProblem,
    private readonly kernel: TransferKernel,
  ) {
    super();
  }

  override offer(solution: Solution): boolean {
    const { firstMode, modeDuration } = this.problem;
    const finish = solution.start.map((start, node) => start + modeDuration[firstMode[node] + solution.mode[node]]);
    return super.offer(Object.assign(solution, { finish, flow: this.kernel.flow() }));
  }
}

class TransferSearch implements Engine {
  private readonly founders: Solution[] = [];
  private readonly random: Random;
  private readonly steps = this.run();
  private schedulesLeft = 0;
  private fallback: Engine | undefined;

  constructor(
    private readonly problem: CrewProblem,
    private readonly tables: TravelTable[],
    private readonly incumbent: Incumbent<CrewSolution>,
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
    const until = this.progress() + SCOUTING_SHARE;
    for (let scout = 0; scout < MOST_SCOUTS && this.progress() < until; scout++) yield* this.scout(until);
    const { problem, incumbent } = this;
    const kernel = new TransferKernel(problem, this.tables);
    const own = new FlowAdder(problem, kernel);
    const search = createSearch(problem, own, this.random.below(2 ** 30), this.progress, kernel, this.founders);
    for (let goesOn = true; goesOn; yield) {
      own.best = incumbent.best;
      own.lowerBound = incumbent.lowerBound;
      goesOn = this.advance(search, own, STEP_NODES);
      if (own.best !== incumbent.best) incumbent.offer(own.best as CrewSolution);
    }
  }

  /** A short search that leaves travel out. */
  private *scout(until: number): Generator<void> {
    const own = new Incumbent();
    const search = createSearch(this.problem, own, this.random.below(2 ** 30), () => own.schedules / SCOUT_PASSES);
    while (own.schedules < SCOUT_PASSES && this.progress() < until && this.advance(search, own, SCOUT_STEP_NODES))
      yield;
    if (own.best !== undefined) this.founders.push(own.best);
  }

  private advance(search: Engine | undefined, own: Incumbent, nodes: number): boolean {
    const before = own.schedules;
    const goesOn = search?.step(Math.min(this.schedulesLeft, Math.ceil(nodes / this.problem.nodeCount))) === true;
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
 * Undefined if there are work tasks or forbidden moves, or too many sites to tabulate. The fallback takes over if a
 * pass turns out to be too long.
 */
export function createTransferSearch(
  problem: CrewProblem,
  incumbent: Incumbent<CrewSolution>,
  seed: number,
  progress: () => number,
  createFallback: () => Engine,
): Engine | undefined {
  const { nodeCount, resourceCount, workResource, crews } = problem;
  if (nodeCount * resourceCount > MOST_NODE_RESOURCES || workResource.some((resource) => resource >= 0))
    return undefined;
  const users = usersByResource(problem);
  const cells = crews.movements.reduce(
    (sum, movement, resource) => sum + sitesOf(movement, users[resource]).length ** 2,
    0,
  );
  if (cells > MOST_TABLE_CELLS) return undefined;
  const tables = crews.movements.map((movement, resource) => tabulateTravel(movement, users[resource], nodeCount));
  if (tables.some(({ longest }) => longest === Infinity)) return undefined;
  if (!crews.movements.every((movement, resource) => allowsDepotTrips(movement, users[resource]))) return undefined;

  const release = problem.release.slice();
  crews.movements.forEach((movement, resource) => {
    for (const node of users[resource]) release[node] = Math.max(release[node], travelTime(movement, DEPOT, node));
  });
  return new TransferSearch({ ...problem, release }, tables, incumbent, seed, progress, createFallback);
}
