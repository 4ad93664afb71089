// "Is there a schedule that ends by the horizon?" as a question for the clause-learning solver.
import { headsAndTails } from '../../bounds/heads-and-tails';
import type { Problem, Solution } from '../../model/problem';
import { Atoms } from '../learning/atoms';
import { Solver } from '../learning/solver';
import { Trail } from '../learning/trail';
import { addOrders, addUses, resourcePropagators } from './resources';
import type { Task } from './task';
import { Variables } from './variables';

const MOST_VARIABLES = 8000;
/** The clauses of a mode choice grow with the square of this. */
const MOST_MODES = 64;

/** Whether the times are whole, and few enough that an atom fits in 32 bits. */
export function canEncode(problem: Problem, horizon: number): boolean {
  const { nodeCount, firstMode, firstUse, resourceCount } = problem;
  let variables = 2 + nodeCount;
  for (let node = 0; node < nodeCount; node++) {
    const modes = firstMode[node + 1] - firstMode[node];
    if (modes > MOST_MODES) return false;
    const uses = firstUse[firstMode[node + 1]] - firstUse[firstMode[node]];
    if (modes > 1) variables += 2 + modes + Math.min(uses, resourceCount);
  }
  return problem.wholeTimes && variables <= Math.min(MOST_VARIABLES, atomsFor(horizon).mostVariables);
}

function atomsFor(horizon: number): Atoms {
  return new Atoms(Math.max(horizon, MOST_MODES));
}

export class Encoding {
  readonly solver: Solver;
  private readonly trail: Trail;
  private readonly variables: Variables;

  /** Every node must have a usable mode, and `canEncode` must hold. */
  constructor(
    private readonly problem: Problem,
    usable: Uint8Array,
    readonly horizon: number,
  ) {
    const atoms = atomsFor(horizon);
    this.variables = new Variables(atoms, problem, horizon, usable, headsAndTails(problem, usable));
    const uses = addUses(problem, this.variables);
    addOrders(problem, usable, this.variables);
    this.trail = new Trail(atoms);
    this.solver = new Solver(this.trail, {
      differences: this.variables.differences,
      clauses: this.variables.clauses,
      propagators: resourcePropagators(problem, uses, this.trail, horizon),
      defaultDecision: () => this.defaultDecision(),
    });
  }

  /** The atom that the project ends by `time`, which is at most the horizon. */
  endsBy(time: number): number {
    return this.trail.atoms.atMost(this.variables.duration, time);
  }

  /** A bound on the duration of the schedules within the horizon. Goes back to the root. */
  provenDuration(): number {
    this.solver.backtrack(0);
    return this.trail.least(this.variables.duration);
  }

  /** Makes the search look near a schedule first. */
  steerTowards(solution: Solution): void {
    this.variables.readers.forEach((read, variable) => {
      this.solver.preferred[variable] = read(solution);
    });
  }

  /** The schedule in the bounds, after the solver said `solved`. */
  solution(): Solution {
    const { trail } = this;
    const { nodeCount, firstMode, modeDuration } = this.problem;
    const solution = { duration: 0, start: new Float64Array(nodeCount), mode: new Int32Array(nodeCount) };
    for (const { node, start, modes, chosen } of this.variables.tasks) {
      const mode = modes[chosen.findIndex((atom) => trail.holds(atom))];
      solution.start[node] = trail.least(start);
      solution.mode[node] = mode - firstMode[node];
      solution.duration = Math.max(solution.duration, solution.start[node] + modeDuration[mode]);
    }
    return solution;
  }

  /** Takes the open task that can start first, gives it a mode, then starts it at once. */
  private defaultDecision(): number {
    const { trail } = this;
    const { tasks } = this.variables;
    let next: Task | undefined;
    let nextEarly = Infinity;
    let nextLate = Infinity;
    trail.work += 2 * tasks.length;
    for (const task of tasks) {
      const early = trail.least(task.start);
      const late = trail.most(task.start);
      if (early > nextEarly || (early === nextEarly && late >= nextLate)) continue;
      if (early === late && this.openMode(task) === 0) continue;
      next = task;
      nextEarly = early;
      nextLate = late;
    }
    return next === undefined ? 0 : this.openMode(next) || trail.atoms.atMost(next.start, nextEarly);
  }

  /** The atom of a mode to try, the preferred one if it is open; 0 if the task has its mode. */
  private openMode({ chosen }: Task): number {
    const { trail } = this;
    let open = 0;
    for (const atom of chosen) {
      if (trail.holds(atom)) return 0;
      if (!trail.fails(atom) && (open === 0 || this.solver.preferred[trail.atoms.viewOf(atom) >> 1])) open = atom;
    }
    return open;
  }
}
