// Builds the complex of the listings' rows, and finds each row's cell in it.
import { boundaryOf, CellComplex, SimplicialComplex } from '../../../complex/complex.ts';
import { firstLinks } from '../../../complex/pair-table.ts';
import { counted, DiracError, show } from '../../../errors.ts';
import type { Collector, Listing } from '../collector.ts';
import { checkSelfLoops } from '../self-loops.ts';
import { SeparateLinks, SimplexSet } from '../simplex-set.ts';

export interface Built {
  complex: CellComplex;
  /** For each listing's rows: 2·(the cell's number in its dimension), plus 1 if reversed; −1 for a row that is left out. */
  codes: Int32Array[];
}

class Cells {
  /** By dimension. */
  readonly sets: SimplexSet[];
  readonly separate?: SeparateLinks;
  private readonly collector: Collector;
  private readonly labels: string[];
  private readonly searching: boolean;

  constructor(collector: Collector, labels: string[], searching: boolean) {
    [this.collector, this.labels, this.searching] = [collector, labels, searching];
    this.sets = [0, 1, 2].map(() => new SimplexSet(searching));
    if (collector.options.duplicates === 'separate' || collector.listings.some(({ separate }) => separate))
      this.separate = new SeparateLinks(this.sets[1]);
  }

  enter(listing: Listing): Int32Array {
    const { sets, separate } = this;
    const [arities, vertices] = [listing.arities.filled, listing.vertices.array];
    const [codes, ends, linkRows] = [new Int32Array(arities.length), [] as number[], [] as number[]];
    for (let row = 0, at = 0; row < arities.length; at += arities[row++]) {
      const arity = arities[row];
      const a = vertices[at];
      const b = arity > 1 ? vertices[at + 1] : -1;
      const c = arity > 2 ? vertices[at + 2] : -1;
      const all = arity > 3 ? vertices.subarray(at, at + arity) : undefined;
      if (arity === 1) codes[row] = 2 * a;
      else if (a === b || a === c || b === c || (all && new Set(all).size < arity)) {
        const node = vertices.subarray(at, at + arity).find((one, k, own) => own.indexOf(one) < k) as number;
        this.collector.selfLoops.push({
          listing,
          line: listing.lines.array[row],
          label: this.labels[node],
          third: a !== b,
        });
        codes[row] = -1;
      } else if (all) {
        const k = listing.dimensionOf(row);
        sets[k] ??= new SimplexSet(this.searching);
        codes[row] = sets[k].enterCell(all, k === 2);
      } else if (separate && arity === 2) {
        ends.push(a, b);
        linkRows.push(row);
      } else codes[row] = sets[arity - 1].enter(a, b, c);
    }
    for (const [at, code] of separate?.enter(ends, listing.role === 'steps').entries() ?? [])
      codes[linkRows[at]] = code;
    return codes;
  }
}

/** Rows above the dimension `top` give only their faces. */
function leaveOutAbove(top: number, { listings, notices }: Collector, codes: Int32Array[]): void {
  for (const [k, listing] of listings.entries()) {
    const rows = [...codes[k].keys()].filter((row) => codes[k][row] >= 0 && listing.dimensionOf(row) > top);
    for (const row of rows) codes[k][row] = -1;
    if (rows.length > 0 && listing.signals.length > 0)
      notices.push(
        `${listing.name}: left out the values of ${counted(rows.length, 'row')} above --max-dimension ${top}.`,
      );
  }
}

function noteParallelSides(complex: CellComplex, labels: string[], { notices }: Collector): void {
  const sides = new Set(boundaryOf(complex, 2).faces.map((code) => code >> 1));
  const beside = firstLinks(complex.links).findIndex((first, link) => first !== link && sides.has(first));
  if (beside < 0) return;
  const example = complex
    .verticesOf(1, beside)
    .map((node) => show(labels[node]))
    .join(', ');
  notices.push(
    `Where links are parallel, as at ${example}, triangles and polygons run along the first alone, and their curl leaves out the others. --duplicates sum gives the curl of the net flow.`,
  );
}

export function buildComplex(collector: Collector, labels: string[], searching: boolean): Built {
  const [cells, loopsBefore] = [new Cells(collector, labels, searching), collector.selfLoops.length];
  const codes = collector.listings.map((listing) => cells.enter(listing));
  checkSelfLoops(collector);
  const { fillTriangles, maxDimension } = collector.options;
  const [, links, triangles, ...higher] = Array.from(cells.sets, (set) => set?.vertices.filled ?? []);
  const [given, polygons] = [
    { nodeCount: labels.length, links, higher, fillTriangles, maxDimension },
    cells.sets[2].rings(),
  ];
  try {
    const complex = polygons
      ? CellComplex.from({ ...given, polygons })
      : (cells.separate ? CellComplex : SimplicialComplex).from({ ...given, triangles });
    if (maxDimension !== undefined) leaveOutAbove(maxDimension, collector, codes);
    if (cells.separate) noteParallelSides(complex, labels, collector);
    return { complex, codes };
  } catch (error) {
    // Most files repeat nothing, and building the complex finds that out anyway. The others take a second go.
    if (searching || !(error instanceof DiracError) || error.code !== 'invalid-complex') throw error;
    collector.selfLoops.length = loopsBefore;
    return buildComplex(collector, labels, true);
  }
}
