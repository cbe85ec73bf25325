// The spectral filters with no parameter, beside the paper's loop.
import { addSignals, generateBand, generateNoise, signalError, spectralDensity } from '../../src/analysis/index.ts';
import { sizeOf } from '../../src/complex/complex.ts';
import {
  bettiNumbers,
  createEngine,
  type DenoiseOptions,
  denoise,
  generateNgf,
  type SimplicialComplex,
} from '../../src/index.ts';
import { drifters, roads } from '../data.ts';
import { mixed, normOf, whiteNoise } from '../inputs.ts';
import { duration, median, printHeader, printRow, ratio, timed, verdict } from '../measure.ts';
import { DRAWS, mean, note } from './scores.ts';
import { type Case, furtherCases, paperCases } from './spectral-cases.ts';

const FITTED: DenoiseOptions[] = [{ method: 'wiener' }, { method: 'dirac' }];
const within = (value: number, limit: number): string =>
  `${value.toFixed(3)} (${verdict(value <= limit, `≤ ${limit}`)})`;

/** The standard deviation of one coefficient of the paper's noise. */
function levelOf(complex: SimplicialComplex, sector: 1 | 2, alpha: number): number {
  const betti = bettiNumbers(complex);
  return alpha / Math.sqrt(2 * (sector === 1 ? complex.nodeCount - betti[0] : complex.triangleCount - betti[2]));
}

async function run({ name, complex, sector, truth, alpha, rivals }: Case) {
  const engine = await createEngine(complex);
  const errors = [...FITTED, ...rivals].map((): number[] => []);
  const misses: number[] = [];
  const left: number[] = [];
  for (let seed = 1; seed <= DRAWS; seed++) {
    const noise = await generateNoise(complex, { sector, alpha, seed });
    for (const [k, options] of [...FITTED, ...rivals].entries()) {
      const result = engine.denoise(addSignals(truth, noise), options);
      errors[k].push(signalError(result.signal, truth));
      if (k === 0) misses.push(Math.abs((result.noise ?? 0) / levelOf(complex, sector, alpha) - 1));
    }
    if (seed <= 3) left.push(...FITTED.map((options) => normOf(engine.denoise(noise, options).signal) / normOf(noise)));
  }
  const changed = Math.max(...FITTED.map((options) => signalError(engine.denoise(truth, options).signal, truth)));
  engine.dispose();
  const [wiener, auto, ...others] = errors.map(mean);
  const rival = Math.min(...others);
  printRow(
    name,
    alpha,
    ...[rival, wiener, auto].map((error) => error.toFixed(3)),
    `${(100 * mean(misses)).toFixed(1)}%`,
    `${(100 * changed).toFixed(1)}%`,
  );
  return {
    name,
    alpha,
    size: sizeOf(complex),
    nodes: complex.nodeCount,
    wiener,
    ratios: [wiener / rival, auto / rival],
    miss: mean(misses),
    changed,
    left: Math.max(...left),
  };
}

const outcomes = [];
const lines: string[][] = [];
for (const [title, cases, limits] of [
  ["The paper's cases", await paperCases(), [0.7, 0.8]],
  ['Further cases', await furtherCases(), [0.6, 0.65]],
] as const) {
  printHeader(
    `${title}: mean error over ${DRAWS} draws`,
    'Case',
    'α',
    "The paper's loop",
    'wiener',
    'dirac',
    'Noise level off by',
    'Clean signal changed by',
  );
  const own = [];
  for (const one of cases) own.push(await run(one));
  for (const [k, method] of ['wiener', 'dirac'].entries()) {
    lines.push([
      `${title}: ${method} / the loop, geometric mean`,
      within(Math.exp(mean(own.map(({ ratios }) => Math.log(ratios[k])))), limits[k]),
    ]);
  }
  outcomes.push(...own);
}
lines.push(
  [
    'The worst ratio, over 100 simplices',
    within(Math.max(...outcomes.flatMap(({ size, ratios }) => (size > 100 ? ratios : []))), 1.1),
  ],
  [
    'The worst ratio of wiener, on 200 nodes or fewer',
    within(Math.max(...outcomes.flatMap(({ nodes, ratios }) => (nodes <= 200 ? ratios[0] : []))), 1.15),
  ],
  ...outcomes
    .filter(({ name, alpha }) => name.startsWith('drifters') && alpha === 0.6)
    .map(({ name, wiener }, k) => [`${name}, wiener`, within(wiener, [0.38, 0.41][k])]),
  [
    'Noise level off by, worst case over 500 simplices',
    within(Math.max(...outcomes.map(({ size, miss }) => (size > 500 ? miss : 0))), 0.1),
  ],
  ['A clean signal changed by, worst case', within(Math.max(...outcomes.map(({ changed }) => changed)), 0.05)],
  ['Pure noise left, worst case', within(Math.max(...outcomes.map(({ left }) => left)), 0.2)],
);

