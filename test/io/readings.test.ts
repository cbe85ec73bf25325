// Repeated rows as readings of their own.
import { expect, test } from 'vitest';
import { expectFault } from '../support/faults.ts';
import { read } from '../support/files.ts';

const duplicates = 'readings';
const plain = (lists) => Object.fromEntries(Object.entries(lists).map(([key, list]) => [key, [...list]]));

test('each signal has its first reading of a link, and the others signed by their direction', async () => {
  const text = 'from,to,mon,tue,sd\na,b,10,,1\nb,a,-9,-7,2\nb,c,,,\na,b,11,8,3\nc,b,4,,4';
  const { signals, merged } = await read('links', text, { duplicates, noiseColumn: 'sd' });
  expect(
    signals.map(({ signal, noise, readings }) => [[...signal.links], [...noise.links], plain(readings.links)]),
  ).toEqual([
    [[10, -4], [1, 4], { index: [0, 0], value: [9, 11], noise: [2, 3] }],
    [[7, Number.NaN], [2, Number.NaN], { index: [0], value: [8], noise: [3] }],
  ]);
  expect(merged).toBe(0);
});

test('nodes have no direction, a triangle has that of its vertices, and equal rows are still two readings', async () => {
  const { signals } = await read('table', 'v0,v1,v2,value\na,,,1\na,,,1\na,b,c,5\nb,c,a,6\nb,a,c,-7', { duplicates });
  const { nodes, links, triangles } = signals[0].readings;
  expect([plain(nodes), links, plain(triangles)]).toEqual([
    { index: [0], value: [1] },
    undefined,
    { index: [0, 0], value: [6, 7] },
  ]);
});

test('readings of one link share its weight', async () => {
  const options = { duplicates, weightColumn: 'w', linkValues: 'flows' };
  expect([...(await read('links', 'from,to,mw,w\na,b,1,3\nb,a,-2,3', options)).complex.weights.links]).toEqual([3]);
  await expectFault(
    () => read('links', 'from,to,mw,w\na,b,1,3\nb,a,-2,4', options),
    'invalid-file',
    /line 3.*weights disagree/,
  );
});

test.each([
  ['links', 'from,to,mw,sd\na,b,1,1\nb,a,2,', { noiseColumn: 'sd' }, 'invalid-file', /line 3.*blank beside a value/],
  ['links', 'from,to,mw\na,b,1', { weightByCount: true }, 'invalid-option', /mean beside --weight-by-count/],
  ['trajectories', 'a b c\nc b', {}, 'invalid-file', /add up, and are no readings/],
])('%s %j with %j is refused', (role, text, options, code, pattern) =>
  expectFault(() => read(role, text, { duplicates, ...options }), code, pattern),
);
