// An evolutionary search on task lists, with a population of left-justified and one of right-justified schedules (after
// Debels and Vanhoucke, 2005). Children of one are scheduled in the other's direction, so a single pass both decodes
// and justifies them. The least distance between members shrinks to nothing over a round, which spends a budget of any
// size on exploring first and refining last.
import { Random } from '@netplan/graph/core';
import type { Engine, Incumbent } from '../model/engine';
import type { Problem, Solution } from '../model/problem';
import { Breeder } from './breeder';
import type { Candidate } from './candidate';
import { BACKWARD, type Direction, FORWARD, opposite } from './course';
import { Decoder } from './decoder';
import type { Kernel } from './kernel';
import type { ModeOptions } from './mode-reduction';
import { ModeSelector } from './mode-selector';
import { Pacing } from './pacing';
import { Population } from './population';
import { T } from './tuning';

/** A step places about this many nodes. */
const STEP_NODES = 10_000;
/** All members of a population together hold at most this many nodes. */
const POPULATION_NODES = 2_000_000;

/** Pauses after every pass. */
type Passes = Generator<void, void, void>;

export class Evolution implements Engine {
  private readonly random: Random;
  private readonly modes: ModeSelector;
  private readonly decoder: Decoder;
  private readonly breeder: Breeder;
  private readonly pacing: Pacing;
  /** By the direction of their lists. */
  private readonly populations: Population[];
  private readonly unused: Candidate[] = [];
  private readonly passes = this.run();
  private adopted: Solution | undefined;
  private stage = 0;
  private size = 0;
  private spread = 0;

  constructor(
    private readonly problem: Problem,
    options: ModeOptions,
    private readonly incumbent: Incumbent,
    seed: number,
    progress: () => number,
    kernel?: Kernel,
    private readonly founders: readonly Solution[] = [],
  ) {
    this.random = new Random(seed);
    this.modes = new ModeSelector(problem, options, this.random);
    this.decoder = new Decoder(problem, incumbent, this.modes, kernel);
    this.breeder = new Breeder(problem, this.decoder.kernel.courses, this.random);
    this.pacing = new Pacing(progress);
    this.populations = [FORWARD, BACKWARD].map(() => new Population((candidate) => this.unused.push(candidate)));
  }

  step(schedulesLeft: number): boolean {
    const { incumbent, pacing } = this;
    const count = Math.min(schedulesLeft, Math.ceil(STEP_NODES / this.problem.nodeCount));
    if (pacing.length > 0) this.stage = pacing.stage();
    for (let made = 0; made < count && incumbent.lowerBound < incumbent.upperBound; made++) {
      this.passes.next();
      pacing.countPass();
    }
    return incumbent.lowerBound < incumbent.upperBound;
  }

  private *run(): Passes {
    for (;;) {
      this.beginRound();
      yield* this.adopt();
      yield* this.seed();
      for (const founder of this.founders) yield* this.takeUp(founder);
      let direction: Direction = BACKWARD;
      while (this.stage < 1) {
        if (this.incumbent.best !== this.adopted) yield* this.adopt();
        if (this.decoder.reversible) direction = opposite(direction);
        const child = this.fresh();
        const end = this.breed(this.populations[direction], child);
        this.decoder.decode(direction, this.breeder.list, end, child);
        yield;
        if (!this.decoder.reversible) yield* this.justify(child, end);
        this.admit(child);
      }
    }
  }

  private beginRound(): void {
    this.pacing.beginRound();
    this.stage = 0;
    this.spread = 0;
    const size = Math.min(T.size * Math.sqrt(this.pacing.length), POPULATION_NODES / this.problem.nodeCount);
    this.size = Math.max(2, Math.round(size));
    for (const population of this.populations) population.trim(0);
  }

  private *seed(): Passes {
    const { breeder, decoder, modes } = this;
    for (let index = 0; index < 2 * this.size; index++) {
      const candidate = this.fresh();
      const direction = decoder.reversible && index % 2 === 1 ? BACKWARD : FORWARD;
      if (modes.flexible) {
        modes.load(modes.shortest(candidate.mode));
        modes.scatter(candidate.mode, index / (2 * this.size));
        modes.repair(candidate.mode);
      }
      breeder.sample(direction, T.noise);
      decoder.decode(direction, breeder.list, 0, candidate);
      yield;
      const end = candidate.duration;
      yield* this.justify(candidate, end);
      if (!decoder.reversible) yield* this.justify(candidate, end);
      this.admit(candidate);
    }
    this.spread = this.populations[BACKWARD].spread();
  }

  /** Takes up a best schedule that came from elsewhere. */
  private *adopt(): Passes {
    const { best } = this.incumbent;
    if (best === undefined || best === this.adopted) return;
    this.adopted = best;
    if (best !== this.decoder.offered) yield* this.takeUp(best);
  }

  private *takeUp(best: Solution): Passes {
    const candidate = this.fresh();
    this.breeder.follow(best, this.modes.flexible ? candidate.mode : undefined);
    this.modes.load(candidate.mode);
    this.decoder.decode(BACKWARD, this.breeder.list, best.duration, candidate);
    yield;
    yield* this.justify(candidate, best.duration);
    this.admit(candidate);
  }

  private *justify(candidate: Candidate, end: number): Passes {
    this.breeder.list.set(candidate.list);
    this.decoder.decode(candidate.direction, this.breeder.list, end, candidate);
    yield;
  }

  /** Leaves the child's list with the breeder and its modes with the selector. Returns the father's duration. */
  private breed(parents: Population, child: Candidate): number {
    const { breeder, modes, random } = this;
    const { nodeCount } = this.problem;
    const father = parents.pick(random);
    const mother = parents.pick(random);
    const length = Math.floor(nodeCount * (T.lo + (T.hi - T.lo) * random.fraction()));
    const from = random.below(nodeCount - length + 1);
    breeder.cross(father.list, mother.list, from, from + length);
    if (modes.flexible) {
      child.mode.set(father.mode);
      for (let rank = from; rank < from + length; rank++)
        child.mode[breeder.list[rank]] = mother.mode[breeder.list[rank]];
      modes.load(child.mode);
      while (random.fraction() < T.modeMut) modes.mutate(child.mode);
      modes.repair(child.mode);
    }
    for (let moves = 0; moves < T.mut; moves++) breeder.shift();
    return father.duration;
  }

  private admit(candidate: Candidate): void {
    const spacing = T.div * this.spread * Math.max(0, 1 - this.stage);
    this.populations[candidate.direction].admit(candidate, this.size, spacing);
  }

  private fresh(): Candidate {
    return this.unused.pop() ?? this.decoder.newCandidate();
  }
}
