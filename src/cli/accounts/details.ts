// Gathers what `denoise --details` writes.
import { sizeOf } from '../../complex/complex.ts';
import { counted, DiracError } from '../../errors.ts';
import { type ReadResult, vertexWidth } from '../../io/dataset/dataset.ts';
import { LIMITS } from '../../io/text/source.ts';
import { type Detailed, detailPieces, detailsAsGeojson, detailsAsParquet } from '../../io/write/details.ts';
import { checkDrawable } from '../../io/write/geojson.ts';
import { writeOutput } from '../files/outputs.ts';
import { formatOf } from '../files/signal-sink.ts';

export interface Details {
  /** Refuses a table that would be too large, or cannot describe the cells, before any work is done. */
  expect(dataset: ReadResult, signals: number): void;
  add(one: Detailed): void;
  write(dataset: ReadResult): Promise<unknown>;
}

export function planDetails(name: string): Details {
  const format = formatOf(name);
  if (format === 'json' || format.startsWith('np'))
    throw new DiracError(
      'invalid-option',
      `${name}: --details cannot be .${format}; expected .csv, .tsv, .parquet or .geojson`,
    );
  const all: Detailed[] = [];
  return {
    expect(dataset, signals) {
      const { complex } = dataset;
      if (format === 'geojson') checkDrawable(dataset);
      vertexWidth(complex);
      if (3 * signals * sizeOf(complex) <= LIMITS.values) return;
      const limit = `the limit of ${counted(LIMITS.values, 'value')}; --shard splits the signals`;
      throw new DiracError('too-large', `--details of ${counted(signals, 'signal')} on this complex is over ${limit}`);
    },
    add: (one) => all.push(one),
    async write(dataset) {
      if (format === 'parquet') return writeOutput(name, [await detailsAsParquet(dataset, all)]);
      return writeOutput(
        name,
        format === 'geojson'
          ? detailsAsGeojson(dataset, all)
          : detailPieces(dataset, all, format === 'tsv' ? '\t' : ','),
      );
    },
  };
}
