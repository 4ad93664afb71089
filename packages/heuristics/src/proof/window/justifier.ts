// Slides the tasks of a valid schedule towards one end, one at a time while the others stay. Unlike a pass over a task
// list, this keeps the schedule valid whatever the links, deadlines and capacities. Needs whole times.
import { lastFinish, startGap } from '@netplan/graph/internal/network';
import { durationsIn } from '../../model/modes';
import type { Problem, Solution } from '../../model/problem';
import { emptyProfiles } from '../../model/profiles';
import { BACKWARD, buildCourses, type Course, FORWARD } from '../../search/course';
import { mirror } from '../../search/step-kernel';
import type { StepProfile } from '../../search/step-profile';

export class Justifier {
  private readonly courses: Course[];
  private readonly profiles: StepProfile[];

  constructor(private readonly problem: Problem) {
    this.courses = buildCourses(problem);
    this.profiles = emptyProfiles(problem);
  }

  left({ start, mode }: Solution): Solution {
    const { problem } = this;
    const duration = durationsIn(problem, mode);
    for (const [resource, profile] of this.profiles.entries()) profile.reset(problem.capacitySteps[resource]);
    const slid = this.slide(this.courses[FORWARD], problem.order, start.slice(), duration, mode);
    return { duration: lastFinish(slid, duration), start: slid, mode };
  }

  /** Towards the schedule's end, which stays where it is. */
  right({ duration: end, start, mode }: Solution): Solution {
    const { problem } = this;
    const duration = durationsIn(problem, mode);
    const mirrored = (times: Float64Array): Float64Array => times.map((time, node) => end - time - duration[node]);
    for (const [resource, steps] of problem.capacitySteps.entries()) {
      this.profiles[resource].reset(steps && mirror(steps, end, problem.capacity[resource]));
    }
    const course = { ...this.courses[BACKWARD], release: problem.deadline.map((time) => Math.max(0, end - time)) };
    const slid = this.slide(course, problem.order.toReversed(), mirrored(start), duration, mode);
    return { duration: end, start: mirrored(slid), mode };
  }

  private slide(
    { first, node: other, type, lag, release }: Course,
    order: Int32Array,
    start: Float64Array,
    duration: Float64Array,
    mode: Int32Array,
  ): Float64Array {
    const { firstMode } = this.problem;
    const byStart = Array.from(order).sort((a, b) => start[a] - start[b]);
    for (const node of byStart) this.hold(firstMode[node] + mode[node], start[node], 1);
    for (const node of byStart) {
      let ready = release[node];
      for (let link = first[node]; link < first[node + 1]; link++) {
        const before = other[link];
        ready = Math.max(ready, start[before] + startGap(type[link], lag[link], duration[before], duration[node]));
      }
      if (ready >= start[node]) continue;
      const chosen = firstMode[node] + mode[node];
      this.hold(chosen, start[node], -1);
      start[node] = Math.min(start[node], this.earliestFit(chosen, ready));
      this.hold(chosen, start[node], 1);
    }
    return start;
  }

  private hold(mode: number, start: number, sign: number): void {
    const { firstUse, useResource, useUnits, renewable, modeDuration } = this.problem;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      const resource = useResource[use];
      if (renewable[resource]) this.profiles[resource].reserve(start, start + modeDuration[mode], sign * useUnits[use]);
    }
  }

  private earliestFit(mode: number, ready: number): number {
    const { firstUse, useResource, useUnits, modeDuration } = this.problem;
    let start = ready;
    for (let tried = -1; tried < start; ) {
      tried = start;
      for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
        start = this.profiles[useResource[use]].earliestFit(start, modeDuration[mode], useUnits[use]);
      }
    }
    return start;
  }
}
