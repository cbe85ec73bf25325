// Redraws the paper's figures, and prints its numbers beside ours. Usage: main.ts [FOLDER]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateNgf } from '../../src/index.ts';
import { drifters, florentine, paperNgf } from '../data.ts';
import { printHeader, printRow } from '../measure.ts';
import * as figures from './figures.ts';
import { meansOf, QUOTED } from './means.ts';

const folder = process.argv[2] ?? join('build', 'paper');
mkdirSync(folder, { recursive: true });
const drawn: number[] = [];
function save(number: number, svg: string): void {
  writeFileSync(join(folder, `figure-${String(number).padStart(2, '0')}.svg`), svg);
  drawn.push(number);
}

const [families, buoys, published] = [await florentine(), await drifters(), await paperNgf()];
const ngf = published ?? { complex: generateNgf({ nodeCount: 20, seed: 1 }), signals: [] };
const name = published ? 'The paper’s NGF' : 'A seeded NGF of 20 nodes';

save(1, figures.kernels());
save(2, await figures.florentineSweeps(families));
save(3, await figures.florentineLearning(families));
save(4, await figures.beforeAndAfter('4. Florentine, lowest mode', families, QUOTED[3]));
save(5, await figures.beforeAndAfter(`5. ${name}, sector 1, lowest mode`, ngf, QUOTED[8]));
save(6, await figures.beforeAndAfter(`6. ${name}, sector 2, lowest mode`, ngf, QUOTED[9]));
save(7, await figures.heatMaps(ngf, name));
if (buoys) {
  save(8, await figures.beforeAndAfter('8. Drifters, sector 1', buoys, QUOTED[6]));
  save(9, await figures.beforeAndAfter('9. Drifters, sector 2', buoys, QUOTED[7]));
  save(10, await figures.drifterSweeps(buoys));
}
save(11, await figures.startingMass(ngf, name));
const [timing, exponent] = await figures.runningTime();
save(12, timing);

printHeader(
  'Means over 400 draws, ± one draw’s deviation',
  'Case',
  'α, τ, m₀, η',
  'Δs',
  'Δs / Hodge’s',
  'The paper says',
);
for (const quoted of QUOTED) {
  const { data, sector, shape, alpha, tau, initialMass, eta, says } = quoted;
  const dataset = { Florentine: families, drifters: buoys, 'NGF 20': ngf }[data];
  const found = dataset && (await meansOf(dataset, quoted));
  const cells = found
    ? [`${found.error.toFixed(3)} ± ${found.deviation.toFixed(3)}`, found.ratio.toFixed(2)]
    : ['data absent', ''];
  printRow(
    `${data}, sector ${sector}${shape === 'lift' ? '' : `, ${shape}`}`,
    [alpha, tau, initialMass, eta].join(', '),
    ...cells,
    says,
  );
}
console.log(`\nTime grows as (N + L)^${exponent.toFixed(2)}; the paper says 2.38.`);
console.log(`Wrote figures ${drawn.join(', ')} to ${folder} in ${Math.round(performance.now() / 1000)} s.`);
if (!buoys)
  console.log('Figures 8, 9 and 10 were NOT drawn: the drifter data is absent. docs/paper.md says where to get it.');
if (!published) console.log('Figures 5, 6, 7 and 11 use a seeded NGF, as the paper’s own is absent.');
