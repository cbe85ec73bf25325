// Which columns hold vertices, values and positions, and tables that are joined by id.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readDataset } from '../../src/io/index.ts';
import { scratch } from '../support/command.ts';
import { fixture } from '../support/data.ts';
import { expectFault } from '../support/faults.ts';
import { linkRowsOf, read, rowsOf, sourceOf } from '../support/files.ts';

const file = (name) => ({ name, bytes: readFileSync(fixture('faults', name)) });
const NA = Number.NaN;
const tableOf = (columns) => columns[0].map((_, row) => `${columns.map((cells) => cells[row]).join()}\n`).join('');

test.each([
  ['HomeTeam', 'AwayTeam'],
  ['start_station_id', 'end_station_id'],
  ['bus0', 'bus1'],
  ['F_BUS', 'T_BUS'],
  ['Origin Airport', 'Destination Airport'],
])('%s and %s are the ends wherever they stand', (first, second) => {
  const columns = [
    [first, 'p', 'q', 'r', 'p'],
    [second, 'q', 'r', 's', 's'],
    ['flow', 1, 2, 3, 4],
    ['start_time', '08:00', '09:00', '10:00', '11:00'],
    ['end_time', '09:00', '10:00', '11:00', '12:00'],
    ['year', 2020, 2020, 2021, 2021],
    ['zone_id', 1, 2, 3, 4],
  ];
  const property = fc.asyncProperty(fc.shuffledSubarray(columns, { minLength: columns.length }), async (order) => {
    const turned = first === 'HomeTeam' && order.indexOf(columns[1]) < order.indexOf(columns[0]);
    const ends = ['p q', 'q r', 'r s', 'p s'].map((pair) => (turned ? [...pair].reverse().join('') : pair));
    expect(linkRowsOf(await read('links', tableOf(order)))).toEqual(ends.map((pair, k) => [pair, k + 1]));
  });
  return fc.assert(property, { seed: 1, numRuns: 25 });
});

test.each([
  'edge_id,up,down,x\n1,7,8,0.5\n2,8,9,1.5\n',
  'road,alpha,beta,x\nA1,p,q,0.5\nA2,q,r,1.5\n',
  '2024-01-01,p,q,0.5\n2024-01-02,q,r,1.5\n',
  'A,B,0.5,4;7;2\nB,C,1.5,4;7;9\n',
  'from,to,flow\n-,-,[m3/s]\n7,8,0.5\n8,9,1.5\n',
  'from;to;flow\n7;8;0,5 m³/s\n8;9;1,5 m³/s\n',
])('%j is a path of two links', async (text) => {
  const dataset = await read('links', text);
  expect([dataset.labels.length, linkRowsOf(dataset).map((row) => row.slice(1))]).toEqual([3, [[0.5], [1.5]]]);
});

test.each([
  ['x,from_zone,to_zone,from_area,to_area\n1,a,b,p,q\n2,b,c,q,r\n', /--vertex-columns 2,3 or --vertex-columns 4,5/],
  ['time,s1,s2,s3\n08:00,1,2,3\n09:00,4,5,6\n10:00,7,8,9\n11:00,1,1,1\n', /--series/],
  [file('wide-by-time.csv').bytes, /holds fractions.*--series/],
  ['from,to,flow\na,b,5 l/s\nb,c,6 l/s\nc,d,7 m3/h\n', /line 4: found "7 m3\/h"/],
])('refuses what stays ambiguous: %#', (text, pattern) =>
  expectFault(() => read('links', text), 'invalid-file', pattern),
);

test.each([
  [
    'pd-unnamed.csv',
    [
      ['a b', 1.5],
      ['b c', NA],
      ['c d', 3.5],
      ['d a', 4.5],
    ],
  ],
  [
    'osm-edges.csv',
    [
      ['1 2', 10],
      ['2 3', 11],
      ['3 4', 9],
      ['4 1', 10],
    ],
  ],
  [
    'league.csv',
    [
      ['Otters Ravens', 2],
      ['Stags Wolves', 0],
      ['Ravens Stags', -1],
    ],
  ],
  [
    'units-in-cells.csv',
    [
      ['Mill Gate', 1924],
      ['Gate Pier', 1890],
      ['Pier Mill', 1911],
    ],
  ],
  [
    'units-row.csv',
    [
      ['A B', 10],
      ['B C', 11],
    ],
  ],
  [
    'indented-rows.tntp',
    [
      ['mill gate', 1.5],
      ['gate pier', 2.25],
    ],
  ],
  [
    'k1.tsv',
    [
      ['1 2', 3],
      ['2 3', 1],
    ],
  ],
  [
    'nl-old.json',
    [
      ['3 1', 1],
      ['1 0', 2],
      ['0 2', 3],
    ],
  ],
  [
    'dup.npz',
    [
      ['1 2', 3],
      ['2 3', 2.5],
      ['3 4', 3.5],
      ['4 1', 4.5],
    ],
  ],
  [
    'Az.npz',
    [
      ['1 2', 1.5],
      ['1 3', 5.5],
      ['2 3', 2.5],
      ['3 4', 3.5],
      ['4 1', 4.5],
    ],
  ],
  [
    'Au.mtx',
    [
      ['1 2', 1],
      ['1 3', 5],
      ['2 3', 2],
      ['3 4', 3],
      ['4 1', 4],
    ],
  ],
  [
    'od-dashes.csv',
    [
      ['A B', 6],
      ['A C', 3],
      ['B C', 4],
    ],
    { duplicates: 'sum' },
  ],
  [
    'od-rectangle.csv',
    [
      ['A B', 10],
      ['A C', 5],
      ['A D', 2],
      ['B C', 4],
      ['B D', 1],
      ['C D', 4],
    ],
    { duplicates: 'sum' },
  ],
])('%s', async (name, rows, options = {}) =>
  expect(linkRowsOf(await readDataset({ links: file(name) }, options))).toEqual(rows),
);

