// One signal at a time in the worker: a test signal, or one of the user's columns.

import { randomNormal } from 'd3-random';
import { addSignals, generateBand, generateEigenvector, generateNoise, spectralDensity } from '../analysis/index.ts';
import { sizeOf } from '../complex/complex.ts';
import { DIMENSIONS, listOf, namedOf } from '../complex/dimensions.ts';
import type { Spinor } from '../complex/spinor.ts';
import { readSettings } from '../filters/settings.ts';
import { createEngine, type DenoiseOptions, type DenoiseResult, type Engine } from '../index.ts';
import { tablesOf } from '../io/dataset/assemble.ts';
import { checkDirections, locator, type NamedSignal } from '../io/dataset/dataset.ts';
import { writeDataset } from '../io/index.ts';
import { annotatedPieces, detailPieces, detailsAsGeojson } from '../io/write/details.ts';
import { numberTable } from '../io/write/records.ts';
import { seededRandom } from '../random.ts';
import type { SpectralDensity } from '../spectrum/density.ts';
import type { Progress } from '../steps.ts';
import { groundOf } from '../view/maps/ground.ts';
import { labelFindings } from '../view/words/findings.ts';
import { accountOfParts } from '../view/words/parts.ts';
import { sizesOf } from '../view/words/phrases.ts';
import { accountOf } from '../view/words/sentences.ts';
import { csvFile, type Snapshot, stemOf } from './datasets.ts';
import {
  type Download,
  type FilterChoice,
  type Filtered,
  hasSliders,
  LIMITS,
  type Loaded,
  type Prepared,
  type SignalChoice,
  type Tasks,
} from './messages.ts';
import { statementsOf } from './statements.ts';

const BINS = 81;
/** A picture shows no more than this. The download is filtered again, in full. */
const PREVIEW_TOLERANCE = 1e-3;

/** The distance between two signals, where they and `among` are observed. */
function distance(one: Spinor, other: Spinor, among = one): number {
  let squares = 0;
  for (const key of DIMENSIONS)
    for (let at = 0, a = one[key], b = other[key], c = among[key]; at < a.length; at++)
      squares += (a[at] - b[at]) ** 2 + 0 * c[at] || 0;
  return Math.sqrt(squares);
}

interface Current {
  choice: SignalChoice;
  truth?: Spinor;
  noisy: Spinor;
  /** The user's column, unless noise was added to it. */
  column?: NamedSignal;
  fitted: Record<string, DenoiseResult>;
}

export class SnapshotJob {
  private readonly input: Snapshot;
  private readonly engine: Engine;
  private readonly onProgress: (progress: Progress) => void;
  private current?: Current;

  private constructor(input: Snapshot, engine: Engine, onProgress: (progress: Progress) => void) {
    [this.input, this.engine, this.onProgress] = [input, engine, onProgress];
  }

  static async open(input: Snapshot, onProgress: (progress: Progress) => void): Promise<SnapshotJob> {
    return new SnapshotJob(input, await createEngine(input.dataset.complex, { threads: 1 }), onProgress);
  }

  close = (): void => this.engine.dispose();

  describe(): Loaded {
    const { dataset, truth } = this.input;
    const { complex, signals, notices, layer } = dataset;
    return {
      kind: truth ? 'example' : signals.length > 0 ? 'measured' : 'bare',
      ground: sizeOf(complex) <= LIMITS.drawn ? groundOf(dataset) : undefined,
      sizes: sizesOf(complex),
      hasTriangles: complex.triangleCount > 0,
      columns: signals.map(({ name }) => name),
      files: [...(layer ? ['GeoJSON'] : []), ...tablesOf(dataset).map(({ name }) => name)],
      notices,
    };
  }

