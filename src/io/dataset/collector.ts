// Gathers the simplices and values that the files list, before they are made into one complex.

import { choose, eachSubset } from '../../complex/build/closure.ts';
import type { CellComplex } from '../../complex/complex.ts';
import { nounOf, pluralOf } from '../../complex/dimensions.ts';
import { MAX_SIMPLICES } from '../../complex/limits.ts';
import { counted } from '../../errors.ts';
import type { TableOptions } from '../options.ts';
import { Growing } from '../text/growing.ts';
import { fileError, LIMITS } from '../text/source.ts';
import type { Feature, Layer, NamedSignal } from './dataset.ts';
import { Labels } from './labels.ts';

/** What a message calls a cell with so many vertices. */
export const cellNoun = (k: number, vertices: number): string => (k === 2 && vertices > 3 ? 'polygon' : nounOf(k));

/** The column that says each row's dimension. With it, a row of many vertices may be a polygon, and links may be parallel. */
export const DIMENSION_COLUMN = 'cell_dimension';
const MOST_VERTICES = 65_535;

/** The columns that are no signal, each with the option that names it. */
export const ATTRIBUTES = { noise: 'noiseColumn', weight: 'weightColumn', neutral: 'neutralColumn' } as const;
export type Attribute = keyof typeof ATTRIBUTES | 'dimension';

/** A table's cells, which are read again on demand. */
export interface Rows {
  name: string;
  names: string[];
  vertices: number[];
  /** Visits the rows of data, or only the first `most`. */
  each(take: (cells: string[], line: number) => void, most?: number): void;
}

/** The table that a listing was read from, row for row. */
export interface Origin extends Rows {
  /** The columns of values, weights and noise levels. */
  measured: number[];
  /** The column that is known to hold the links' ids. */
  linkId?: number;
  /** Whether its values are margins from scores. */
  games: boolean;
}

/** The rows of one file. */
export class Listing {
  readonly name: string;
  /** `table`: rows that the output repeats. `steps`: moves along paths, which add up. `complex`: structure alone. */
  readonly role: 'table' | 'steps' | 'complex';
  /** The names of the signals. Each row has one value for each. */
  signals: string[] = [];
  /** The names of the vertex columns, if a header gave them. */
  vertexNames?: string[];
  /** What each row says of its simplex besides. These follow its signals in `values`. */
  attributes: Attribute[] = [];
  /** For each row: its number of vertices, then its line. */
  readonly arities = new Growing(Uint16Array);
  readonly lines = new Growing(Int32Array);
  /** Label numbers, row after row. */
  readonly vertices = new Growing(Int32Array);
  readonly values = new Growing(Float64Array);
  /** The rows of over three vertices that are polygons. */
  readonly rings = new Set<number>();
  /** Whether each row of links is a link of its own. */
  separate = false;
  /** Whether its format says that repeated rows add up. */
  additive = false;
  origin?: Origin;
  /** From GeoJSON: each row's feature, and its index in the file. */
  features?: { feature: Feature; line: number }[];
  /** Simplices above the highest dimension. Their faces are listed once it is known that they fit. */
  readonly larger: { vertices: number[]; line: number }[] = [];
  /** The same object for the listings of one file. Simplices are numbered in the order of `rank`. */
  readonly file: { rank: number };

  constructor(name: string, role: Listing['role'], file: Listing['file']) {
    this.name = name;
    this.role = role;
    this.file = file;
  }

  /** Reads one column, by its index among the signals or as an attribute. Undefined if the rows lack it. */
  column(which: number | Attribute): ((row: number) => number) | undefined {
    const { signals, attributes } = this;
    const at = typeof which === 'number' ? which : signals.length + attributes.indexOf(which);
    if (typeof which !== 'number' && at < signals.length) return undefined;
    const [values, stride] = [this.values.array, signals.length + attributes.length];
    return (row) => values[row * stride + at];
  }

  /** Takes one signal's column out of the rows. */
  dropSignal(column: number): void {
    const stride = this.signals.length + this.attributes.length;
    const kept = this.values.filled.filter((_, at) => at % stride !== column);
    this.values.array.set(kept);
    this.values.length = kept.length;
    this.signals = this.signals.toSpliced(column, 1);
  }

  add(line: number, a: number, b = -1, c = -1): void {
    if (this.arities.length === MAX_SIMPLICES || this.values.length > LIMITS.values) {
      const limit = `${counted(MAX_SIMPLICES, 'row')} or ${counted(LIMITS.values, 'value')}`;
      throw fileError(
        this.name,
        line,
        `the file is over the limit of ${limit}; a .npy matrix can hold more signals`,
        'too-large',
      );
    }
    this.arities.push(c >= 0 ? 3 : b >= 0 ? 2 : 1);
    this.lines.push(line);
    this.vertices.push(a);
    if (b >= 0) this.vertices.push(b);
    if (c >= 0) this.vertices.push(c);
  }

