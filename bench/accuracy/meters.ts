// Measured flows in which some meters are far off, read zero, or have the wrong sign.
import { createEngine } from '../../src/index.ts';
import { printHeader, printRow } from '../measure.ts';
import { METER_FAULTS, meteredFlows } from './flow-cases.ts';
import { atMost, between, DRAWS, draws, mean } from './scores.ts';
import { tryMeters } from './trials.ts';

printHeader(`Faulty meters: the share mended, in ${DRAWS} draws`, 'Flow', ...METER_FAULTS, 'Good ones set aside');
const trials = [];
for (const { name, complex, truth } of await meteredFlows()) {
  const engine = await createEngine(complex);
  const own = METER_FAULTS.map((fault) => tryMeters(engine, truth, fault, draws));
  const flagged = mean(own.map(({ wrong, good }) => wrong / good));
  printRow(name, ...own.map(({ mended }) => `${(100 * mended).toFixed(0)}%`), `${(100 * flagged).toFixed(2)}%`);
  trials.push(...own);
  engine.dispose();
}
between('Faulty meters: the share mended', [mean(trials.map(({ mended }) => mended))], 0.75, 1);
atMost(
  'Faulty meters: the share of good ones set aside',
  mean(trials.map(({ wrong }) => wrong)) / mean(trials.map(({ good }) => good)),
  0.002,
);
