import type { LoadStep, ResourceLoad } from '@netplan/heuristics';
import { scaleLinear } from 'd3-scale';
import { area, curveStepAfter } from 'd3-shape';
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { Canvas } from '../../charts/figure';
import { Chart, clip, GridColumns, type Scale, timeTicks } from '../../charts/marks';
import type { TimeAxis } from '../../solver/outline';
import { number } from '../../wording';

const [TOP, BOTTOM, HEIGHT] = [26, 78, 116];
const GUTTER = 36;
const MIN_WIDTH_FOR_TWO = 620;

interface PanelProps {
  name: string;
  stage: 'before' | 'after';
  load: ResourceLoad;
  axis: TimeAxis;
  width: number;
  y: Scale;
}

function Panel({ name, stage, load, axis, width, y }: PanelProps): JSX.Element {
  const x = scaleLinear([axis.from, axis.to], [0, width - 18]).clamp(true);
  const steps = [...load.steps, { ...load.steps[load.steps.length - 1], time: axis.to }];
  const within = ({ units, capacity }: LoadStep): number => y(Math.min(units, capacity));
  const band = area<LoadStep>()
    .x((step) => x(step.time))
    .curve(curveStepAfter);
  const isOver = load.steps.some(({ units, capacity }) => units > capacity);
  return (
    <>
      <text class="strong" y={11}>
        {`${clip(name, width - 215)}, ${stage}`}
      </text>
      <text class="tick end" x={width - 18} y={11}>
        peak {number(load.peak)}
        {isOver && ', over capacity'}
      </text>
      <GridColumns ticks={timeTicks(x, axis)} top={TOP} bottom={BOTTOM + 4} labelY={BOTTOM + 13} />
      <path class="load" d={band.y0(BOTTOM).y1(within)(steps) ?? ''} />
      <path class="overload" d={band.y0(within).y1(({ units }) => y(units))(steps) ?? ''} />
      <path class="capacity-line" d={band.y1(({ capacity }) => y(capacity)).lineY1()(steps) ?? ''} />
    </>
  );
}

interface LoadChartProps {
  name: string;
  before: ResourceLoad;
  after?: ResourceLoad;
  axis: TimeAxis;
}

/** One resource before and after levelling, on the same scales. */
export function LoadChart({ name, before, after, axis }: LoadChartProps): JSX.Element {
  const { width } = useContext(Canvas);
  const isBeside = after !== undefined && width >= MIN_WIDTH_FOR_TWO;
  const max = before.steps.reduce(
    (top, { capacity }) => Math.max(top, capacity),
    Math.max(before.peak, after?.peak ?? 0),
  );
  const panel = { axis, width: isBeside ? (width - GUTTER) / 2 : width, y: scaleLinear([0, max || 1], [BOTTOM, TOP]) };
  const label = `${name}: a peak of ${before.peak} before levelling${after ? ` and ${after.peak} after` : ''}`;
  return (
    <Chart label={label} width={width} height={isBeside || !after ? HEIGHT : 2 * HEIGHT}>
      <Panel name={name} stage="before" load={before} {...panel} />
      {after && (
        <g transform={isBeside ? `translate(${panel.width + GUTTER} 0)` : `translate(0 ${HEIGHT})`}>
          <Panel name={name} stage="after" load={after} {...panel} />
        </g>
      )}
    </Chart>
  );
}
