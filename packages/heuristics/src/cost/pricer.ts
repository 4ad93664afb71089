// Decodes a task list and its modes by serial generation, and puts a price on the schedule.
import { clearlyLess } from '@netplan/graph/internal/core';
import { unitsOf } from '../bounds/usable-modes';
import type { Incumbent } from '../model/engine';
import { BACKWARD, FORWARD } from '../search/course';
import type { Kernel, ModeChooser } from '../search/kernel';
import { StepKernel } from '../search/step-kernel';
import { type CostProblem, cheapestFirst, durationCost } from './problem';

/** Modes are numbered through the whole problem here. */
export class Pricer implements ModeChooser {
  readonly kernel: StepKernel;
  /** The duration of the schedule that was priced last. */
  private span = 0;
  private readonly options: number[][];
  private readonly backwardList: Int32Array;
  /** Per node, during a backward pass: how far back from the end it may reach. */
  private readonly reach: Float64Array;
  private readonly spent: Float64Array;
  /** The price of one unit of lateness or of overspending: more than any choice of modes can save. */
  private readonly penalty: number;
  /** The last deadline if every node has one, or else 0. */
  private readonly projectDeadline: number;

  constructor(
    private readonly costProblem: CostProblem,
    private readonly incumbent: Incumbent,
  ) {
    const { problem } = costProblem;
    this.kernel = new StepKernel(problem);
    this.options = cheapestFirst(problem);
    this.backwardList = new Int32Array(problem.nodeCount);
    this.reach = new Float64Array(problem.nodeCount);
    this.spent = new Float64Array(problem.resourceCount);
    const dearest = this.options.reduce((sum, modes) => sum + problem.modeCost[modes[modes.length - 1]], 0);
    const serial = problem.modeDuration.reduce((sum, duration) => sum + duration, 0);
    this.penalty = 1 + dearest + durationCost(costProblem, serial) - durationCost(costProblem, 0);
    const last = problem.deadline.reduce((latest, time) => Math.max(latest, time), 0);
    this.projectDeadline = last < Infinity ? last : 0;
  }

  /** The objective, with a penalty if the schedule is not valid. A valid one is offered to the incumbent. One pass. */
  price(list: Int32Array, mode: Int32Array): number {
    const { kernel, incumbent } = this;
    const { firstMode, modeCost } = this.costProblem.problem;
    this.span = kernel.generate(FORWARD, list, mode, 0);
    incumbent.schedules++;
    let cost = durationCost(this.costProblem, this.span);
    for (let node = 0; node < mode.length; node++) cost += modeCost[mode[node]];
    const violation = kernel.unplaced + this.lateness() + this.overspending(mode);
    if (violation > 0) return cost + this.penalty * (1 + violation);
    if (clearlyLess(cost, incumbent.upperBound)) {
      const ownMode = mode.map((chosen, node) => chosen - firstMode[node]);
      incumbent.offer({ cost, duration: this.span, start: kernel.start.slice(), mode: ownMode });
    }
    return cost;
  }

  /**
   * Right after `price`: moves every task as late as it can go, and gives it the cheapest mode that fits between there
   * and its old start. Rewrites the list and the modes. One pass.
   */
  cheapen(list: Int32Array, mode: Int32Array): void {
    const { kernel, backwardList, reach } = this;
    const { deadline } = this.costProblem.problem;
    const { release } = kernel.courses[BACKWARD];
    const end = Math.max(this.span, this.projectDeadline);
    for (let node = 0; node < reach.length; node++) {
      reach[node] = end - kernel.start[node];
      release[node] = Math.max(0, end - deadline[node]);
    }
    kernel.turn(list, this.span, backwardList);
    kernel.turn(backwardList, kernel.generate(BACKWARD, backwardList, mode, end, this), list);
    this.incumbent.schedules++;
  }

  choose(kernel: Kernel, node: number, mode: Int32Array): void {
    const { modeDuration } = this.costProblem.problem;
    for (const cheaper of this.options[node]) {
      if (cheaper === mode[node]) return;
      const latest = this.reach[node] - modeDuration[cheaper];
      if (latest < 0 || this.spendsMore(cheaper, mode[node])) continue;
      if (clearlyLess(latest, kernel.earliestStart(node, cheaper))) continue;
      mode[node] = cheaper;
      return;
    }
  }

  private spendsMore(mode: number, other: number): boolean {
    const { problem } = this.costProblem;
    const { firstUse, useResource, useUnits, renewable } = problem;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      if (!renewable[useResource[use]] && useUnits[use] > unitsOf(problem, other, useResource[use])) return true;
    }
    return false;
  }

  private lateness(): number {
    const { deadline } = this.costProblem.problem;
    const { finish } = this.kernel;
    let sum = 0;
    for (let node = 0; node < finish.length; node++) {
      if (clearlyLess(deadline[node], finish[node])) sum += finish[node] - deadline[node];
    }
    return sum;
  }

  private overspending(mode: Int32Array): number {
    const { firstUse, useResource, useUnits, renewable, capacity } = this.costProblem.problem;
    const spent = this.spent.fill(0);
    for (const chosen of mode) {
      for (let use = firstUse[chosen]; use < firstUse[chosen + 1]; use++) spent[useResource[use]] += useUnits[use];
    }
    let sum = 0;
    for (let resource = 0; resource < spent.length; resource++) {
      if (!renewable[resource] && clearlyLess(capacity[resource], spent[resource])) {
        sum += spent[resource] - capacity[resource];
      }
    }
    return sum;
  }
}
