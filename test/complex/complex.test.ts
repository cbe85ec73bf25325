import { describe, expect, test } from 'vitest';
import { bettiNumbers, generateNgf, SimplicialComplex } from '../../src/index.ts';
import { expectFault } from '../support/faults.ts';
import {
  book,
  clique,
  delaunay,
  kleinBottle,
  range,
  scrambled,
  star,
  tetrahedra,
  torus,
  tuples,
  union,
} from '../support/zoo.ts';

describe('SimplicialComplex.from', () => {
  test('keeps order and orientation, and appends implied links', () => {
    const complex = SimplicialComplex.from({
      nodeCount: 5,
      links: [
        [2, 0],
        [3, 2],
      ],
      triangles: [[2, 1, 0]],
    });
    expect(complex).toMatchObject({ nodeCount: 5, linkCount: 4, triangleCount: 1 });
    expect(tuples(complex.links, 2).slice(0, 2)).toEqual([
      [2, 0],
      [3, 2],
    ]);
    expect(tuples(complex.links, 2).slice(2).sort()).toEqual([
      [0, 1],
      [1, 2],
    ]);
    expect([...complex.triangles]).toEqual([2, 1, 0]);
  });

  test.each([Int32Array, Uint16Array, Float64Array])('copies a flat %o', (Kind) => {
    const links = Kind.of(0, 1, 1, 2);
    const complex = SimplicialComplex.from({ links });
    links[0] = 2;
    expect([...complex.links]).toEqual([0, 1, 1, 2]);
  });

  test('fills each 3-clique once, after the given triangles', () => {
    const complex = SimplicialComplex.from({ links: clique(7).links, triangles: [[4, 2, 3]], fillTriangles: true });
    expect(complex.triangleCount).toBe(35);
    expect([...complex.triangles.subarray(0, 3)]).toEqual([4, 2, 3]);
    expect(SimplicialComplex.from({ links: star(200_000).links, fillTriangles: true }).triangleCount).toBe(0);
  });

  test.each([
    [
      {
        nodeCount: 2,
        links: [
          [0, 1],
          [1, 2],
        ],
      },
      /link 1.*2.*expected/,
    ],
    [{ links: [[0, -1]] }, /link 0.*-1/],
    [{ links: [[0, 1.5]] }, /link 0.*1\.5/],
    [{ links: [[0, '1']] }, /link 0.*"1"/],
    [{ links: [[3, 3]] }, /link 0.*3/],
    [
      {
        links: [
          [0, 1],
          [1, 2],
          [1, 0],
        ],
      },
      /link 2.*link 0/,
    ],
    [
      {
        triangles: [
          [0, 1, 2],
          [2, 1, 0],
        ],
      },
      /triangle 1.*triangle 0/,
    ],
    [{ triangles: [[0, 1]] }, /triangle 0/],
    [{ links: Int32Array.of(0, 1, 2) }, /links.*3/],
    [{ nodeCount: -1 }, /nodeCount is -1/],
    [{ edges: [] }, /unknown key "edges"/],
  ])('refuses %j', (description, pattern) =>
    expectFault(() => SimplicialComplex.from(description), 'invalid-complex', pattern),
  );

  test('refuses what is past the limits', async () => {
    await expectFault(() => SimplicialComplex.from({ nodeCount: 2e9 }), 'too-large', /limit/);
    await expectFault(() => clique(1200), 'too-large', /limit/);
    await expectFault(() => generateNgf({ nodeCount: 1e9 }), 'too-large', /limit/);
  });
});

test.each([
  ['torus', () => torus(150, 150), [1, 2, 1]],
  ['Klein bottle', () => kleinBottle(150, 150), [1, 1, 0]],
  ['mesh and book', () => union(delaunay(20_000), book(20_000)), [2, 0, 0]],
  ['clique', () => clique(20), [1, 0, 969]],
  ['tetrahedra', () => tetrahedra(3000), [1, 0, 3000]],
  ['NGF', () => generateNgf({ nodeCount: 50_000, flavor: 1 }), [1, 0, 0]],
])('Betti numbers of a large %s', (_, make, betti) => {
  expect(bettiNumbers(scrambled(make(), 1))).toEqual(betti);
});

describe('generateNgf', () => {
  const loads = (complex) => {
    const counts = new Map();
    for (const [a, b, c] of tuples(complex.triangles, 3))
      for (const key of [`${a} ${b}`, `${a} ${c}`, `${b} ${c}`]) counts.set(key, (counts.get(key) ?? 0) + 1);
    return [...counts.values()];
  };

  // The share of links under one triangle follows from the master equation of each flavor.
  test.each([
    [-1, 1 / 2],
    [0, 2 / 3],
    [1, 3 / 4],
  ])('flavor %i', (flavor, share) => {
    const complex = generateNgf({ nodeCount: 30_000, flavor, seed: 4 });
    expect([complex.linkCount, complex.triangleCount]).toEqual([59_997, 29_998]);
    const counts = loads(complex);
    expect(counts.filter((count) => count === 1).length / counts.length).toBeCloseTo(share, 1.8);
    expect(counts.some((count) => count > 2)).toBe(flavor >= 0);
  });

  test('the seed decides', () => {
    const [one, same, other] = [1, 1, 2].map((seed) => generateNgf({ nodeCount: 100, seed }).links);
    expect(one).toEqual(same);
    expect(one).not.toEqual(other);
  });

  test.each([1e6, -1e6, 3])('β = %d favours few nodes', (beta) => {
    const touched = (options) => {
      const { triangles } = generateNgf({ nodeCount: 5000, flavor: 0, ...options });
      return new Set(range(4998).flatMap((t) => [triangles[3 * t], triangles[3 * t + 1]])).size;
    };
    expect(touched({ beta })).toBeLessThan(0.4 * touched({}));
  });
});
