import type { Plan } from '@netplan/graph';
import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { Figure } from '../../charts/figure';
import { type Bar, Gantt } from '../../charts/gantt';
import { NoAnswer, Pending, Warnings } from '../../controls/feedback';
import { Headline, Stat } from '../../controls/headline';
import { type Solver, useOwnSolver } from '../../solver/client';
import type { Row } from '../../solver/outline';
import type { Levelled, Unlevelled } from '../../solver/resources';
import { useJob } from '../../state/use-job';
import { count, date, namesOf, number, TimeUnit } from '../../wording';
import { DecisionTree } from './decision-tree';
import { LoadChart } from './load-charts';
import { ProgressChart, RulesChart } from './search-charts';
import { FURTHER_SECONDS, type Search, useSearch } from './use-search';

const MAX_TASKS_FOR_TREE = 60;
const LOADS_AT_A_TIME = 8;
const LOAD_LEGEND = { load: 'In use', overload: 'Over capacity', 'capacity-line': 'Capacity' };

interface StandingProps {
  plan: Plan;
  search: Search;
  unlimited?: number;
  solver: Solver;
}

function Standing({
  plan,
  search: { job, best, history, stop, resume },
  unlimited,
  solver,
}: StandingProps): JSX.Element {
  const unit = useContext(TimeUnit);
  const now = (job.isBusy && history.at(-1)) || best;
  const isProven = best?.status === 'optimal';
  const time = (value?: number): string => (value === undefined ? '–' : count(value, unit));
  const gap = now && `at most ${count(now.duration - now.lowerBound, unit)} above the best possible`;
  const isSettled = isProven || job.value?.status === 'infeasible' || job.problems !== undefined;
  const action = (job.isBusy || !isSettled) && (
    <button type="button" class="primary" onClick={job.isBusy ? stop : resume}>
      {job.isBusy && <span class="spinner" />}
      {job.isBusy ? 'Stop' : `Search ${FURTHER_SECONDS} s more`}
    </button>
  );
  return (
    <Headline isLevelled actions={action} result={best && (() => solver.run('resources', 'apply', plan, best))}>
      <Stat
        label="Duration"
        value={time(now?.duration)}
        note={<span role="status">{isProven ? <span class="proven">✓ Proven optimal</span> : gap}</span>}
      />
      {best?.dates && !job.isBusy && <Stat label="Finish" value={date(best.dates.finish)} />}
      <Stat label="Lower bound" value={time(now?.lowerBound)} note="no schedule is shorter" />
      <Stat label="Before levelling" value={time(unlimited)} note="ignoring capacities" />
    </Headline>
  );
}

function Loads({ plan, before, best }: { plan: Plan; before: Unlevelled; best?: Levelled }): JSX.Element {
  const [shown, setShown] = useState(LOADS_AT_A_TIME);
  const nameOf = namesOf(plan.resources);
  const used = before.loads.filter(({ peak }) => peak > 0);
  return (
    <Figure title="Loads" legend={LOAD_LEGEND}>
      {used.slice(0, shown).map((load) => (
        <LoadChart
          key={load.id}
          name={nameOf(load.id)}
          before={load}
          after={best?.loads.find(({ id }) => id === load.id)}
          axis={best?.axis ?? before.axis}
        />
      ))}
      {used.length === 0 && <p class="aside">No work that is still to do holds a resource.</p>}
      {used.length > shown && (
        <button type="button" onClick={() => setShown(shown + 4 * LOADS_AT_A_TIME)}>
          Show more of the {number(used.length)} resources
        </button>
      )}
    </Figure>
  );
}

function LevelledSchedule({ before, best }: { before: Unlevelled; best: Levelled }): JSX.Element {
  function barOf({ task }: Row): Bar {
    const { start, finish, lateness, dates } = best.tasks[task];
    const detail = dates && `${date(dates.start)} to ${date(dates.finish)}`;
    return { start, finish, detail, former: before.tasks[task], note: lateness ? `${number(lateness)} late` : '' };
  }
  return (
    <Figure title="Levelled schedule" legend={{ bar: 'Levelled', 'former-line': 'Before levelling' }}>
      <Gantt outline={before.outline} axis={best.axis} barOf={barOf} />
    </Figure>
  );
}

export function Levelling({ plan, softDeadlines }: { plan: Plan; softDeadlines: boolean }): JSX.Element {
  const search = useSearch(plan, softDeadlines);
  const { job, best, history, seconds } = search;
  const solver = useOwnSolver();
  const before = useJob(() => solver.run('resources', 'unlevelled', plan), []).value;
  const rules = useJob(() => solver.run('resources', 'rules', plan, softDeadlines), []);
  const failure = !job.isBusy && job.value?.reason !== undefined ? job.value : undefined;
  const hasHope = job.isBusy || best !== undefined;
  return (
    <>
      <Standing plan={plan} search={search} unlimited={before?.duration} solver={solver} />
      {job.problems && <Pending job={job} doing="Searching" />}
      {failure && <NoAnswer status={failure.status} reason={failure.reason} />}
      <Warnings warnings={job.value?.warnings ?? []} />
      {hasHope && (
        <div class="columns">
          <Figure title="Search" legend={{ 'total-line': 'Best duration', 'indirect-line': 'Lower bound' }}>
            {history.length > 0 && <ProgressChart history={history} seconds={seconds} />}
            {history.length === 0 && job.isBusy && <Pending job={job} doing="Looking for a first schedule" />}
          </Figure>
          <Figure title="Priority rules side by side">
            {rules.value ? (
              <RulesChart scores={rules.value} searched={history.at(-1)?.duration ?? best?.duration} />
            ) : (
              <Pending job={rules} doing="Trying each rule" />
            )}
          </Figure>
        </div>
      )}
      {before && <Loads plan={plan} before={before} best={best} />}
      {before && best && <LevelledSchedule before={before} best={best} />}
      {hasHope && rules.value && plan.tasks.length <= MAX_TASKS_FOR_TREE && (
        <DecisionTree {...{ plan, softDeadlines, solver }} rules={rules.value.map(({ rule }) => rule)} />
      )}
    </>
  );
}
