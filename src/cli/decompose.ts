// dirac-sp decompose
import type { Command } from 'commander';
import { DIMENSIONS, type Spinor } from '../complex/spinor.ts';
import { show } from '../errors.ts';
import { type CommonOptions, readCommon } from '../filters/options.ts';
import { createEngine } from '../index.ts';
import type { NamedSignal } from '../io/dataset.ts';
import { addInputFlags, addOutputFlags, flagOf, NORMALIZED, TOLERANCE, withExamples } from './flags.ts';
import { checkObserved, type InputFlags, inputFiles, loadDataset, requireSignals } from './inputs.ts';
import { checkOutputs, commitOutputs } from './outputs.ts';
import { destinationsOf, type OutputFlags, writeSignals } from './signal-sink.ts';

import { sizesOf } from './summary.ts';
import { markNotConverged, say, showProgress } from './terminal.ts';

const PARTS = ['sector1', 'sector2', 'harmonic'] as const;

/** Each part's share of the energy on the observed simplices. */
function sharesOf(parts: Spinor[]): string[] {
  const total = (part: Spinor, add: (sum: number, value: number) => number): number =>
    DIMENSIONS.reduce((sum, key) => part[key].reduce((inner, value) => add(inner, value || 0), sum), 0);
  const unit = Math.max(...parts.map((part) => total(part, (most, value) => Math.max(most, Math.abs(value))))) || 1;
  const energies = parts.map((part) => total(part, (sum, value) => sum + (value / unit) ** 2));
  return energies.map((energy) => `${((100 * energy) / (energies[0] + energies[1] + energies[2] || 1)).toFixed(1)}%`);
}

async function run(flags: InputFlags & OutputFlags & CommonOptions): Promise<void> {
  const options = readCommon(flags, flagOf);
  const destinations = destinationsOf(flags);
  checkOutputs(
    destinations.map(({ name }) => name),
    inputFiles(flags),
  );
  const dataset = await loadDataset(flags);
  const given = requireSignals(dataset);
  const engine = await createEngine(dataset.complex, { threads: 1 });
  const signals: NamedSignal[] = [];
  const lines = [sizesOf(dataset.complex)];
  for (const { name, signal } of given) {
    checkObserved(dataset, { name, signal }, true);
    const parts = engine.decompose(signal, { ...options, onProgress: showProgress });
    signals.push(...PARTS.map((part) => ({ name: given.length > 1 ? `${name}_${part}` : part, signal: parts[part] })));
    const [first, second, harmonic] = sharesOf(PARTS.map((part) => parts[part]));
    lines.push(`${name}: sector 1 (gradient) ${first}, sector 2 (curl) ${second}, harmonic ${harmonic} of the energy`);
    if (parts.converged) continue;
    lines.push(`warning: the projections of ${show(name)} did not converge to the tolerance ${options.tolerance}.`);
    markNotConverged();
  }
  await writeSignals(destinations, { ...dataset, signals });
  commitOutputs();
  for (const line of lines) say(line);
}

export function addDecompose(program: Command): void {
  const command = program
    .command('decompose')
    .summary('split signals into both sectors and the harmonic part')
    .description(
      'Writes the columns sector1, sector2 and harmonic. On links they are the gradient, curl and harmonic flows.',
    );
  addInputFlags(command)
    .optionsGroup('Projection:')
    .option(...NORMALIZED)
    .option(...TOLERANCE);
  addOutputFlags(command).action((table: string | undefined, flags: InputFlags) => run({ ...flags, table }));
  withExamples(command, 'decompose --links flows.csv --fill-triangles --output-links parts.csv');
}
