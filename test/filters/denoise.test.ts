// The behaviour of denoise that needs no reference: invariances, edge cases, bad input, progress.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eigenpairs } from '../../src/analysis/index.ts';
import { createEngine, decompose, denoise, generateNgf, SimplicialComplex } from '../../src/index.ts';
import { flat, gap, mapped, sizeOf } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { delaunay, randomComplex, randomFrom, randomSignal, range, SOLVERS, shuffled, tuples } from '../support/zoo.ts';

const complex = delaunay(60);
const signal = randomSignal(complex);
const EVERY_FILTER = [
  ...SOLVERS.map((solver) => ({ tau: 10, solver })),
  { method: 'hodge', tau: 2 },
  {},
  { method: 'wiener' },
];

/** Renames the nodes, and shuffles and reverses simplices. `carry` does the same to a signal. */
function relabel(given, seed) {
  const random = randomFrom(seed);
  const name = shuffled(range(given.nodeCount), random);
  const mix = (list, arity) =>
    shuffled(
      tuples(list, arity).map((nodes, from) => ({
        nodes: nodes.map((node) => name[node]),
        from,
        sign: random() < 0.5 ? 1 : -1,
      })),
      random,
    );
  const [links, triangles] = [mix(given.links, 2), mix(given.triangles, 3)];
  const listed = (rows) => rows.map(({ nodes, sign }) => (sign > 0 ? nodes : nodes.toReversed()));
  const moved = (rows, values) => Float64Array.from(rows, ({ from, sign }) => sign * values[from]);
  return {
    other: SimplicialComplex.from({ nodeCount: given.nodeCount, links: listed(links), triangles: listed(triangles) }),
    carry: (spinor) => ({
      nodes: spinor.nodes.map((_, node) => spinor.nodes[name.indexOf(node)]),
      links: moved(links, spinor.links),
      triangles: moved(triangles, spinor.triangles),
    }),
  };
}

describe('invariances', () => {
  test('relabelling and reversing', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(), fc.constantFrom(...SOLVERS), async (seed, solver) => {
        const given = randomComplex(11, 0.5, 0.6, seed);
        const input = randomSignal(given, seed);
        const { other, carry } = relabel(given, seed);
        const [one, two] = [
          await denoise(given, input, { tau: 3, solver }),
          await denoise(other, carry(input), { tau: 3, solver }),
        ];
        expect(gap(carry(one.signal), two.signal)).toBeLessThan(2e-8 * sizeOf(input));
      }),
      { seed: 2, numRuns: 60 },
    ));

  test.each(EVERY_FILTER)('scaling, with %j', async (options) => {
    const smooth = (await denoise(complex, signal, { tau: 10, mass: 1 })).signal;
    const input = { ...smooth, links: smooth.links.map((value, at) => value + 0.05 * signal.links[at]) };
    const plain = await denoise(complex, input, options);
    for (const scale of [1e-9, 1e9, 1e-200, 1e200]) {
      const scaled = await denoise(
        complex,
        mapped(input, (value) => value * scale),
        options,
      );
      expect(
        gap(
          mapped(scaled.signal, (value) => value / scale),
          plain.signal,
        ),
      ).toBeLessThan(1e-7 * sizeOf(input));
    }
  });

  test.each(EVERY_FILTER)('the same bits in every call, and no input changed, with %j', async (options) => {
    const copy = structuredClone(signal);
    const engine = await createEngine(complex);
    engine.denoise(randomSignal(complex, 9), { tau: 1, solver: 'direct' });
    const [first, second] = [engine.denoise(signal, options), engine.denoise(signal, options)];
    expect(second).toEqual(first);
    expect(await denoise(complex, signal, options)).toEqual(first);
    expect(signal).toEqual(copy);
  });
});

describe.each(EVERY_FILTER)('edge cases, with %j', (options) => {
  test('a zero signal', async () => {
    const result = await denoise(
      complex,
      mapped(signal, () => 0),
      options,
    );
    expect(sizeOf(result.signal)).toBe(0);
    expect(result.converged).toBe(true);
    expect(result.sectors.flatMap(({ mass, tau, residual }) => [mass, tau, residual]).every(Number.isFinite)).toBe(
      true,
    );
  });

  test('nothing in one sector', async () => {
    const result = await denoise(complex, (await decompose(complex, signal, { tolerance: 1e-13 })).sector1, options);
    expect(result.converged).toBe(true);
    expect(sizeOf((await decompose(complex, result.signal)).sector2)).toBeLessThan(1e-7);
  });

  test('an empty complex, and one with no links', async () => {
    const empty = await denoise(SimplicialComplex.from(), {}, options);
    expect([flat(empty.signal), empty.sectors, empty.converged]).toEqual([[], [], true]);
    expect(flat((await denoise(SimplicialComplex.from({ nodeCount: 2 }), { nodes: [3, 4] }, options)).signal)).toEqual([
      3, 4,
    ]);
  });
});

