import { applyCrash, type CostCurve, type CurveSchedule, crashAt } from '@netplan/crashing';
import { solveCostCurve } from '@netplan/crashing/discrete';
import { analyze, type Plan } from '@netplan/graph';
import highs from 'highs/runtime?url';
import { axisOf, type Outline, outlineOf, type TimeAxis } from './outline';

export interface Costs {
  curve: CostCurve;
  outline: Outline;
  axis: TimeAxis;
}

export interface CostPoint {
  schedule: CurveSchedule;
  /** The plan with the schedule's durations. */
  crashed: Plan;
  /** In plan order. */
  critical: boolean[];
}

export async function solve(plan: Plan, softDeadlines: boolean): Promise<Costs> {
  const curve = await solveCostCurve(plan, { highs, softDeadlines });
  return { curve, outline: outlineOf(plan), axis: axisOf(plan, curve.tasks, curve.curve[0]?.duration ?? 0) };
}

export function pointAt(plan: Plan, curve: CostCurve, deadline: number): CostPoint {
  const schedule = crashAt(plan, curve, deadline);
  const crashed = applyCrash(plan, schedule);
  return { schedule, crashed, critical: analyze(crashed).tasks.map(({ critical }) => critical) };
}
