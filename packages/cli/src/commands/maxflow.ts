import { tidy } from '@netplan/graph/internal/core';
import { readDimacs } from '@netplan/io/dimacs';
import { type FlowFailure, type FlowNetwork, maxFlow, minCostFlow, minCut } from '@netplan/maxflow';
import { type Command, Option } from 'commander';
import { readBytes, shortName } from '../files';
import { withExamples, withOutputFlags } from '../flags';
import type { Page } from '../report/page';
import { counted, listed } from '../report/text';
import { numberColumn } from '../report/timetable';
import type { Outcome, OutputFlags, Run } from '../run';

const MAX_ARCS_LISTED = 50;

function reportArcs(
  page: Page,
  heading: string,
  network: FlowNetwork,
  arcs: number[],
  amount: string,
  amounts: ArrayLike<number>,
): void {
  if (page.isBrief || arcs.length === 0) return;
  page.heading(arcs.length > MAX_ARCS_LISTED ? `${heading} (the first ${MAX_ARCS_LISTED} of ${arcs.length})` : heading);
  page.table(arcs.slice(0, MAX_ARCS_LISTED), [
    { header: 'From', cell: (arc) => `${network.from[arc] + 1}`, isNumber: true },
    { header: 'To', cell: (arc) => `${network.to[arc] + 1}`, isNumber: true },
    numberColumn(amount, (arc) => amounts[arc]),
  ]);
}

const sizeOf = ({ nodeCount, from }: FlowNetwork): string =>
  `${counted(nodeCount, 'node')}, ${counted(from.length, 'arc')}`;

/** DIMACS counts nodes from 1, and the library from 0. */
const fromOne = (nodes: number[]): number[] => nodes.map((node) => node + 1);

/** The library's reason, worded afresh in the file's node numbers. */
function withoutAnswer(
  { from, to, supply = [] }: FlowNetwork,
  { status, violatedCut = [], unboundedPath = [] }: FlowFailure,
): Outcome {
  const arcs = unboundedPath.map((arc) => `${from[arc] + 1} → ${to[arc] + 1}`);
  const nodes = `${violatedCut.length === 1 ? 'node' : 'nodes'} ${listed(fromOne(violatedCut).map(String), ', ', 20)}`;
  const surplus = tidy(Array.from(supply).reduce((sum, units) => sum + units, 0));
  const hint = surplus === 0 ? '' : ` The supplies add up to ${surplus}, not 0.`;
  const reason =
    status === 'unbounded'
      ? `Any amount can flow along the arcs ${listed(arcs, ', ', 20)}. Give one of them a capacity.`
      : `No flow meets the bounds: what enters and what leaves ${nodes} cannot be balanced.${hint}`;
  return { result: { status, reason } };
}

function solveMaximum(title: string, network: FlowNetwork, withFlow: boolean): Outcome {
  const found = withFlow ? maxFlow(network) : minCut(network);
  if (found.status !== 'optimal') return withoutAnswer(network, found);
  const { status, value, cutEdges } = found;
  const sourceSide = fromOne(found.sourceSide);
  return {
    result: { status, value, sourceSide, ...('flow' in found && { flow: found.flow }) },
    report(page) {
      page.heading(title);
      page.facts({
        Network: sizeOf(network),
        'Maximum flow': `${value}`,
        'Source side': listed(sourceSide.map(String), ', ', 20),
      });
      reportArcs(page, 'Minimum cut', network, cutEdges, 'Capacity', network.capacity);
    },
  };
}

function solveLeastCost(title: string, network: FlowNetwork, withFlow: boolean): Outcome {
  const found = minCostFlow(network);
  if (found.status !== 'optimal') return withoutAnswer(network, found);
  const { status, cost, flow } = found;
  return {
    result: { status, cost, ...(withFlow && { flow }) },
    report(page) {
      page.heading(title);
      page.facts({ Network: sizeOf(network), 'Least cost': `${cost}` });
      const used = [...flow.keys()].filter((arc) => flow[arc] !== 0);
      reportArcs(page, 'Arcs with flow', network, used, 'Flow', flow);
    },
  };
}

export function maxflowCommand(program: Command, run: Run): void {
  const command = program
    .command('maxflow')
    .description('the maximum flow and minimum cut, or the least-cost flow, of a DIMACS network')
    .argument('<file...>', '.max or .min files; - is standard input')
    .addOption(
      new Option('--flow', "print JSON with the flow on each arc, in the file's order").implies({ json: true }),
    );
  withExamples(withOutputFlags(command), ['maxflow roads.max', 'maxflow transport.min --flow']);
  command.action((files: string[], flags: OutputFlags & { flow?: boolean }) =>
    run.eachFile(files, flags, async (file) => {
      const network = readDimacs(await readBytes(file, run.terminal));
      return (network.kind === 'max' ? solveMaximum : solveLeastCost)(shortName(file), network, flags.flow === true);
    }),
  );
}
