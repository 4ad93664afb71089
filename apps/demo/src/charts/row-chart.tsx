import { scaleLinear } from 'd3-scale';
import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { FEW_ROWS, useVisibleRows } from '../controls/use-visible-rows';
import type { TimeAxis } from '../solver/outline';
import { Canvas } from './figure';
import { Chart, GridColumns, type Scale, timeTicks } from './marks';

export interface RowFrame {
  x: Scale;
  width: number;
  labelWidth: number;
  /** The numbers of the rows to draw, rising. */
  visible: number[];
}

interface RowChartProps {
  label: string;
  axis: TimeAxis;
  rowCount: number;
  rowHeight: number;
  /** The room that the rows' labels would like. */
  labelWidth: number;
  cursor?: number;
  onCursor?: (time: number) => void;
  children: (frame: RowFrame) => ComponentChildren;
}

const AXIS_HEIGHT = 26;
const SCROLLBAR = 12;
const RIGHT_MARGIN = 26;
const MAX_SAVED_ROWS = 5000;

/** Rows under a time axis that stays in place. Only the rows in sight are drawn. */
export function RowChart(props: RowChartProps): JSX.Element {
  const { label, axis, rowCount, rowHeight, cursor, onCursor, children } = props;
  const canvas = useContext(Canvas);
  const { scroller, ...inSight } = useVisibleRows(rowCount, rowHeight);
  const { first, end } = canvas.isSaving ? { first: 0, end: Math.min(rowCount, MAX_SAVED_ROWS) } : inSight;
  const scrolls = rowCount > FEW_ROWS;
  const width = canvas.width - (scrolls ? SCROLLBAR : 0);
  const height = (canvas.isSaving ? end : rowCount) * rowHeight + 4;
  const labelWidth = Math.min(props.labelWidth, width * 0.42, 320);
  const x = scaleLinear([axis.from, axis.to], [labelWidth + 14, width - RIGHT_MARGIN]);
  const ticks = timeTicks(x, axis);
  const onDrag = onCursor && ((at: number): void => onCursor(x.invert(at)));
  const visible = Array.from({ length: end - first }, (_, offset) => first + offset);
  return (
    <div class={scrolls ? 'rows' : undefined} tabIndex={scrolls ? 0 : undefined} {...scroller}>
      <Chart label="Time axis" width={width} height={AXIS_HEIGHT} onDrag={onDrag}>
        <GridColumns ticks={ticks} top={20} bottom={AXIS_HEIGHT} labelY={9} />
        {cursor !== undefined && <path class="handle" d={`M${x(cursor) - 6} 17h12l-6 9z`} />}
      </Chart>
      <Chart label={label} width={width} height={height} onDrag={onDrag}>
        <GridColumns ticks={ticks} top={0} bottom={height} />
        {children({ x, width, labelWidth, visible })}
        {cursor !== undefined && <path class="cursor-line" d={`M${x(cursor)} 0V${height}`} />}
      </Chart>
    </div>
  );
}
