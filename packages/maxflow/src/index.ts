export { NetplanError } from '@netplan/graph/core';
export type { AssignOptions } from './assign';
export { type FlowOptions, type GraphFlowOptions, maxFlow, minCut, minFlow } from './max-flow';
export { type MinCostOptions, minCostFlow } from './min-cost-flow';
export type { CutResult, EdgeGetter, FlowNetwork, FlowResult, MinCostResult, NodeGetter } from './types';
