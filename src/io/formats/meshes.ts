// Wavefront OBJ and OFF meshes. Nodes are labelled as the format numbers them: from 1 in OBJ, from 0 in OFF.
import { counted, show } from '../../errors.ts';
import type { Collector, Listing } from '../dataset/collector.ts';
import { fileError } from '../text/source.ts';
import { eachLine, type Text } from '../text/text.ts';

export const isOff = (head: string): boolean =>
  /^(?:ST)?C?N?OFF(?:\s+\d+\s+\d+\s+\d+)?\s*(?:#.*)?$/.test(
    head
      .split('\n')
      .find((line) => !/^\s*(?:#|$)/.test(line))
      ?.trim() ?? '',
  );
export const isObj = (head: string): boolean => /^[ \t]*v(?:[ \t]+[-+.\d][-+.\deE]*){3}/m.test(head);

const wordsOf = (line: string): string[] => line.replace(/#.*/, '').split(/\s+/).filter(Boolean);

class Mesh {
  readonly points: number[][] = [];
  private readonly collector: Collector;
  private readonly listing: Listing;
  private readonly base: number;
  private polygons = 0;

  constructor(name: string, collector: Collector, base: number) {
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

  /** A polygon is cut into a fan of triangles: it is a piece of surface, not a larger simplex. */
  addFace(indices: number[], line: number): void {
    const last = this.points.length - 1 + this.base;
    const bad = indices.find((index) => !(Number.isInteger(index) && index >= this.base && index <= last));
    if (bad !== undefined)
      throw fileError(this.listing.name, line, `a face has the vertex ${bad}; expected ${this.base} to ${last}`);
    const labels = indices.map(String);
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
      collector.notices.push(`${this.listing.name}: cut ${counted(this.polygons, 'polygon')} into triangles.`);
  }
}

export function readObj(text: Text, collector: Collector): void {
  const mesh = new Mesh(text.name, collector, 1);
  let carried = '';
  eachLine(text, (part, line) => {
    const whole = carried + part;
    carried = whole.endsWith('\\') ? `${whole.slice(0, -1)} ` : '';
    const [key, ...words] = carried ? [] : wordsOf(whole);
    if (key === 'v') mesh.addPoint(words, line);
    if (key !== 'f' && key !== 'l') return;
    const indices = words
      .map((word) => Number(word.split('/')[0]))
      .map((index) => (index < 0 ? mesh.points.length + 1 + index : index));
    if (indices.length < (key === 'f' ? 3 : 2))
      throw fileError(text.name, line, `found ${show(whole)}; expected more vertices`);
    if (key === 'f') mesh.addFace(indices, line);
    else for (let at = 1; at < indices.length; at++) mesh.addFace(indices.slice(at - 1, at + 1), line);
  });
  mesh.finish();
}

export function readOff(text: Text, collector: Collector): void {
  const mesh = new Mesh(text.name, collector, 0);
  let counts: number[] | undefined;
  let faces = 0;
  eachLine(text, (whole, line) => {
    const words = wordsOf(counts ? whole : whole.replace(/^\s*\w*OFF/, ''));
    if (words.length === 0) return;
    if (!counts) {
      counts = words.map(Number);
      if (counts.length < 2 || !counts.every(Number.isInteger))
        throw fileError(text.name, line, `found ${show(whole)}; expected the numbers of vertices and faces`);
    } else if (mesh.points.length < counts[0]) {
      mesh.addPoint(words, line);
    } else {
      const size = Number(words[0]);
      if (++faces > counts[1])
        throw fileError(text.name, line, `found more than the ${counted(counts[1], 'face')} that the header promises`);
      if (!(Number.isInteger(size) && size > 0 && size < words.length))
        throw fileError(text.name, line, `found ${show(whole)}; expected a count and so many vertices`);
      mesh.addFace(words.slice(1, size + 1).map(Number), line);
    }
  });
  if (!counts || mesh.points.length < counts[0] || faces < counts[1]) {
    throw fileError(
      text.name,
      0,
      `the file ends after ${counted(mesh.points.length, 'vertex', 'vertices')} and ${counted(faces, 'face')}, fewer than its header promises`,
    );
  }
  mesh.finish();
}
