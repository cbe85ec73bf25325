// Gathers what `denoise --details` writes.
import { sizeOf } from '../../complex/complex.ts';
import { counted, DiracError } from '../../errors.ts';
import { type ReadResult, vertexWidth } from '../../io/dataset/dataset.ts';
import { LIMITS } from '../../io/text/source.ts';
import { type Detailed, detailPieces } from '../../io/write/details.ts';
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
  if (format !== 'csv' && format !== 'tsv')
    throw new DiracError('invalid-option', `${name}: --details cannot be .${format}; expected .csv or .tsv`);
  const all: Detailed[] = [];
  return {
    expect({ complex }, signals) {
      vertexWidth(complex);
      if (3 * signals * sizeOf(complex) <= LIMITS.values) return;
      const limit = `the limit of ${counted(LIMITS.values, 'value')}; --shard splits the signals`;
      throw new DiracError('too-large', `--details of ${counted(signals, 'signal')} on this complex is over ${limit}`);
    },
    add: (one) => all.push(one),
    write: (dataset) => writeOutput(name, detailPieces(dataset, all, format === 'tsv' ? '\t' : ',')),
  };
}
