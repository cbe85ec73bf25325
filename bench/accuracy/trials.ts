// The default estimator on one case, over some draws. The benchmark prints these figures, and a test holds them to limits.
import { createEngine, type Engine } from '../../src/index.ts';
import { type Fault, type METER_FAULTS, relativeError, spoil, spoilMeters } from './flow-cases.ts';
import { mean } from './scores.ts';
import { type Dimension, dimensionsOf, drawFrom, spreadOf, Tally, type VariedCase } from './varied-cases.ts';

export interface FlowTrial {
  /** The mean of `relativeError`. */
  error: number;
  /** The share of true values inside their 95% intervals. */
  coverage: number;
  /** The shares of the bad values, and of the good ones, that were set aside. */
  found: number;
  flagged: number;
}

export function tryFlow(engine: Engine, truth: Float64Array, fault: Fault, draws: number[]): FlowTrial {
  const tally = new Tally();
  let [bad, caught, wrong] = [0, 0, 0];
  const errors = draws.map((draw) => {
    const spoiled = spoil(truth, fault, draw);
    const links = spoiled.values;
    const result = engine.denoise({ links }, { noise: spoiled.noise && { links: spoiled.noise }, errorBars: true });
    tally.add('links', truth, links, result.signal.links, result.deviation?.links);
    bad += spoiled.bad.size;
    for (const link of result.outliers.links) spoiled.bad.has(link) ? caught++ : wrong++;
    return relativeError(truth, links, result.signal.links);
  });
  const flagged = wrong / (draws.length * truth.length - bad);
  return { error: mean(errors), coverage: tally.coverage, found: caught / bad, flagged };
}

export interface MeterTrial {
  /** The share of the bad meters whose error fell to under 0.3 of itself. */
  mended: number;
  /** The number of good readings, and of those that were set aside. */
  good: number;
  wrong: number;
}

export function tryMeters(
  engine: Engine,
  truth: Float64Array,
  fault: (typeof METER_FAULTS)[number],
  draws: number[],
): MeterTrial {
  let [good, wrong] = [0, 0];
  const mended = draws.flatMap((draw) => {
    const { values, bad } = spoilMeters(truth, fault, draw);
    const { signal, outliers } = engine.denoise({ links: values });
    good += values.filter(Number.isFinite).length - bad.size;
    wrong += outliers.links.filter((link) => !bad.has(link)).length;
    return [...bad].map((at) =>
      Number(Math.abs(signal.links[at] - truth[at]) < 0.3 * Math.abs(values[at] - truth[at])),
    );
  });
  return { mended: mean(mended), good, wrong };
}

export interface VariedTrial {
  methods: Set<string>;
  dimensions: { key: Dimension; tally: Tally }[];
}

/** If `told`, the estimator is given the noise level, and keeps outliers. */
export async function tryVaried(one: VariedCase, draws: number[], told = false): Promise<VariedTrial> {
  const own = dimensionsOf(one.truth).map(([key, truth]) => ({ key, truth, tally: new Tally() }));
  const noise = told
    ? Object.fromEntries(own.map(({ key, truth }) => [key, one.noise * spreadOf(truth, key)]))
    : undefined;
  const engine = await createEngine(one.complex);
  const methods = new Set<string>();
  for (const draw of own.length > 0 ? draws : []) {
    const input = drawFrom(one, draw);
    const { signal, deviation, method } = engine.denoise(input, {
      noise,
      outliers: told ? 'keep' : 'replace',
      errorBars: draw < 3,
    });
    methods.add(method);
    for (const { key, truth, tally } of own)
      tally.add(key, truth, input[key] as Float64Array, signal[key], deviation?.[key]);
  }
  engine.dispose();
  return { methods, dimensions: own };
}
