import type { CurvePoint } from '@netplan/crashing';
import type { Plan } from '@netplan/graph';
import type { JSX } from 'preact';
import { useContext, useMemo, useState } from 'preact/hooks';
import { Figure } from '../../charts/figure';
import { Empty, NoAnswer, Pending, Warnings } from '../../controls/feedback';
import { Headline, Stat } from '../../controls/headline';
import { Slider, snap } from '../../controls/inputs';
import { type Solver, useOwnSolver } from '../../solver/client';
import type { Costs } from '../../solver/cost';
import { useJob } from '../../state/use-job';
import { count, date, namesOf, number, signed, TimeUnit } from '../../wording';
import { CrashedPlan } from './crashed-plan';
import { CurveChart } from './curve-chart';
import { Steps } from './steps';

const LEGEND = { 'total-line': 'Total', 'direct-line': 'Direct', 'indirect-line': 'Indirect' };

const cheapestOf = (points: CurvePoint[]): CurvePoint =>
  points.reduce((best, point) => (point.totalCost < best.totalCost ? point : best));

function Explorer({ plan, costs, solver }: { plan: Plan; costs: Costs; solver: Solver }): JSX.Element {
  const { curve } = costs;
  const unit = useContext(TimeUnit);
  const [normal, shortest, cheapest] = [curve.curve[0], curve.curve[curve.curve.length - 1], cheapestOf(curve.curve)];
  // Where nothing pays for itself, the middle of the curve shows more than its untouched start.
  const [deadline, setDeadline] = useState(
    (cheapest === normal ? curve.curve[curve.curve.length >> 1] : cheapest).duration,
  );
  const job = useJob(() => solver.run('cost', 'pointAt', plan, curve, deadline), [deadline]);
  const nameOf = useMemo(() => namesOf(plan.tasks), [plan]);
  const point = job.value;
  if (point === undefined) return <Pending job={job} doing="Tracing the cost curve" />;

  const { schedule } = point;
  const [min, max] = [shortest.duration, normal.duration];
  const onDrag = (at: number): void => setDeadline(snap(at, min, max));
  const againstNormal = (costOf: (point: CurvePoint) => number): string =>
    costOf(schedule) === costOf(normal) ? 'as normal' : `${signed(costOf(schedule) - costOf(normal))} on normal`;
  const saved = max > schedule.duration ? `${count(max - schedule.duration, unit)} sooner` : 'as normal';
  const unproven = curve.status === 'optimal' ? [] : ['Time ran out before the whole curve was proven.'];
  const toCheapest = (
    <button type="button" disabled={deadline === cheapest.duration} onClick={() => setDeadline(cheapest.duration)}>
      Least total cost
    </button>
  );
  return (
    <>
      <Headline result={() => point.crashed} actions={toCheapest}>
        <Stat
          label="Duration"
          value={count(schedule.duration, unit)}
          note={schedule.dates ? `${saved}, ${date(schedule.dates.finish)}` : saved}
        />
        <Stat label="Total cost" value={number(schedule.totalCost)} note={againstNormal((at) => at.totalCost)} />
        <Stat label="Direct" value={number(schedule.cost)} note={againstNormal((at) => at.cost)} />
        <Stat
          label="Indirect"
          value={number(schedule.totalCost - schedule.cost)}
          note={againstNormal((at) => at.totalCost - at.cost)}
        />
      </Headline>
      <Warnings warnings={[...unproven, ...curve.warnings]} />
      <div class="card deadline">
        <Slider
          label="Deadline"
          text={count(deadline, unit)}
          {...{ min, max }}
          value={deadline}
          onInput={setDeadline}
        />
      </div>
      <CrashedPlan costs={costs} point={point} deadline={deadline} onDeadline={onDrag}>
        <Figure title="Change in cost" legend={LEGEND}>
          <CurveChart curve={curve} chosen={schedule} deadline={deadline} onDeadline={onDrag} />
        </Figure>
        <Steps curve={curve} current={schedule.cut?.step} nameOf={nameOf} onDeadline={setDeadline} />
      </CrashedPlan>
    </>
  );
}

function Curve({ plan, softDeadlines }: { plan: Plan; softDeadlines: boolean }): JSX.Element {
  const solver = useOwnSolver();
  const job = useJob(() => solver.run('cost', 'solve', plan, softDeadlines), []);
  if (job.value === undefined) return <Pending job={job} doing="Tracing the cost curve" />;
  const { curve } = job.value;
  if (curve.curve.length === 0) return <NoAnswer status={curve.status} reason={curve.reason} />;
  if (curve.curve.length > 1) return <Explorer plan={plan} costs={job.value} solver={solver} />;
  return (
    <Empty title="Money does not shorten this plan">
      At least one critical path has no task that can go faster. Give one a faster option under{' '}
      <a href="#tasks">Tasks</a>.
    </Empty>
  );
}

export function CostView(props: { plan: Plan; softDeadlines: boolean }): JSX.Element {
  if (props.plan.tasks.some(({ crash, modes }) => crash?.length || modes)) return <Curve {...props} />;
  return (
    <Empty title="No task can be sped up yet">
      Under <a href="#tasks">Tasks</a>, fill in how short a task can get and what it then costs. The cheapest way to
      meet every deadline will appear here.
    </Empty>
  );
}
