// The rows of a table as bytes, a block at a time.
import { boundaryOf, sizeOf, verticesIn } from '../../complex/complex.ts';
import { listOf } from '../../complex/dimensions.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import type { Dataset } from '../dataset/dataset.ts';
import { writeNumber } from '../text/digits.ts';

export interface RowStyle {
  /** The text before each cell of a row, after its last, and between two rows. */
  before: string[];
  after: string;
  between: string;
  /** What stands for no vertex and for an unobserved value. */
  missing: string;
  vertexCount: number;
  /** Whether the last column is each row's dimension. */
  marked: boolean;
  /** The one dimension to write, or −1. */
  only: number;
}

const CELLS_A_BLOCK = 2 ** 15;
const LONGEST_NUMBER = 25;
const encoder = new TextEncoder();

/** Texts as UTF-8, end to end. Text k runs from `starts[k]` to `starts[k + 1]`. */
function pool(texts: string[]): { bytes: Uint8Array; starts: Uint32Array } {
  const whole = texts.join('');
  const bytes = encoder.encode(whole);
  const starts = new Uint32Array(texts.length + 1);
  for (let k = 0; k < texts.length; k++)
    starts[k + 1] = starts[k] + (bytes.length === whole.length ? texts[k].length : encoder.encode(texts[k]).length);
  return { bytes, starts };
}

function copy(out: Uint8Array, at: number, bytes: Uint8Array, start: number, end: number): number {
  for (let from = start; from < end; from++) out[at++] = bytes[from];
  return at;
}

/** `cells` are the labels as they are to be written. */
export function* rowPieces(
  { complex, signals, order }: Dataset,
  cells: string[],
  style: RowStyle,
): Generator<Uint8Array> {
  const { vertexCount, only, marked } = style;
  const width = style.before.length;
  const [MISSING, AFTER, BETWEEN] = [0, 1, 2].map((k) => width + k);
  const marks = pool([...style.before, style.missing, style.after, style.between]);
  const mark = (out: Uint8Array, at: number, k: number): number =>
    copy(out, at, marks.bytes, marks.starts[k], marks.starts[k + 1]);
  const labels = pool([...cells, style.missing]);
  const offsets = offsetsOf(complex);
  const [size, valueCount] = [sizeOf(complex), width - vertexCount];
  const columns = complex.counts.map((_, k) => signals.map(({ signal }) => listOf(signal)[k]));
  const starts = complex.counts.map((_, k) => (k < 2 ? undefined : boundaryOf(complex, k).start));
  const widths = complex.counts.map((_, k) => (k < 2 ? k + 1 : boundaryOf(complex, k).width));
  const lists = complex.counts.map((_, k) =>
    k < 2 || (only >= 0 && k !== only) ? complex.links : verticesIn(complex, k),
  );
  const block = Math.ceil(CELLS_A_BLOCK / width);
  const values = new Float64Array(valueCount * block);
  const spans = new Uint32Array(2 * vertexCount * block);

  /** Gathers a block's labels and values first, so that their scattered reads overlap. */
  function gather(first: number): number {
    let rows = 0;
    for (let row = first; row < Math.min(first + block, size); row++) {
      const simplex = order ? order[row] : row;
      let k = 0;
      while (simplex >= offsets[k + 1]) k++;
      if (only >= 0 && k !== only) continue;
      const index = simplex - offsets[k];
      const start = starts[k];
      const list = lists[k];
      const begin = start ? start[index] : widths[k] * index;
      const count = start ? start[index + 1] - begin : widths[k];
      for (let v = 0, at = 2 * vertexCount * rows++; v < vertexCount; v++) {
        const node = v >= count ? cells.length : k === 0 ? index : list[begin + v];
        spans[at++] = labels.starts[node];
        spans[at++] = labels.starts[node + 1];
      }
      for (let s = 0; s < signals.length; s++) values[(rows - 1) * valueCount + s] = columns[k][s][index];
      if (marked) values[rows * valueCount - 1] = k;
    }
    return rows;
  }

  function write(rows: number, opening: boolean): Uint8Array {
    let length = rows * (marks.bytes.length + LONGEST_NUMBER * valueCount);
    // Reading each label's first byte here brings it into the cache.
    for (let at = 0; at < 2 * vertexCount * rows; at += 2)
      length += spans[at + 1] - spans[at] + (labels.bytes[spans[at]] >> 7);
    const out = new Uint8Array(length);
    let [at, span, value] = [0, 0, 0];
    for (let row = 0; row < rows; row++) {
      if (row > 0 || !opening) at = mark(out, at, BETWEEN);
      for (let v = 0; v < vertexCount; v++)
        at = copy(out, mark(out, at, v), labels.bytes, spans[span++], spans[span++]);
      for (let column = vertexCount; column < width; column++, value++) {
        at = mark(out, at, column);
        at = Number.isNaN(values[value]) ? mark(out, at, MISSING) : writeNumber(out, at, values[value]);
      }
      at = mark(out, at, AFTER);
    }
    return out.subarray(0, at);
  }

  for (let first = 0, written = 0; first < size; first += block) {
    const rows = gather(first);
    yield write(rows, written === 0);
    written += rows;
  }
}
