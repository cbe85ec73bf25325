// The distinct links or triangles among some rows, each in the orientation of its first row.
import { PairTable } from '../../complex/pair-table.ts';
import { Growing } from '../text/growing.ts';

export class SimplexSet {
  readonly vertices = new Growing(Int32Array);
  count = 0;
  private readonly pairs?: PairTable;
  private readonly triples?: PairTable;
  private pairCount = 0;

  /** With `searching` off, every row is taken to be a new simplex. */
  constructor(searching: boolean) {
    if (searching) [this.pairs, this.triples] = [new PairTable(1000), new PairTable(1000)];
  }

  /** Returns 2·simplex, plus 1 if the row runs against it. c is −1 for a link. */
  enter(a: number, b: number, c: number): number {
    const odd = c < 0 ? Number(a > b) : Number(a > b) ^ Number(a > c) ^ Number(b > c);
    const earlier = this.search(a, b, c, 2 * this.count + odd);
    if (earlier >= 0) return earlier ^ odd;
    this.vertices.push(a);
    this.vertices.push(b);
    if (c >= 0) this.vertices.push(c);
    return 2 * this.count++;
  }

  private search(a: number, b: number, c: number, code: number): number {
    if (!this.pairs || !this.triples) return -1;
    if (c < 0) return this.pairs.getOrSet(Math.min(a, b), Math.max(a, b), code);
    const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
    const pair = this.pairs.getOrSet(low, high, this.pairCount);
    return this.triples.getOrSet(pair < 0 ? this.pairCount++ : pair, a + b + c - low - high, code);
  }
}
