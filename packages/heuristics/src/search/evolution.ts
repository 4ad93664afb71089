// An evolutionary search on task lists, with a population of left-justified and one of right-justified schedules (after
// Debels and Vanhoucke, 2005). Children of one are scheduled in the other's direction, so a single pass both decodes
// and justifies them. The least distance between members shrinks to nothing over a round, which spends a budget of any
// size on exploring first and refining last.
import { clearlyLess, Random } from '@netplan/graph/core';
import type { Engine, Incumbent } from '../model/engine';
import type { Problem, Solution } from '../model/problem';
import { Breeder } from './breeder';
import type { Candidate } from './candidate';
import { BACKWARD, type Direction, FORWARD, opposite } from './course';
import { Decoder } from './decoder';
import { PARTS, timeSaved } from './headway';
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
    this.populations = [FORWARD, BACKWARD].map(() => new Population((candidate) => this.unused.push(candidate)));
  }

  step(schedulesLeft: number): boolean {
    const { incumbent, pacing } = this;
    const count = Math.min(schedulesLeft, Math.ceil(STEP_NODES / this.problem.nodeCount));
    this.keepPace();
    for (let made = 0; made < count && incumbent.lowerBound < incumbent.upperBound; made++) {
      this.passes.next();
      pacing.countPass();
    }
    return incumbent.lowerBound < incumbent.upperBound;
  }

  /** Shrinks the populations and the distance between their members as the round goes on. */
  private keepPace(): void {
    this.stage = this.pacing.stage();
    const left = Math.max(0, 1 - this.stage);
    const most = Math.min(
      T.size * (this.pacing.length / this.problem.nodeCount) ** T.exp,
      POPULATION_NODES / this.problem.nodeCount,
      T.most,
    );
    const least = Math.min(most, T.pend);
    this.size = Math.max(2, Math.round(least + (most - least) * left ** T.shrink));
    this.spacing = T.div * this.spread * left;
  }

  private *run(): Passes {
    for (;;) {
      this.pacing.beginRound();
      this.spread = 0;
      this.decoder.offered = undefined;
      this.keepPace();
      for (const population of this.populations) population.trim(0);
      if (this.adopted === undefined) yield* this.adopt();
      yield* this.seed();
      for (const founder of this.founders) yield* this.takeUp(founder);
      // The best schedule so far waits until it no longer crowds out the round's own.
      this.adopted = undefined;
      let direction: Direction = BACKWARD;
      while (this.stage < 1) {
        if (this.stage >= T.adopt && this.incumbent.best !== this.adopted) yield* this.adopt();
        if (this.decoder.reversible) direction = opposite(direction);
        const child = this.fresh();
        const end = this.breed(this.populations[direction], child);
        this.decoder.decode(direction, this.breeder.list, end, child);
        yield;
        if (!this.decoder.reversible || this.justMisses(child)) yield* this.justify(child, end);
        this.admit(child);
      }
    }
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
      breeder.sample(
        direction,
        (T.noise * index) / this.size,
        decoder.share,
        T.heavy * this.problem.nodeCount * this.random.fraction(),
      );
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
    const { breeder, modes, random } = this;
    const { nodeCount } = this.problem;
    const father = parents.pick(random);
    let mother = parents.pick(random);
    const parts = T.lo + random.below(T.hi - T.lo + 1);
    let first = 0;
    for (let tries = 0, most = -Infinity, m = mother; tries < T.peak; tries++) {
      if (tries > 0 && tries % T.per === 0) m = parents.pick(random);
      const part = random.below(PARTS - parts + 1);
      const saved = timeSaved(father.headway, m.headway, part, part + parts);
      if (saved > most) {
        most = saved;
        first = part;
        mother = m;
      }
    }
    const from = father.headway.rank[first];
    const length = Math.max(0, mother.headway.rank[first + parts] - from);
    breeder.cross(father.list, mother.list, from, from + length);
    if (modes.flexible) {
      child.mode.set(father.mode);
      for (let rank = from; rank < from + length; rank++)
        child.mode[breeder.list[rank]] = mother.mode[breeder.list[rank]];
      modes.load(child.mode);
      while (random.fraction() < T.modeMut) modes.mutate(child.mode);
      modes.repair(child.mode);
    }
    for (let moves = 0; moves < 1; moves++) if (random.fraction() < T.mut) breeder.shift();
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
    return last.duration < child.duration && child.duration <= last.duration * (1 + T.cut);
  }

  private fresh(): Candidate {
    return this.unused.pop() ?? this.decoder.newCandidate();
  }
}
