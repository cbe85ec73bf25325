// The table of --details: each simplex's input, output, deviation and status.
import { DIMENSIONS, type Spinor } from '../../complex/spinor.ts';
import type { DenoiseResult } from '../../filters/result.ts';
import { locator, type ReadResult, verticesOf } from '../dataset/dataset.ts';
import { csvCell } from './write.ts';

export interface Detailed {
  name: string;
  input: Spinor;
  /** A signal that failed has none of these. */
  result: Partial<Pick<DenoiseResult, 'signal' | 'deviation' | 'outliers'>>;
}

const COLUMNS = ['input', 'output', 'deviation', 'status'];
const ROWS_A_PIECE = 4096;
const cellOf = (value = Number.NaN): string => (Number.isNaN(value) ? '' : String(value));

/** With several signals, each has its four columns, named after it. */
export function* detailPieces({ complex, labels, order }: ReadResult, all: Detailed[], gap = ','): Generator<string> {
  const names = all.flatMap(({ name }) => COLUMNS.map((column) => (all.length > 1 ? `${name}_${column}` : column)));
  yield `${['v0', 'v1', 'v2', ...names].map(csvCell).join(gap)}\n`;
  const [cells, locate] = [labels.map(csvCell), locator(complex)];
  const distrusted = all.map(({ result }) => DIMENSIONS.map((key) => new Set(result.outliers?.[key])));
  const rowOf = (place: number): string => {
    const [k, at] = locate(place);
    const [key, vertices] = [DIMENSIONS[k], verticesOf(complex, k, at)];
    const values = all.flatMap(({ input, result: { signal, deviation } }, s) => {
      const status = Number.isNaN(input[key][at]) ? 'inferred' : distrusted[s][k].has(at) ? 'outlier' : 'observed';
      return [...[input, signal, deviation].map((spinor) => cellOf(spinor?.[key][at])), signal ? status : 'failed'];
    });
    return `${[...[0, 1, 2].map((v) => cells[vertices[v]] ?? ''), ...values].join(gap)}\n`;
  };
  for (let first = 0; first < order.length; first += ROWS_A_PIECE)
    yield Array.from(order.subarray(first, first + ROWS_A_PIECE), rowOf).join('');
}
