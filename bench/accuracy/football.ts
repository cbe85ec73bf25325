// International football: scores that are fitted on 2021 to 2024 predict the margins of 2025.
import { Matrix, solve } from 'ml-matrix';
import { rank } from '../../src/index.ts';
import { tableRows } from '../data.ts';
import { printHeader, printRow } from '../measure.ts';
import { range } from './networks.ts';
import { atMost, mean } from './scores.ts';

const [past, future] = ['2021-2024.csv', '2025.csv'].map((name) => tableRows('football', name)?.slice(1));
if (past && future) {
  const teams = [...new Set(past.flatMap((row) => row.slice(1, 3)))];
  const gamesOf = (rows: string[][]) =>
    rows
      .map(([, home, away, scored, conceded, neutral]) => ({
        target: teams.indexOf(home),
        source: teams.indexOf(away),
        margin: Number(scored) - Number(conceded),
        constant: Number(neutral === 'False'),
      }))
      .filter(({ source, target }) => source >= 0 && target >= 0);
  const [known, unknown] = [past, future].map(gamesOf);
  const column = (key: keyof (typeof known)[0]): number[] => known.map((game) => game[key]);
  const ranking = await rank({
    source: column('source'),
    target: column('target'),
    margin: column('margin'),
    constant: column('constant'),
  });

  const rows = new Matrix(
    known.map(({ source, target, constant }) => [
      ...teams.map((_, at) => Number(at === target) - Number(at === source)),
      constant,
    ]),
  );
  const normal = rows.transpose().mmul(rows).add(Matrix.eye(rows.columns).mul(1e-8));
  const leastSquares = solve(normal, rows.transpose().mmul(Matrix.columnVector(column('margin')))).getColumn(0);
  const errorOf = (values: number[]): number =>
    mean(
      unknown.map(({ source, target, margin, constant }) =>
        Math.abs(values[target] - values[source] + constant * values[teams.length] - margin),
      ),
    );
  const errors = [
    [...ranking.scores, ranking.constant?.value ?? 0],
    leastSquares,
    range(rows.columns).map(() => 0),
  ].map(errorOf);
  printHeader(`Football: mean absolute error of ${unknown.length} margins`, 'rank', 'Least squares', 'A draw');
  printRow(...errors.map((error) => error.toFixed(3)));
  printHeader('Football: mean standard error of a score', 'Games', 'Teams', 'Standard error');
  for (const [least, most] of [
    [1, 4],
    [5, 19],
    [20, 39],
    [40, 200],
  ]) {
    const bars = [...ranking.deviation].filter(
      (_, team) => ranking.played[team] >= least && ranking.played[team] <= most,
    );
    printRow(`${least} to ${most}`, bars.length, mean(bars).toFixed(2));
  }
  atMost('Football: mean absolute error', errors[0], 1.36);
}
