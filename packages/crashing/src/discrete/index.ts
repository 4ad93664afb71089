export { NetplanError } from '@netplan/graph/internal/core';
export type { HighsSource, LoadedHighs } from './highs';
export { type SolverOptions, solveCostCurve, solveCrash } from './solve';
