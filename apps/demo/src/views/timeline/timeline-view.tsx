import type { Plan, TaskAnalysis } from '@netplan/graph';
import type { JSX } from 'preact';
import { useContext, useMemo, useState } from 'preact/hooks';
import { Figure } from '../../charts/figure';
import { type Bar, Gantt } from '../../charts/gantt';
import { Network } from '../../charts/network';
import { Pending } from '../../controls/feedback';
import { Headline, Stat } from '../../controls/headline';
import { Slider, Switch, snap } from '../../controls/inputs';
import { sharedSolver } from '../../solver/client';
import type { Row, RowLink } from '../../solver/outline';
import type { Timeline } from '../../solver/timeline';
import { useJob } from '../../state/use-job';
import { capital, count, date, list, namesOf, number, TimeUnit } from '../../wording';

const LEGENDS = {
  gantt: { 'bar critical': 'Critical', bar: 'Has float', 'float-line': 'Total float', 'band lit': '▸ In the front' },
  network: { 'node critical': 'Critical', node: 'Has float', 'node lit': 'In the front' },
};

function spanOf({ dates, earlyStart, earlyFinish }: TaskAnalysis): string {
  if (dates) return `${date(dates.earlyStart)} to ${date(dates.earlyFinish)}`;
  return `${number(earlyStart)} to ${number(earlyFinish)}`;
}

function Figures({ plan, timeline: { analysis, outline } }: { plan: Plan; timeline: Timeline }): JSX.Element {
  const unit = useContext(TimeUnit);
  const tasks = outline.rows.filter((row) => !row.isSummary).map((row) => analysis.tasks[row.task]);
  const late = tasks.filter((task) => task.totalFloat < 0).length;
  const isLevelled = plan.tasks.some((task) => task.levelledStart !== undefined || task.levellingDelay);
  const { duration, dates } = analysis;
  return (
    <Headline result={() => plan}>
      <Stat
        label="Duration"
        value={count(duration, dates ? 'working day' : unit)}
        note={isLevelled ? 'as levelled in the file' : 'with unlimited resources'}
      />
      {dates && <Stat label="Finish" value={date(dates.finish)} note={`from ${date(dates.start)}`} />}
      <Stat
        label="Critical tasks"
        value={`${number(tasks.filter((task) => task.critical).length)} of ${number(tasks.length)}`}
        note={late > 0 ? `${number(late)} with negative float` : 'have no time to spare'}
      />
    </Headline>
  );
}

function Schedule({ plan, timeline }: { plan: Plan; timeline: Timeline }): JSX.Element {
  const { analysis, outline, axis } = timeline;
  const unit = useContext(TimeUnit);
  const [picture, setPicture] = useState<keyof typeof LEGENDS>('gantt');
  const last = Math.ceil(axis.to);
  const [time, setTime] = useState(snap(axis.to / 4, axis.from, last));
  const front = useJob(() => sharedSolver.run('timeline', 'front', plan, time), [time]).value;
  const inFront = new Set(front);
  const nameOf = useMemo(() => namesOf(plan.tasks), [plan]);
  const criticalLinks = useMemo(
    () => new Set(analysis.criticalLinks.map(({ from, to }) => `${from}\n${to}`)),
    [analysis],
  );

  const isCritical = (row: Row): boolean => analysis.tasks[row.task].critical;
  const isCriticalLink = ({ from, to }: RowLink): boolean =>
    criticalLinks.has(`${outline.rows[from].id}\n${outline.rows[to].id}`);
  function barOf(row: Row): Bar {
    const task = analysis.tasks[row.task];
    return {
      start: task.earlyStart,
      finish: task.earlyFinish,
      lateFinish: task.lateFinish,
      isCritical: task.critical,
      isHighlighted: inFront.has(row.id),
      detail: `${spanOf(task)}, total float ${number(task.totalFloat)}, free float ${number(task.freeFloat)}`,
    };
  }
  function nodeOf(row: Row): { detail: string; kind: string; badge?: string } {
    const { earlyStart, earlyFinish, totalFloat, critical } = analysis.tasks[row.task];
    return {
      detail: `${number(earlyStart)}–${number(earlyFinish)} · float ${number(totalFloat)}`,
      kind: `${critical ? 'critical' : ''} ${inFront.has(row.id) ? 'lit' : ''}`,
      badge: inFront.has(row.id) ? 'front' : undefined,
    };
  }

  const today = axis.dates?.[Math.floor(time - axis.from)];
  const moment = today ? date(today) : `${capital(unit)} ${number(time)}`;
  const options = { gantt: 'Gantt', network: 'Network' };
  return (
    <Figure
      title="Schedule"
      legend={LEGENDS[picture]}
      controls={<Switch label="Picture" options={options} value={picture} onChange={setPicture} />}
      lead={
        <div class="scrubber">
          <Slider label="Time cursor" text={moment} min={axis.from} max={last} value={time} onInput={setTime} />
          <p aria-live="polite">
            <strong>The front: </strong>
            {front && (front.length === 0 ? 'nothing is running.' : `${list(front.map(nameOf))}.`)}
          </p>
        </div>
      }
    >
      {picture === 'gantt' ? (
        <Gantt
          {...{ outline, axis, barOf, isCriticalLink }}
          cursor={Math.min(time, axis.to)}
          onCursor={(at) => setTime(snap(at, axis.from, last))}
        />
      ) : (
        <Network {...{ outline, nodeOf, isCritical }} kindOf={(link) => (isCriticalLink(link) ? 'critical' : '')} />
      )}
    </Figure>
  );
}

export function TimelineView({ plan }: { plan: Plan }): JSX.Element {
  const job = useJob(() => sharedSolver.run('timeline', 'solve', plan), []);
  if (job.value === undefined) return <Pending job={job} doing="Finding the critical path" />;
  return (
    <>
      <Figures plan={plan} timeline={job.value} />
      <Schedule plan={plan} timeline={job.value} />
    </>
  );
}