  private async makeSignal({
    kind,
    sector,
    center,
    alpha,
    seed,
  }: SignalChoice): Promise<Pick<Current, 'truth' | 'noisy' | 'column'>> {
    const [{ dataset, truth: known }, { onProgress }] = [this.input, this];
    const { complex, signals } = dataset;
    if (typeof kind !== 'number') {
      const truth = await (kind === 'band'
        ? generateBand(complex, { sector, center, seed, onProgress })
        : generateEigenvector(complex, { sector, mode: kind === 'lowest' ? 1 : -1, onProgress }));
      return { truth, noisy: addSignals(truth, await generateNoise(complex, { sector, alpha, seed })) };
    }
    const { signal } = signals[kind];
    if (!known || alpha === 0) return { noisy: signal, column: signals[kind] };
    const [zero, random] = [addSignals(signal, signal, -1), seededRandom(seed)];
    const normal = randomNormal.source(random)();
    const noise = namedOf(listOf(signal).map((values) => values.map(normal)));
    return { truth: known, noisy: addSignals(signal, noise, (alpha * distance(known, zero)) / distance(noise, zero)) };
  }

  /** A test signal lies in one sector. A user's own is filtered in all, and the others keep what `auto` found for them. */
  private run(
    { choice: { kind, sector }, noisy }: Omit<Current, 'fitted'>,
    options: DenoiseOptions,
    auto?: DenoiseResult,
  ): DenoiseResult {
    const { engine, onProgress } = this;
    const other = auto?.sectors.find((result) => result.sector !== sector);
    if (!other)
      return engine.denoise(noisy, { ...options, sector: typeof kind === 'number' ? undefined : sector, onProgress });
    const pair = <Value>(own: Value, theirs: Value): Value[] =>
      this.input.dataset.complex.counts.slice(1).map((_, k) => (k + 1 === sector ? own : theirs));
    const mass =
      options.method === 'hodge' ? undefined : pair((options.mass ?? 'learned') as number | 'learned', other.mass);
    return engine.denoise(noisy, { ...options, tau: pair(options.tau as number, other.tau), mass, onProgress });
  }

  /** The options of the methods that take what the user knows. */
  private lawOptions({ method, known }: FilterChoice): DenoiseOptions {
    const [{ dataset }, { choice, column }] = [this.input, this.current as Current];
    checkDirections(known.nonnegative || undefined, dataset);
    const noise = choice.noise ?? column?.noise ?? dataset.noise;
    const { relativeNoise } = known;
    return {
      ...statementsOf(known, dataset.labels),
      relativeNoise,
      method,
      noise,
      readings: column?.readings,
      errorBars: true,
    };
  }

  private filterBy(filter: FilterChoice, tolerance?: number): DenoiseResult {
    const [{ method, parameters, mass, tau }, current] = [filter, this.current as Current];
    const { noisy, fitted } = current;
    if (method === 'laws' || method === 'auto') {
      const key = JSON.stringify([method, filter.known]);
      fitted[key] ??= this.engine.denoise(noisy, { ...this.lawOptions(filter), onProgress: this.onProgress });
      return fitted[key];
    }
    if (!hasSliders(method) || parameters === 'auto') return fitted[method];
    if (method === 'dirac' && parameters === 'learned')
      return this.run(current, { tau, initialMass: mass }, fitted[method]);
    return this.run(current, { method, tau, mass: method === 'dirac' ? mass : undefined, tolerance }, fitted[method]);
  }

  /** A signal's gaps are filled from `output`. */
  private densityOf(signal: Spinor, output: Spinor): Promise<SpectralDensity> {
    const filled = listOf(signal).map((values, k) =>
      values.map((value, at) => (Number.isNaN(value) ? listOf(output)[k][at] : value)),
    );
    const { sector } = (this.current as Current).choice;
    return spectralDensity(this.input.dataset.complex, { signal: namedOf(filled), sector, bins: BINS });
  }

  async prepare(choice: SignalChoice): Promise<Prepared> {
    const made = { choice, ...(await this.makeSignal(choice)) };
    const { truth, noisy } = made;
    const [hodge, dirac, wiener] = (['hodge', 'dirac', 'wiener'] as const).map((method) =>
      this.run(made, { method, noise: choice.noise }),
    );
    this.current = { ...made, fitted: { hodge, dirac, wiener } };
    const own = ({ sectors }: DenoiseResult) => sectors.find(({ sector }) => sector === choice.sector) ?? sectors[0];
    const { masses } = own(this.run(made, { tau: Math.min(100, own(dirac).tau), maxIterations: 300 }, dirac));
    // A strong filter may need an ordering, which would otherwise hold up the first drag that reaches it.
    if (dirac.unobserved === 0)
      this.filterBy({ method: 'dirac', parameters: 'fixed', mass: 1, tau: 1000, known: {} }, PREVIEW_TOLERANCE);
    const errors = [noisy, hodge.signal, dirac.signal, wiener.signal].map((signal) =>
      distance(signal, truth ?? noisy, noisy),
    );
    return { truth, noisy, density: await this.densityOf(noisy, dirac.signal), masses, errors };
  }

