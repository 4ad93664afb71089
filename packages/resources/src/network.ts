// For the other netplan packages: flows and movements on the indexed network.

export {
  ANYWHERE,
  DEPOT,
  forEachListedMove,
  type Movement,
  movesFreely,
  siteTravel,
  travelTime,
} from '@netplan/graph/internal/network';
export { type Arc, namedFlow } from './arcs';
export { aCrewRule, Crew } from './crew-rules';
export { type DoubleNetwork, indexDoubleNetwork, isMilestone } from './double-network';
export { refuseCapacityChanges, timePlan } from './evaluation/evaluate-flow';
export { FlowTimes } from './evaluation/flow-times';
export { crewTaskTimes } from './evaluation/task-times';
export { FlowDescent } from './improvement/descent';
export { crewRange } from './read-flow';
export { flowWithMostFloat } from './routing/most-float';
export { flowWithoutTravel } from './routing/without-travel';
export { type Call, callsByResource } from './sizing/calls';
export { coverBound, coverInOrder, orderAlongMoves } from './sizing/covering-flow';
export { walkAlongMoves } from './sizing/walk';
