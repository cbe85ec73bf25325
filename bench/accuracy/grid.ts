// Hours of the United States' grid, with both ends' readings of each tie and the injections stated, beside robust least squares.
import { Matrix, solve } from 'ml-matrix';
import { denoise } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { median, printHeader, printRow } from '../measure.ts';
import { range } from './networks.ts';
import { atMost, between, DRAWS, draws, mean } from './scores.ts';
import { type GridHour, gridHours } from './snapshots.ts';

/** Huber's estimate of the flows from the readings and the injections, by reweighted least squares. `bend` is in MW. */
function robustLeastSquares({ complex, injections }: GridHour, readings: number[][], bend: number): number[] {
  const { links, linkCount } = complex;
  const balances = [...injections.keys()].filter((node) => !Number.isNaN(injections[node]));
  const rows = new Matrix([
    ...readings.map(([link]) => range(linkCount).map((at) => Number(at === link))),
    ...balances.map((node) =>
      range(linkCount).map((at) => Number(links[2 * at] === node) - Number(links[2 * at + 1] === node)),
    ),
  ]);
  const targets = Matrix.columnVector([
    ...readings.map(([, value]) => value),
    ...balances.map((node) => injections[node]),
  ]);
  let [weights, flows] = [range(rows.rows).map(() => 1), Matrix.zeros(linkCount, 1)];
  for (let round = 0; round < 25; round++) {
    const weighted = rows.clone().mulColumnVector(weights).transpose();
    flows = solve(weighted.mmul(rows).add(Matrix.eye(linkCount).mul(1e-7)), weighted.mmul(targets));
    weights = rows
      .mmul(flows)
      .sub(targets)
      .getColumn(0)
      .map((miss) => Math.min(1, bend / Math.abs(miss)));
  }
  return flows.getColumn(0);
}

const BENDS = [1, 10, 100];
const hours = gridHours();
const [errors, named, covered]: number[][][] = [[], [], []];
for (const draw of hours.length > 0 ? draws : []) {
  const hour = hours[Math.floor(((draw + 0.5) * hours.length) / DRAWS)];
  const { complex, injections, reports } = hour;
  const random = seededRandom(draw);
  const hidden = range(complex.linkCount).filter(
    (link) => random() < 0.2 && !Number.isNaN(reports[0][link] + reports[1][link]),
  );
  const run = async (gaps: number[]) => {
    const all = reports.flatMap((side) => [...side.entries()]);
    const readings = all.filter(([link, value]) => !Number.isNaN(value) && !gaps.includes(link));
    const further = { index: readings.map(([link]) => link), value: readings.map(([, value]) => value) };
    const options = { nodeValues: 'injections', readings: { links: further }, errorBars: true } as const;
    return { readings, result: await denoise(complex, { nodes: injections }, options) };
  };
  const { readings, result } = await run(hidden);
  const truth = (link: number): number => (reports[0][link] + reports[1][link]) / 2;
  const outputs = [result.signal.links, ...BENDS.map((bend) => robustLeastSquares(hour, readings, bend))];
  errors.push(outputs.map((flows) => mean(hidden.map((link) => Math.abs(flows[link] - truth(link))))));
  const bars = result.deviation?.links ?? [];
  covered.push(hidden.map((link) => Number(Math.abs(outputs[0][link] - truth(link)) <= 1.96 * bars[link])));

  const whole = await run([]);
  const listed = whole.result.readingOutliers?.links.map((at) => whole.readings[at][0]) ?? [];
  const apart = (link: number): number => Math.abs(reports[0][link] - reports[1][link]) || 0;
  named.push(
    range(complex.linkCount)
      .sort((a, b) => apart(b) - apart(a))
      .slice(0, 5)
      .map((link) => Number(listed.includes(link))),
  );
}
if (errors.length > 0) {
  printHeader(
    `The grid, a fifth of its ties hidden: absolute error in MW, in ${DRAWS} hours`,
    'Over the hours',
    'The model',
    ...BENDS.map((bend) => `Huber at ${bend} MW`),
  );
  const columns = range(1 + BENDS.length).map((k) => errors.map((row) => row[k]));
  for (const [name, of] of Object.entries({ mean, median }))
    printRow(name, ...columns.map((column) => of(column).toFixed(1)));
  const [own, ...peers] = columns.map(mean);
  atMost("The grid's hidden ties: error over that of the best robust least squares", own / Math.min(...peers), 1);
  between('The grid: share named of the five ties whose ends disagree most', [mean(named.flat())], 1, 1);
  between("The grid's hidden ties: coverage", [mean(covered.flat())], 0.85, 1);
}
