// The values that the code of the paper's authors gives.
import { describe, expect, test } from 'vitest';
import { bettiNumbers, decompose, denoise, SimplicialComplex } from '../../src/index.ts';
import { golden, hasData } from '../support/data.ts';
import { distance, flat } from '../support/dense.ts';
import { SOLVERS } from '../support/zoo.ts';

for (const name of ['florentine', 'ngf60', 'mixed', 'drifters']) {
  describe.skipIf(name === 'drifters' && !hasData)(name, () => {
    const load = () => {
      const data = golden(name);
      return {
        data,
        complex: SimplicialComplex.from({ nodeCount: data.nodeCount, links: data.links, triangles: data.triangles }),
      };
    };

    test('Betti numbers and projections', async () => {
      const { data, complex } = load();
      expect(bettiNumbers(complex)).toEqual(data.betti);
      const parts = await decompose(complex, data.noisy);
      expect(distance(flat(parts.harmonic), flat(data.harmonic))).toBeLessThan(1e-8);
      for (const { sector, projection } of data.sectors) {
        expect(distance(flat(parts[`sector${sector}`]), flat(projection))).toBeLessThan(1e-8);
      }
    });

    test.each(SOLVERS)('fixed and learned runs with %s', async (solver) => {
      const { data, complex } = load();
      expect.hasAssertions();
      for (const { sector, projection, fixed, learned } of data.sectors) {
        for (const { tau, mass, signal } of fixed) {
          const result = await denoise(complex, projection, { tau, mass, solver });
          expect(result.converged).toBe(true);
          expect(distance(flat(result.signal), flat(signal))).toBeLessThan(1e-7);
        }
        for (const { tau, initialMass, eta, delta, masses, signal } of learned) {
          const options = { tau, initialMass: initialMass ?? undefined, eta, delta, solver };
          const found = (await denoise(complex, data.noisy, options)).sectors[sector - 1];
          expect(found).toMatchObject({
            sector,
            tau,
            converged: true,
            iterations: masses.length - 1,
            mass: found.masses.at(-2),
          });
          expect(distance(found.masses, masses)).toBeLessThan(1e-7);
          const alone = await denoise(complex, projection, options);
          expect(distance(flat(alone.signal), flat(signal))).toBeLessThan(1e-7);
        }
      }
    });
  });
}
