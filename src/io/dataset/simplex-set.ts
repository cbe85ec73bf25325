// The distinct cells of one dimension among some rows, each in the orientation of its first row.
import { ringKey } from '../../complex/build/polygons.ts';
import { PairTable } from '../../complex/pair-table.ts';
import { Growing } from '../text/growing.ts';

export class SimplexSet {
  readonly vertices = new Growing(Int32Array);
  /** Where the vertices of each cell of over three end, by its number. */
  private readonly ends = new Map<number, number>();
  count = 0;
  private readonly pairs?: PairTable;
  private readonly triples?: PairTable;
  private readonly larger = new Map<string, number>();
  private pairCount = 0;

  /** With `searching` off, every link or triangle is taken to be a new one. */
  constructor(searching: boolean) {
    if (searching) [this.pairs, this.triples] = [new PairTable(1000), new PairTable(1000)];
  }

  /** Returns 2·simplex, plus 1 if the row runs against it. c is −1 for a link. */
  enter(a: number, b: number, c: number): number {
    const odd = c < 0 ? Number(a > b) : Number(a > b) ^ Number(a > c) ^ Number(b > c);
    const earlier = this.search(a, b, c, 2 * this.count + odd);
    return earlier >= 0 ? earlier ^ odd : this.append(a, b, c);
  }

  /** Enters a link or a triangle as a new one, even if it has been met. */
  append(a: number, b: number, c: number): number {
    this.vertices.push(a);
    this.vertices.push(b);
    if (c >= 0) this.vertices.push(c);
    return 2 * this.count++;
  }

  /** The same for a cell of any size: a simplex, or with `ring` a polygon. */
  enterCell(nodes: ArrayLike<number>, ring: boolean): number {
    if (nodes.length <= 3) return this.enter(nodes[0], nodes[1], nodes[2] ?? -1);
    const list = Array.from(nodes);
    const inversions = (): number =>
      list.reduce((sum, node, at) => sum + list.slice(at).filter((later) => later < node).length, 0);
    const { key, reversed } = ring ? ringKey(list) : { key: String(list.toSorted()), reversed: inversions() & 1 };
    const earlier = this.larger.get(key);
    if (earlier !== undefined) return earlier ^ Number(reversed);
    this.larger.set(key, 2 * this.count + Number(reversed));
    for (const node of list) this.vertices.push(node);
    this.ends.set(this.count, this.vertices.length);
    return 2 * this.count++;
  }

  /** Each cell's nodes, if some have more than three. */
  rings(): Int32Array[] | undefined {
    let end = 0;
    const next = (cell: number): Int32Array => {
      const begin = end;
      end = this.ends.get(cell) ?? end + 3;
      return this.vertices.array.subarray(begin, end);
    };
    return this.ends.size > 0 ? Array.from({ length: this.count }, (_, cell) => next(cell)) : undefined;
  }

  private search(a: number, b: number, c: number, code: number): number {
    if (!this.pairs || !this.triples) return -1;
    if (c < 0) return this.pairs.getOrSet(Math.min(a, b), Math.max(a, b), code);
    const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
    const pair = this.pairs.getOrSet(low, high, this.pairCount);
    return this.triples.getOrSet(pair < 0 ? this.pairCount++ : pair, a + b + c - low - high, code);
  }
}

/**
 * Links that stay apart: within one file, each row is a link of its own. A later file's rows take the links that are there, first
 * those of their own direction, and add any that are missing.
 */
export class SeparateLinks {
  private readonly links: SimplexSet;
  /** By direction. */
  private readonly known = new Map<string, number[]>();

  constructor(links: SimplexSet) {
    this.links = links;
  }

  /** The codes of one file's links, of which `ends` has two nodes each. With `steps`, rows of one direction are one link. */
  enter(ends: number[], steps: boolean): Int32Array {
    const codes = new Int32Array(ends.length / 2).fill(-1);
    const taken = new Map<string, number>();
    for (const against of steps ? [0] : [0, 1])
      for (const row of codes.keys()) {
        const key = `${ends[2 * row + against]} ${ends[2 * row + 1 - against]}`;
        const link = codes[row] < 0 ? this.known.get(key)?.[taken.get(key) ?? 0] : undefined;
        if (link === undefined) continue;
        codes[row] = link + against;
        if (!steps) taken.set(key, (taken.get(key) ?? 0) + 1);
      }
    for (const row of codes.keys()) {
      if (codes[row] >= 0) continue;
      const key = `${ends[2 * row]} ${ends[2 * row + 1]}`;
      const own = this.known.get(key) ?? [];
      if (!steps || own.length === 0) own.push(this.links.append(ends[2 * row], ends[2 * row + 1], -1));
      this.known.set(key, own);
      codes[row] = own[own.length - 1];
    }
    return codes;
  }
}
