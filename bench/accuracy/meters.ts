// Measured flows in which some meters read zero, or have the wrong sign.
import { createEngine } from '../../src/index.ts';
import { printHeader, printRow } from '../measure.ts';
import { METER_FAULTS, measuredFlows } from './flow-cases.ts';
import { DRAWS, draws } from './scores.ts';
import { tryFlow } from './trials.ts';

printHeader(`Faulty meters: the share found / the error over the input's, in ${DRAWS} draws`, 'Flow', ...METER_FAULTS);
for (const { name, complex, truth } of await measuredFlows()) {
  const engine = await createEngine(complex);
  const trials = METER_FAULTS.map((fault) => tryFlow(engine, truth, fault, draws));
  printRow(name, ...trials.map(({ found, error }) => `${(100 * found).toFixed(0)}% / ${error.toFixed(2)}`));
  engine.dispose();
}