for (const [name, data, limit] of [
  ['drifters', await drifters(), 0.43],
  ['Anaheim', await roads('anaheim'), 0.37],
  ['Chicago', await roads('chicago-sketch'), 0.47],
] as const) {
  if (!data) continue;
  const { complex } = data;
  const unit = (values: Float64Array, norm: number): Float64Array => {
    const length = Math.hypot(...values);
    return values.map((value) => (norm * value) / length);
  };
  const truth = unit(data.signals[0].signal.links, 1);
  const engine = await createEngine(complex);
  for (const [noise, method] of [0.6 / Math.sqrt(complex.linkCount), undefined].flatMap((level) =>
    (['wiener', 'dirac'] as const).map((one) => [level, one] as const),
  )) {
    const errors = Array.from({ length: DRAWS }, (_, seed) => {
      const links = unit(whiteNoise(complex, seed).links, 0.6).map((value, at) => value + truth[at]);
      return signalError(
        { links: engine.denoise({ links }, { method, noise }).signal.links, nodes: [], triangles: [] },
        { links: truth },
      );
    });
    const label = `Links alone, ${name}, ${method}, ${noise ? 'noise given' : 'no parameter, worst draw'}`;
    lines.push([
      label,
      !noise
        ? within(Math.max(...errors), 0.6)
        : method === 'wiener'
          ? within(mean(errors), limit)
          : mean(errors).toFixed(3),
    ]);
  }
  engine.dispose();
}

// The ideal filter knows the band, S(λ) = c·exp(−(λ − 1)²/σ̂²), and its squared error is Σ Sν²/(S + ν²).
for (const flavor of [-1, 0, 1] as const) {
  const complex = generateNgf({ nodeCount: 1e5, flavor, seed: 1 });
  const truth = await generateBand(complex);
  const noisy = mixed(1, truth, 1, await generateNoise(complex, { alpha: 0.6 }));
  const { lambda, states } = await spectralDensity(complex, { bins: 4000 });
  const shape = lambda.map((at) => Math.exp(-(((at - 1) / 0.2) ** 2)));
  const total = shape.reduce((sum, height, k) => sum + height * states[k], 0);
  const variance = levelOf(complex, 1, 0.6) ** 2;
  const ideal = Math.sqrt(
    shape.reduce((sum, height, k) => sum + (states[k] * height * variance) / (height + total * variance), 0),
  );
  const times: number[][] = [[], [], []];
  let error = 0;
  for (let round = 0; round < 5; round++) {
    for (const [k, options] of [...FITTED, { tau: 10 }].entries()) {
      const [seconds, result] = await timed(() => denoise(complex, noisy, { ...options, sector: 1 }));
      times[k].push(seconds);
      if (k === 0) error = signalError(result.signal, truth);
    }
  }
  const [wiener, auto, loop] = times.map(median);
  lines.push(
    [`NGF ${flavor}, 100,000 nodes: wiener / the ideal filter (${ideal.toFixed(3)})`, within(error / ideal, 1.1)],
    [
      `The same: time of wiener / the loop's ${duration(loop)}`,
      `${ratio(wiener / loop)} (${verdict(wiener <= 10 * loop, '≤ 10×')}); dirac ${ratio(auto / loop)}`,
    ],
  );
}

for (const [measure, result] of lines) note(measure, result);
