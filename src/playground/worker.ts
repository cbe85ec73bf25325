import { addSignals, generateBand, generateEigenvector, generateNoise, spectralDensity } from '../analysis/index.ts';
import { sizeOf } from '../complex/complex.ts';
import { DIMENSIONS } from '../complex/dimensions.ts';
import type { Spinor } from '../complex/spinor.ts';
import { createEngine, type DenoiseOptions, type DenoiseResult, type Engine } from '../index.ts';
import { type Dataset, writeDataset } from '../io/index.ts';
import { reasonOf } from '../io/text/source.ts';
import { sectorsOf } from '../solvers/sector/space.ts';
import type { Progress } from '../steps.ts';
import { groundOf } from '../view/maps/ground.ts';
import { labelFindings } from '../view/words/findings.ts';
import { partsSentences } from '../view/words/parts.ts';
import { sentencesOf } from '../view/words/sentences.ts';
import { openDataset } from './datasets.ts';
import { type FilterChoice, hasSliders, LIMITS, type Reply, type SignalChoice, type Tasks } from './messages.ts';

const BINS = 81;
/** A picture shows no more than this. The download is filtered again, in full. */
const PREVIEW_TOLERANCE = 1e-3;
const reply = (message: Reply): void => postMessage(message);

let lastReport = 0;
function onProgress(progress: Progress): void {
  if (performance.now() - lastReport < 100) return;
  lastReport = performance.now();
  reply({ progress });
}

let dataset: Dataset;
let engine: Engine | undefined;
let current: {
  choice: SignalChoice;
  truth?: Spinor;
  noisy: Spinor;
  fitted: Record<string, DenoiseResult>;
};

/** The distance between two signals, where both are observed. */
function distance(one: Spinor, other: Spinor): number {
  let squares = 0;
  for (const key of DIMENSIONS)
    for (let at = 0, a = one[key], b = other[key]; at < a.length; at++) squares += (a[at] - b[at]) ** 2 || 0;
  return Math.sqrt(squares);
}

async function makeSignal({
  kind,
  sector,
  center,
  alpha,
  seed,
}: SignalChoice): Promise<{ truth?: Spinor; noisy: Spinor }> {
  const { complex, signals } = dataset;
  if (typeof kind !== 'number') {
    const truth = await (kind === 'band'
      ? generateBand(complex, { sector, center, seed, onProgress })
      : generateEigenvector(complex, { sector, mode: kind === 'lowest' ? 1 : -1, onProgress }));
    return { truth, noisy: addSignals(truth, await generateNoise(complex, { sector, alpha, seed })) };
  }
  const truth = signals[kind].signal;
  if (alpha === 0) return { noisy: truth };
  const zero = addSignals(truth, truth, -1);
  let noise = zero;
  for (const number of sectorsOf(complex))
    noise = addSignals(noise, await generateNoise(complex, { sector: number, alpha: 1, seed }));
  return { truth, noisy: addSignals(truth, noise, (alpha * distance(truth, zero)) / distance(noise, zero)) };
}

/** A test signal lies in one sector. A user's own is filtered in both, and the other keeps what `auto` found for it. */
function run(
  { kind, sector }: SignalChoice,
  noisy: Spinor,
  options: DenoiseOptions,
  auto?: DenoiseResult,
): DenoiseResult {
  if (!engine) throw new Error('no complex is loaded');
  const other = auto?.sectors.find((result) => result.sector !== sector);
  if (!other)
    return engine.denoise(noisy, { ...options, sector: typeof kind === 'number' ? undefined : sector, onProgress });
  const pair = <Value>(own: Value, theirs: Value): Value[] =>
    dataset.complex.counts.slice(1).map((_, k) => (k + 1 === sector ? own : theirs));
  const mass =
    options.method === 'hodge' ? undefined : pair((options.mass ?? 'learned') as number | 'learned', other.mass);
  return engine.denoise(noisy, { ...options, tau: pair(options.tau as number, other.tau), mass, onProgress });
}

