// The direct solver's interpolation, and the choice of that solver.
import { expect, test } from 'vitest';
import { generateNgf, SimplicialComplex } from '../../src/index.ts';
import { ChebyshevSolver } from '../../src/solvers/chebyshev/chebyshev.ts';
import { chooseSolver } from '../../src/solvers/choice.ts';
import { DirectSolver } from '../../src/solvers/direct/direct.ts';
import { project } from '../../src/solvers/sector/projection.ts';
import { runOnce } from '../../src/solvers/sector/space.ts';
import { Scope } from '../../src/wasm/scope.ts';
import { delaunay, randomFrom, randomSignal, range } from '../support/zoo.ts';

test('sixty steps of the mass take few factorisations, and give the quotients of a Chebyshev series', () => {
  const complex = generateNgf({ nodeCount: 4000 });
  return runOnce(complex, function* (space) {
    const [scope, sector] = [new Scope(space.arena), yield* space.sector(1, false)];
    const signal = yield* project(sector, space.load(randomSignal(complex, 1), scope).address, 1e-8, true, scope);
    const problem = { sector, signal, tolerance: 1e-8, scope };
    const [direct, series] = [yield* DirectSolver.open(problem), yield* ChebyshevSolver.open(problem)];
    for (const mass of range(60).map((step) => 1.6 - 0.6 * 0.95 ** step))
      expect(yield* direct.rayleighQuotient(mass, 10)).toBeCloseTo(yield* series.rayleighQuotient(mass, 10), 8);
    expect(direct.solves).toBeLessThanOrEqual(15);
  });
});

const pick = (complex, number) =>
  runOnce(complex, function* (space) {
    const workload = { tau: 10, mass: undefined, tolerance: 1e-8, signals: 1 };
    return (yield* chooseSolver(yield* space.sector(number, false), 'auto', workload)).name;
  });

test('a mesh is not factored to learn a mass, but the same with half its links gone is', async () => {
  const [mesh, random] = [delaunay(30_000), randomFrom(1)];
  const links = range(mesh.linkCount).flatMap((link) =>
    random() < 0.45 ? [...mesh.links.subarray(2 * link, 2 * link + 2)] : [],
  );
  expect([await pick(mesh, 1), await pick(SimplicialComplex.from({ links }), 1)]).toEqual(['chebyshev', 'direct']);
});

test('conjugate gradients learn on a complete graph and on one that lacks a link, but not on one that lacks many', async () => {
  const pairs = range(50).flatMap((a) => range(a).map((b) => [a, b]));
  const without = (every) =>
    SimplicialComplex.from({ links: pairs.filter((_, at) => (at + 1) % every), fillTriangles: true });
  expect(await Promise.all([2000, 1000, 7].map((every) => pick(without(every), 2)))).toEqual(['cg', 'cg', 'chebyshev']);
});
