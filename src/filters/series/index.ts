// All that a series needs, which is loaded on demand.
export { fitSeriesSteps, openStepper } from './live.ts';
export { seriesSteps } from './series.ts';
