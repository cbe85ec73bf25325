import Delaunator from 'delaunator';
import FLORENTINE from '../../examples/data/florentine.csv?raw';
import COUNTERS from '../../examples/data/town-counters.csv?raw';
import TOWN_NODES from '../../examples/data/town-nodes.csv?raw';
import TOWN from '../../examples/data/town-roads.csv?raw';
import TRUTH from '../../examples/data/town-truth.csv?raw';
import WEEK from '../../examples/data/town-week.csv?raw';
import { checkNumber, wholeFrom } from '../checks.ts';
import { SimplicialComplex, sizeOf } from '../complex/complex.ts';
import type { Spinor } from '../complex/spinor.ts';
import { DiracError } from '../errors.ts';
import { generateNgf } from '../index.ts';
import type { Dataset, ReadResult, Source } from '../io/index.ts';
import { readBorrowed } from '../io/read.ts';
import { readSeriesFiles, type SeriesData, type SeriesSources } from '../io/series/read.ts';
import { checkBytes, LIMITS as FILE_LIMITS } from '../io/text/source.ts';
import { seededRandom } from '../random.ts';
import { type ComplexChoice, LIMITS } from './messages.ts';

/** A triangulated disc of evenly scattered points. */
function makeMesh(nodeCount: number, seed: number): Dataset {
  const random = seededRandom(seed);
  const positions = new Float64Array(2 * nodeCount);
  const rim = Math.min(nodeCount, Math.round(3.4 * Math.sqrt(nodeCount)));
  for (let node = 0; node < nodeCount; node++) {
    const [radius, angle] =
      node < rim
        ? [Math.sqrt(nodeCount - rim) + 1.1, (2 * Math.PI * node) / rim]
        : [Math.sqrt(node - rim + 0.5), 2.399963 * node];
    const jitter = node < rim ? 0 : 0.8;
    positions.set(
      [radius * Math.cos(angle) + jitter * (random() - 0.5), radius * Math.sin(angle) + jitter * (random() - 0.5)],
      2 * node,
    );
  }
  return {
    complex: SimplicialComplex.from({ nodeCount, triangles: new Delaunator(positions).triangles }),
    positions,
    signals: [],
  };
}

export interface Snapshot {
  dataset: ReadResult;
  /** Known only for an example. */
  truth?: Spinor;
}

export async function sourceOf(file: File): Promise<Source> {
  checkBytes(file.name, file.size, FILE_LIMITS.bytes, 'the file');
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

export const stemOf = (name: string): string => name.replace(/\.\w+(?:\.gz)?(?:, sheet .*)?$/, '');

export const csvFile = (stem: string, pieces: Iterable<string | Uint8Array>): { name: string; content: Blob } => ({
  name: `${stem}.csv`,
  content: new Blob([...pieces] as BlobPart[], { type: 'text/csv' }),
});

function generated(choice: ComplexChoice & { kind: 'ngf' | 'mesh' }): ReadResult {
  const { flavor, seed } = choice;
  const nodeCount = checkNumber('the number of nodes', choice.nodeCount, wholeFrom(3, LIMITS.generated));
  const made =
    choice.kind === 'mesh'
      ? makeMesh(nodeCount, seed)
      : { complex: generateNgf({ nodeCount, flavor, seed }), signals: [] };
  const [labels, order] = [
    Array.from({ length: nodeCount }, (_, node) => String(node)),
    new Int32Array(sizeOf(made.complex)).map((_, at) => at),
  ];
  return { ...made, labels, order, merged: 0, skipped: 0, notices: [] };
}

async function uploaded({ uploads, options }: ComplexChoice & { kind: 'files' }): Promise<Snapshot | SeriesData> {
  const sources: SeriesSources = {};
  for (const { file, role } of uploads) {
    const source = await sourceOf(file);
    if (role === 'complex' || role === 'series') sources[role] = [sources[role] ?? [], source].flat();
    else if (sources[role])
      throw new Error(`${file.name} and ${sources[role].name} have the same role; change that of one, or remove it`);
    else sources[role] = source;
  }
  const { timeColumn, dateOrder: _, ...reading } = options;
  if (sources.series || timeColumn !== undefined) {
    if ((options.duplicates ?? 'readings') !== 'readings')
      throw new DiracError(
        'invalid-option',
        'each row of a series is a sensor of its own; expected --duplicates readings, or no rule',
      );
    return readSeriesFiles(sources, options);
  }
  const dataset = await readBorrowed(sources, reading, { keepTables: true });
  const valued = uploads.find(({ role }) => role !== 'complex' && role !== 'positions' && role !== 'polygons');
  if (valued && dataset.signals.length === 0)
    throw new Error(
      `${valued.file.name} has no column of numbers. ${dataset.notices.join(' ')} For its network alone, give it to --complex.`,
    );
  if (dataset.complex.linkCount === 0)
    throw new Error('the network has no links, so there is nothing to filter along; add a file of links');
  return { dataset };
}

export async function openInput(choice: ComplexChoice): Promise<Snapshot | SeriesData> {
  const example = (name: string, text: string): Source => ({ name, bytes: new TextEncoder().encode(text) });
  const positions = example('town-nodes.csv', TOWN_NODES);
  if (choice.kind === 'files') return uploaded(choice);
  if (choice.kind === 'ngf' || choice.kind === 'mesh') return { dataset: generated(choice) };
  if (choice.kind === 'florentine')
    return { dataset: await readBorrowed({ complex: example('florentine.csv', FLORENTINE) }) };
  if (choice.kind === 'week')
    return readSeriesFiles(
      { links: example('town-counters.csv', COUNTERS), series: [example('town-week.csv', WEEK)], positions },
      { idColumn: 'id' },
    );
  const dataset = await readBorrowed({ links: example('town-roads.csv', TOWN), positions }, {}, { keepTables: true });
  // The two tables have the same rows.
  return { dataset, truth: (await readBorrowed({ links: example('town-truth.csv', TRUTH) })).signals[0].signal };
}
