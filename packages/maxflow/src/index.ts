export { NetplanError } from '@netplan/graph/internal/core';
export type { AssignOptions } from './assign';
export { decomposeFlow, type FlowPath, type FlowPaths } from './decompose-flow';
export type { PlanFrontOptions } from './front/task-weights';
export { type GraphFrontOptions, type HeaviestFront, heaviestFront, type WeightedNetwork } from './heaviest-front';
export { type FlowOptions, type GraphFlowOptions, maxFlow, minCut, minFlow } from './max-flow';
export { type MinCostOptions, minCostFlow } from './min-cost-flow';
export type { CutResult, EdgeGetter, FlowFailure, FlowNetwork, FlowResult, MinCostResult, NodeGetter } from './types';
