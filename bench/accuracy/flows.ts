// Measured flows with noise, bad sensors and gaps.
import { createEngine } from '../../src/index.ts';
import { printHeader, printRow } from '../measure.ts';
import { FAULTS, measuredFlows } from './flow-cases.ts';
import { atMost, between, DRAWS, draws, mean, note } from './scores.ts';
import { type FlowTrial, tryFlow } from './trials.ts';

/** The errors of release b723999 on the first ten draws, which are the ones to beat. */
const BEFORE: Record<string, number[]> = {
  Anaheim: [0.64, 0.6, 0.53, 0.2, 0.09, 0.08, 0.12, 0.42],
  Chicago: [0.78, 0.7, 0.59, 0.24, 0.12, 0.01, 0.35, 0.69],
  drifters: [0.9, 0.83, 0.71, 0.42, 0.21, 0.35, 0.55, 0.71],
  water: [0.64, 0.41, 0.32, 0.16, 0.29, 0.13, 0.13, 0.17],
  power: [0.85, 0.72, 0.58, 0.3, 0.19, 0.21, 0.46, 0.66],
  currency: [0.27, 0.28, 0.26, 0.07, 0.2, 0, 0, 0],
};
/** Those figures have two decimals, so a smaller error counts as this. */
const LEAST = 0.005;

const trials: (FlowTrial & { before: number; fault: string })[] = [];
const covered: string[][] = [];
printHeader(`Flows: error over the input's, means of ${DRAWS} draws`, 'Flow', ...FAULTS);
for (const { name, complex, truth } of await measuredFlows()) {
  const engine = await createEngine(complex);
  const own = FAULTS.map((fault, k) => ({ ...tryFlow(engine, truth, fault, draws), fault, before: BEFORE[name][k] }));
  printRow(name, ...own.map(({ error }) => error.toFixed(2)));
  covered.push([
    name,
    ...own.map(({ coverage, flagged }) => `${(100 * coverage).toFixed(0)}% / ${(100 * flagged).toFixed(2)}%`),
  ]);
  trials.push(...own);
  engine.dispose();
}
printHeader('Flows: true values inside their 95% intervals / good values set aside', 'Flow', ...FAULTS);
for (const row of covered) printRow(...row);

if (trials.length > 0) {
  const geometricMean = (key: 'error' | 'before'): number =>
    Math.exp(mean(trials.map((one) => Math.log(Math.max(LEAST, one[key])))));
  note('Flows: the geometric mean of the errors', geometricMean('error').toFixed(3));
  atMost("Flows: that mean over the second release's", geometricMean('error') / geometricMean('before'), 1);
  atMost(
    "Flows: the most that a cell lies above the second release's",
    Math.max(...trials.map(({ error, before }) => error - before)),
    0.1,
  );
  between(
    'Flows: the share of gross errors found',
    trials.filter(({ fault }) => fault === 'outliers').map(({ found }) => found),
    0.8,
    1,
  );
  between(
    'Flows: coverage of the 95% intervals',
    trials.map(({ coverage }) => coverage),
    0.85,
    1,
  );
}
