// Measured flows with noise, bad sensors and gaps, beside the first release on the same draws.
import { createEngine } from '../../src/index.ts';
import { printHeader, printRow } from '../measure.ts';
import { inRelease, release } from '../release.ts';
import { FAULTS, measuredFlows, relativeError, spoil } from './flow-cases.ts';
import { atMost, between, DRAWS, draws, mean } from './scores.ts';
import { tryFlow } from './trials.ts';

/** A dense implementation of the same model in SciPy, on the first ten of these draws. */
const REFERENCE: Record<string, number[]> = {
  Anaheim: [0.659, 0.624, 0.564, 0.21, 0.264, 0.096, 0.145, 0.44],
  Chicago: [0.831, 0.75, 0.625, 0.328, 0.442, 0.439, 0.551, 0.695],
  drifters: [0.938, 0.827, 0.711, 0.415, 0.526, 0.387, 0.752, 0.702],
  water: [0.653, 0.404, 0.331, 0.166, 0.289, 0.197, 0.393, 0.621],
  power: [0.862, 0.726, 0.606, 0.316, 0.433, 0.271, 0.448, 0.64],
  currency: [0.271, 0.293, 0.299, 0.074, 0.96, 0, 0, 0],
};

const [excess, afterOutliers, coverage, found, flagged]: number[][] = [[], [], [], [], []];
const covered: string[][] = [];
printHeader(`Flows: error over the input's, now / the first release, means of ${DRAWS} draws`, 'Flow', ...FAULTS);
for (const { name, complex, truth } of await measuredFlows()) {
  const [engine, old] = [await createEngine(complex), await release.createEngine(inRelease(complex))];
  const shares: string[] = [];
  const cells = FAULTS.map((fault, column) => {
    const trial = tryFlow(engine, truth, fault, draws);
    const inputs = draws.map((draw) => spoil(truth, fault, draw).values);
    const now = trial.error;
    const before = mean(inputs.map((links) => relativeError(truth, links, old.denoise({ links }).signal.links)));
    const best = Math.min(before, REFERENCE[name][column]);
    excess.push(now / Math.max(1.1 * best, best + 0.03));
    coverage.push(trial.coverage);
    shares.push(`${(100 * trial.coverage).toFixed(0)}%`);
    flagged.push(trial.flagged);
    if (fault === 'outliers') {
      afterOutliers.push(now);
      found.push(trial.found);
    }
    return `${now.toFixed(3)} / ${before.toFixed(3)}`;
  });
  printRow(name, ...cells);
  covered.push([name, ...shares]);
  for (const one of [engine, old]) one.dispose();
}
printHeader('Flows: true values inside their 95% intervals', 'Flow', ...FAULTS);
for (const row of covered) printRow(...row);

if (excess.length > 0) {
  atMost(
    'Flows: the worst cell over its limit (1.1×, or 0.03 above, the better of release and reference)',
    Math.max(...excess),
    1,
  );
  atMost('Flows with outliers: the worst error', Math.max(...afterOutliers), 0.5);
  between('Flows: the share of outliers found', found, 0.8, 1);
  atMost('Flows: the share of good values flagged, worst cell', Math.max(...flagged), 0.002);
  between('Flows: coverage of the 95% intervals', coverage, 0.9, 0.99);
}
