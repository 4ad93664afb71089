// Restates a schedule as links, delays and constraints from which the planner's tool computes the same dates.
import type { FlowArc, Plan } from '@netplan/graph';
import { DatedNetwork, Timeline, waitsUntilLate } from '@netplan/graph/internal/dated';
import type { LevelledAs } from '../export';
import type { Notices } from '../project-file/notices';
import type { EditableFormat, Hold } from './editable-format';
import { chooseHandOvers, type HandOver, withHandOvers } from './hand-overs';

export interface Levelling {
  /** The file's plan. */
  plan: Plan;
  /** Where the work still to do is to start, by `sourceId`. Undefined if the plan is not levelled. */
  starts?: Map<string | undefined, number>;
  flow: readonly FlowArc[];
  levelledAs: LevelledAs;
}

export class Holds {
  /** The tasks, by position, that are "as late as possible". */
  readonly lateTasks: number[];
  private readonly target: Timeline;
  private readonly handOvers: HandOver[];

  constructor(
    private readonly levelling: Levelling,
    private readonly format: EditableFormat,
    notices: Notices,
  ) {
    const { plan, starts, flow, levelledAs } = levelling;
    const dated = new DatedNetwork({
      ...plan,
      tasks: plan.tasks.map(({ levellingDelay: _replaced, ...task }) => task),
    });
    this.target = new Timeline(dated);
    for (const node of dated.network.order)
      this.target.placeEarly(node, dated.isPending(node) ? starts?.get(plan.tasks[node].sourceId) : undefined);
    this.handOvers = starts && levelledAs === 'links' ? chooseHandOvers(flow, this.target, format, notices) : [];
    this.lateTasks = [...plan.tasks.keys()].filter((task) => starts && waitsUntilLate(dated, task));
    if (starts && levelledAs === 'delays' && format.usualHold !== 'delays')
      notices.add(`${format.tool} has no levelling delays, so ${format.usualHold} were used`);
  }

  /** Whether a task starts elsewhere in a timeline of the saved file. */
  isMisplaced(task: number, saved: Timeline): boolean {
    return Math.abs(saved.start[task] - this.target.start[task]) >= this.format.resolution;
  }

  /** By `sourceId`. `pinned` are those of `lateTasks` that get a date in place of "as late as possible". */
  list(pinned: Set<number>, notices: Notices): Map<string, Hold> {
    const { target, handOvers, format } = this;
    const dated = handOvers.length === 0 ? target.dated : new DatedNetwork(withHandOvers(target, handOvers));
    const { tasks } = dated.plan;
    const holds = new Map<string, Hold>();
    const holdOf = (task: number): Hold => {
      const key = tasks[task].sourceId as string;
      return holds.get(key) ?? (holds.set(key, { links: [] }).get(key) as Hold);
    };
    for (const { from, to, lag } of handOvers) holdOf(to).links.push({ from: tasks[from].sourceId as string, lag });

    const timeline = new Timeline(dated);
    for (const node of dated.network.order) {
      timeline.placeEarly(node);
      if (!dated.isPending(node) || dated.activities[node].fixed !== undefined) continue;
      const { id, actualStart, milestone } = tasks[node];
      const [start, finish] = [target.start[node], target.finish[node]];
      const wait = start - timeline.start[node];
      if (pinned.has(node)) {
        notices.add('"As late as possible" would undo the levelling, and gave way to a marked date, on', id);
      } else if (wait < format.resolution) continue;
      timeline.placeEarly(node, start);
      if (waitsUntilLate(dated, node) && !pinned.has(node)) continue;
      if (!pinned.has(node) && this.chooseHold(node, notices) === 'delays') holdOf(node).delay = wait;
      else {
        const kind = actualStart ? 'started' : milestone === 'finish' ? 'finish-milestone' : 'unstarted';
        holdOf(node).notBefore = { start, finish, kind };
      }
    }
    return holds;
  }

  private chooseHold(task: number, notices: Notices): LevelledAs {
    const { levelledAs } = this.levelling;
    const { usualHold, tool } = this.format;
    const { id, actualStart, constraints = [] } = this.target.dated.plan.tasks[task];
    const { startCap, finishCap } = this.target.dated.activities[task];
    // A delay counts from the start, so it cannot hold the rest of a task that has begun.
    const usual = actualStart === undefined ? usualHold : 'constraints';
    if (levelledAs === 'links') notices.add(`Waits that no link can hold were saved as ${usual}, for`, id);
    if (levelledAs !== 'constraints' || usual === 'constraints') return usual;
    if (constraints.length === 0 || Math.min(startCap, finishCap) === Infinity) return 'constraints';
    notices.add(`${tool} allows one constraint, so tasks with a "no later than" date got delays`, id);
    return 'delays';
  }
}
