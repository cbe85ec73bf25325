// The program that the Python package keeps running. It answers one request at a time.
import { eigenpairs, generateBand, generateNoise, type NoiseOptions, spectralDensity } from '../../analysis/index.ts';
import { listOf } from '../../complex/dimensions.ts';
import { DiracError } from '../../errors.ts';
import { bettiNumbers, denoiseMatrix, type MatrixOptions, type Progress } from '../../index.ts';
import { reasonOf } from '../../io/text/source.ts';
import { datasetOf, networkOf, type Request } from './inputs.ts';
import { SERIES_TASKS } from './series.ts';
import { SNAPSHOT_TASKS, type Task, withModel } from './snapshots.ts';
import { receive, send } from './wire.ts';

const TASKS: Record<string, Task> = {
  ...SNAPSHOT_TASKS,
  ...SERIES_TASKS,

  async matrix(request, onProgress) {
    const [dataset, matrix] = [await datasetOf(request), request.matrix as Float64Array];
    // Single precision needs its input until the end.
    const output = matrix instanceof Float64Array ? matrix : (new Float32Array(request.matrix?.length ?? 0) as never);
    return denoiseMatrix(dataset.complex, matrix, {
      ...(await withModel<MatrixOptions>(request, dataset)),
      output,
      onProgress,
    });
  },

  counts: async (request) => ({ counts: networkOf(request).complex.counts }),
  links: async (request) => ({ cells: networkOf(request).complex.links }),
  triangles: async (request) => ({ cells: networkOf(request).complex.triangles }),
  betti: async (request) => ({ numbers: bettiNumbers(networkOf(request).complex) }),
  band: async (request, onProgress) => ({
    signal: listOf(await generateBand(networkOf(request).complex, { ...request.options, onProgress })),
  }),
  noise: async (request) => ({
    signal: listOf(await generateNoise(networkOf(request).complex, request.options as object as NoiseOptions)),
  }),
  density: (request, onProgress) =>
    spectralDensity(networkOf(request).complex, { ...request.options, signal: request.signal, onProgress }),

  async eigenpairs(request, onProgress) {
    const { vectors, ...rest } = await eigenpairs(networkOf(request).complex, { ...request.options, onProgress });
    return { ...rest, vectors: vectors.map((vector) => listOf(vector)) };
  },
};

/** In milliseconds. A report also shows whether Python is still there. */
const BETWEEN_REPORTS = 200;

for (;;) {
  const request = receive() as Request;
  let last = performance.now();
  const onProgress = (progress: Progress): void => {
    if (performance.now() - last < BETWEEN_REPORTS) return;
    last = performance.now();
    send({ progress });
  };
  try {
    send({ answer: await TASKS[request.task](request, onProgress) });
  } catch (error) {
    send({ fault: { code: error instanceof DiracError ? error.code : 'worker', message: reasonOf(error) } });
  }
}
