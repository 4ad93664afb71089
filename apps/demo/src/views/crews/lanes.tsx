import type { Plan } from '@netplan/graph';
import type { Leg } from '@netplan/resources';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Figure } from '../../charts/figure';
import { clip, type Scale, textWidth } from '../../charts/marks';
import { RowChart } from '../../charts/row-chart';
import type { Crews } from '../../solver/crews';
import { namesOf, number } from '../../wording';

const LANE_HEIGHT = 30;
const LEGEND = { 'bar critical': 'Critical work', bar: 'Other work', 'travel-line': 'Travel', 'wait-line': 'Waiting' };

interface LegProps {
  leg: Leg;
  x: Scale;
  name: string;
  isCritical: boolean;
}

function LegMark({ leg, x, name, isCritical }: LegProps): JSX.Element {
  const [left, width] = [x(leg.start), x(leg.finish) - x(leg.start)];
  const span = `${number(leg.start)} to ${number(leg.finish)}`;
  if (leg.kind !== 'work') {
    return (
      <path class={`${leg.kind}-line`} d={`M${left} 0h${width}`}>
        <title>{`${leg.kind === 'travel' ? `Travel from ${leg.from} to ${leg.to}` : `Wait for ${name}`}\n${span}`}</title>
      </path>
    );
  }
  return (
    <g>
      <title>{`${name}\n${span}`}</title>
      <rect
        class={isCritical ? 'bar critical' : 'bar'}
        x={left + 0.5}
        y={-10}
        width={Math.max(1, width - 1.5)}
        height={20}
        rx={3}
      />
      <text class={isCritical ? 'badge' : 'caption'} x={left + 4}>
        {clip(leg.site === leg.task ? name : leg.site, width - 6)}
      </text>
    </g>
  );
}

/** A lane for each group of units that stays together. */
export function Lanes({ plan, crews: { evaluation, lanes, axis } }: { plan: Plan; crews: Crews }): JSX.Element {
  const taskName = useMemo(() => namesOf(plan.tasks), [plan]);
  const resourceName = namesOf(plan.resources);
  const critical = new Set(evaluation.tasks.filter((task) => task.critical).map(({ id }) => id));
  const labels = lanes.map(({ resource, units }) => `${number(units)} × ${resourceName(resource)}`);
  const labelWidth = labels.reduce((widest, label) => Math.max(widest, textWidth(label) + 1), 40);
  return (
    <Figure title="A lane per crew" legend={LEGEND}>
      <RowChart
        label={`${lanes.length} crews over time`}
        {...{ axis, labelWidth }}
        rowCount={lanes.length}
        rowHeight={LANE_HEIGHT}
      >
        {({ x, width, labelWidth: room, visible }) =>
          visible.map((lane) => (
            <g key={lane} class="row" transform={`translate(0 ${(lane + 0.5) * LANE_HEIGHT})`}>
              {lanes[lane].resource !== lanes[lane - 1]?.resource && (
                <path class="grid" d={`M0 ${0.5 - LANE_HEIGHT / 2}H${width}`} />
              )}
              <text>{clip(labels[lane], room)}</text>
              {lanes[lane].legs.map((leg, index) => (
                <LegMark
                  key={index}
                  leg={leg}
                  x={x}
                  name={taskName(leg.task ?? '')}
                  isCritical={critical.has(leg.task ?? '')}
                />
              ))}
            </g>
          ))
        }
      </RowChart>
    </Figure>
  );
}