test.each([
  ['route-lists.csv', [3, 3]],
  ['voltage-lists.csv', [3, 3]],
  ['ids.npy', [4, 3]],
  ['bare-adjacency.txt', [6, 7]],
])('%s as a complex', async (name, counts) =>
  expect((await readDataset({ complex: file(name) })).complex.counts).toEqual([...counts, 0]),
);

test('what a file cannot say is noted', async () => {
  const notesOf = async (name, options) => (await readDataset({ links: file(name) }, options)).notices.join();
  expect(await notesOf('zero.mtx')).toMatch(/1 zero, and a zero is no link/);
  expect(await notesOf('xw-formula.xlsx', { valueColumns: ['net'] })).toMatch(/no saved value, in E2, E3/);
  expect((await readDataset({ links: file('latin.graphml') })).labels).toContain('Łódź');
  const { signals } = await readDataset({ complex: file('B.npz'), links: file('fgap.json') });
  expect([...signals[0].signal.links]).toEqual([1.5, 5.5, NA, 3.5, 4.5]);
  expect((await read('links', 'a,b,3\nb,c,-7777\nc,d,-4\nd,e,-7777\n')).notices.join()).toMatch(
    /line 2.*--missing -7777/,
  );
});

describe('margins', () => {
  test.each([
    ['Date,Team 1,FT,HT,Team 2\nSat,p,2-1,0-0,q\nSun,q,0–3 (aet),0-0,r\nMon,r,,,p\n'],
    ['HomeTeam,AwayTeam,FTHG,FTAG,HTHG,HTAG,B365H\np,q,2,1,0,0,1.5\nq,r,0,3,0,0,2.5\nr,p,,,,,3.5\n'],
    ['DIV,HOMETEAM,AWAYTEAM,HOMEGOALS,AWAYGOALS\nx,p,q,2,1\nx,q,r,0,3\nx,r,p,,\n'],
    ['team1,score1,team2,score2\np,2,q,1\nq,0,r,3\nr,NA,p,NA\n'],
    ['p,2,q,1\nq,0,r,3\nr,P,p,P\n', { scoreColumns: ['2', '4'], missing: ['P'], header: false }],
  ])('%j', async (text, options = {}) =>
    expect(linkRowsOf(await read('links', text, options))).toEqual([
      ['p q', -1],
      ['q r', 3],
      ['r p', NA],
    ]),
  );

  test('a score that is none is named', () =>
    expectFault(
      () => read('links', 'home,away,score\np,q,2-1\nq,r,1-1\nr,p,abd\n'),
      'invalid-file',
      /line 4: found "abd"/,
    ));
});

