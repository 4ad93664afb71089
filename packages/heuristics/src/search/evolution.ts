// An evolutionary search on task lists, with a population of left-justified and one of right-justified schedules (after
// Debels and Vanhoucke, 2005). Children of one are scheduled in the other's direction, so a single pass both decodes
// and justifies them. The populations and the least distance between their members shrink over a round, which spends a
// budget of any size on exploring first and refining last.
import { clearlyLess, Random } from '@netplan/graph/internal/core';
import type { Engine, Incumbent } from '../model/engine';
import { passSize } from '../model/pass-size';
import type { Problem, Solution } from '../model/problem';
import { Breeder } from './breeder';
import type { Candidate } from './candidate';
import { BACKWARD, type Direction, FORWARD, opposite } from './course';
import { Decoder } from './decoder';
import { findStretch, type Stretch } from './headway';
import type { Kernel } from './kernel';
import type { ModeOptions } from './mode-reduction';
import { ModeSelector } from './mode-selector';
import { Pacing } from './pacing';
import { Population } from './population';

/** A step places about this many nodes. */
const STEP_NODES = 10_000;
/** A population starts with this many members times the root of the round's passes per node, within the limits below. */
const SIZE_FACTOR = 14;
const MOST_MEMBERS = 2000;
const MOST_MEMBER_NODES = 2_000_000;
const FINAL_SIZE = 8;
const SHRINK_POWER = 1.3;
/** The least distance between members at the start of a round, as a share of their mean distance. */
const FIRST_SPACING = 0.3;
/** The samples of a round range from no noise to this much, and bring heavy tasks forward by up to this weight. */
const MOST_NOISE = 2.2;
const MOST_WORK_BONUS = 0.4;
/** Before this stage of a round, a schedule from elsewhere would crowd out the round's own. */
const ADOPTION_STAGE = 0.3;
/** A child this close to the last member, as a share of the duration, gets a second pass. */
const NEAR_MISS = 0.018;

/** Pauses after every pass. */
type Passes = Generator<void, void, void>;

