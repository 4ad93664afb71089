// Saves a plan by editing the file that it was read from. Each step reads the edited file back and builds on what it
// finds there, so the warnings tell what the file really gives.
import type { Plan } from '@netplan/graph';
import { MINUTE } from '@netplan/graph/internal/calendar';
import { NetplanError, quote } from '@netplan/graph/internal/core';
import { DatedNetwork, earlyTimeline, shownSpans, type Timeline } from '@netplan/graph/internal/dated';
import type { ExportedPlan, LevelledAs } from '../export';
import { checkPlan } from '../input/faults';
import { Notices } from '../project-file/notices';
import { differences, isSame, keyOf } from './differences';
import type { EditableFormat, PlainReader, SourceFile } from './editable-format';
import { Holds, type Levelling } from './holds';
import { capacitiesToSet, revisionsOf } from './revisions';
import { type Reading, readWithMarks } from './saved-levelling';
import { bytesOf, type Content, readerFor } from './source-text';
import { storedDates } from './stored-dates';

/** Pinning one task that is as late as possible can move another. After this many tries, all are pinned. */
const MAX_ROUNDS = 3;

function checkSameTasks(plan: Plan, original: Plan): void {
  const unmatched = new Map(original.tasks.map((task) => [keyOf(task), task]));
  const added = plan.tasks.find((task) => !unmatched.delete(keyOf(task)));
  const [removed] = unmatched.values();
  if (added === undefined && removed === undefined && plan.start !== undefined) return;
  const { id } = added ?? removed ?? {};
  const fault = id === undefined ? 'it has no start' : `task ${quote(id)} is only in the ${added ? 'plan' : 'file'}`;
  const message = `The plan cannot be saved into the file that it was read from, as ${fault}. Save it as a new file of MS Project XML or JSON.`;
  throw new NetplanError({ code: 'unsupported', message, field: 'source', ids: id === undefined ? [] : [id] });
}

/** The file with the levelling in it, and the plan that the planner's tool will find there. */
function level(
  levelling: Levelling,
  open: () => SourceFile,
  format: EditableFormat,
  read: PlainReader,
): { file: SourceFile; saved: Plan; warnings: string[] } {
  const linkNotices = new Notices();
  const holds = new Holds(levelling, format, linkNotices);
  const pinned = new Set<number>();
  for (let round = 1; ; round++) {
    const [file, notices] = [open(), new Notices()];
    file.hold(holds.list(pinned, notices));
    const saved = read(file.toBytes()).plan;
    const free = holds.lateTasks.filter((task) => !pinned.has(task));
    const early = free.length > 0 ? earlyTimeline(new DatedNetwork(saved)) : undefined;
    const misplaced = free.filter((task) => holds.isMisplaced(task, early as Timeline));
    if (misplaced.length === 0) return { file, saved, warnings: [...linkNotices.list(), ...notices.list()] };
    for (const task of round < MAX_ROUNDS ? misplaced : free) pinned.add(task);
  }
}

function noteMovedTasks(wanted: Timeline, saved: Plan, tool: string, notices: Notices): void {
  const [shown, found] = [shownSpans(wanted), shownSpans(earlyTimeline(new DatedNetwork(saved)))];
  const positions = new Map(saved.tasks.map((task, index) => [keyOf(task), index]));
  wanted.dated.plan.tasks.forEach((task, index) => {
    const at = positions.get(keyOf(task)) as number;
    const moved = Math.max(
      Math.abs(shown.start[index] - found.start[at]),
      Math.abs(shown.finish[index] - found.finish[at]),
    );
    if (moved >= MINUTE) notices.add(`${tool} will compute other dates than the plan has, for`, task.id);
  });
}

function hasSameLevelling(plan: Plan, other: Plan): boolean {
  const levellingOf = ({ flow, tasks }: Plan): unknown => [
    flow,
    tasks.map(({ sourceId, levelledStart, levellingDelay }) => [sourceId, levelledStart, levellingDelay]),
  ];
  return isSame(levellingOf(plan), levellingOf(other));
}

/** The warnings for all in which the edited file is not the plan that was wanted. */
function lossesOf(wanted: Timeline, { plain, marked }: Reading, tool: string): string[] {
  const notices = new Notices();
  for (const [what, id] of differences(wanted.dated.plan, plain.plan))
    notices.add(`The edited file does not hold ${what}`, id);
  noteMovedTasks(wanted, marked, tool, notices);
  return notices.list();
}

export function editSource(
  plan: Plan,
  { source, levelledAs }: { source: Content; levelledAs?: LevelledAs },
  format: EditableFormat,
  readContent: PlainReader,
): ExportedPlan {
  checkPlan(plan);
  const read = readerFor(source, readContent);
  const { imported, plain } = readWithMarks(source, format, read);
  checkSameTasks(plan, plain.plan);
  if (levelledAs === undefined && isSame(plan, imported.plan))
    return { bytes: new Uint8Array(bytesOf(source)), warnings: [] };

  const wanted = earlyTimeline(new DatedNetwork(plan));
  const revisions = revisionsOf(wanted.dated, new DatedNetwork(plain.plan));
  const capacities = capacitiesToSet(plan, plain.plan, () => format.open(plain.content), read);
  const revised = (content: Content): SourceFile => {
    const file = format.open(content);
    for (const [task, revision] of revisions) file.revise(task, revision);
    file.setCapacities((position) => capacities.get(position), wanted.dated.clock.start);
    return file;
  };
  const finish = (file: SourceFile, warnings: string[]): ExportedPlan => {
    const bytes = file.toBytes();
    return { bytes, warnings: [...warnings, ...lossesOf(wanted, readWithMarks(bytes, format, read), format.tool)] };
  };
  const isResized = [...revisions.values()].some(({ durations }) => durations !== undefined);
  if (levelledAs === undefined && !isResized && hasSameLevelling(plan, imported.plan))
    return finish(revised(source), []);

  const isLevelled = plan.tasks.some((task) => (task.levelledStart ?? task.levellingDelay) !== undefined);
  const levelling: Levelling = {
    plan: isResized ? read(revised(plain.content).toBytes()).plan : plain.plan,
    starts: isLevelled ? new Map(plan.tasks.map(({ sourceId }, task) => [sourceId, wanted.start[task]])) : undefined,
    flow: plan.flow ?? [],
    levelledAs: levelledAs ?? format.usualHold,
  };
  const { file, saved, warnings } = level(levelling, () => revised(plain.content), format, read);
  file.storeDates(storedDates(saved));
  return finish(file, warnings);
}
