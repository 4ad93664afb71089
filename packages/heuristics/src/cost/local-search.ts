// Late acceptance hill climbing (Burke and Bykov) on a task list and its modes: a change is kept when it is no worse
// than the present schedule or than the one of some steps ago. It needs no temperature, and so suits any currency.
// Each round starts near the best schedule, with a longer memory than the last.
import { Random } from '@netplan/graph/internal/core';
import type { Engine, Incumbent } from '../model/engine';
import { passSize } from '../model/pass-size';
import { Breeder } from '../search/breeder';
import { FORWARD } from '../search/course';
import { listByStart } from '../search/serial-pass';
import { Pricer } from './pricer';
import { type CostProblem, modesByNode } from './problem';
import { WorkPrices } from './work-price';

/** A step places about this many nodes. */
const STEP_NODES = 3000;
/** What a pass costs however small the plan, in nodes. */
const PASS_OVERHEAD = 20;
const WORK_PRICES = 12;
const FIRST_MEMORY = 8;
const LONGEST_MEMORY = 1024;
/** A round ends after this many changes without a gain, for each node and each place in the memory. */
const PATIENCE = 4;

/** Pauses after every pass. */
type Passes<Result = void> = Generator<void, Result, void>;

export class CostSearch implements Engine {
  private readonly random: Random;
  private readonly pricer: Pricer;
  /** Holds the list on trial. */
  private readonly breeder: Breeder;
  private readonly shortestFirst: number[][];
  private readonly flexible: number[];
  private readonly workPrices: WorkPrices;
  private readonly trialMode: Int32Array;
  private readonly keptMode: Int32Array;
  private readonly keptList: Int32Array;
  private readonly passesPerStep: number;
  private readonly passes = this.run();

  constructor(
    private readonly costProblem: CostProblem,
    private readonly incumbent: Incumbent,
    seed: number,
  ) {
    const { problem } = costProblem;
    this.random = new Random(seed);
    this.pricer = new Pricer(costProblem, incumbent);
    this.breeder = new Breeder(problem, this.pricer.kernel.courses, this.random);
    this.shortestFirst = modesByNode(problem, (a, b) => problem.modeDuration[a] - problem.modeDuration[b]);
    this.flexible = [...this.shortestFirst.keys()].filter((node) => this.shortestFirst[node].length > 1);
    this.workPrices = new WorkPrices(problem, this.shortestFirst);
    this.trialMode = Int32Array.from(this.shortestFirst, (modes) => modes[0]);
    this.keptMode = this.trialMode.slice();
    this.keptList = new Int32Array(problem.nodeCount);
    this.passesPerStep = Math.ceil(STEP_NODES / (passSize(problem) + PASS_OVERHEAD));
  }

  step(schedulesLeft: number): boolean {
    const count = Math.min(schedulesLeft, this.passesPerStep);
    for (let made = 0; made < count; made++) this.passes.next();
    return true;
  }

  private *run(): Passes {
    for (let memory = FIRST_MEMORY; ; memory = memory < LONGEST_MEMORY ? 2 * memory : FIRST_MEMORY) {
      if (memory === FIRST_MEMORY) yield* this.tryWorkPrices();
      this.takeUpBest();
      for (let change = FIRST_MEMORY; change < memory; change *= 2) this.change();
      yield* this.climb(memory);
    }
  }

  private *tryWorkPrices(): Passes {
    const count = Math.min(WORK_PRICES, this.flexible.length);
    for (let index = 0; index < count; index++) {
      this.takeUpBest();
      this.workPrices.choose((index + this.random.fraction()) / count, this.trialMode);
      yield* this.priceTrial(true);
      yield* this.priceTrial(true);
    }
  }

  private *climb(memory: number): Passes {
    const { breeder, trialMode, keptMode, keptList } = this;
    const history = new Float64Array(memory).fill(Infinity);
    let kept = Infinity;
    for (let turn = 0, idle = 0; idle < PATIENCE * (memory + keptList.length); turn++, idle++) {
      const price = yield* this.priceTrial(turn === 0 || this.random.fraction() < 0.5);
      if (turn === 0) history.fill(price);
      if (price < kept) idle = 0;
      if (price <= kept || price < history[turn % memory]) {
        kept = price;
        keptList.set(breeder.list);
        keptMode.set(trialMode);
      } else {
        breeder.list.set(keptList);
        trialMode.set(keptMode);
      }
      history[turn % memory] = Math.min(history[turn % memory], kept);
      do this.change();
      while (this.random.fraction() < 0.5);
    }
  }

  private *priceTrial(cheapens: boolean): Passes<number> {
    const { pricer, breeder, trialMode } = this;
    if (cheapens) {
      pricer.price(breeder.list, trialMode);
      yield;
      pricer.cheapen(breeder.list, trialMode);
      yield;
    }
    const price = pricer.price(breeder.list, trialMode);
    yield;
    return price;
  }

  private takeUpBest(): void {
    const { breeder, incumbent, trialMode } = this;
    if (incumbent.best === undefined) breeder.sample(FORWARD, this.random.fraction());
    else {
      breeder.list.set(listByStart(this.pricer.kernel, this.costProblem.problem, incumbent.best.start));
      trialMode.set(incumbent.best.mode.map((mode, node) => this.costProblem.problem.firstMode[node] + mode));
    }
  }

  /** Moves a task in the list, or gives one the next shorter or longer mode, or any mode. */
  private change(): void {
    const { random, flexible, trialMode } = this;
    if (flexible.length === 0 || random.fraction() < 0.4) {
      this.breeder.shift();
      return;
    }
    const node = flexible[random.below(flexible.length)];
    const modes = this.shortestFirst[node];
    const neighbour = modes[modes.indexOf(trialMode[node]) + 2 * random.below(2) - 1];
    trialMode[node] =
      neighbour !== undefined && random.fraction() < 0.6 ? neighbour : modes[random.below(modes.length)];
  }
}
