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
import { readWithMarks } from './saved-levelling';
import { type Content, SourceText } from './source-text';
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

export function editSource(
  plan: Plan,
  { source, levelledAs }: { source: Content; levelledAs?: LevelledAs },
  format: EditableFormat,
  read: PlainReader,
): ExportedPlan {
  checkPlan(plan);
  const { imported, plain } = readWithMarks(source, format, read);
  const original = plain.plan;
  checkSameTasks(plan, original);
  if (levelledAs === undefined && isSame(plan, imported.plan))
    return { bytes: new SourceText(source).spliced([]), warnings: [] };

  const notices = new Notices();
  const wanted = earlyTimeline(new DatedNetwork(plan));
  const revisions = revisionsOf(wanted.dated, new DatedNetwork(original));
  const capacities = capacitiesToSet(plan, original, () => format.open(plain.content), read);
  const open = (): SourceFile => {
    const file = format.open(plain.content);
    for (const [task, revision] of revisions) file.revise(task, revision);
    file.setCapacities((position) => capacities.get(position), wanted.dated.clock.start);
    return file;
  };

  const isLevelled = plan.tasks.some((task) => (task.levelledStart ?? task.levellingDelay) !== undefined);
  if (isLevelled && levelledAs === 'delays' && format.usualHold !== 'delays')
    notices.add(`${format.tool} has no levelling delays, so ${format.usualHold} were used`);
  const levelling: Levelling = {
    plan: revisions.size === 0 ? original : read(open().toBytes()).plan,
    starts: new Map(plan.tasks.map(({ sourceId }, task) => [sourceId, wanted.start[task]])),
    flow: plan.flow ?? [],
    levelledAs: levelledAs ?? format.usualHold,
  };
  const { file, saved, warnings } = isLevelled ? level(levelling, open, format, read) : withoutLevelling(open(), read);
  file.storeDates(storedDates(saved), revisions);

  const bytes = file.toBytes();
  const found = readWithMarks(bytes, format, read);
  for (const [what, id] of differences(plan, found.plain.plan))
    notices.add(`The edited file does not hold ${what}`, id);
  noteMovedTasks(wanted, found.marked, format.tool, notices);
  return { bytes, warnings: [...warnings, ...notices.list()] };
}

function withoutLevelling(file: SourceFile, read: PlainReader): ReturnType<typeof level> {
  file.hold(new Map());
  return { file, saved: read(file.toBytes()).plan, warnings: [] };
}
