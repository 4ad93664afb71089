// Runs the evolutionary search on the transfer kernel, where that applies.
import { DEPOT, type Movement, siteTravel, travelTime } from '@netplan/resources/network';
import { usersByResource } from '../../bounds/usable-modes';
import { type Engine, Incumbent } from '../../model/engine';
import type { Solution } from '../../model/problem';
import { createSearch } from '../../search';
import type { CrewProblem, CrewSolution } from '../problem';
import { TransferKernel } from './transfer-kernel';
import { sitesOf, tabulateTravel } from './travel-table';

/** A step places about this many nodes. */
const STEP_NODES = 1000;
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

function allowsDepotTrips(movement: Movement, users: number[]): boolean {
  const { site, depot, endDepot } = movement;
  return users.every(
    (node) => siteTravel(movement, depot, site[node]) + siteTravel(movement, site[node], endDepot) < Infinity,
  );
}

/** Undefined if there are work tasks or forbidden moves, or too many sites to tabulate. */
export function createTransferSearch(
  problem: CrewProblem,
  incumbent: Incumbent<CrewSolution>,
  seed: number,
  progress: () => number,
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
  const released = { ...problem, release };
  const kernel = new TransferKernel(released, tables);
  const own = new FlowAdder(problem, kernel);
  const search = createSearch(released, own, seed, progress, kernel);
  return (
    search && {
      step(schedulesLeft: number): boolean {
        own.best = incumbent.best;
        own.lowerBound = incumbent.lowerBound;
        own.schedules = incumbent.schedules;
        const goesOn = search.step(Math.min(schedulesLeft, Math.ceil(STEP_NODES / nodeCount)));
        if (own.best !== incumbent.best) incumbent.offer(own.best as CrewSolution);
        incumbent.schedules = own.schedules;
        return goesOn;
      },
    }
  );
}
