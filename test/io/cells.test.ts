// Files with higher simplices, polygons and parallel links.
import { describe, expect, test } from 'vitest';
import { boundaryMatrix } from '../../src/analysis/index.ts';
import { bettiNumbers, CellComplex } from '../../src/index.ts';
import { readDataset, writeDataset } from '../../src/io/index.ts';
import { CELL_ZOO, randomList } from '../support/cells.ts';
import { read, sourceOf } from '../support/files.ts';

const range = (count) => [...Array(count).keys()];
const listOf = ({ nodes, links, triangles, higher = [] }) => [nodes, links, triangles, ...higher];
const matricesOf = (complex) => Promise.all(range(complex.dimension).map((k) => boundaryMatrix(complex, k + 1)));
const entriesOf = async (complex) =>
  (await matricesOf(complex)).map(({ rows, columns, values }) =>
    Array.from(rows, (row, at) => `${row} ${columns[at]} ${values[at]}`).sort(),
  );

function datasetOf(complex) {
  const [nodes, links, triangles, ...higher] = randomList(complex).map((values) => Float64Array.from(values));
  const signal = { nodes, links, triangles, ...(higher.length > 0 && { higher }) };
  return { complex, labels: range(complex.nodeCount).map((node) => `n${node}`), signals: [{ name: 'v3', signal }] };
}

describe.each(Object.keys(CELL_ZOO))('%s', (name) => {
  test.each(['csv', 'json', 'npz'])('reads back whole from %s', async (format) => {
    const dataset = datasetOf(CELL_ZOO[name]());
    const again = await readDataset({ table: sourceOf(await writeDataset(dataset, { format }), `f.${format}`) });
    expect([again.labels, again.signals[0].name]).toEqual([dataset.labels, 'v3']);
    expect(await entriesOf(again.complex)).toEqual(await entriesOf(dataset.complex));
    expect(listOf(again.signals[0].signal)).toEqual(listOf(dataset.signals[0].signal));
  });
});

test.each(['csv', 'json'])('signals that are named like the vertex columns read back from %s', async (format) => {
  const dataset = datasetOf(CellComplex.from({ triangles: [[0, 1, 2]] }));
  const signals = ['v1', 'v2', 'v3', 'v4', 'Cell dimension'].map((name) => ({ ...dataset.signals[0], name }));
  const again = await readDataset({ table: sourceOf(await writeDataset({ ...dataset, signals }, { format })) });
  expect(again.signals).toEqual(signals);
});

test('a cube is refused by a table, and kept by npz', async () => {
  const rings = ['0321', '4567', '0154', '1265', '2376', '3047'].map((ring) => [...ring].map(Number));
  const filling = { rowCount: 6, columnCount: 1, rows: range(6), columns: Array(6).fill(0), values: Array(6).fill(1) };
  const cube = CellComplex.fromBoundaries([...(await matricesOf(CellComplex.from({ polygons: rings }))), filling]);
  await expect(writeDataset(datasetOf(cube), { format: 'csv' })).rejects.toThrow(/npz/);
  const again = await readDataset({ table: sourceOf(await writeDataset(datasetOf(cube), { format: 'npz' }), 'f.npz') });
  expect([await entriesOf(again.complex), bettiNumbers(again.complex)]).toEqual([await entriesOf(cube), [1, 0, 0, 0]]);
});

describe('the column v3', () => {
  test('is a vertex, and the order of the vertices is the sign', async () => {
    const { complex, signals } = await read('table', 'v0,v1,v2,v3,x\n1,2,3,4,5\n2,1,3,4,-5\n');
    expect([complex.counts, signals.map(({ name }) => name), [...signals[0].signal.higher[0]]]).toEqual([
      [4, 6, 4, 1],
      ['x'],
      [5],
    ]);
  });

  test('is a signal when it is named as one', async () => {
    const { complex, signals } = await read('table', 'v0,v1,v2,v3\na,b,,0.5\n', { valueColumns: ['v3'] });
    expect([complex.counts, [...signals[0].signal.links]]).toEqual([[2, 1, 0], [0.5]]);
  });
});

test('a list of simplices is cut to triangles, unless a dimension is given', async () => {
  const counts = async (options) => (await read('complex', '1 2 3 4 5\n5 6\n', options)).complex.counts;
  expect([await counts(), await counts({ maxDimension: 3 })]).toEqual([
    [6, 11, 10],
    [6, 11, 10, 5],
  ]);
});

test.each([
  ['a list', 'a b c d\nb e c\n'],
  ['a table', 'v0,v1,v2,v3,spin\na,b,c,d,1\nb,e,c,,2\n'],
  ['a table under a title', 'Blocks\n\nV0,V1,V2,V3,spin\na,b,c,d,1\nb,e,c,,2\n'],
  ['OBJ', 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 2 0 0\nf 1 2 3 4\nf 2 5 3\n'],
  ['OFF', 'OFF\n5 2 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n2 0 0\n4 0 1 2 3\n3 1 4 2\n'],
])('polygons are read whole from %s', async (_, text) => {
  const { complex } = await read('polygons', text);
  expect(complex.counts).toEqual([5, 6, 2]);
  expect([0, 1].map((cell) => complex.verticesOf(2, cell).join('')).sort()).toEqual(['0123', '142']);
});

test.each(['table', 'complex'])('the column of dimensions counts in any letter case, in a %s', async (role) => {
  const { complex } = await read(role, 'V0,V1,V2,V3,X,Cell Dimension\na,b,,,1,1\nb,a,,,2,1\na,b,c,d,3,2\n');
  expect(complex.counts).toEqual([4, 5, 1]);
});

test.each([
  ['a b c d\na b c\n', [4, 6, 4, 1]],
  ['a b c d e\ne f\n', [6, 11, 10, 5]],
])('the letters in %j are labels, and no header', async (text, counts) => {
  expect((await read('complex', text, { maxDimension: 3 })).complex.counts).toEqual(counts);
});

test('polygons that are cut to dimension 1 leave their sides', async () => {
  expect((await read('polygons', 'a b e d\ne f c b\n', { maxDimension: 1 })).complex.counts).toEqual([6, 7, 0]);
});

test('a note tells of a side that has a parallel link, and of no other', async () => {
  const notesOf = async (last) =>
    (
      await read('links', `from,to,f\na,b,1\nb,c,1\nc,a,1\nc,d,1\n${last},1\n`, {
        duplicates: 'separate',
        fillTriangles: true,
      })
    ).notices.join();
  expect(await notesOf('b,a')).toMatch(/parallel, as at "b", "a"/);
  expect(await notesOf('d,c')).not.toMatch(/parallel/);
});

test('a note tells that a third coordinate does not count', async () => {
  const { notices } = await read('positions', 'node,x,y,z\na,0,0,0\nb,1,0,9\n', { connect: 1 });
  expect(notices.join()).toMatch(/plane of "x" and "y"/);
});

test('separate rows keep their order, direction and values', async () => {
  const { complex, signals } = await read('links', 'from,to,mw\na,b,3\nb,a,4\na,b,3\nb,c,\n', {
    duplicates: 'separate',
  });
  expect([...complex.links]).toEqual([0, 1, 1, 0, 0, 1, 1, 2]);
  expect([...signals[0].signal.links]).toEqual([3, 4, 3, Number.NaN]);
});
