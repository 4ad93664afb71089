// For the other netplan packages: flows and movements on the indexed network.
export { type Arc, namedFlow } from './arcs';
export { aCrewRule } from './crew-rules';
export { DEPOT, indexMovements, type Movement, movesFreely, travelTime } from './movement';
export { flowWithoutTravel } from './routing/without-travel';
