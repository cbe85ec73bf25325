// Python's tasks on single signals.
import { sizeOf } from '../../complex/complex.ts';
import { listOf } from '../../complex/dimensions.ts';
import { type Spinor, viewSpinor } from '../../complex/spinor.ts';
import { ContradictionError, show } from '../../errors.ts';
import { readSettings } from '../../filters/settings.ts';
import {
  type CommonOptions,
  type Decomposition,
  type DenoiseOptions,
  type DenoiseResult,
  decompose,
  denoise,
  type FitOptions,
  fit,
  type Progress,
} from '../../index.ts';
import { tablesOf } from '../../io/dataset/assemble.ts';
import { checkDirections, type NamedSignal, type ReadResult } from '../../io/dataset/dataset.ts';
import { labelFindings } from '../../view/words/findings.ts';
import { accountOfParts } from '../../view/words/parts.ts';
import { sentencesOf } from '../../view/words/sentences.ts';
import { onlySignal, requireSignals } from '../files/inputs.ts';
import { modelText, readModel } from '../files/model-file.ts';
import { datasetOf, filterOptions, type Request } from './inputs.ts';

export type Task = (request: Request, onProgress: (progress: Progress) => void) => Promise<object>;

function theSignal(dataset: ReadResult, task: string): NamedSignal {
  onlySignal(requireSignals(dataset), task);
  return dataset.signals[0];
}

/** What Python needs to put results beside the rows of its tables, and to name the other cells. */
function layoutOf(request: Request, dataset: ReadResult): object {
  const { complex, notices } = dataset;
  if (!request.tables) return { notices };
  const rows = tablesOf(dataset).map(({ name, codes, lines }) => [name, { codes, lines }]);
  return { notices, labels: dataset.labels, links: complex.links, rows: Object.fromEntries(rows) };
}

/** A model comes as the text of its file. */
export async function withModel<Own>(request: Request, dataset: ReadResult): Promise<Own> {
  const { model: text, ...options } = filterOptions<{ model?: string }>(request, dataset);
  const model = text === undefined ? undefined : await readModel({ name: 'the model', text }, dataset, () => undefined);
  return { ...options, model } as Own;
}

/** Error bars come unasked where they cost no fit of their own. */
async function optionsFor(request: Request, dataset: ReadResult, own: NamedSignal): Promise<DenoiseOptions> {
  const options = await withModel<DenoiseOptions>(request, dataset);
  const errorBars = [options.tau ?? 'auto'].flat().includes('auto') || undefined;
  return { errorBars, noise: own.noise ?? dataset.noise, readings: own.readings, ...options };
}

function withLabels(error: unknown, dataset: ReadResult): never {
  throw error instanceof ContradictionError
    ? new ContradictionError(error.nodes, (node) => show(dataset.labels[node]))
    : error;
}

/** The account of a result in words, and with `html` its report. They are made on demand, from the first request and its result. */
const tell: Task = async (request) => {
  const { result, parts, html } = request as Request & {
    result?: DenoiseResult;
    parts?: Decomposition;
    html?: boolean;
  };
  const dataset = await datasetOf(request);
  const [own, files] = [dataset.signals[0], [request.tables ? 'tables' : 'arrays']];
  const { name, signal } = own;
  if (parts) {
    const account = accountOfParts(dataset, signal, parts);
    const page = { dataset, files, signals: 1, warnings: parts.warnings };
    const report =
      html && (await import('../../view/report/parts.ts')).renderParts(page, [{ name, signal, parts, account }]);
    return { sentences: account.sentences, html: report };
  }
  const options = await optionsFor(request, dataset, own);
  const entry = { name, ...labelFindings(dataset, result as DenoiseResult, signal, readSettings(options)) };
  if (!html) return { sentences: sentencesOf(entry) };
  const [{ renderReport }, { parseHTML }] = await Promise.all([
    import('../../view/report/filtering.ts'),
    import('linkedom'),
  ]);
  const given = Object.fromEntries(
    Object.entries(request.options).filter(([key, value]) => key !== 'model' && !(value instanceof Object)),
  );
  const run = {
    dataset,
    files,
    options: given,
    entries: [entry],
    shown: [{ entry, input: signal, result: result as DenoiseResult }],
  };
  return { html: await renderReport(run, parseHTML('<html></html>').document) };
};

export const rowsIn = (dataset: Pick<ReadResult, 'complex'>, matrix: Float64Array): Spinor[] =>
  Array.from({ length: matrix.length / sizeOf(dataset.complex) }, (_, row) =>
    viewSpinor(dataset.complex, matrix.subarray(row * sizeOf(dataset.complex))),
  );

export const SNAPSHOT_TASKS: Record<string, Task> = {
  tell,

  async denoise(request, onProgress) {
    const dataset = await datasetOf(request);
    const own = theSignal(dataset, 'denoise');
    const options = await optionsFor(request, dataset, own);
    checkDirections(readSettings(options).stated?.nonnegative, dataset);
    const result = await denoise(dataset.complex, own.signal, { ...options, onProgress }).catch((error: unknown) =>
      withLabels(error, dataset),
    );
    return { ...layoutOf(request, dataset), result, input: request.tables && listOf(own.signal) };
  },

  async decompose(request, onProgress) {
    const dataset = await datasetOf(request);
    const { signal } = theSignal(dataset, 'decompose');
    const parts = await decompose(dataset.complex, signal, {
      ...filterOptions<CommonOptions>(request, dataset),
      onProgress,
    });
    const { standings, loops } = accountOfParts(dataset, signal, parts);
    const [rank, group] = [0, 1].map(() => new Int32Array(dataset.complex.nodeCount));
    for (const one of standings) [rank[one.node], group[one.node]] = [one.rank, one.group];
    return { ...layoutOf(request, dataset), parts, rank, group, loops, input: request.tables && listOf(signal) };
  },

  async fit(request, onProgress) {
    const dataset = await datasetOf(request);
    const named = request.matrix ? [] : requireSignals(dataset);
    const signals = request.matrix
      ? rowsIn(dataset, request.matrix as Float64Array)
      : named.map(({ signal }) => signal);
    const options = {
      noise: named[0]?.noise ?? dataset.noise,
      readings: named[0]?.readings,
      ...filterOptions<FitOptions>(request, dataset),
    };
    const model = await fit(dataset.complex, signals, { ...options, onProgress }).catch((error: unknown) =>
      withLabels(error, dataset),
    );
    return { notices: dataset.notices, text: await modelText(model, dataset) };
  },
};
