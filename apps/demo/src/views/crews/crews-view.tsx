import type { FlowArc, Plan } from '@netplan/graph';
import type { CrewRule, FlowEvaluation } from '@netplan/resources';
import type { JSX } from 'preact';
import { useContext, useMemo, useState } from 'preact/hooks';
import { Empty, Pending, Problems, Warnings } from '../../controls/feedback';
import { Headline, Stat } from '../../controls/headline';
import { Switch } from '../../controls/inputs';
import { type Solver, useOwnSolver } from '../../solver/client';
import { problemsOf } from '../../solver/refusal';
import { type Job, useJob } from '../../state/use-job';
import { count, number, TimeUnit } from '../../wording';
import { NoResources, usesResources } from '../resources/resources-view';
import { type Improvement, improve, search } from './improvement';
import { Lanes } from './lanes';
import { MovementFigure } from './movement-figure';

interface CrewsProps {
  plan: Plan;
  softDeadlines: boolean;
}

const RULE_TITLES: Record<CrewRule, string> = { growing: 'Growing', fixed: 'Fixed', 'best-start': 'Best start' };
const RULE_MEANINGS: Record<CrewRule, string> = {
  growing: 'Work starts with the first units, and others join as they come.',
  fixed: 'A task waits until its whole crew is there.',
  'best-start': 'The crew stays as it is at the start, and the start is chosen to finish soonest.',
};

function Shares({ evaluation: { resources } }: { evaluation: FlowEvaluation }): JSX.Element {
  const sum = (part: 'workTime' | 'travelTime' | 'idleTime'): number =>
    resources.reduce((total, use) => total + use[part], 0);
  const share = (time: number): string =>
    `${number(Math.round((100 * time) / (sum('workTime') + sum('travelTime') + sum('idleTime') || 1)))}%`;
  return (
    <>
      <Stat label="Working" value={share(sum('workTime'))} note="of the crews’ time" />
      <Stat label="Travelling" value={share(sum('travelTime'))} />
      <Stat label="Idle" value={share(sum('idleTime'))} />
    </>
  );
}

function Account({ improvement: { summary, moves } }: { improvement: Improvement }): JSX.Element {
  return (
    <div class="notice" role="status">
      <strong>{summary}</strong>
      {moves.length > 0 && (
        <details open={moves.length <= 3}>
          <summary>{count(moves.length, 'move')}</summary>
          <ol>
            {moves.map((move, index) => (
              <li key={index}>{move}</li>
            ))}
          </ol>
        </details>
      )}
    </div>
  );
}

function Routes(props: CrewsProps & { firstFlow: FlowArc[]; solver: Solver }): JSX.Element {
  const { softDeadlines, firstFlow, solver } = props;
  const unit = useContext(TimeUnit);
  const [crewRule, setCrewRule] = useState<CrewRule>('growing');
  const [flow, setFlow] = useState(firstFlow);
  const [attempt, setAttempt] = useState<Job<Improvement>>({ isBusy: false });
  const plan = useMemo(() => ({ ...props.plan, flow }), [props.plan, flow]);
  const job = useJob(() => solver.run('crews', 'evaluate', plan, crewRule), [plan, crewRule]);
  const crews = job.value;

  async function tryTo(method: typeof improve, duration: number): Promise<void> {
    if (attempt.isBusy || job.isBusy) return;
    setAttempt({ isBusy: true });
    try {
      const value = await method(solver, { plan, crewRule, softDeadlines, duration, unit });
      setFlow(value.flow ?? flow);
      setAttempt({ value, isBusy: false });
    } catch (error) {
      setAttempt({ problems: problemsOf(error), isBusy: false });
    }
  }
  function show(nextFlow: FlowArc[], nextRule: CrewRule): void {
    setFlow(nextFlow);
    setCrewRule(nextRule);
    setAttempt({ isBusy: false });
  }

  const hasWork = plan.tasks.some((task) => task.work);
  const ruleSwitch = (
    <div class="toolbar">
      <span>Crew rule</span>
      <Switch
        label="Crew rule"
        options={RULE_TITLES}
        value={crewRule}
        disabled={attempt.isBusy}
        onChange={(rule) => show(flow, rule)}
      />
      <p class="aside">{hasWork ? RULE_MEANINGS[crewRule] : 'Every task here has a fixed crew, so the rules agree.'}</p>
    </div>
  );
  if (plan.start !== undefined && job.problems?.every(({ code }) => code === 'unsupported')) {
    return (
      <Empty title="Crews cannot be routed through this plan">
        Routes are worked out on one calendar, with steady capacities and without date constraints or progress.{' '}
        <a href="#resources">Resources</a> levels the plan with all of them.
      </Empty>
    );
  }
  if (crews === undefined) {
    return (
      <>
        {job.problems && hasWork && ruleSwitch}
        <Pending job={job} doing="Routing the crews" />
      </>
    );
  }
  const { evaluation } = crews;
  const ids = evaluation.resources.filter(({ units }) => units > 0).map(({ id }) => id);
  const origin = props.plan.flow ? 'with the plan’s own flow' : 'with a first flow, by least float';
  const actions = (
    <>
      {flow !== firstFlow && (
        <button type="button" class="quiet" disabled={attempt.isBusy} onClick={() => show(firstFlow, crewRule)}>
          Reset
        </button>
      )}
      <button
        type="button"
        class="primary"
        aria-disabled={attempt.isBusy}
        onClick={() => tryTo(improve, evaluation.duration)}
      >
        Improve
      </button>
      <button type="button" aria-disabled={attempt.isBusy} onClick={() => tryTo(search, evaluation.duration)}>
        Search
      </button>
    </>
  );
  return (
    <>
      <Headline actions={actions} result={() => solver.run('crews', 'apply', plan, evaluation)}>
        <Stat
          label="Duration"
          value={count(evaluation.duration, unit)}
          note={flow === firstFlow ? origin : 'with the best flow found'}
        />
        <Shares evaluation={evaluation} />
      </Headline>
      {ruleSwitch}
      {attempt.isBusy && (
        <p class="notice" role="status">
          <span class="spinner" /> Looking for a better flow…
        </p>
      )}
      {attempt.value && <Account improvement={attempt.value} />}
      {attempt.problems && <Problems title="The flow could not be improved" problems={attempt.problems} />}
      <Warnings warnings={evaluation.warnings} />
      <Lanes plan={plan} crews={crews} />
      {ids.length > 0 && <MovementFigure plan={plan} ids={ids} solver={solver} />}
    </>
  );
}

function FirstFlow(props: CrewsProps): JSX.Element {
  const solver = useOwnSolver();
  const job = useJob(() => solver.run('crews', 'firstFlow', props.plan, props.softDeadlines), []);
  return job.value ? (
    <Routes {...props} firstFlow={job.value} solver={solver} />
  ) : (
    <Pending job={job} doing="Routing the crews" />
  );
}

export function CrewsView(props: CrewsProps): JSX.Element {
  return usesResources(props.plan) ? <FirstFlow {...props} /> : <NoResources />;
}
