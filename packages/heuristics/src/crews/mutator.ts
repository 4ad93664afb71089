// Small random changes to a recipe. Together they lead from any recipe to any other.
import type { Random } from '@netplan/graph/internal/core';
import { crewRange } from '@netplan/resources/internal/network';
import type { Recipe } from './generation/recipe';
import type { CrewProblem } from './problem';

/** The chance of one more change after each. */
const REPEAT = 0.3;
/** A node moves at most this many ranks. */
const FURTHEST_SHIFT = 20;

export class Mutator {
  /** Per node: whether it is linked to the node that is being shifted. */
  private readonly isLinked: Uint8Array;

  constructor(
    private readonly problem: CrewProblem,
    private readonly usable: Uint8Array,
    private readonly random: Random,
  ) {
    this.isLinked = new Uint8Array(problem.nodeCount);
  }

  /** Changes only the nodes at the ranks from `from` up to `to`. */
  mutate(recipe: Recipe, from: number, to: number): void {
    const { random, problem } = this;
    do {
      const rank = from + random.below(to - from);
      const node = recipe.list[rank];
      const draw = random.fraction();
      if (draw < 0.2 && problem.firstMode[node + 1] - problem.firstMode[node] > 1) this.changeMode(recipe, node);
      else if (draw < 0.35 && problem.workResource[node] >= 0) this.resize(recipe, node);
      else if (draw > 0.8) this.changeWhim(recipe, node);
      else
        this.shift(recipe.list, rank, Math.max(from, rank - FURTHEST_SHIFT), Math.min(to - 1, rank + FURTHEST_SHIFT));
    } while (random.fraction() < REPEAT);
  }

  private changeMode(recipe: Recipe, node: number): void {
    const { firstMode } = this.problem;
    const mode = this.random.below(firstMode[node + 1] - firstMode[node]);
    if (this.usable[firstMode[node] + mode]) recipe.mode[node] = mode;
  }

  private resize(recipe: Recipe, node: number): void {
    const { random } = this;
    const [least, most] = crewRange(this.problem.crews, node);
    const step = 1 + Math.floor((most - least) * random.fraction() ** 2);
    const size = recipe.crew[node] + (random.below(2) === 0 ? step : -step);
    recipe.crew[node] = Math.max(least, Math.min(most, size));
  }

  private changeWhim(recipe: Recipe, node: number): void {
    const { random } = this;
    recipe.whim[node] = recipe.whim[node] !== 0 && random.below(2) === 0 ? 0 : 1 + random.below(2 ** 30);
    if (this.problem.workResource[node] >= 0 && random.below(2) === 0) this.resize(recipe, node);
  }

  /** Moves the node at a rank to another between `lowest` and `highest`, as far as its links allow. */
  private shift(list: Int32Array, rank: number, lowest: number, highest: number): void {
    const { isLinked } = this;
    const node = list[rank];
    this.markLinked(node, 1);
    let low = rank;
    let high = rank;
    while (low > lowest && !isLinked[list[low - 1]]) low--;
    while (high < highest && !isLinked[list[high + 1]]) high++;
    this.markLinked(node, 0);
    const target = low + this.random.below(high - low + 1);
    if (target > rank) list.copyWithin(rank, rank + 1, target + 1);
    else list.copyWithin(target + 1, target, rank);
    list[target] = node;
  }

  private markLinked(node: number, mark: number): void {
    const { predecessors, successors } = this.problem;
    for (let link = predecessors.first[node]; link < predecessors.first[node + 1]; link++)
      this.isLinked[predecessors.node[link]] = mark;
    for (let link = successors.first[node]; link < successors.first[node + 1]; link++)
      this.isLinked[successors.node[link]] = mark;
  }
}
