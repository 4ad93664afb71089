import { type Analysis, analyze, frontAt, type Plan } from '@netplan/graph';
import { axisOf, type Outline, outlineOf, type TimeAxis } from './outline';

export interface Timeline {
  analysis: Analysis;
  outline: Outline;
  axis: TimeAxis;
}

export function solve(plan: Plan): Timeline {
  const analysis = analyze(plan);
  const starts = analysis.tasks.map(({ earlyStart }) => ({ start: earlyStart }));
  return { analysis, outline: outlineOf(plan), axis: axisOf(plan, starts, analysis.duration) };
}

export function front(plan: Plan, time: number): string[] {
  return frontAt(plan, time);
}
