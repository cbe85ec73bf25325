// Numbers, names and loops as they are told, and the roles that files are given.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decompose, SimplicialComplex } from '../../src/index.ts';
import { guessRole } from '../../src/io/roles.ts';
import { shortened, wrapped } from '../../src/view/maps/short-labels.ts';
import { percent, precise, withBar } from '../../src/view/words/numbers.ts';
import { accountOfParts } from '../../src/view/words/parts.ts';
import { fixture } from '../support/data.ts';
import { sourceOf } from '../support/files.ts';

test('a number has the digits that its error bar needs', () => {
  expect([
    withBar(1677.7612, 0.11),
    precise(1677.67, 0.11),
    withBar(-0.16, 54),
    withBar(1234567.8, 2500),
    withBar(1 / 3),
  ]).toEqual(['1677.76 ± 0.11', '1677.67', '0 ± 54', '1234568 ± 2500', '0.3333']);
  expect([0.5, 1.9e-7, 1e-20].map(percent)).toEqual(['50.0%', '0.000019%', '0.0%']);
});

test('long names stay apart, and a long title stays whole', () => {
  const names = ['north', 'south', 'south 2'].map((end) => `Pumping station at the old harbour, ${end}`);
  const short = [...shortened(names).values()];
  expect([new Set(short).size, short.every((text) => text.length <= 25)]).toEqual([3, true]);
  expect(wrapped(names[2], 20)).toEqual(['Pumping station at', 'the old harbour,', 'south 2']);
});

test.each([false, true])(
  'one quote that is off by 0.02 is named, with its loop and sum; triangles %s',
  async (fillTriangles) => {
    const labels = [...'ABCDEFG'];
    const links = labels.flatMap((_, a) => labels.slice(a + 1).map((__, k) => [a, a + 1 + k]));
    const complex = SimplicialComplex.from({ links, fillTriangles });
    const signal = { links: Float64Array.from(links, ([a, b]) => b ** 2 - a ** 2 + (a === 2 && b === 5 ? 0.02 : 0)) };
    const { loops, disagreements } = accountOfParts({ complex, labels }, signal, await decompose(complex, signal));
    for (const { nodes, sum } of loops)
      expect([nodes[(nodes.indexOf(2) + 1) % 3], sum]).toEqual([5, expect.closeTo(0.02, 9)]);
    // In a complete graph of n nodes, the potential takes up 2/n of one link's error.
    expect([loops.length > 0, disagreements[1]]).toEqual([
      true,
      'The link furthest from the potential is C → F, which is 0.0143 too high.',
    ]);
  },
);

test.each([
  ['from,to,flow\na,b,1\n', 'links'],
  ['from,to,flow\na,b,many\n', 'links'],
  ['1 2 0.5\n2 3 1.5\n', 'links'],
  ['HomeTeam,AwayTeam,score\na,b,2-1\n', 'links'],
  ['link_id,volume\n1,5\n2,6\n', 'links', true],
  ['from,to\na,b\n', 'complex'],
  ['1 2 3\n3 4\n4 5 6\n', 'complex'],
  ['1,2,3,4,5\n2,3\n5,4,3,2\n', 'trajectories'],
  ['node,head\na,1\nb,2\n', 'nodes'],
  ['a,1.5\nb,2.5\n', 'nodes'],
  ['node_id,zone_id,x_coord,y_coord\n1,1,0.5,2\n', 'positions'],
  ['station,lat,lon\na,50,8\n', 'positions'],
  ['v0,v1,v2,x\na,,,1\na,b,,2\n', 'table'],
  ['v0,v1,v2,x\na,b,c,1\n', 'triangles'],
  ['time,a,b\n1,1,2\n2,,3\n3,1,1\n4,2,2\n', 'series', true],
  [readFileSync(fixture('trades', 'streets.geojson')), 'table'],
  [readFileSync(fixture('trades', 'case4.m')), 'table'],
  [readFileSync(fixture('trades', 'pandas.parquet')), 'links'],
  [readFileSync(fixture('untidy', 'off-two-counts.off')), 'complex'],
  [readFileSync(fixture('faults', 'nodes-tab.tntp')), 'positions'],
])('a role goes by the contents, not the name: %#', async (content, role, byId = undefined) =>
  expect(await guessRole(sourceOf(content, 'composite_paths_nodes.csv'))).toEqual({ role, byId }),
);
