// Directed counts on two-way roads, with the balance and the sign stated, beside non-negative least squares on the same balance.
import { printHeader, printRow } from '../measure.ts';
import { atMost, DRAWS, draws, mean } from './scores.ts';
import { TWO_WAY_FAULTS, tryTwoWay, twoWayFlows } from './two-way-cases.ts';

printHeader(
  `Two-way roads: the model's error / least squares' (coverage), in ${DRAWS} draws`,
  'Flow',
  ...TWO_WAY_FAULTS,
);
const [ratios, lows]: number[][] = [[], []];
for (const flow of await twoWayFlows()) {
  const cells: string[] = [];
  for (const fault of TWO_WAY_FAULTS) {
    const trials: Awaited<ReturnType<typeof tryTwoWay>>[] = [];
    for (const draw of draws) trials.push(await tryTwoWay(flow, fault, draw));
    const [model, peer, coverage] = (['model', 'peer', 'coverage'] as const).map((key) =>
      mean(trials.map((one) => one[key])),
    );
    cells.push(`${model.toFixed(3)} / ${peer.toFixed(3)} (${coverage.toFixed(2)})`);
    ratios.push(model / peer);
    lows.push(...trials.map(({ least }) => -least));
  }
  printRow(flow.name, ...cells);
}
atMost("Two-way roads: the worst error over least squares'", Math.max(...ratios), 1);
atMost('Two-way roads: the furthest below zero', Math.max(0, ...lows), 0);
