// Mends what MPXJ 13 makes of a GanttProject file. It drops the links that leave nested tasks and the start of a task
// that no link places, and it keeps an "earliest begin" that is switched off.

/** From GanttProject's codes to MS Project's. */
const LINK_TYPES: Record<string, number> = { 1: 3, 2: 1, 3: 0, 4: 2 };
const [AS_SOON_AS_POSSIBLE, START_NO_EARLIER_THAN] = [0, 4];
const [TICKS_PER_MINUTE, DAYS] = [10, 7];
const AFTER_LINKS = /<(?:ActualWorkProtected|ExtendedAttribute|Baseline|OutlineCode|IsPublished|\/Task)>/;
const CONSTRAINT =
  /<ConstraintType>\d<\/ConstraintType>(\s*<CalendarUID>[^<]*<\/CalendarUID>)(?:\s*<ConstraintDate>[^<]*<\/ConstraintDate>)?/;

interface GanttTask {
  start?: string;
  earliestBegin?: string;
  /** Whether a link or its children set its start. A "rubber" link does not pull a task forward. */
  isPlaced?: boolean;
  links: { from: number; type: number; days: number }[];
}

/** By UID, which MPXJ makes from a task's id by adding 1. */
function tasksOf(project: string): Map<number, GanttTask> {
  const tasks = new Map<number, GanttTask>();
  const taskAt = (uid: number): GanttTask => tasks.get(uid) ?? (tasks.set(uid, { links: [] }).get(uid) as GanttTask);
  const open: number[] = [];
  for (const [tag, name] of project.matchAll(/<(\/?task|depend)(?:\s+[\w-]+="[^"]*")*\s*\/?>/g)) {
    const attribute = (key: string): string | undefined => new RegExp(`\\s${key}="([\\w-]+)"`).exec(tag)?.[1];
    const [uid, around] = [Number(attribute('id')) + 1, open.at(-1)];
    if (name === '/task') open.pop();
    else if (name === 'task') {
      const earliestBegin = attribute('thirdDate-constraint') === '1' ? attribute('thirdDate') : undefined;
      Object.assign(taskAt(uid), { start: attribute('start'), earliestBegin });
      if (around !== undefined) taskAt(around).isPlaced = true;
      if (!tag.endsWith('/>')) open.push(uid);
    } else if (around !== undefined) {
      const type = LINK_TYPES[attribute('type') ?? 2] ?? LINK_TYPES[2];
      taskAt(uid).links.push({ from: around, type, days: Number(attribute('difference')) || 0 });
      taskAt(uid).isPlaced ||= attribute('hardness') !== 'Rubber';
    }
  }
  return tasks;
}

export function mendGanttProject(converted: string, project: string): string {
  const tasks = tasksOf(project);
  const day = Number(/<MinutesPerDay>(\d+)/.exec(converted)?.[1] ?? 480) * TICKS_PER_MINUTE;
  return converted.replace(/<Task>\s*<UID>(\d+)<.*?<\/Task>/gs, (element, uid) => {
    const { links = [], start, earliestBegin, isPlaced } = tasks.get(Number(uid)) ?? {};
    const lost = links
      .filter(({ from }) => !element.includes(`<PredecessorUID>${from}<`))
      .map(({ from, type, days }) => {
        const lag = `<LinkLag>${days * day}</LinkLag><LagFormat>${DAYS}</LagFormat>`;
        return `<PredecessorLink><PredecessorUID>${from}</PredecessorUID><Type>${type}</Type>${lag}</PredecessorLink>`;
      });
    const date = isPlaced ? earliestBegin : start;
    const type = `<ConstraintType>${date ? START_NO_EARLIER_THAN : AS_SOON_AS_POSSIBLE}</ConstraintType>`;
    return element
      .replace(CONSTRAINT, `${type}$1${date ? `<ConstraintDate>${date}T00:00:00</ConstraintDate>` : ''}`)
      .replace(AFTER_LINKS, (next) => lost.join('') + next);
  });
}
