import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { Figure } from '../../charts/figure';
import { type Bar, Gantt } from '../../charts/gantt';
import { Network } from '../../charts/network';
import type { CostPoint, Costs } from '../../solver/cost';
import type { Row, RowLink } from '../../solver/outline';
import { count, signed, TimeUnit } from '../../wording';

interface CrashedPlanProps {
  costs: Costs;
  point: CostPoint;
  deadline: number;
  onDeadline: (deadline: number) => void;
  /** Goes beside the bars. */
  children: ComponentChildren;
}

const GANTT_LEGEND = {
  'bar critical': 'Critical',
  bar: 'Has float',
  'former-line': 'At normal durations',
  'band lit': '▸ Changed in this step',
};
const CUT_LEGEND = { 'node lit': 'In the cut', 'node critical': 'Critical', 'link-line cut': 'Link that gains slack' };

/** The plan at the chosen point of the curve, as bars and as a network with the step's cut. */
export function CrashedPlan({ costs, point, deadline, onDeadline, children }: CrashedPlanProps): JSX.Element {
  const { curve, outline, axis } = costs;
  const { tasks, cut } = point.schedule;
  const unit = useContext(TimeUnit);
  const badges = new Map<string, string>();
  for (const id of cut?.shortened ?? []) badges.set(id, '− shorter');
  for (const id of cut?.lengthened ?? []) badges.set(id, '+ longer');

  function changeOf({ task, isSummary }: Row): string {
    const change = signed(tasks[task].duration - curve.tasks[task].duration);
    return isSummary || Number(change) === 0 ? '' : change;
  }
  const barOf = (row: Row): Bar => ({
    start: tasks[row.task].start,
    finish: tasks[row.task].finish,
    isCritical: point.critical[row.task],
    isHighlighted: badges.has(row.id),
    former: curve.tasks[row.task],
    note: changeOf(row),
  });
  const nodeOf = (row: Row): { detail: string; kind: string; badge?: string } => ({
    detail: count(tasks[row.task].duration, unit) + (changeOf(row) && ` (${changeOf(row)})`),
    kind: `${point.critical[row.task] ? 'critical' : ''} ${badges.has(row.id) ? 'lit' : ''}`,
    badge: badges.get(row.id),
  });
  const kindOf = ({ from, to }: RowLink): string =>
    cut?.links.some((link) => link.from === outline.rows[from].id && link.to === outline.rows[to].id) ? 'cut' : '';
  const isCritical = (row: Row): boolean => point.critical[row.task] || badges.has(row.id);

  return (
    <>
      <div class="columns wide-last">
        <div class="stack">{children}</div>
        <Figure title="Schedule at this deadline" legend={GANTT_LEGEND}>
          <Gantt {...{ outline, axis, barOf }} cursor={deadline} onCursor={onDeadline} />
        </Figure>
      </div>
      <Figure
        title={curve.method === 'minimum-cut' ? 'Minimum cut' : 'Tasks that change'}
        legend={CUT_LEGEND}
        lead={
          <p class="aside">
            {cut
              ? 'The cheapest change that shortens every critical path at once.'
              : 'Bring the deadline forward to see which tasks give way.'}
          </p>
        }
      >
        <Network {...{ outline, nodeOf, kindOf, isCritical }} />
      </Figure>
    </>
  );
}
