// The units that tasks have yet to be given, as a backward sweep over a schedule finds them.
import { toleranceAt } from '@netplan/graph/internal/core';
import { DEPOT } from '@netplan/graph/internal/network';
import { countLeading } from '@netplan/graph/internal/timing';

/** Units that a task, or the end depot, has yet to be given, and the latest that they may come. */
export interface Want {
  resource: number;
  node: number;
  units: number;
  latest: number;
  /** The same node's want before this one. */
  previous?: Want;
}

/** Is told of the units that a want gets. */
export type Give = (want: Want, units: number) => void;

/** The wants of one resource that the sweep has passed. */
export class Wants {
  /** Whether a node may have several wants, which a change of capacity brings about. */
  isSplit = false;
  /** By rising `latest`. */
  private readonly open: Want[] = [];
  /** Those whose units are not in the project at the time of the sweep. */
  private readonly absent: Want[] = [];
  /** The units still to be handed on, and how few count as none. */
  private left = 0;
  private tolerance = 0;

  /** `lastOf` is each node's last want, and is shared by all resources. */
  constructor(
    private readonly resource: number,
    private readonly lastOf: (Want | undefined)[],
  ) {}

  add(node: number, units: number, latest: number): void {
    const want = {
      resource: this.resource,
      node,
      units,
      latest,
      previous: node === DEPOT ? undefined : this.lastOf[node],
    };
    if (node !== DEPOT) this.lastOf[node] = want;
    this.open.splice(
      countLeading(this.open, (other) => other.latest <= latest),
      0,
      want,
    );
  }

  /** Crosses a change of capacity backwards: `units` more are there before `time`, or fewer if it is negative. */
  changeCapacity(time: number, units: number): void {
    const { open, absent } = this;
    this.isSplit ||= units !== 0;
    this.offer(Math.abs(units));
    while (units < 0 && this.hasUnits && open.length > 0)
      this.take(open, 0, (want, part) => absent.push({ ...want, units: part }));
    while (units > 0 && this.hasUnits && absent.length > 0)
      this.take(absent, absent.length - 1, ({ node }, part) => this.add(node, part, time));
  }

  /** Begins to hand on the units of a task. */
  offer(units: number): void {
    this.left = units;
    this.tolerance = Math.min(toleranceAt(units), units / 2);
  }

  get hasUnits(): boolean {
    return this.left > this.tolerance;
  }

  /** Gives this node what it wants. */
  serve(node: number, give: Give): void {
    let want = this.lastOf[node];
    while (want !== undefined && want.resource !== this.resource) want = want.previous;
    if (want === undefined || want.units === 0) return;
    const { latest } = want;
    this.take(
      this.open,
      this.open.indexOf(
        want,
        countLeading(this.open, (other) => other.latest < latest),
      ),
      give,
    );
  }

  /** Hands on the rest of the units of a task that would lose float to any want before `latest`. */
  serveOthers(latest: number, prefersUnused: boolean, give: Give): void {
    const { open } = this;
    while (this.hasUnits && open.length > 0) {
      const last = open.length - 1;
      const isUnused = prefersUnused && open[last].node === DEPOT;
      this.take(
        open,
        isUnused
          ? last
          : Math.min(
              last,
              countLeading(open, (want) => want.latest < latest),
            ),
        give,
      );
    }
  }

  get unserved(): Want[] {
    return [...this.open, ...this.absent].filter(({ node, units }) => node !== DEPOT && units > 0);
  }

  private take(wants: Want[], index: number, give: Give): void {
    const want = wants[index];
    const given = Math.min(this.left, want.units);
    this.left -= given;
    want.units = want.units - given > this.tolerance ? want.units - given : 0;
    if (want.units === 0) wants.splice(index, 1);
    if (given > 0) give(want, given);
  }
}
