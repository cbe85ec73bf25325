import { expect, test } from 'vitest';
import { generateNgf, SimplicialComplex } from '../../src/index.ts';
import { layOut } from '../../src/view/layouts/layout.ts';
import { book, delaunay, grid, scrambled, tuples, ZOO } from '../support/zoo.ts';

function crossings(complex, xy) {
  const side = (a, b, c) =>
    Math.sign(
      (xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1]) -
        (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a]),
    );
  const links = tuples(complex.links, 2);
  return links.flatMap(([a, b]) =>
    links.filter(([c, d]) => side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0),
  ).length;
}

const FLAT = {
  ...Object.fromEntries(
    [3, 4, 5, 6, 20, 150, 900].map((nodeCount) => [`NGF of ${nodeCount}`, generateNgf({ nodeCount, seed: nodeCount })]),
  ),
  'a cold NGF': generateNgf({ nodeCount: 200, beta: 5 }),
  mesh: delaunay(400),
  strip: grid(40, 1),
  'a mesh with a hole': SimplicialComplex.from({
    triangles: tuples(grid(7, 7).triangles, 3).filter((_, t) => t >> 1 !== 24),
  }),
};

test.each(Object.entries(FLAT))('%s has no crossing', (_, given) => {
  const complex = scrambled(given, 1);
  const xy = layOut(complex);
  expect([xy.every(Number.isFinite), crossings(complex, xy)]).toEqual([true, 0]);
});

test.each([...ZOO, { name: 'a large book', complex: book(9000) }])(
  '$name gets a place for each node',
  ({ complex }) => {
    const xy = layOut(complex);
    expect(xy.every(Number.isFinite)).toBe(true);
    expect(new Set(tuples(xy, 2).map(String)).size).toBe(complex.nodeCount);
    expect(layOut(complex)).toEqual(xy);
  },
);