describe('positions', () => {
  const SQUARE = [4.3, 50.8, 4.4, 50.8, 4.4, 50.9, 4.3, 50.9];
  const placed = (positions) => readDataset({ links: file('ring.csv'), positions });
  const [xs, ys] = [0, 1].map((axis) => SQUARE.filter((_, at) => at % 2 === axis));

  test.each([
    ['Easting (m)', 'Northing (m)'],
    ['stop_lon', 'stop_lat', true],
    ['POINT_X', 'POINT_Y'],
    ['xcoord', 'ycoord'],
  ])('%s comes before %s', async (x, y, geographic = undefined) => {
    const dataset = await placed(
      sourceOf(
        tableOf([
          ['height', 0.5, 1, 2, 3],
          [y, ...ys],
          ['station', 1, 2, 3, 4],
          [x, ...xs],
        ]),
      ),
    );
    expect([[...dataset.positions], dataset.geographic]).toEqual([SQUARE, geographic]);
  });

  test('GMNS and TNTP', async () => {
    for (const name of ['gmns-node.csv', 'gmns-node-blank-zone.csv'])
      expect([...(await placed(file(name))).positions]).toEqual(SQUARE);
    expect([...(await placed(file('nodes-tab.tntp'))).positions.subarray(0, 2)]).toEqual([153.1, -28.1]);
    const { positions } = await readDataset({ links: file('tri.csv'), positions: file('berlin-style_node.tntp') });
    expect([...positions]).toEqual([0.5, 1.5, 1.5, 1.75, 2.5, 0.25]);
  });

  test('a node without one lies among its neighbours, and apart from all others', async () => {
    const [complex, positions] = ['a b\nb c\nc d\nc e\nx y\n', 'node,x,y\na,0,0\nb,3,0\nc,,\nd,9,0\n'].map((text) =>
      sourceOf(text),
    );
    const dataset = await readDataset({ complex, positions });
    const points = dataset.labels.map((_, node) => [...dataset.positions.subarray(2 * node, 2 * node + 2)]);
    expect(Math.hypot(points[2][0] - 6, points[2][1])).toBeLessThan(1.01);
    expect([new Set(points.map(String)).size, points.flat().every(Number.isFinite)]).toEqual([7, true]);
    expect(dataset.notices.join()).toMatch(/4 nodes, such as "c", have no position/);
    await expectFault(
      () => readDataset({ complex, positions }, { fillFaces: true }),
      'invalid-file',
      /"c" has no position/,
    );
  });

  test('a table of nodes may start with a date', async () =>
    expect(rowsOf(await read('nodes', 'date,gauge,level\n2024-01-01,a,1\n2024-01-01,b,2\n'))).toEqual([
      ['a', 1],
      ['b', 2],
    ]));
});

describe('values by id', () => {
  const GMNS =
    'link_id,name,from_node_id,to_node_id,geometry_id,lanes\n11,Ring,1,2,5,2\n12,Ring,2,3,5,1\n13,,3,1,6,1\n';
  const PYPSA = 'name,bus0,bus1,x\n11,1,2,0.1\n12,2,3,0.1\n13,3,1,0.2\n';
  const join = (network, values, options) =>
    readDataset({ complex: sourceOf(network, 'net.csv'), links: sourceOf(values) }, options);

  test.each([
    [GMNS, 'volume,link_id\n7,13\n5,11\n'],
    [GMNS, 'counter,volume\n13,7\n11.0,5\n', { idColumn: 'link_id' }],
    [GMNS, '13 7\n11 5\n'],
    [PYPSA, 'snapshot,13,11\n2024-01-01 00:00,7,5\n'],
    [GMNS, 'link_id,volume\n13,7\n99,1\n11,5\n', { skipUnmatched: true }],
  ])('%#', async (network, values, options = {}) => {
    const dataset = await join(network, values, options);
    expect(linkRowsOf(dataset)).toEqual([
      ['1 2', 5],
      ['2 3', NA],
      ['3 1', 7],
    ]);
    expect(dataset.notices.join()).toMatch(/no values for 1 link: "12"/);
  });

  test('ids with no match are named, and a table with ends is left alone', async () => {
    await expectFault(
      () => join(GMNS, 'link_id,q\n11,1\n98,2\n99,3\n'),
      'invalid-file',
      /line 3: net.csv has no link with the ids "98", "99"/,
    );
    await expectFault(
      () => join(`${GMNS}11,,1,4,7,1\n`, 'link_id,q\n11,1\n'),
      'invalid-file',
      /net.csv, line \d: the id "11" is repeated/,
    );
    await expectFault(
      () => join(GMNS, 'link_id,q\n11,1\n', { idColumn: 'nope' }),
      'invalid-file',
      /--id-column asks for "nope"/,
    );
    expect(linkRowsOf(await join(GMNS, 'link_id,from,to,q\n11,3,1,7\n'))[0]).toEqual(['3 1', 7]);
  });

  test('a series may be long or wide', () => {
    const times = Array.from({ length: 30 }, (_, t) => t);
    const { ok } = scratch({
      'net.csv': GMNS,
      'long.csv': `link_id,hour,count\n${times.map((t) => `11,${t},${t}\n12,${t},${t === 9 ? '' : t}\n`).join('')}`,
      'wide.csv': `hour,11,12\n${times.map((t) => `${t},${t},${t === 9 ? '' : t}\n`).join('')}`,
    });
    const long = ok('denoise --complex net.csv --links long.csv --time-column hour').split('\n')[20];
    const wide = ok('denoise --complex net.csv --series wide.csv --id-column link_id').split('\n')[10];
    expect(long.split(',').map(Number)).toEqual([12, 9, expect.closeTo(9, 0), 2, 3]);
    expect(wide.split(',').map(Number)).toEqual([9, expect.closeTo(9, 0), expect.closeTo(9, 0)]);
  });
});
