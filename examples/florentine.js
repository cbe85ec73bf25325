// Hides the lowest mode of the Florentine marriage network in noise, and recovers it.
import { readFileSync } from 'node:fs';
import { denoise } from 'dirac-sp';
import { addSignals, generateEigenvector, generateNoise, signalError } from 'dirac-sp/analysis';
import { readDataset } from 'dirac-sp/io';

const bytes = readFileSync(new URL('data/florentine.csv', import.meta.url));
const { complex } = await readDataset({ complex: { name: 'florentine.csv', bytes } });
const truth = await generateEigenvector(complex);
const noisy = addSignals(truth, await generateNoise(complex, { alpha: 0.6, seed: 1 }));

console.log(`Florentine marriage network: ${complex.nodeCount} families, ${complex.linkCount} marriages`);
console.log(`error before: ${signalError(noisy, truth).toFixed(3)}`);
const filters = {
  'no parameter given': {},
  "the paper's loop, tau 10": { tau: 10, initialMass: 0.5, eta: 0.1 },
  'the Hodge filter, tau 10': { method: 'hodge', tau: 10 },
};
for (const [name, options] of Object.entries(filters)) {
  const { signal, sectors } = await denoise(complex, noisy, options);
  console.log(`error after:  ${signalError(signal, truth).toFixed(3)}  (${name}; mass ${sectors[0].mass.toFixed(3)})`);
}
