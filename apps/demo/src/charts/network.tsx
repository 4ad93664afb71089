import type { JSX } from 'preact';
import type { Outline, Row, RowLink } from '../solver/outline';
import { number } from '../wording';
import { Diagram, type DiagramNode } from './diagram';

interface NetworkProps {
  outline: Outline;
  nodeOf: (row: Row) => Omit<DiagramNode, 'title'>;
  kindOf: (link: RowLink) => string | undefined;
  /** Picks the part to draw of a plan that is too large to draw whole. */
  isCritical: (row: Row) => boolean;
}

const MAX_NODES = 250;
const MAX_EDGES = 600;

/** The tasks on nodes. A summary is drawn only if it has links of its own. */
export function Network({ outline: { rows, links }, nodeOf, kindOf, isCritical }: NetworkProps): JSX.Element {
  const linked = new Set(links.flatMap(({ from, to }) => [from, to]));
  const all = [...rows.keys()].filter((row) => !rows[row].isSummary || linked.has(row));
  const isWhole = all.length <= MAX_NODES && links.length <= MAX_EDGES;
  const wanted = isWhole ? all : all.filter((row) => isCritical(rows[row]));
  const shown = wanted.slice(0, MAX_NODES);
  if (shown.length === 0) return <p class="aside">The plan is too large to draw whole, and no task is critical.</p>;

  const nodeOfRow = new Map(shown.map((row, node) => [row, node]));
  const edges = links.flatMap((link) => {
    const [from, to] = [nodeOfRow.get(link.from), nodeOfRow.get(link.to)];
    if (from === undefined || to === undefined) return [];
    return [{ from, to, kind: kindOf(link), label: link.type === 'FS' ? undefined : link.type }];
  });
  const isCut = wanted.length > shown.length || edges.length > MAX_EDGES;
  return (
    <>
      {!isWhole && (
        <p class="aside">
          The plan is too large to draw whole. This is {isCut && 'the beginning of '}its critical part:{' '}
          {number(shown.length)} of {number(all.length)} tasks.
        </p>
      )}
      <Diagram
        label={`Network diagram of ${shown.length} tasks`}
        nodes={shown.map((row) => ({ title: rows[row].name, ...nodeOf(rows[row]) }))}
        edges={edges.slice(0, MAX_EDGES)}
        isAcyclic
      />
    </>
  );
}
