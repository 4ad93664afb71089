export { NetplanError } from '@netplan/graph/core';
export type { HighsSource, LoadedHighs } from './highs';
export { type SolverOptions, solveCostCurve, solveCrash } from './solve';
