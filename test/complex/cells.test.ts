// Complexes from matrices, polygons, cliques and positions, against counts and identities that are known.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boundaryMatrix, connectPositions, planarFaces } from '../../src/analysis/index.ts';
import { bettiNumbers, CellComplex, generateNgf, SimplicialComplex } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { allPairs, squares } from '../support/cells.ts';

const range = (count) => [...Array(count).keys()];
const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
const cellsOf = (complex, k) => range(complex.counts[k]).map((cell) => complex.verticesOf(k, cell));
const matricesOf = (complex) => Promise.all(range(complex.dimension).map((k) => boundaryMatrix(complex, k + 1)));

describe('boundary matrices', () => {
  const solid = SimplicialComplex.from({ simplices: [range(4), [4, 2, 1, 3]] });

  test('give back the complex that they came from', async () => {
    const again = CellComplex.fromBoundaries(await matricesOf(solid));
    expect([again.counts, bettiNumbers(again)]).toEqual([
      [5, 9, 7, 2],
      [1, 0, 0, 0],
    ]);
    expect(await matricesOf(again)).toEqual(await matricesOf(solid));
  });

  test.each([
    ['a wrong sign', (all) => (all[2].values[5] *= -1), /cell 1 of dimension 3 is not closed: B2·B3 is -?2 at link \d/],
    ['a missing face', (all) => (all[1].values[7] = 0), /cell 2 of dimension 2 is not closed: B1·B2 is -?1 at node \d/],
    ['a weight', (all) => (all[0].values[0] = 0.5), /is 0.5; expected 1 or -1/],
    ['a link with two heads', (all) => all[0].values.fill(1, 4, 6), /link 2 does not run from one node to another/],
    ['a row outside', (all) => (all[1].rows[0] = 9), /lies outside its 9 × 7/],
    ['another height', (all) => (all[2] = { ...all[2], rowCount: 8 }), /B3 has 8 rows; expected 7/],
  ])('with %s are refused, and the place is named', async (_, spoil, message) => {
    const all = await matricesOf(solid);
    spoil(all);
    expect(() => CellComplex.fromBoundaries(all)).toThrow(message);
  });
});

describe('simplices', () => {
  test.each([1, 2, 3, 4, 6])('the skeleton of dimension %i has the binomial counts, listed or filled', (k) => {
    const counts = range(Math.max(k, 2) + 1).map((j) => (j > k ? 0 : choose(7, j + 1)));
    const listed = SimplicialComplex.from({ simplices: [range(7)], maxDimension: k });
    expect(listed.counts).toEqual(counts);
    // The skeleton is a wedge of spheres.
    expect(bettiNumbers(listed)[k]).toBe(choose(6, k + 1));
    if (k > 1)
      expect(SimplicialComplex.from({ links: allPairs(7), fillTriangles: true, maxDimension: k }).counts).toEqual(
        counts,
      );
  });

  test('cliques that would not fit are refused', () => {
    expect(() => SimplicialComplex.from({ links: allPairs(200), fillTriangles: true, maxDimension: 5 })).toThrow(
      expect.objectContaining({ code: 'too-large' }),
    );
    expect(() => SimplicialComplex.from({ simplices: [range(60)] })).toThrow(
      expect.objectContaining({ code: 'too-large' }),
    );
  });

  test.each([3, 4, 5].flatMap((d) => [-1, 0, 1].map((flavor) => [d, flavor])))(
    'an NGF of dimension %i and flavor %i is a contractible stack of simplices',
    async (dimension, flavor) => {
      const complex = generateNgf({ nodeCount: 80, dimension, flavor, seed: 3 });
      // Each new node is the apex of a cone over one face.
      const added = 80 - dimension - 1;
      expect(complex.counts).toEqual(
        range(dimension + 1).map((k) => choose(dimension + 1, k + 1) + added * choose(dimension, k)),
      );
      expect(bettiNumbers(complex)).toEqual([1, ...Array(dimension).fill(0)]);
      const { rows } = await boundaryMatrix(complex, dimension);
      const most = Math.max(...Array.from(rows, (face) => rows.filter((other) => other === face).length));
      expect(most > 2).toBe(flavor >= 0);
    },
  );
});

describe('polygons', () => {
  test('a torus of squares has two loops and a cavity', () => {
    expect(bettiNumbers(CellComplex.from({ polygons: squares(4, 5, true) }))).toEqual([1, 2, 1]);
  });

  test('a ring is refused the second time, from wherever it starts', () => {
    expect(() => CellComplex.from({ polygons: [range(4), [2, 1, 0, 3]] })).toThrow(
      /polygon 1 \(2, 1, 0, 3\) repeats polygon 0/,
    );
  });
});

describe('positions', () => {
  const areaOf = (ring, points) =>
    ring.reduce((sum, node, at) => {
      const [[x, y], [u, v]] = [points[node], points[ring[(at + 1) % ring.length]]];
      return sum + (x * v - u * y) / 2;
    }, 0);

  test('the faces of a planar drawing turn anticlockwise and fill every loop', () => {
    const property = fc.property(fc.integer({ min: 3, max: 60 }), fc.nat(), (count, seed) => {
      const random = seededRandom(seed);
      const points = range(count).map(() => [random(), random()]);
      const links = cellsOf(connectPositions(points), 1).filter(() => random() < 0.7);
      const graph = CellComplex.from({ nodeCount: count, links });
      const { polygons, bridges } = planarFaces(graph, points);
      const [parts, loops] = bettiNumbers(graph);
      expect([polygons.length, bridges]).toEqual([loops, []]);
      expect(polygons.filter((ring) => areaOf(ring, points) <= 0)).toEqual([]);
      const filled = CellComplex.from({ nodeCount: count, links, polygons });
      expect([filled.linkCount, bettiNumbers(filled)]).toEqual([links.length, [parts, 0, 0]]);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('of two links that cross, one is a bridge', () => {
    const points = [0, 0, 1, 0, 1, 1, 0, 1];
    const { polygons, bridges } = planarFaces(CellComplex.from({ links: allPairs(4) }), points);
    expect(polygons.map((ring) => ring.length)).toEqual([3, 3]);
    expect([[1], [4]]).toContainEqual(bridges);
  });

  test('nearest neighbours are those of a search through all pairs', () => {
    const random = seededRandom(5);
    const points = range(70).map(() => [random(), random()]);
    const far = (a, b) => Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
    const key = (pair) => `${Math.min(...pair)} ${Math.max(...pair)}`;
    const nearest = range(70).flatMap((a) =>
      range(70)
        .sort((b, c) => far(a, b) - far(a, c))
        .slice(1, 4)
        .map((b) => key([a, b])),
    );
    expect(cellsOf(connectPositions(points, 3), 1).map(key).sort()).toEqual([...new Set(nearest)].sort());
  });

  test.each([
    ['on a line', [0, 0, 2, 2, 1, 1, 3, 3]],
    ['at one place', [0, 0, 1, 0, 0, 1, 1, 0]],
  ])('points %s are all connected', (_, points) => {
    expect(bettiNumbers(connectPositions(points))).toEqual([1, 0, 0]);
  });
});
