// Turns a list into a judged candidate by one pass, counts the pass, and offers the incumbent what is valid and better.
import { clearlyLess } from '@netplan/graph/internal/core';
import type { Incumbent } from '../model/engine';
import type { Problem, Solution } from '../model/problem';
import { Candidate } from './candidate';
import { BACKWARD, type Direction, FORWARD, opposite } from './course';
import { HeadwayGauge } from './headway';
import type { Kernel } from './kernel';
import type { ModeSelector } from './mode-selector';
import { PackedKernel } from './packed-kernel';
import { pack } from './packing';
import { StepKernel } from './step-kernel';
import { heaviestNodes, workShares } from './workload';

/** Overspending a resource by its whole capacity counts as this much lateness. */
const EXCESS_WEIGHT = 1000;
/** Schedules are told apart by the times of this many of the heaviest nodes. */
const SIGNATURE_NODES = 32;

function fastestKernel(problem: Problem): Kernel {
  const packing = pack(problem);
  return packing === undefined ? new StepKernel(problem) : new PackedKernel(problem, packing);
}

export class Decoder {
  readonly kernel: Kernel;
  /**
   * Whether a backward schedule can be moved to start at 0 and stay valid. Deadlines and changing capacities are tied
   * to the calendar, so with them a backward pass only yields the list for a forward one.
   */
  readonly reversible: boolean;
  /** Per node, its share of the work on scarce resources. */
  readonly share: Float64Array;
  /** The solution that this decoder offered last. */
  offered: Solution | undefined;
  private readonly shortestModes: Int32Array;
  private readonly gauge: HeadwayGauge;
  private readonly telling: Int32Array;
  private readonly released: Int32Array;
  private readonly due: Int32Array;
  private span = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly modes: ModeSelector,
    kernel?: Kernel,
  ) {
    this.kernel = kernel ?? fastestKernel(problem);
    this.released = problem.order.filter((node) => problem.release[node] > 0);
    this.due = problem.order.filter((node) => problem.deadline[node] < Infinity);
    this.reversible = this.due.length === 0 && problem.capacitySteps.every((steps) => steps === undefined);
    this.shortestModes = modes.shortest(new Int32Array(problem.nodeCount));
    this.share = workShares(problem, this.shortestModes);
    this.telling = heaviestNodes(this.share, SIGNATURE_NODES);
    this.gauge = new HeadwayGauge(this.kernel, this.share);
  }

  newCandidate(): Candidate {
    const { shortestModes } = this;
    return new Candidate(this.modes.flexible ? shortestModes.slice() : shortestModes, this.telling.length);
  }

  /**
   * Makes `candidate` the schedule of `list`, which must not be its own, in its modes; the selector must hold those.
   * A backward pass ends the project at `end`.
   */
  decode(direction: Direction, list: Int32Array, end: number, candidate: Candidate): void {
    const { kernel, modes, incumbent } = this;
    if (direction === BACKWARD) this.releaseBackward(end);
    const span = kernel.generate(direction, list, candidate.mode, end, modes.flexible ? modes : undefined);
    this.span = span;
    incumbent.schedules++;
    candidate.direction = opposite(direction);
    candidate.duration = direction === FORWARD ? span : this.spanWithReleases(span);
    if (direction === FORWARD || this.reversible) {
      candidate.violation = this.violation();
      const better = candidate.duration < incumbent.upperBound && clearlyLess(candidate.duration, incumbent.upperBound);
      if (better && candidate.violation === 0) this.offer(direction, candidate);
    }
    kernel.turn(list, span, candidate.list);
  }

  /** Gives the candidate just decoded its signature. */
  sign({ signature }: Candidate): void {
    const { telling } = this;
    for (let index = 0; index < telling.length; index++) signature[index] = this.kernel.finish[telling[index]];
  }

  /** Gives the candidate just decoded its headway, which only a parent needs. */
  measure({ list, headway }: Candidate): void {
    this.gauge.measure(this.span, list, headway);
  }

  private releaseBackward(end: number): void {
    const { due } = this;
    const { release } = this.kernel.courses[BACKWARD];
    for (let index = 0; index < due.length; index++) {
      release[due[index]] = Math.max(0, end - Math.max(0, this.problem.deadline[due[index]]));
    }
  }

  private spanWithReleases(span: number): number {
    const { released } = this;
    let longest = span;
    for (let index = 0; index < released.length; index++) {
      longest = Math.max(longest, this.kernel.finish[released[index]] + this.problem.release[released[index]]);
    }
    return longest;
  }

  private violation(): number {
    const { due } = this;
    const { finish, unplaced } = this.kernel;
    const { deadline } = this.problem;
    let lateness = unplaced;
    for (let index = 0; index < due.length; index++) {
      const node = due[index];
      if (clearlyLess(deadline[node], finish[node])) lateness += finish[node] - deadline[node];
    }
    return lateness + this.modes.excess * EXCESS_WEIGHT;
  }

  private offer(direction: Direction, { duration, mode }: Candidate): void {
    const { nodeCount, firstMode, modeDuration } = this.problem;
    const solution = { duration: 0, start: new Float64Array(nodeCount), mode: new Int32Array(nodeCount) };
    for (let node = 0; node < nodeCount; node++) {
      const start = direction === FORWARD ? this.kernel.start[node] : duration - this.kernel.finish[node];
      solution.start[node] = start;
      solution.mode[node] = mode[node] - firstMode[node];
      solution.duration = Math.max(solution.duration, start + modeDuration[mode[node]]);
    }
    if (this.incumbent.offer(solution)) this.offered = solution;
  }
}
