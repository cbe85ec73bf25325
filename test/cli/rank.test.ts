// dirac-sp rank
import { expect, test } from 'vitest';
import { expectNear, faultsWorkspace, recordsOf } from '../support/tables.ts';

/** Each pair meets at both homes, where the host gains 2 goals, and once on neutral ground. */
const RATINGS = { Otters: 3, '=Ravens': 0, Stags: 0, Wolves: -3 };
const games = Object.keys(RATINGS).flatMap((home, i, all) =>
  all.flatMap((away, j) => {
    const row = (gain, neutral) =>
      `2024-01-0${i + 1},${home},${away},${9 + RATINGS[home] + gain},${9 + RATINGS[away]},${neutral}`;
    return i === j ? [] : [row(2, 'False'), ...(i < j ? [row(0, 'TRUE')] : [])];
  }),
);
const LEAGUE = `date,home,away,home_goals,away_goals,neutral\n${games.join('\n')}\n`;

test('two scores give a ranking with shared places, and the advantage of the host', () => {
  const { status, stdout, stderr } = faultsWorkspace({ 'g.csv': LEAGUE }).run(
    'rank g.csv --vertex-columns home,away --neutral-column neutral --noise 0.1',
  );
  expect(status, stderr).toBe(0);
  const rows = recordsOf(stdout);
  expect(Object.keys(rows[0])).toEqual(['rank', 'label', 'score', 'standard_error', 'games']);
  expect(rows.map(({ rank, label, games: played }) => [rank, label, played])).toEqual([
    [1, 'Otters', 9],
    [2, "'=Ravens", 9],
    [2, 'Stags', 9],
    [4, 'Wolves', 9],
  ]);
  for (const [k, rating] of Object.values(RATINGS).entries()) {
    expectNear(rows[k].score, rating, 0.02);
    // The Laplacian is 3·(4·I − J), whose pseudo-inverse has 1/16 on its diagonal.
    expectNear(rows[k].standard_error, 0.1 / 4, 0.003);
  }
  expect(stderr).toMatch(/The top of the ranking: 1\. Otters \([\s\S]*advantage is 2 ± 0\.029\./);
});

test("a margin is the second side's lead, and sides that never met have groups", () => {
  const rows = JSON.parse(faultsWorkspace().ok('rank two-leagues.csv --format json --noise 0.5'));
  expect(rows.map(({ group, rank, label }) => `${group}.${rank} ${label}`).join()).toBe(
    '1.1 C,1.2 B,1.3 A,2.1 Z,2.2 Y,2.3 X',
  );
});

test('scores go to the sides whose names they share, in whatever order they stand', () => {
  const [winner] = recordsOf(faultsWorkspace().ok('rank - --noise 0.5', 'team1,team2,score2,score1\nA,B,0,3\nB,A,4,1'));
  expect(winner).toMatchObject({ rank: 1, label: 'A' });
  expectNear(winner.score, 1.5, 0.2);
});

test('equal rows are two games, and one with no result is counted in a note', () => {
  const { stdout, stderr } = faultsWorkspace().run(
    'rank - --missing postponed',
    'home,away,margin\nA,B,1\nA,B,1\nB,A,postponed\nB,C,2',
  );
  expect(Object.fromEntries(recordsOf(stdout).map(({ label, games: played }) => [label, played]))).toEqual({
    A: 2,
    B: 3,
    C: 1,
  });
  expect(stderr).toContain('left out 1 game with no result, the first on line 4');
});

test('the sides and their scores are found after a date, as the flags would name them', () => {
  const found = faultsWorkspace().run('rank -', LEAGUE);
  const named = faultsWorkspace().run('rank - --vertex-columns 2,3 --score-columns home_goals,away_goals', LEAGUE);
  expect([found.status, found.stdout]).toEqual([0, named.stdout]);
  expect(recordsOf(found.stdout)[0]).toMatchObject({ label: 'Otters' });
});

test.each([
  ['from,to,margin,games\nA,B,1,2', '', /"margin", "games"; expected --value-columns/],
  ['from,to,margin\nA,B,1\nB,B,2\nB,C,1', '', /line 3: the vertex "B" is repeated/],
  [
    'from,to,margin,n\nA,B,1,maybe',
    ' --neutral-column n',
    /line 2: found "maybe" in the column "n"; expected true or false/,
  ],
  ['from,to,margin,n\nA,B,1,2', ' --neutral-column n', /line 2: found 2 in the column "n"/],
  ['from,to,margin,n\nA,B,1,yes', ' --neutral-column n', /marks every game as neutral/],
  ['from,to,margin\nA,B,1', ' --neutral-column n', /--neutral-column asks for "n"/],
  ['from,to,margin\nA,B,', '', /no game has a result/],
  ['home,away,home_goals,away_goals\nA,B,1,2', ' --value-columns away_goals,home_goals', /in the order of the sides/],
])('%j%s is refused', (table, flags, pattern) => {
  const { status, stdout, stderr } = faultsWorkspace().run(`rank -${flags}`, table);
  expect([status > 0, stdout, stderr]).toEqual([true, '', expect.stringMatching(pattern)]);
});

test.each(['winner,loser,margin\nA,B,2\nB,C,1\nA,C,3\n', 'loser,winner,margin\nB,A,2\nC,B,1\nC,A,3\n'])(
  "a winner's margin is its own lead: %j",
  (table) => {
    const rows = recordsOf(faultsWorkspace().ok('rank - --noise 0.1', table));
    expect(rows.map(({ label }) => label)).toEqual(['A', 'B', 'C']);
  },
);
