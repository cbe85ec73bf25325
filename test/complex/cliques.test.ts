// Complexes with more triangles than links, whose second sector is solved on the links.
import { expect, test } from 'vitest';
import { bettiNumbers, decompose, denoise, SimplicialComplex } from '../../src/index.ts';
import { Dense, distance, flat, norm } from '../support/dense.ts';
import { clique, randomComplex, randomSignal, range } from '../support/zoo.ts';

test.each(range(4))('a dense random complex, seed %i, matches the dense reference', async (seed) => {
  const complex = randomComplex(12, 0.9, seed & 1 ? 1 : 0.8, seed);
  expect(complex.triangleCount).toBeGreaterThan(complex.linkCount);
  const [dense, signal] = [new Dense(complex), randomSignal(complex, seed)];
  const input = flat(signal);
  expect(distance(flat((await decompose(complex, signal)).sector2), dense.project(2, input))).toBeLessThan(1e-6);
  for (const options of [
    { tau: 10, mass: 1 },
    { tau: 1e4, mass: -3.2, harmonic: 'drop' },
    { tau: 0.1, mass: 0 },
  ]) {
    const result = await denoise(complex, signal, options);
    expect(result.converged).toBe(true);
    expect(distance(flat(result.signal), dense.denoise(input, options).signal) / norm(input)).toBeLessThan(2e-8);
  }
});

test('a complete graph has the Betti numbers of a skeleton, and the mean margin as its potential', async () => {
  const [count, complex] = [70, clique(70)];
  expect(bettiNumbers(complex)).toEqual([1, 0, ((count - 1) * (count - 2) * (count - 3)) / 6]);
  const { links } = randomSignal(complex);
  const margins = new Float64Array(count);
  for (const [at, node] of complex.links.entries()) margins[node] += ((at & 1 ? 1 : -1) * links[at >> 1]) / count;
  const { potential, harmonic } = await decompose(complex, { links });
  expect(distance([...potential], [...margins])).toBeLessThan(1e-7);
  expect(norm([...harmonic.links])).toBeLessThan(1e-6);
});

test('filling keeps the triangles that were given, with their orientation', () => {
  const { triangles } = SimplicialComplex.from({ links: clique(4).links, triangles: [[2, 1, 0]], fillTriangles: true });
  expect([triangles.length, ...triangles.subarray(0, 3)]).toEqual([12, 2, 1, 0]);
});

test('gaps at a fixed mass, filled by ever rougher iterations, agree with plain conjugate gradients', async () => {
  const complex = randomComplex(110, 0.4, 1, 1);
  const links = randomSignal(complex).links.map((value, link) => (link % 5 ? value : Number.NaN));
  const [iterated, exact] = await Promise.all(
    [{}, { solver: 'cg', tolerance: 1e-10 }].map((more) => denoise(complex, { links }, { tau: 10, mass: 1, ...more })),
  );
  expect(iterated.sectors[1].solver).not.toBe('direct');
  expect(iterated.converged).toBe(true);
  expect(distance(flat(iterated.signal), flat(exact.signal)) / norm(flat(exact.signal))).toBeLessThan(1e-7);
});

test('a learned mass takes one run of moments on a high-degree complex, and conjugate gradients on a complete one', async () => {
  const options = { tau: 10, sector: 2 };
  const complex = randomComplex(40, 0.5, 1, 1);
  const signal = randomSignal(complex);
  const [picked, plain] = await Promise.all(
    ['auto', 'cg'].map((solver) => denoise(complex, signal, { ...options, solver })),
  );
  expect(picked.sectors[0].solver).toBe('chebyshev');
  expect(distance(flat(picked.signal), flat(plain.signal)) / norm(flat(plain.signal))).toBeLessThan(1e-6);
  const complete = randomComplex(20, 1, 1, 1);
  expect((await denoise(complete, randomSignal(complete), options)).sectors[0].solver).toBe('cg');
});
