import { curveBasis, line } from 'd3-shape';
import type { JSX } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { Pending } from '../controls/feedback';
import { sharedSolver } from '../solver/client';
import type { Layout, Point, Shape } from '../solver/layout';
import { useJob } from '../state/use-job';
import { Canvas } from './figure';
import { clip, textWidth } from './marks';

export interface DiagramNode {
  title: string;
  detail: string;
  /** Classes for its box. */
  kind?: string;
  /** A few letters on its top edge. The first node that has some is scrolled into sight. */
  badge?: string;
}

export interface DiagramEdge {
  from: number;
  to: number;
  label?: string;
  kind?: string;
  thickness?: number;
}

const NODE = { width: 132, height: 58 };
const TEXT_WIDTH = NODE.width - 8;
/** Down to here, a diagram shrinks to fit without being asked. */
const MIN_READABLE_SCALE = 0.75;

const curve = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBasis);

function twoLines(text: string): string[] {
  if (textWidth(text) <= TEXT_WIDTH) return [text];
  const space = text.lastIndexOf(' ', clip(text, TEXT_WIDTH).length);
  return space > 0 ? [text.slice(0, space), clip(text.slice(space + 1), TEXT_WIDTH)] : [clip(text, TEXT_WIDTH)];
}

function NodeBox({ node: { title, detail, kind = '', badge }, at }: { node: DiagramNode; at: Point }): JSX.Element {
  const lines = twoLines(title);
  const top = -7 * lines.length - 1;
  const badgeWidth = textWidth(badge ?? '') + 12;
  return (
    <g transform={`translate(${at.x} ${at.y})`}>
      <title>{`${title}\n${detail}`}</title>
      <rect class={`node ${kind}`} x={-NODE.width / 2} y={-NODE.height / 2} {...NODE} rx={8} />
      {lines.map((text, index) => (
        <text key={text} class="middle" y={top + 14 * index}>
          {text}
        </text>
      ))}
      <text class="tick middle" y={top + 14 * lines.length + 2}>
        {clip(detail, TEXT_WIDTH + 12)}
      </text>
      {badge && (
        <g transform={`translate(0 ${-NODE.height / 2 - 2})`}>
          <rect class="handle" x={-badgeWidth / 2} y={-8} width={badgeWidth} height={16} rx={8} />
          <text class="badge middle">{badge}</text>
        </g>
      )}
    </g>
  );
}

function Arrow({ edge, route }: { edge: DiagramEdge; route: Layout['edges'][number] }): JSX.Element {
  const [before, tip] = route.points.slice(-2);
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  const kind = `link-line ${edge.kind ?? ''}`;
  const labelWidth = textWidth(edge.label ?? '') + 4;
  const style = { strokeWidth: edge.thickness };
  return (
    <g>
      <path class={kind} style={style} d={curve(route.points) ?? ''} />
      <path
        class={`${kind} tip`}
        style={style}
        d="M-7-4L-1 0L-7 4"
        transform={`translate(${tip.x} ${tip.y}) rotate(${angle})`}
      />
      {edge.label && (
        <g transform={`translate(${route.label.x} ${route.label.y})`}>
          <rect class="paper" x={-labelWidth / 2} y={-7} width={labelWidth} height={14} rx={7} />
          <text class="tick middle">{edge.label}</text>
        </g>
      )}
    </g>
  );
}

interface DiagramProps {
  label: string;
  nodes: DiagramNode[];
  edges: DiagramEdge[];
  isAcyclic?: boolean;
}

/** Boxes and arrows. The layout is redone only when the graph's shape changes. */
export function Diagram({ label, nodes, edges, isAcyclic = false }: DiagramProps): JSX.Element {
  const { width } = useContext(Canvas);
  const scroller = useRef<HTMLDivElement>(null);
  const [isFitted, setFitted] = useState(false);
  const shape: Shape = {
    nodeCount: nodes.length,
    nodeSize: NODE,
    isAcyclic,
    edges: edges.map(({ from, to, label = '' }) => ({ from, to, labelWidth: textWidth(label) })),
  };
  const key = JSON.stringify(shape);
  const job = useJob(async () => ({ key, layout: await sharedSolver.run('layout', 'arrange', shape) }), [key]);
  const layout = job.value?.key === key ? job.value.layout : undefined;
  const fit = Math.min(1, width / (layout?.width ?? width));
  const scale = isFitted || fit >= MIN_READABLE_SCALE ? fit : 1;
  const focus = layout?.nodes[nodes.findIndex(({ badge }) => badge !== undefined)];

  useEffect(() => {
    const box = scroller.current;
    if (focus) box?.scrollTo(focus.x * scale - box.clientWidth / 2, focus.y * scale - box.clientHeight / 2);
  }, [focus, scale]);

  if (layout === undefined) return <Pending job={job} doing="Laying out the diagram" />;
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="diagram" tabIndex={0} ref={scroller}>
        <svg
          class="chart"
          role="img"
          aria-label={label}
          width={layout.width * scale}
          height={layout.height * scale}
          viewBox={`0 0 ${layout.width} ${layout.height}`}
        >
          {layout.edges.map((route, edge) => (
            <Arrow key={edge} edge={edges[edge]} route={route} />
          ))}
          {layout.nodes.map((at, node) => (
            <NodeBox key={node} node={nodes[node]} at={at} />
          ))}
        </svg>
      </div>
      {fit < MIN_READABLE_SCALE && (
        <button type="button" class="zoom" onClick={() => setFitted(!isFitted)}>
          {isFitted ? 'Full size' : 'Fit to width'}
        </button>
      )}
    </>
  );
}
