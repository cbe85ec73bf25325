import { sizeOf } from '../../complex/complex.ts';
import { DIMENSIONS, listOf } from '../../complex/dimensions.ts';
import { counted, DiracError } from '../../errors.ts';
import type { Dataset, NamedSignal } from '../../io/dataset/dataset.ts';
import { bytesOf, npyHeader } from '../../io/formats/npy.ts';
import { LIMITS } from '../../io/text/source.ts';
import { checkDrawable } from '../../io/write/geojson.ts';
import { FORMATS, type WriteOptions, writePieces } from '../../io/write/write.ts';
import { openOutput, writeOutput } from './outputs.ts';

export type Format = (typeof FORMATS)[number] | 'npy';

export interface OutputFlags {
  output?: string;
  format?: Format;
  outputNodes?: string;
  outputLinks?: string;
  outputTriangles?: string;
}

export function formatOf(name: string | undefined, stated?: Format): Format {
  const extension = /\.(\w+?)(?:\.gz)?$/i.exec(name ?? '')?.[1].toLowerCase() ?? '';
  const known = [...FORMATS, 'npy' as const].find((format) => format === extension);
  if (known && stated && known !== stated)
    throw new DiracError(
      'invalid-option',
      `${name} ends in .${known}, but --format is ${stated}; expected one or the other`,
    );
  if (!/^(?:xlsx?|ods|mat|h5|hdf5|shp|gpkg|html|svg|png|pdf|zip)$/.test(extension)) return known ?? stated ?? 'csv';
  throw new DiracError(
    'invalid-option',
    `${name}: .${extension} files are not written; expected .csv, .tsv, .json, .parquet, .geojson, .npz or .npy`,
  );
}

interface Destination {
  name: string | undefined;
  format: Format;
  dimension?: WriteOptions['dimension'];
}

/** The files that the flags ask for. With none, the result goes to standard output. */
export function destinationsOf(flags: OutputFlags): Destination[] {
  const parts = [flags.outputNodes, flags.outputLinks, flags.outputTriangles].flatMap((name, k) =>
    name === undefined ? [] : [{ name, format: formatOf(name, flags.format), dimension: DIMENSIONS[k] }],
  );
  const binary = parts.find(({ format }) => format.startsWith('np'));
  if (binary)
    throw new DiracError(
      'invalid-option',
      `${binary.name}: a table of one dimension cannot be .${binary.format}; expected .csv, .tsv, .json, .parquet or .geojson`,
    );
  if (parts.length > 0 && flags.output === undefined) return parts;
  return [{ name: flags.output ?? '-', format: formatOf(flags.output, flags.format) }, ...parts];
}

export interface SignalSink {
  add(signal: NamedSignal): Promise<void>;
  /** Returns where the first file lies until it is committed. */
  close(): Promise<string | undefined>;
}

/** Takes `count` signals on the dataset's complex. */
export async function openSink(
  destinations: Destination[],
  dataset: Omit<Dataset, 'signals'>,
  count: number,
): Promise<SignalSink> {
  const size = sizeOf(dataset.complex);
  const tables = destinations.filter((one): one is Destination & WriteOptions => one.format !== 'npy');
  if (tables.length > 0 && count * size > LIMITS.values) {
    throw new DiracError(
      'too-large',
      `a table of ${counted(count, 'signal')} on ${counted(size, 'simplex', 'simplices')} is over the limit of ${counted(LIMITS.values, 'value')}; write a .npy matrix with -o`,
    );
  }
  if (tables.some(({ format }) => format === 'geojson')) checkDrawable(dataset);
  const matrix = destinations[0].format === 'npy' ? await openOutput(destinations[0].name) : undefined;
  await matrix?.write(npyHeader('<f8', [count, size]));
  const signals: NamedSignal[] = [];
  return {
    async add(named) {
      if (tables.length > 0) signals.push(named);
      for (const values of listOf(named.signal)) await matrix?.write(bytesOf(values));
    },
    async close() {
      const written = matrix ? [await matrix.close()] : [];
      for (const { name, format, dimension } of tables)
        written.push(await writeOutput(name, writePieces({ ...dataset, signals }, { format, dimension })));
      return written[0];
    },
  };
}

export async function writeSignals(destinations: Destination[], dataset: Dataset): Promise<void> {
  const sink = await openSink(destinations, dataset, dataset.signals.length);
  for (const signal of dataset.signals) await sink.add(signal);
  await sink.close();
}
