// What Python sends: a complex with arrays, or tables.
import { refuse } from '../../checks.ts';
import { sizeOf } from '../../complex/complex.ts';
import { copySpinor } from '../../complex/spinor.ts';
import { DiracError } from '../../errors.ts';
import {
  CellComplex,
  type CellDescription,
  generateNgf,
  type NgfOptions,
  type Signal,
  SimplicialComplex,
} from '../../index.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { labelFinder } from '../../io/dataset/labels.ts';
import { sourceOfGrid } from '../../io/formats/given.ts';
import { READ_KEYS, type ReadOptions } from '../../io/options.ts';
import { readBorrowed } from '../../io/read.ts';
import type { SeriesSources } from '../../io/series/read.ts';
import { headedGrid } from '../../io/table/grid.ts';
import { nodesNamed } from '../../io/table/label-list.ts';
import { pick } from '../flags.ts';

export interface Network {
  /** It names the complex in later requests, which then have none of the rest. */
  key: string;
  forget?: string;
  cells?: CellDescription;
  boundaries?: Parameters<typeof CellComplex.fromBoundaries>;
  ngf?: NgfOptions;
  labels?: string[];
}

/** In messages, a row's number from 1 stands for its line. */
interface Frame {
  names: string[];
  columns: ArrayLike<unknown>[];
}

export type Options = Record<string, unknown>;

export interface Request {
  task: string;
  network?: Network;
  /** By role. */
  tables?: Record<string, Frame>;
  signal?: Signal;
  /** Signals end to end. */
  matrix?: Float64Array | Float32Array;
  options: Options;
}

type Built = Pick<ReadResult, 'complex'> & { labels?: string[] };

const built = new Map<string, Built>();

/** Python decides how many are kept. */
export function networkOf({ network }: Request): Built {
  if (!network) throw new DiracError('invalid-option', 'no network was given; expected a Complex, or tables');
  const { key, forget, cells, boundaries, ngf, labels } = network;
  built.delete(forget ?? '');
  const Kind = cells?.polygons || (cells as Options | undefined)?.parallel ? CellComplex : SimplicialComplex;
  const { parallel: _, ...description } = (cells ?? {}) as CellDescription & Options;
  const make = (): CellComplex =>
    ngf ? generateNgf(ngf) : boundaries ? CellComplex.fromBoundaries(...boundaries) : Kind.from(description);
  const one = built.get(key) ?? { complex: make(), labels };
  built.set(key, one);
  return one;
}

export function sourcesOf({ tables = {} }: Request): SeriesSources {
  const entries = Object.entries(tables).map(([role, { names, columns }]) => {
    const grid = headedGrid(role, names, (take) => {
      for (let row = 0; row < (columns[0]?.length ?? 0); row++)
        take(
          columns.map((column) => (Number.isNaN(column[row]) ? '' : column[row])),
          row + 1,
        );
    });
    return [role, role === 'series' ? [sourceOfGrid(grid)] : sourceOfGrid(grid)];
  });
  return Object.fromEntries(entries);
}

/** Arrays get their labels and their order only when those are asked for, as a large complex would wait for them. */
export async function datasetOf(request: Request): Promise<ReadResult> {
  if (request.tables)
    return readBorrowed(sourcesOf(request), pick(request.options, READ_KEYS) as ReadOptions, { keepTables: true });
  const [{ complex, labels }, { signal }] = [networkOf(request), request];
  const reading = READ_KEYS.find((key) => request.options[key] !== undefined);
  if (reading) refuse(reading, request.options[reading], 'it only beside tables');
  let names = labels;
  return {
    complex,
    get labels() {
      names ??= Array.from({ length: complex.nodeCount }, (_, node) => String(node));
      return names;
    },
    get order() {
      return new Int32Array(sizeOf(complex)).map((_, simplex) => simplex);
    },
    signals: signal ? [{ name: 'value', signal: copySpinor(complex, signal) }] : [],
    merged: 0,
    skipped: 0,
    notices: [],
  };
}

/** The options that are not about reading. `terminals` has labels, and states conservation at the other nodes. */
export function filterOptions<Own>(
  { tables, options: { terminals, ...options } }: Request,
  labelled: { labels: readonly string[] },
): Own {
  // The caller of tables knows labels and rows, and not the cells' numbers.
  const { conserved, noise } = options as { conserved?: unknown; noise?: unknown };
  if (tables && conserved instanceof Object)
    refuse('conserved', conserved, 'True beside tables, and labels in terminals');
  if (tables && noise instanceof Object && [noise, ...Object.values(noise)].some((one) => one?.length !== undefined))
    refuse('noise', noise, "a number beside tables, or a column's name in noise_column");
  const others = Object.entries(options).filter(([key]) => ![...READ_KEYS, 'timeColumn', 'dateOrder'].includes(key));
  if (terminals === undefined) return Object.fromEntries(others) as Own;
  const fault = (text: string): DiracError => new DiracError('invalid-option', `terminals: ${text}`);
  const except = nodesNamed(terminals as string[], labelFinder(labelled.labels), fault);
  return { ...Object.fromEntries(others), conserved: { except } } as Own;
}