function filterBy({ method, parameters, mass, tau }: FilterChoice, tolerance?: number): DenoiseResult {
  const { choice, noisy, fitted } = current;
  if (method === 'laws' || method === 'auto')
    fitted[method] ??= (engine as Engine).denoise(noisy, { method, noise: choice.noise, errorBars: true, onProgress });
  if (!hasSliders(method) || parameters === 'auto') return fitted[method];
  if (method === 'dirac' && parameters === 'learned')
    return run(choice, noisy, { tau, initialMass: mass }, fitted[method]);
  return run(choice, noisy, { method, tau, mass: method === 'dirac' ? mass : undefined, tolerance }, fitted[method]);
}

const tasks: Tasks = {
  async load(choice) {
    const opened = await openDataset(choice);
    const { complex, signals, notices = [] } = opened;
    if (complex.linkCount === 0)
      throw new Error(
        'the complex has no links, so there is nothing to filter along; add a file of links or triangles',
      );
    engine?.dispose();
    [dataset, engine] = [opened, await createEngine(complex, { threads: 1 })];
    return {
      ground: sizeOf(complex) <= LIMITS.drawn ? groundOf(opened) : undefined,
      sizes: [complex.nodeCount, complex.linkCount, complex.triangleCount],
      columns: signals.map(({ name }) => name),
      notices,
    };
  },

  async prepare(choice) {
    const { truth, noisy } = await makeSignal(choice);
    const [hodge, dirac, wiener] = (['hodge', 'dirac', 'wiener'] as const).map((method) =>
      run(choice, noisy, { method, noise: choice.noise }),
    );
    current = { choice, truth, noisy, fitted: { hodge, dirac, wiener } };
    const own = ({ sectors }: DenoiseResult) => sectors.find(({ sector }) => sector === choice.sector) ?? sectors[0];
    const { masses } = own(run(choice, noisy, { tau: Math.min(100, own(dirac).tau), maxIterations: 300 }, dirac));
    // A strong filter may need an ordering, which would otherwise hold up the first drag that reaches it.
    if (dirac.unobserved === 0)
      filterBy({ method: 'dirac', parameters: 'fixed', mass: 1, tau: 1000 }, PREVIEW_TOLERANCE);
    const [nodes, links, triangles] = DIMENSIONS.map((key) =>
      noisy[key].map((value, at) => (Number.isNaN(value) ? dirac.signal[key][at] : value)),
    );
    const density = await spectralDensity(dataset.complex, {
      signal: { nodes, links, triangles },
      sector: choice.sector,
      bins: BINS,
    });
    return {
      truth,
      noisy,
      density,
      masses,
      errors: [noisy, hodge.signal, dirac.signal, wiener.signal].map((signal) => distance(signal, truth ?? noisy)),
    };
  },

  async filter(filter) {
    const { choice, truth, noisy } = current;
    const result = filterBy(filter, PREVIEW_TOLERANCE);
    const density = !hasSliders(filter.method)
      ? await spectralDensity(dataset.complex, { signal: result.signal, sector: choice.sector, bins: BINS })
      : undefined;
    const sentences = sentencesOf(labelFindings(dataset, result, noisy, { noise: choice.noise }));
    return { ...result, sentences, error: distance(result.signal, truth ?? noisy), energy: density?.energy };
  },

  async decompose() {
    const { nodes, links, triangles } = current.noisy;
    // Only links may have gaps, so another dimension that has some is left out.
    const whole = (values: Float64Array): Float64Array | undefined => (values.some(Number.isNaN) ? undefined : values);
    const signal = { nodes: whole(nodes), links, triangles: whole(links) && whole(triangles) };
    const parts = (engine as Engine).decompose(signal, { onProgress });
    return { parts, sentences: partsSentences(dataset, parts) };
  },

  download(filter) {
    const { choice, truth, noisy } = current;
    const output = filterBy(filter).signal;
    const own = typeof choice.kind === 'number' ? dataset.signals[choice.kind].name : 'value';
    const columns = truth ? Object.entries({ truth, noisy, filtered: output }) : [[own, output] as const];
    return writeDataset({ ...dataset, signals: columns.map(([name, signal]) => ({ name, signal })) });
  },
};

addEventListener('message', ({ data: [name, argument] }: MessageEvent<[keyof Tasks, never]>) => {
  lastReport = performance.now();
  Promise.resolve(argument)
    .then<unknown>(tasks[name])
    .then(
      (result) => reply({ result }),
      (error: unknown) => reply({ fault: reasonOf(error) }),
    );
});
