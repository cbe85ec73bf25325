// What OBJ and OFF share: points, and faces by their numbers.
import { counted, show } from '../../errors.ts';
import type { Collector, Listing } from '../dataset/collector.ts';
import { fileError } from '../text/source.ts';

export const wordsOf = (line: string): string[] => line.replace(/#.*/, '').split(/\s+/).filter(Boolean);

export class Mesh {
  readonly points: number[][] = [];
  private readonly collector: Collector;
  private readonly listing: Listing;
  private readonly base: number;
  private readonly keepsPolygons: boolean;
  private polygons = 0;

  constructor(name: string, collector: Collector, base: number, keepsPolygons: boolean) {
    this.keepsPolygons = keepsPolygons;
    this.collector = collector;
    this.listing = collector.open(name, 'complex');
    this.base = base;
  }

  addPoint(words: string[], line: number): void {
    const point = words.slice(0, 3).map(Number);
    if (point.length < 3 || !point.every(Number.isFinite)) {
      throw fileError(this.listing.name, line, `found ${show(words.join(' '))}; expected a vertex's three coordinates`);
    }
    this.collector.addSimplex(this.listing, line, [String(this.points.push(point) - 1 + this.base)]);
  }

  /** A polygon that is not kept is cut into a fan of triangles: it is a piece of surface, not a larger simplex. */
  addFace(indices: number[], line: number): void {
    const last = this.points.length - 1 + this.base;
    const bad = indices.find((index) => !(Number.isInteger(index) && index >= this.base && index <= last));
    if (bad !== undefined)
      throw fileError(this.listing.name, line, `a face has the vertex ${bad}; expected ${this.base} to ${last}`);
    const labels = indices.map(String);
    if (this.keepsPolygons) {
      this.listing.addCell(
        line,
        labels.map((label) => this.collector.labels.numberOf(label)),
        true,
      );
      return;
    }
    if (labels.length > 3) this.polygons++;
    else this.collector.addSimplex(this.listing, line, labels);
    for (let at = 2; labels.length > 3 && at < labels.length; at++)
      this.collector.addSimplex(this.listing, line, [labels[0], labels[at - 1], labels[at]]);
  }

  /** Keeps the two widest axes as positions. */
  finish(): void {
    const { points, collector } = this;
    const extents = [0, 1, 2].map(
      (axis) =>
        points.reduce((most, point) => Math.max(most, point[axis]), -Number.MAX_VALUE) -
        points.reduce((least, point) => Math.min(least, point[axis]), Number.MAX_VALUE),
    );
    const [x, y] = [0, 1, 2].filter((axis) => axis !== extents.lastIndexOf(Math.min(...extents)));
    for (const [k, point] of points.entries()) collector.positions.push([String(k + this.base), point[x], point[y]]);
    if (this.polygons > 0)
      collector.notices.push(
        `${this.listing.name}: cut ${counted(this.polygons, 'polygon')} into triangles. --polygons keeps them.`,
      );
  }
}
