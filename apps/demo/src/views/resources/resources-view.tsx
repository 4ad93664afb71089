import type { Plan } from '@netplan/graph';
import type { JSX } from 'preact';
import { Empty } from '../../controls/feedback';
import { Amount } from '../../controls/inputs';
import { sharedSolver, useOwnSolver } from '../../solver/client';
import { useJob } from '../../state/use-job';
import type { Desk } from '../../state/workspace';
import { number } from '../../wording';
import { Levelling } from './levelling';

/** Each hint costs a minimum flow. */
const MAX_HINTS = 20;

export const usesResources = ({ tasks }: Plan): boolean =>
  tasks.some(
    (task) => task.work || [task, ...(task.modes ?? [])].some(({ uses = {} }) => Object.keys(uses).length > 0),
  );

export function NoResources(): JSX.Element {
  return (
    <Empty title="No task uses a resource yet">
      Under <a href="#tasks">Tasks</a>, add a crew or a machine and say which tasks need it.
    </Empty>
  );
}

function Capacities({ desk: { workspace, change } }: { desk: Desk }): JSX.Element {
  const { plan } = workspace;
  const { resources = [] } = plan;
  const solver = useOwnSolver();
  const hinted = resources.slice(0, MAX_HINTS).map(({ id }) => id);
  const wanted = useJob(() => solver.run('resources', 'mostWanted', plan, hinted), [plan]).value ?? [];
  function hintOf(index: number): string | undefined {
    if (resources[index].renewable === false) return 'for the whole project';
    if (resources[index].capacityChanges?.length) return 'at first; it changes later';
    return wanted[index] === undefined ? undefined : `up to ${number(wanted[index])} wanted at once`;
  }
  return (
    <section class="card" aria-label="Capacities">
      <header>
        <h2>Capacities</h2>
      </header>
      <div class="capacities">
        {resources.map(({ id, name, capacity }, index) => (
          <Amount
            key={id}
            label={name || id}
            hint={hintOf(index)}
            value={capacity}
            onChange={(units) =>
              change(({ plan, drafts }) => sharedSolver.run('editing', 'setCapacity', { plan, drafts }, id, units))
            }
          />
        ))}
      </div>
    </section>
  );
}

export function ResourcesView({ desk }: { desk: Desk }): JSX.Element {
  const { plan, softDeadlines } = desk.workspace;
  if (!usesResources(plan)) return <NoResources />;
  return (
    <>
      <Capacities desk={desk} />
      <Levelling key={desk.revision} plan={plan} softDeadlines={softDeadlines} />
    </>
  );
}