  /** Gives the last row a vertex beyond its third. */
  extend(vertex: number): void {
    const row = this.arities.length - 1;
    if (this.arities.array[row]++ === MOST_VERTICES)
      throw fileError(
        this.name,
        this.lines.array[row],
        `the cell is over the limit of ${counted(MOST_VERTICES, 'vertex', 'vertices')}`,
        'too-large',
      );
    this.vertices.push(vertex);
  }

  /** Adds a simplex of any size, or with `ring` a polygon. */
  addCell(line: number, vertices: ArrayLike<number>, ring = false): void {
    this.add(line, vertices[0], vertices[1], vertices[2]);
    for (let at = 3; at < vertices.length; at++) this.extend(vertices[at]);
    if (ring && vertices.length > 3) this.rings.add(this.arities.length - 1);
  }

  dimensionOf(row: number): number {
    const arity = this.arities.array[row];
    return arity > 3 && this.rings.has(row) ? 2 : arity - 1;
  }
}

export class Collector {
  readonly options: TableOptions;
  readonly labels = new Labels();
  readonly listings: Listing[] = [];
  readonly notices: string[] = [];
  /** Label, x and y. */
  readonly positions: [string, number, number][] = [];
  geographic = false;
  /** The other members of the first collection of GeoJSON. */
  layer?: Layer['members'];
  /** The tables of links that gave only structure. Another table may name its links by their ids. */
  readonly networks: (() => Rows)[] = [];
  /** Whether one did. */
  joined = false;
  /** The entries of `valueColumns` that some table had. */
  readonly columnsFound = new Set<string>();
  /** For each dimension, the simplices that a matrix listed, which a plain column of values follows. */
  readonly ordered: (Listing | undefined)[] = [];
  /** What must wait for the other files of the same role. */
  readonly later: (() => void)[] = [];
  /** The rows that repeat a vertex. `third` says that their first two differ, and `unlisted` that they have over three. */
  readonly selfLoops: { listing: Listing; line: number; label: string; third: boolean; unlisted?: true }[] = [];
  private file = { rank: 0 };
  private faces = 0;
  /** A complex that no list of vertices describes, with its signals. */
  whole?: { name: string; complex: CellComplex; signals: NamedSignal[] };

  constructor(options: TableOptions) {
    this.options = options;
  }

  begin(rank: number): void {
    this.file = { rank };
  }

  /** A matrix's order comes before that of any table. */
  sortListings(): void {
    const rankOf = (listing: Listing): number => (this.ordered.includes(listing) ? -1 : listing.file.rank);
    this.listings.sort((a, b) => rankOf(a) - rankOf(b));
  }

  open(name: string, role: Listing['role']): Listing {
    const listing = new Listing(name, role, this.file);
    this.listings.push(listing);
    return listing;
  }

  /** The most vertices that a listed simplex keeps. */
  private get width(): number {
    return Math.max(2, this.options.maxDimension ?? 2) + 1;
  }

  /** Lists a simplex of any size, without values. */
  addSimplex(listing: Listing, line: number, labels: string[]): void {
    const vertices = labels.map((label) => this.labels.numberOf(label));
    const size = vertices.length;
    if (size === 0) return;
    if (size <= this.width) {
      listing.addCell(line, vertices);
      return;
    }
    this.faces += Math.min(1e15, choose(size, this.width));
    if (this.faces > LIMITS.faces) {
      const cause = `with this simplex of ${counted(size, 'vertex', 'vertices')}, the larger simplices have ${counted(this.faces, nounOf(this.width - 1))}`;
      throw fileError(
        listing.name,
        line,
        `${cause}; the limit is ${counted(LIMITS.faces, nounOf(this.width - 1))}`,
        'too-large',
      );
    }
    if (new Set(vertices).size === size) listing.larger.push({ vertices, line });
    else {
      const label = labels[vertices.findIndex((vertex, k) => vertices.indexOf(vertex) < k)];
      this.selfLoops.push({ listing, line, label, third: vertices[0] !== vertices[1], unlisted: true });
    }
  }

  /** Lists the faces of the larger simplices. */
  listFaces(): void {
    for (const listing of this.listings.filter(({ larger }) => larger.length > 0)) {
      const count = counted(listing.larger.length, 'simplex', 'simplices');
      this.notices.push(
        `${listing.name}: ${count} of over ${this.width === 3 ? 'three' : this.width} vertices gave only the faces up to ${pluralOf(this.options.maxDimension ?? 2)}.${this.options.maxDimension ? '' : ' --max-dimension keeps more.'}`,
      );
      for (const { vertices, line } of listing.larger.splice(0))
        eachSubset(vertices, this.width, (face) => listing.addCell(line, face));
    }
  }
}
