// Denoises the traffic counts of a made-up town, whose true flows are known.
import { readFileSync } from 'node:fs';
import { denoise } from 'dirac-sp';
import { readDataset } from 'dirac-sp/io';

const load = (name) => readDataset({ links: { name, bytes: readFileSync(new URL(`data/${name}`, import.meta.url)) } });
const { complex, signals } = await load('town-roads.csv');
const counts = signals[0].signal.links;
const truth = (await load('town-truth.csv')).signals[0].signal.links;

const { signal, deviation, outliers, filled } = await denoise(complex, { links: counts }, { errorBars: true });

const roads = [...truth.keys()];
const [gaps, counted] = [true, false].map((blank) => roads.filter((road) => Number.isNaN(counts[road]) === blank));
const errorOn = (some, values) =>
  (Math.hypot(...some.map((road) => (values[road] || 0) - truth[road])) / Math.sqrt(some.length)).toFixed(0);
const covered = roads.filter((road) => Math.abs(signal.links[road] - truth[road]) <= 1.96 * deviation.links[road]);

console.log(`A made-up town: ${roads.length} roads, ${filled} of them with no count`);
console.log(
  `counted roads: off by ${errorOn(counted, counts)} cars before, and by ${errorOn(counted, signal.links)} after`,
);
console.log(
  `gaps:          off by ${errorOn(gaps, counts)} cars as zeros, and by ${errorOn(gaps, signal.links)} as filled`,
);
console.log(`${outliers.links.length} bad sensors set aside; ${covered.length} true flows lie in their 95% intervals`);