test('the Hodge filter is the Dirac filter at mass 0, and a pair sets each sector', async () => {
  expect({ ...(await denoise(complex, signal, { method: 'hodge', tau: 2 })), method: 'dirac' }).toEqual(
    await denoise(complex, signal, { tau: 2, mass: 0 }),
  );
  const both = await denoise(complex, signal, { tau: [1, 5], mass: [0.5, 2] });
  const first = await denoise(complex, signal, { tau: 1, mass: 0.5, sector: 1 });
  expect(gap(both.signal, (await denoise(complex, first.signal, { tau: 5, mass: 2, sector: 2 })).signal)).toBeLessThan(
    1e-6,
  );
});

test('a loop that runs out of steps says so', async () => {
  const result = await denoise(complex, signal, { tau: 10, initialMass: 3, maxIterations: 2 });
  expect(result).toMatchObject({
    converged: false,
    sectors: [{ converged: false, iterations: 2 }, { converged: false }],
  });
  expect(result.warnings[0]).toMatch(/Sector 1 did not converge.*2 steps/);
});

test('a tolerance that rounding forbids says so', async () => {
  const mass = (await eigenpairs(complex, { smallest: 1 })).values[0];
  const result = await denoise(complex, signal, { tau: 1e12, mass, tolerance: 1e-14, solver: 'direct' });
  expect(result.converged).toBe(false);
  expect(result.warnings[0]).toMatch(/not the tolerance/);
});

describe('bad input', () => {
  test.each([
    [{ tau: -1 }, /tau is -1; expected/],
    [{ tau: Number.NaN }, /tau is NaN/],
    [{ tau: '10' }, /tau is "10"/],
    [{ tau: [1, 2, 3] }, /pair/],
    [{ tau: 1, eta: 0 }, /eta is 0/],
    [{ tau: 1, eta: 1.1 }, /eta is 1.1/],
    [{ tua: 1 }, /unknown key "tua"/],
    [{ solver: 'lu' }, /solver is "lu"/],
    [{ threads: 0 }, /threads is 0/],
    [{ noise: -1 }, /noise is -1/],
    [{ tau: 1, noise: 1 }, /noise would have no effect/],
    [{ tau: 1, mass: 1, eta: 0.5 }, /eta would have no effect/],
    [{ method: 'hodge', mass: 1 }, /mass would have no effect/],
    [{ method: 'wiener', tau: 1 }, /tau would have no effect/],
  ])('options %j', (options, pattern) =>
    expectFault(() => denoise(complex, signal, options), 'invalid-option', pattern),
  );

  test.each([
    [{ nodes: [1, 2] }, /signal.nodes has 2 values; expected 60/],
    [{ nodes: signal.nodes.with(7, Number.POSITIVE_INFINITY) }, /signal.nodes\[7\] is Infinity/],
    [{ nodes: [...signal.nodes].with(3, null) }, /signal.nodes\[3\] is null/],
    [{ edges: [] }, /unknown key "edges"/],
    [{}, /nothing in the signal is observed/],
    [[1, 2], /expected an object/],
  ])('signal %#', (bad, pattern) => expectFault(() => denoise(complex, bad, { tau: 1 }), 'invalid-signal', pattern));

  test('a description in place of a complex', () =>
    expectFault(() => denoise({ links: [[0, 1]] }, signal), 'invalid-complex', /SimplicialComplex.from/));

  test('a disposed engine', async () => {
    const engine = await createEngine(complex);
    const before = engine.denoise(signal, { tau: 1 });
    const copy = structuredClone(before);
    engine.dispose();
    engine.dispose();
    await expectFault(() => engine.denoise(signal), 'disposed', /disposed/);
    await denoise(complex, randomSignal(complex, 5));
    expect(before).toEqual(copy);
  });
});

describe('progress and abort', () => {
  test.each([...EVERY_FILTER, { tau: 1, gaps: true }, { gaps: true }])(
    'progress never falls, and ends at 1, with %j',
    async ({ gaps, ...options }) => {
      const fractions = [];
      await denoise(complex, gaps ? { links: signal.links.with(0, Number.NaN) } : signal, {
        ...options,
        onProgress: ({ fraction }) => fractions.push(fraction),
      });
      expect(fractions.length).toBeGreaterThan(2);
      expect(fractions.filter((fraction, k) => !(fraction >= (fractions[k - 1] ?? 0) - 1e-12))).toEqual([]);
      expect(fractions.at(-1)).toBe(1);
    },
  );

  test('a timer can abort a long job', async () => {
    const large = generateNgf({ nodeCount: 1e5, flavor: 1 });
    await expect(
      denoise(large, randomSignal(large), { tau: 1e4, solver: 'cg', abortSignal: AbortSignal.timeout(50) }),
    ).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  test('an engine works on after an abort at any pause', async () => {
    const expected = await denoise(complex, signal, { tau: 10 });
    for (let pauses = 0; pauses < 12; pauses++) {
      const engine = await createEngine(complex);
      let left = pauses;
      const abortSignal = {
        throwIfAborted() {
          if (left-- === 0) throw new Error('stop');
        },
      };
      expect(() => engine.denoise(signal, { tau: 10, abortSignal })).toThrow('stop');
      expect(engine.denoise(signal, { tau: 10 })).toEqual(expected);
      engine.dispose();
    }
  });
});
