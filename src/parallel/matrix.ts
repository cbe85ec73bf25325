// A batch in one typed array, with one signal a row or a column.
import { isTyped } from '../checks.ts';
import { type Counts, sizeOf } from '../complex/complex.ts';
import { type Spinor, viewSpinor } from '../complex/spinor.ts';
import { counted, DiracError, show } from '../errors.ts';
import type { MatrixOptions } from '../filters/options.ts';
import type { MatrixResult, Reals } from '../filters/result.ts';
import type { Batch } from './runner.ts';
import { streamBatch } from './stream.ts';

/** The tolerance of arithmetic in single precision, unless one is given. */
const SINGLE_TOLERANCE = 1e-5;

function checkMatrices(complex: Counts, signals: unknown, given: unknown): [Reals, Reals] {
  const type = isTyped(signals, 'Float32Array') ? 'Float32Array' : 'Float64Array';
  const isReals = (value: unknown): value is Reals => isTyped(value, type);
  const size = sizeOf(complex);
  const expected = `a ${type} with ${counted(size, 'value')} a signal: the nodes, the links, then the triangles${complex.counts.length > 3 ? ' and each higher dimension' : ''}`;
  if (!isReals(signals) || (signals.length % size || 0) > 0 || (size === 0 && signals.length > 0)) {
    const found = isReals(signals) ? `have ${counted(signals.length, 'value')}` : `are ${show(signals)}`;
    throw new DiracError('invalid-signal', `the signals ${found}; expected ${expected}`);
  }
  const output = given ?? new globalThis[type](signals);
  if (!isReals(output) || output.length !== signals.length) {
    const found = isReals(output) ? `has ${counted(output.length, 'value')}` : `is ${show(output)}`;
    throw new DiracError('invalid-option', `output ${found}; expected a ${type} as long as the signals`);
  }
  const apart = Math.abs(output.byteOffset - signals.byteOffset);
  if (output.buffer === signals.buffer && apart > 0 && apart < signals.byteLength)
    throw new DiracError(
      'invalid-option',
      'output overlaps the signals; expected the same array, or one apart from it',
    );
  // A new output starts as a copy of the signals and is filtered in place, so nothing is borrowed.
  return [output === given ? signals : output, output];
}

export async function filterMatrix(
  batch: Batch,
  signals: unknown,
  given: unknown,
  { layout, tolerance }: Pick<MatrixOptions, 'layout' | 'tolerance'>,
): Promise<MatrixResult<Reals>> {
  const { complex } = batch;
  const [input, output] = checkMatrices(complex, signals, given);
  const inPlace = output === given && output.buffer === input.buffer && output.byteOffset === input.byteOffset;
  const [size, width] = [sizeOf(complex), complex.counts.length - 1];
  const count = input.length / size || 0;
  // A row of single precision is only copied from and to, as any typed array can be.
  const rowOf = (matrix: Reals, row: number): Spinor =>
    viewSpinor(complex, matrix.subarray(row * size) as Float64Array);
  function* rows(): Generator<Spinor> {
    for (let row = 0; row < count; row++) yield rowOf(input, row);
  }
  const [status, taus, masses] = [
    new Uint8Array(count),
    ...[0, 1].map(() => new Float64Array(width * count).fill(Number.NaN)),
  ];
  const notes: MatrixResult['notes'] = [];
  const into = (row: number): Spinor => rowOf(output, row);
  const [inColumns, singleTolerance] = [
    layout === 'columns',
    isTyped(input, 'Float32Array') ? (tolerance ?? SINGLE_TOLERANCE) : 0,
  ];
  const results = inColumns
    ? (await import('./columns.ts')).streamColumns(batch, {
        input,
        output,
        count,
        inPlace: inPlace || output !== given,
        singleTolerance,
      })
    : streamBatch({ ...batch, count, into }, rows());
  for await (const result of results) {
    const { index, error, converged, warnings = [], sectors = [] } = result;
    status[index] = error ? 2 : Number(!converged);
    for (const { sector, tau, mass } of sectors)
      [taus[width * index + sector - 1], masses[width * index + sector - 1]] = [tau, mass];
    if (error || warnings.length > 0) notes.push({ index, warnings, error });
    // In place, a bad row is the caller's only copy.
    for (let cell = 0; error && !inPlace && cell < size; cell++)
      output[inColumns ? cell * count + index : index * size + cell] = Number.NaN;
  }
  return { output, converged: !status.some(Boolean), status, taus, masses, notes } as MatrixResult<Reals>;
}