  async filter(filter: FilterChoice): Promise<Filtered> {
    const { choice, truth, noisy } = this.current as Current;
    const result = this.filterBy(filter, PREVIEW_TOLERANCE);
    const { signal } = result;
    const spectra: Filtered['spectra'] = hasSliders(filter.method)
      ? undefined
      : [await this.densityOf(noisy, signal), (await this.densityOf(signal, signal)).energy];
    const premises =
      filter.method === 'laws' || filter.method === 'auto'
        ? readSettings(this.lawOptions(filter))
        : { noise: choice.noise };
    const told = accountOf(labelFindings(this.input.dataset, result, noisy, premises), noisy, result);
    return { ...result, told, error: distance(signal, truth ?? noisy, noisy), spectra };
  }

  decompose(): Awaited<ReturnType<Tasks['decompose']>> {
    const { noisy } = this.current as Current;
    // Only links may have gaps, so another dimension that has some is left out.
    const gapped = noisy.links.some(Number.isNaN);
    const kept = listOf(noisy).map((values, k) =>
      k === 1 || !((k > 1 && gapped) || values.some(Number.isNaN)) ? values : values.map(() => Number.NaN),
    );
    const parts = this.engine.decompose(namedOf(kept), { onProgress: this.onProgress });
    return { parts, account: accountOfParts(this.input.dataset, noisy, parts) };
  }

  private async downloadParts(what: Download['what']): ReturnType<Tasks['download']> {
    const [{ dataset }, { noisy }, { parts, account }] = [this.input, this.current as Current, this.decompose()];
    if (what === 'ranking') {
      const rows = account.standings.map(({ node, rank, group }) => [
        rank,
        dataset.labels[node],
        parts.potential[node],
        group,
      ]);
      return csvFile('ranking', numberTable(['rank', 'label', 'potential', 'group'], rows, 'csv'));
    }
    const columns = Object.entries({
      input: noisy,
      gradient: parts.sector1,
      curl: parts.sector2,
      harmonic: parts.harmonic,
    });
    const dimension = noisy.nodes.every(Number.isNaN) && noisy.triangles.every(Number.isNaN) ? 'links' : undefined;
    return csvFile('parts', [
      await writeDataset({ ...dataset, signals: columns.map(([name, signal]) => ({ name, signal })) }, { dimension }),
    ]);
  }

  async download({ what, filter }: Download): ReturnType<Tasks['download']> {
    if (typeof what !== 'number') return this.downloadParts(what);
    const [{ dataset }, current] = [this.input, this.current as Current];
    const { truth, noisy, column, choice } = current;
    const isFitted = filter.method === 'wiener' || (hasSliders(filter.method) && filter.parameters === 'auto');
    const result =
      isFitted && column
        ? this.run(current, { method: filter.method, noise: choice.noise, errorBars: true })
        : this.filterBy(filter);
    if (!column) {
      const signals = Object.entries({ truth: truth as Spinor, noisy, filtered: result.signal }).map(
        ([name, signal]) => ({ name, signal }),
      );
      return csvFile('filtered', [await writeDataset({ ...dataset, signals })]);
    }
    const one = { name: column.name, index: choice.kind as number, input: noisy, result };
    const table = tablesOf(dataset)[what - Number(dataset.layer !== undefined)];
    if (table) return csvFile(`${stemOf(table.name)}-filtered`, annotatedPieces(dataset, table, one));
    if (dataset.layer) return { name: 'filtered.geojson', content: new Blob([...detailsAsGeojson(dataset, [one])]) };
    const [locate, given] = [locator(dataset.complex), listOf(noisy).map((values) => !values.every(Number.isNaN))];
    return csvFile(
      'filtered',
      detailPieces({ ...dataset, order: dataset.order.filter((simplex) => given[locate(simplex)[0]]) }, [one]),
    );
  }
}