export class Evolution implements Engine {
  private readonly random: Random;
  private readonly modes: ModeSelector;
  private readonly decoder: Decoder;
  private readonly breeder: Breeder;
  private readonly pacing: Pacing;
  private readonly passesPerStep: number;
  /** By the direction of their lists. */
  private readonly populations: Population[];
  private readonly unused: Candidate[] = [];
  private readonly stretch: Stretch = { from: 0, to: 0 };
  private readonly passes = this.run();
  private adopted: Solution | undefined;
  private stage = 0;
  private size = 0;
  private spacing = 0;
  /** The mean distance between the round's first members. */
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
    this.passesPerStep = Math.ceil(STEP_NODES / passSize(problem));
    this.populations = [FORWARD, BACKWARD].map(() => new Population((candidate) => this.unused.push(candidate)));
  }

  step(schedulesLeft: number): boolean {
    const { incumbent, pacing } = this;
    const count = Math.min(schedulesLeft, this.passesPerStep);
    this.keepPace();
    for (let made = 0; made < count && !incumbent.isSettled; made++) {
      this.passes.next();
      pacing.countPass();
    }
    return !incumbent.isSettled;
  }

  /** Shrinks the populations and the distance between their members as the round goes on. */
  private keepPace(): void {
    this.stage = this.pacing.stage();
    const left = Math.max(0, 1 - this.stage);
    const { nodeCount } = this.problem;
    const wanted = SIZE_FACTOR * Math.sqrt(this.pacing.length / nodeCount);
    const first = Math.min(wanted, MOST_MEMBERS, MOST_MEMBER_NODES / nodeCount);
    const last = Math.min(first, FINAL_SIZE);
    this.size = Math.max(2, Math.round(last + (first - last) * left ** SHRINK_POWER));
    this.spacing = FIRST_SPACING * this.spread * left;
  }

  private *run(): Passes {
    for (let round = 0; ; round++) {
      this.beginRound();
      // A budget of a few passes is best spent on justifying the schedule in hand.
      if (round === 0) yield* this.adopt();
      yield* this.seed();
      for (const founder of this.founders) yield* this.takeUp(founder);
      yield* this.evolve();
    }
  }

  private beginRound(): void {
    this.pacing.beginRound();
    this.spread = 0;
    this.decoder.offered = undefined;
    this.keepPace();
    for (const population of this.populations) population.trim(0);
  }

  private *evolve(): Passes {
    const { decoder } = this;
    this.adopted = undefined;
    let direction: Direction = BACKWARD;
    while (this.stage < 1) {
      if (this.stage >= ADOPTION_STAGE && this.incumbent.best !== this.adopted) yield* this.adopt();
      if (decoder.reversible) direction = opposite(direction);
      const child = this.fresh();
      const end = this.breed(this.populations[direction], child);
      decoder.decode(direction, this.breeder.list, end, child);
      yield;
      if (!decoder.reversible || this.justMisses(child)) yield* this.justify(child, end);
      this.admit(child);
    }
  }

  private *seed(): Passes {
    const { breeder, decoder, modes } = this;
    for (let index = 0; index < 2 * this.size; index++) {
      const candidate = this.fresh();
      const direction = decoder.reversible && index % 2 === 1 ? BACKWARD : FORWARD;
      const boldness = index / (2 * this.size);
      if (modes.flexible) {
        modes.load(modes.shortest(candidate.mode));
        modes.scatter(candidate.mode, boldness);
        modes.repair(candidate.mode);
      }
      const bonus = MOST_WORK_BONUS * this.problem.nodeCount * this.random.fraction();
      breeder.sample(direction, MOST_NOISE * boldness, decoder.share, bonus);
      decoder.decode(direction, breeder.list, 0, candidate);
      yield;
      const end = candidate.duration;
      yield* this.justify(candidate, end);
      if (!decoder.reversible) yield* this.justify(candidate, end);
      this.admit(candidate);
    }
    this.spread = this.populations[BACKWARD].spread();
  }

  /** Takes up the best schedule, unless this round made it. */
  private *adopt(): Passes {
    const { best } = this.incumbent;
    this.adopted = best;
    if (best !== undefined && best !== this.decoder.offered) yield* this.takeUp(best);
  }

  /** Makes a member of a schedule from elsewhere, justified to and fro while that helps. */
  private *takeUp({ start, mode }: Solution): Passes {
    const candidate = this.fresh();
    this.breeder.follow(start);
    this.modes.adopt(mode, candidate.mode);
    this.decoder.decode(FORWARD, this.breeder.list, 0, candidate);
    yield;
    for (let end = Infinity; clearlyLess(candidate.duration, end); ) {
      end = candidate.duration;
      yield* this.justify(candidate, end);
      yield* this.justify(candidate, end);
    }
    this.admit(candidate);
  }

  private *justify(candidate: Candidate, end: number): Passes {
    this.breeder.list.set(candidate.list);
    this.decoder.decode(candidate.direction, this.breeder.list, end, candidate);
    yield;
  }

  /** Leaves the child's list with the breeder and its modes with the selector. Returns the father's duration. */
  private breed(parents: Population, child: Candidate): number {
    const { breeder, modes, random, stretch } = this;
    const father = parents.pick(random);
    const mother = parents.pick(random);
    findStretch(father.headway, mother.headway, random, stretch);
    breeder.cross(father.list, mother.list, stretch.from, stretch.to);
    if (modes.flexible) {
      child.mode.set(father.mode);
      for (let rank = stretch.from; rank < stretch.to; rank++) {
        const node = breeder.list[rank];
        child.mode[node] = mother.mode[node];
      }
      modes.load(child.mode);
      modes.mutate(child.mode);
      modes.repair(child.mode);
    }
    breeder.shift();
    return father.duration;
  }

  private admit(candidate: Candidate): void {
    this.decoder.sign(candidate);
    if (this.populations[candidate.direction].admit(candidate, this.size, this.spacing))
      this.decoder.measure(candidate);
  }

  /** Whether the child fails to earn a place by so little that one more pass may well gain it one. */
  private justMisses(child: Candidate): boolean {
    const last = this.populations[child.direction].lastOf(this.size);
    if (last === undefined || child.violation > last.violation) return false;
    return last.duration < child.duration && child.duration <= last.duration * (1 + NEAR_MISS);
  }

  private fresh(): Candidate {
    return this.unused.pop() ?? this.decoder.newCandidate();
  }
}
