import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Outline, Row, RowLink, TimeAxis } from '../solver/outline';
import { number } from '../wording';
import { clip, type Scale, textWidth } from './marks';
import { RowChart, type RowFrame } from './row-chart';

export interface Bar {
  start: number;
  finish: number;
  isCritical?: boolean;
  isHighlighted?: boolean;
  lateFinish?: number;
  /** Where the task was before. */
  former?: { start: number; finish: number };
  /** Written after the bar. */
  note?: string;
  /** The tooltip's second line; the start and finish by default. */
  detail?: string;
}

interface GanttProps {
  outline: Outline;
  axis: TimeAxis;
  barOf: (row: Row) => Bar;
  isCriticalLink?: (link: RowLink) => boolean;
  cursor?: number;
  onCursor?: (time: number) => void;
}

const ROW_HEIGHT = 24;
const INDENT = 12;
/** In a longer plan, links to rows far out of sight would only be a thicket of vertical lines. */
const LONGEST_LINK_ROWS = 60;

const middleOf = (row: number): number => (row + 0.5) * ROW_HEIGHT;
const indentOf = ({ depth }: Row, labelWidth: number): number => 12 + Math.min(depth * INDENT, labelWidth / 4);

function BarShape({ bar, isSummary, x }: { bar: Bar; isSummary: boolean; x: Scale }): JSX.Element {
  const [left, width] = [x(bar.start), Math.max(2, x(bar.finish) - x(bar.start))];
  const kind = bar.isCritical ? 'bar critical' : 'bar';
  if (isSummary) return <path class="summary" d={`M${left} 5V-3h${width}V5l-4-5H${left + 4}z`} />;
  if (bar.start === bar.finish) return <path class={kind} d={`M${left} -7l7 7l-7 7l-7-7z`} />;
  return <rect class={kind} x={left} y={-6.5} width={width} height={13} rx={3} />;
}

function TaskRow({ row, bar, y, frame }: { row: Row; bar: Bar; y: number; frame: RowFrame }): JSX.Element {
  const { x, width, labelWidth } = frame;
  const { finish, lateFinish = finish, former } = bar;
  const indent = indentOf(row, labelWidth);
  const floatEnd = Math.min(x(lateFinish), x.range()[1]);
  return (
    <g class="row" transform={`translate(0 ${y})`}>
      <title>{`${row.name}\n${bar.detail ?? `${number(bar.start)} to ${number(finish)}`}`}</title>
      <rect class={bar.isHighlighted ? 'band lit' : 'band'} y={-11.5} width={width} height={23} rx={4} />
      {bar.isHighlighted && <path class="handle" d={`M${indent - 9} -3.5l5 3.5l-5 3.5z`} />}
      <text class={row.isSummary ? 'strong' : undefined} x={indent}>
        {clip(row.name, labelWidth - indent)}
      </text>
      {former && !row.isSummary && (former.start !== bar.start || former.finish !== finish) && (
        <path class="former-line" d={`M${x(former.start)} 9.5H${x(former.finish)}`} />
      )}
      {!row.isSummary && floatEnd > x(finish) + 1 && <path class="float-line" d={`M${x(finish)} 0H${floatEnd}`} />}
      <BarShape bar={bar} isSummary={row.isSummary} x={x} />
      {bar.note && (
        <text class="tick strong halo" x={x(finish) + 9}>
          {bar.note}
        </text>
      )}
    </g>
  );
}

/** Out of the predecessor's end, then up or down onto the successor, or round to its side. */
function linkPath({ from, to, type }: RowLink, tail: Bar, head: Bar, x: Scale): string {
  const [x1, y1] = [x(type[0] === 'F' ? tail.finish : tail.start), middleOf(from)];
  const [x2, y2] = [x(type[1] === 'F' ? head.finish : head.start), middleOf(to)];
  const down = Math.sign(y2 - y1);
  if (type === 'FS' && x2 >= x1 - 0.5) {
    const landing = x2 + Math.min(4, (x(head.finish) - x2) / 2);
    return `M${x1} ${y1}H${landing}V${y2 - 7.5 * down}m-2.5 ${-3 * down}l2.5 ${3 * down}l2.5 ${-3 * down}`;
  }
  const [out, side] = [type[0] === 'F' ? 6 : -6, type[1] === 'F' ? 1 : -1];
  const route = `M${x1} ${y1}h${out}V${y2 - (ROW_HEIGHT / 2) * down}H${x2 + 8 * side}V${y2}H${x2 + side}`;
  return `${route}m${3 * side} -2.5l${-3 * side} 2.5l${3 * side} 2.5`;
}

export function Gantt({ outline, axis, barOf, isCriticalLink, cursor, onCursor }: GanttProps): JSX.Element {
  const { rows, links } = outline;
  const labelWidth = useMemo(
    () => rows.reduce((widest, row) => Math.max(widest, textWidth(row.name) + indentOf(row, Infinity) + 4), 40),
    [rows],
  );

  function linkLines({ x, visible }: RowFrame, critical: boolean): string {
    const [first, last] = [visible[0], visible[visible.length - 1]];
    return links
      .filter(({ from, to }) => Math.max(from, to) >= first && Math.min(from, to) <= last)
      .filter((link) => (isCriticalLink?.(link) ?? false) === critical)
      .filter(({ from, to }) => critical || Math.abs(from - to) <= LONGEST_LINK_ROWS)
      .map((link) => linkPath(link, barOf(rows[link.from]), barOf(rows[link.to]), x))
      .join('');
  }

  const layout = { axis, labelWidth, cursor, onCursor, rowCount: rows.length, rowHeight: ROW_HEIGHT };
  return (
    <RowChart label={`Gantt chart of ${rows.length} tasks`} {...layout}>
      {(frame) => (
        <>
          <path class="link-line" d={linkLines(frame, false)} />
          <path class="link-line critical" d={linkLines(frame, true)} />
          {frame.visible.map((row) => (
            <TaskRow key={row} row={rows[row]} bar={barOf(rows[row])} y={middleOf(row)} frame={frame} />
          ))}
        </>
      )}
    </RowChart>
  );
}
