// Writes a dataset. Numbers are written with the fewest digits that read back to the same bits.

import { checkChoice, checkKeys, isTyped, refuse } from '../../checks.ts';
import { widestOf } from '../../complex/boundary.ts';
import type { CellComplex } from '../../complex/complex.ts';
import { boundaryOf, sizeOf, structureOf } from '../../complex/complex.ts';
import type { DimensionName } from '../../complex/dimensions.ts';
import { dimensionCalled, keyOf, listOf, pluralOf } from '../../complex/dimensions.ts';
import { show } from '../../errors.ts';
import { DIMENSION_COLUMN } from '../dataset/collector.ts';
import { type Dataset, locator, vertexWidth } from '../dataset/dataset.ts';
import { guard, unguard } from '../dataset/labels.ts';
import { VERTEX_HEADERS } from '../table/grid.ts';
import { joinBytes } from '../text/source.ts';
import { csvCell } from './cell.ts';
import { geojsonPieces, type Properties } from './geojson.ts';
import { writeNpz } from './npz.ts';
import { writeParquet } from './parquet.ts';
import { rowPieces } from './rows.ts';

export const FORMATS = ['csv', 'tsv', 'json', 'npz', 'parquet', 'geojson'] as const;

/** What kind of file to write. */
export interface WriteOptions {
  /** Default `csv`, the spinor table. `json` has one record a row. `geojson` holds nodes, links and the cells of dimension 2 that had a row. */
  format?: (typeof FORMATS)[number];
  /** Write the table of one dimension alone. Not for `npz`. */
  dimension?: DimensionName;
}

/** The columns before and after the values in a table of all cells, or of those of the dimension `only`. */
export function structureColumns(complex: CellComplex, only = -1): { before: string[]; after: string[] } {
  if (only === 0 || only === 1) return { before: VERTEX_HEADERS[only], after: [] };
  const width = only < 0 ? vertexWidth(complex) : Math.max(3, widestOf(boundaryOf(complex, only)));
  const marked = only < 0 ? !structureOf(complex).simplicial : width > only + 1;
  return { before: Array.from({ length: width }, (_, k) => `v${k}`), after: marked ? [DIMENSION_COLUMN] : [] };
}

/** The names of a table's columns. A signal's must not pass for one of structure; only in a record can v0, v1 or v2 not stand twice. */
function columnsOf(
  { complex, signals }: Dataset,
  only: number,
  inRecords: boolean,
): Record<'names' | 'header' | 'after', string[]> {
  const { before: header, after } = structureColumns(complex, only);
  const vertices = Array.from({ length: Math.max(3, header.length) + 1 }, (_, k) => `v${k}`).slice(inRecords ? 0 : 3);
  const reserved = new RegExp(`^'*(?:${[...vertices, 'cell[\\s_.-]*dimension'].join('|')})$`, 'i');
  return {
    names: [...header, ...signals.map(({ name }) => (reserved.test(name) ? `'${name}` : name)), ...after],
    header,
    after,
  };
}

/** Parquet's texts are never run, so a label is guarded only if reading would take its apostrophe for a guard. */
export const storedLabel = (label: string): string => (unguard(label) === label ? label : guard(label));

function asParquet(dataset: Dataset, labels: readonly string[], only: number): Promise<Uint8Array> {
  const [{ complex, signals, order }, { names, header, after }] = [dataset, columnsOf(dataset, only, true)];
  const [locate, values, cells] = [
    locator(complex),
    signals.map(({ signal }) => listOf(signal)),
    labels.map(storedLabel),
  ];
  function* rows(): Generator<unknown[]> {
    for (let row = 0, size = sizeOf(complex); row < size; row++) {
      const [k, index] = locate(order?.[row] ?? row);
      if (only >= 0 && k !== only) continue;
      const nodes = complex.verticesOf(k, index);
      yield [
        ...header.map((_, at) => cells[nodes[at]]),
        ...values.map((own) => own[k][index]),
        ...after.map(() => BigInt(k)),
      ];
    }
  }
  return writeParquet(names, rows(), header.length);
}

function* asGeojson(dataset: Dataset, only: number): Generator<Uint8Array> {
  const values = dataset.signals.map(({ name, signal }) => [name, listOf(signal)] as const);
  const propertiesOf: Properties = (k, index, sign) =>
    Object.fromEntries(values.map(([name, own]) => [name, sign * own[k][index]]));
  for (const piece of geojsonPieces(dataset, propertiesOf, only)) yield new TextEncoder().encode(piece);
}

function* textPieces(
  dataset: Dataset,
  labels: readonly string[],
  format: WriteOptions['format'],
  only: number,
): Generator<Uint8Array> {
  const json = format === 'json';
  const { names, header, after } = columnsOf(dataset, only, json);
  const gap = format === 'tsv' ? '\t' : ',';
  const cellOf = json ? (text: string) => JSON.stringify(guard(text)) : csvCell;
  const before = names.map((name, k) => (json ? `${k > 0 ? ',' : '\n{'}${cellOf(name)}:` : k > 0 ? gap : '\n'));
  const style = json ? { missing: 'null', after: '}', between: ',' } : { missing: '', after: '', between: '' };
  const encoder = new TextEncoder();
  yield encoder.encode(json ? '[' : names.map(csvCell).join(gap));
  yield* rowPieces(dataset, labels.map(cellOf), {
    ...style,
    before,
    vertexCount: header.length,
    only,
    marked: after.length > 0,
  });
  yield encoder.encode(json ? '\n]\n' : '\n');
}

function checkDataset({ complex, signals, labels, order }: Dataset): void {
  structureOf(complex);
  if (
    labels &&
    (labels.length !== complex.nodeCount || !labels.every((label) => typeof label === 'string' && label.trim() !== ''))
  ) {
    refuse('labels', labels, `${complex.nodeCount} texts, none of them blank`);
  }
  if (order && order.length !== sizeOf(complex)) refuse('order', order, `${sizeOf(complex)} indices`);
  if (!Array.isArray(signals)) refuse('signals', signals, 'an array of { name, signal }');
  for (const { name, signal } of signals) {
    for (const [k, count] of complex.counts.entries()) {
      const [key, values] = [keyOf(k), listOf(signal ?? {})[k]];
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
  checkDataset(dataset);
  checkChoice('dimension', given.dimension, [
    ...(format === 'npz' ? [] : dataset.complex.counts.map((_, k) => pluralOf(k))),
    undefined,
  ]);
  const labels = dataset.labels ?? Array.from({ length: dataset.complex.nodeCount }, (_, node) => String(node));
  const only = options.dimension ? dimensionCalled(options.dimension) : -1;
  if (format === 'npz') return writeNpz(dataset, labels);
  if (format === 'parquet') return asParquet(dataset, labels, only);
  return format === 'geojson' ? asGeojson(dataset, only) : textPieces(dataset, labels, format, only);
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
