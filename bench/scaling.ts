// The whole job's time against N + L, as CSV and as a picture.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { program } from 'commander';
import { parseHTML } from 'linkedom';
import { choice, number, numberList } from '../src/cli/flags.ts';
import { SimplicialComplex } from '../src/index.ts';
import { SOLVER_NAMES } from '../src/solvers/solver.ts';
import { lineChart, PALETTE, type Series } from '../src/view/charts/charts.ts';
import { composeFigure } from '../src/view/figure.ts';
import { arraysOf, type Family, noisyBand } from './inputs.ts';
import { duration, fittedExponent, median, printHeader, printRow, wholeJob } from './measure.ts';
import { findPeers, runPeer } from './peers.ts';

const flags = program
  .name('npm run bench:scaling --')
  .option('--sizes <list>', 'numbers of nodes (default: 1e3 to 3e6, or to 1e6 for a mesh)', numberList)
  .addOption(choice('--flavor <flavor>', 'of NGF, or a Delaunay mesh', ['-1', '0', '1', 'mesh']).default('-1'))
  .addOption(choice('--sector <sector>', 'the sector to filter', ['1', '2']).default('1'))
  .addOption(choice('--solver <name>', 'the solver', ['auto', ...SOLVER_NAMES]).default('auto'))
  .option('--peer-seconds <seconds>', 'a peer is dropped once it takes this long; 0 leaves all out', number, 10)
  .option('-o, --output <stem>', 'writes STEM.csv and STEM.svg', 'build/scaling')
  .parse()
  .opts();
const mesh = flags.flavor === 'mesh';
const family = (mesh ? 'mesh' : `ngf${flags.flavor}`) as Family;
const sector = flags.sector === '1' ? 1 : 2;
const sizes: number[] = flags.sizes ?? [1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6, ...(mesh ? [] : [3e6])];
if (sizes.length < 2 || !sizes.every((size) => Number.isInteger(size) && size >= 10))
  program.error('error: --sizes needs two or more whole numbers, each at least 10');

const peers = flags.peerSeconds > 0 ? findPeers('whole') : [];
const names = ['dirac-sp', ...peers.map(({ name }) => name)];
const points = names.map((): [number, number][] => []);
const lines = ['program,complex,sector,nodes,nodes_and_links,seconds'];
const title = `${mesh ? 'Delaunay mesh' : `NGF of flavor ${flags.flavor}`}, sector ${sector}, solver ${flags.solver}`;
printHeader(title, 'Nodes', 'N + L', ...names);
for (const [k, nodes] of sizes.toSorted((a, b) => a - b).entries()) {
  const arrays = arraysOf(family, nodes);
  const signal = await noisyBand(SimplicialComplex.from(arrays), [sector]);
  const size = nodes + arrays.links.length / 2;
  // The first runs warm the compiler up, which would otherwise flatten the slope.
  const runs: number[] = [];
  for (let run = 0; run < Math.max(4, Math.min(200, 1e6 / nodes)); run++)
    runs.push((await wholeJob(arrays, signal, { sector, solver: flags.solver }))[0]);
  const times = [
    median(runs.slice(runs.length >> 2)),
    ...peers.map((peer, j) =>
      points[j + 1].length === k ? runPeer(peer, arrays, signal, sector, flags.peerSeconds)?.seconds : undefined,
    ),
  ];
  for (const [j, seconds] of times.entries()) {
    if (seconds === undefined) continue;
    points[j].push([size, seconds]);
    lines.push([names[j], family, sector, nodes, size, seconds].join());
  }
  printRow(nodes, size, ...times.map((seconds) => (seconds ? duration(seconds) : '')));
}

const series = points.flatMap((own, j): Series[] => {
  const line = { x: own.map(([size]) => size), y: own.map(([, seconds]) => seconds), colour: PALETTE[j] };
  return own.length < 2
    ? []
    : [
        { ...line, name: `${names[j]}: exponent ${fittedExponent(own).toFixed(2)}` },
        { ...line, style: 'dots' },
      ];
});
const frame = { document: parseHTML('<html></html>').document, width: 620, height: 400 };
const picture = lineChart(frame, title, series, {
  x: { label: 'N + L', type: 'log', nice: true },
  y: { label: 'seconds', type: 'log' },
});
mkdirSync(dirname(flags.output), { recursive: true });
writeFileSync(`${flags.output}.csv`, `${lines.join('\n')}\n`);
writeFileSync(
  `${flags.output}.svg`,
  composeFigure('The whole job, on one thread', [{ caption: title, picture }], { ...frame, columns: 1 }),
);
console.log(`\nFitted exponent ${fittedExponent(points[0]).toFixed(3)}. Wrote ${flags.output}.csv and .svg.`);
