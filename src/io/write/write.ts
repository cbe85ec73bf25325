// Writes a dataset. Numbers are written with the fewest digits that read back to the same bits.
import { checkChoice, checkKeys, isTyped, refuse } from '../../checks.ts';
import { facesOf, sizeOf } from '../../complex/complex.ts';
import { DIMENSIONS, offsetsOf } from '../../complex/spinor.ts';
import { show } from '../../errors.ts';
import type { Dataset } from '../dataset/dataset.ts';
import { guard } from '../dataset/labels.ts';
import { VERTEX_HEADERS } from '../table/grid.ts';
import { joinBytes } from '../text/source.ts';
import { writeNpz } from './npz.ts';
import { rowPieces } from './rows.ts';

export const FORMATS = ['csv', 'tsv', 'json', 'npz'] as const;

/** What kind of file to write. */
export interface WriteOptions {
  /** Default `csv`, the spinor table. `json` has one record a row. */
  format?: (typeof FORMATS)[number];
  /** Write the table of one dimension alone. Not for `npz`. */
  dimension?: (typeof DIMENSIONS)[number];
}

/** Text as a cell that stays text. */
export function csvCell(text: string): string {
  if (/^\w+$/.test(text)) return text;
  const guarded = guard(text);
  // A quote inside also keeps a spreadsheet from splitting the cell at another delimiter and running the rest.
  return /[",;|\t\n\r {]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function* textPieces(
  dataset: Dataset,
  labels: readonly string[],
  { format, dimension }: WriteOptions,
): Generator<Uint8Array> {
  const json = format === 'json';
  const only = dimension ? DIMENSIONS.indexOf(dimension) : -1;
  const header = VERTEX_HEADERS.at(only) ?? [];
  const names = [...header, ...dataset.signals.map(({ name }) => name)];
  const gap = format === 'tsv' ? '\t' : ',';
  const cellOf = json ? (text: string) => JSON.stringify(guard(text)) : csvCell;
  const before = names.map((name, k) => (json ? `${k > 0 ? ',' : '\n{'}${cellOf(name)}:` : k > 0 ? gap : '\n'));
  const style = json ? { missing: 'null', after: '}', between: ',' } : { missing: '', after: '', between: '' };
  const encoder = new TextEncoder();
  yield encoder.encode(json ? '[' : names.map(csvCell).join(gap));
  yield* rowPieces(dataset, labels.map(cellOf), { ...style, before, vertexCount: header.length, only });
  yield encoder.encode(json ? '\n]\n' : '\n');
}

function checkDataset({ complex, signals, labels, order }: Dataset): void {
  facesOf(complex);
  if (
    labels &&
    (labels.length !== complex.nodeCount || !labels.every((label) => typeof label === 'string' && label.trim() !== ''))
  ) {
    refuse('labels', labels, `${complex.nodeCount} texts, none of them blank`);
  }
  if (order && order.length !== sizeOf(complex)) refuse('order', order, `${sizeOf(complex)} places`);
  if (!Array.isArray(signals)) refuse('signals', signals, 'an array of { name, signal }');
  const offsets = offsetsOf(complex);
  for (const { name, signal } of signals) {
    for (const [k, key] of DIMENSIONS.entries()) {
      const count = offsets[k + 1] - offsets[k];
      const values = signal?.[key];
      if (
        !isTyped(values, 'Float64Array') ||
        values.length !== count ||
        values.includes(Number.POSITIVE_INFINITY) ||
        values.includes(Number.NEGATIVE_INFINITY)
      ) {
        refuse(`${key} of the signal ${show(name)}`, values, `a Float64Array of ${count} numbers, none infinite`);
      }
    }
  }
}

/** A text's pieces, which read the dataset as they are drawn, or a whole archive, for which it has been read. */
function contentOf(dataset: Dataset, options: WriteOptions = {}): Generator<Uint8Array> | Promise<Uint8Array> {
  const given = checkKeys(options, ['format', 'dimension'], 'options');
  const format = checkChoice('format', given.format ?? 'csv', FORMATS);
  checkChoice('dimension', given.dimension, format === 'npz' ? [undefined] : [...DIMENSIONS, undefined]);
  checkDataset(dataset);
  const labels = dataset.labels ?? Array.from({ length: dataset.complex.nodeCount }, (_, node) => String(node));
  return format === 'npz' ? writeNpz(dataset, labels) : textPieces(dataset, labels, options);
}

/** The file's bytes, piece by piece. The dataset is borrowed until the last. */
export async function* writePieces(dataset: Dataset, options?: WriteOptions): AsyncGenerator<Uint8Array> {
  const content = contentOf(dataset, options);
  yield* content instanceof Promise ? [await content] : content;
}

/** Writes a dataset as the bytes of a file that `readDataset` reads back to the same signals. */
export async function writeDataset(dataset: Dataset, options?: WriteOptions): Promise<Uint8Array> {
  const content = contentOf(dataset, options);
  return content instanceof Promise ? content : joinBytes([...content]);
}
