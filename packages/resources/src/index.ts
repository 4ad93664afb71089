export { NetplanError } from '@netplan/graph';
export type { CrewOptions, CrewRule, CrewStep } from './crew-rules';
export { evaluateFlow } from './evaluation/evaluate-flow';
export type { EvaluatedTask, EvaluateOptions, FlowEvaluation, ResourceUse, Wait } from './evaluation/evaluation';
export { finishTime } from './finish-time';
export { type FlowImprovement, type FlowMove, type ImproveOptions, improveFlow } from './improvement/improve-flow';
export { type Itinerary, itineraries, type Leg, type RoutedSchedule } from './itineraries';
export {
  type MovementEdge,
  type MovementGraph,
  type MovementGraphOptions,
  type MovementNode,
  movementGraph,
} from './movement-graph';
export { flowOfSchedule, type Routing } from './routing/flow-of-schedule';
export { type FewestUnits, fewestUnits } from './sizing/fewest-units';
