// Scores from the margins of games, against made-up ratings and a dense ridge regression.
import { expect, test } from 'vitest';
import { rank } from '../../src/index.ts';
import { distance, dot, eigenpairs, norm } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { coverage, normalFrom } from '../support/flows.ts';
import { randomFrom, range } from '../support/zoo.ts';

const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
const gamesOf = (rows) => ({
  source: rows.map((row) => row[0]),
  target: rows.map((row) => row[1]),
  margin: rows.map((row) => row[2]),
});

/** Random pairings, as rows of source, target and margin. The ratings have the mean 0 and a spread of about 1. */
function league(teams, games, { noise = 1.5, advantage = () => 0, seed = 1 } = {}) {
  const [random, normal] = [randomFrom(seed), normalFrom(seed + 100)];
  const drawn = range(teams).map(normal);
  const ratings = drawn.map((value) => value - meanOf(drawn));
  const rows = range(games).map((game) => {
    const source = Math.floor(random() * teams);
    const target = (source + 1 + Math.floor(random() * (teams - 1))) % teams;
    return [source, target, ratings[target] - ratings[source] + advantage(game) + noise * normal()];
  });
  return { ratings, rows };
}

/** The posterior of scores with a Gaussian prior, counted from their mean, by the modes of the games' Laplacian. */
function ridge(teams, rows, noise, spread) {
  const [laplacian, leads] = [range(teams).map(() => range(teams).fill(0)), range(teams).fill(0)];
  for (const [source, target, margin] of rows) {
    for (const i of [source, target]) for (const j of [source, target]) laplacian[i][j] += i === j ? 1 : -1;
    leads[source] -= margin;
    leads[target] += margin;
  }
  const modes = eigenpairs(laplacian).filter(({ value }) => value > 1e-9);
  const sum = (term) =>
    modes.reduce((all, { value, vector }) => all + term(vector) / (value + (noise / spread) ** 2), 0);
  return {
    scores: range(teams).map((team) => sum((vector) => vector[team] * dot(vector, leads))),
    deviation: range(teams).map((team) => noise * Math.sqrt(sum((vector) => vector[team] ** 2))),
  };
}

test.each([1, 2, 3])('agrees with a ridge regression that knows both variances, on draw %i', async (seed) => {
  const { ratings, rows } = league(40, 300, { seed });
  const expected = ridge(40, rows, 1.5, norm(ratings) / Math.sqrt(40));
  const { scores, deviation, noise, converged } = await rank(gamesOf(rows));
  expect(converged).toBe(true);
  expect(distance(scores, expected.scores) / norm(expected.scores)).toBeLessThan(0.08);
  expect(distance(deviation, expected.deviation) / norm(expected.deviation)).toBeLessThan(0.12);
  expect(Math.abs(noise / 1.5 - 1)).toBeLessThan(0.12);
  expect(coverage(ratings, scores, deviation)).toBeGreaterThanOrEqual(0.85);
});

test('a team with two lucky games does not come first', async () => {
  const { ratings, rows } = league(20, 400);
  // Least squares would put it a whole goal above the best.
  const lead = Math.max(...ratings) + 1;
  const { scores, deviation, played } = await rank(
    gamesOf([...rows, ...[0, 1].map((team) => [team, 20, lead - ratings[team]])]),
  );
  expect(played[20]).toBe(2);
  expect(scores[20]).toBeGreaterThan(0);
  expect(scores[20]).toBeLessThan(Math.max(...scores));
  expect(deviation[20]).toBeGreaterThan(2 * Math.max(...deviation.slice(0, 20)));
});

test('four times the games halve the bars', async () => {
  const { rows } = league(20, 1600);
  const [few, many] = [await rank(gamesOf(rows.slice(0, 400))), await rank(gamesOf(rows))];
  expect(meanOf(many.deviation) / meanOf(few.deviation)).toBeCloseTo(0.5, 1);
});

test('sides that never met are in groups of their own, the largest first', async () => {
  const small = league(4, 30, { seed: 2 }).rows;
  const large = league(8, 80).rows.map(([source, target, margin]) => [source + 4, target + 4, margin]);
  const { group, scores, played, warnings } = await rank({ ...gamesOf([...small, ...large]), nodeCount: 13 });
  expect([...group]).toEqual([1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 2]);
  for (const own of [0, 1, 2]) expect(meanOf(scores.filter((_, team) => group[team] === own))).toBeCloseTo(0, 5);
  expect(played[12]).toBe(0);
  expect(warnings).toEqual([expect.stringMatching(/3 groups that never met/)]);
});

test.each([
  ['in every game', true, () => 1],
  ['but on neutral ground', range(600).map((game) => game % 2), (game) => game % 2],
])('finds the advantage of playing at home %s', async (_, constant, times) => {
  const { rows } = league(20, 600, { advantage: (game) => 0.8 * times(game) });
  const { value, deviation } = (await rank({ ...gamesOf(rows), constant })).constant;
  const standardError = 1.5 / norm(range(600).map(times));
  expect(Math.abs(value - 0.8)).toBeLessThan(3 * standardError);
  expect(Math.abs(deviation / standardError - 1)).toBeLessThan(0.15);
});

test('a mistyped margin is listed, and counts only if it is kept', async () => {
  const { rows } = league(20, 300);
  const clean = await rank(gamesOf(rows));
  rows[7][2] += 50;
  const [replaced, kept] = [await rank(gamesOf(rows)), await rank(gamesOf(rows), { outliers: 'keep' })];
  expect([replaced.outliers, kept.outliers]).toEqual([[7], [7]]);
  expect(distance(replaced.scores, clean.scores)).toBeLessThan(0.3);
  expect(distance(kept.scores, clean.scores)).toBeGreaterThan(1);
});

test.each([
  [[], /games.margin is .*at least one margin/],
  [[[1, 1, 2]], /game 0 has the node 1 on both sides/],
  [[[0, 1, Number.NaN]], /games.margin\[0\] is NaN/],
  [[[0, 1.5, 2]], /games.target\[0\] is 1.5/],
])('refuses the games %j', (rows, message) => expectFault(() => rank(gamesOf(rows)), 'invalid-signal', message));
