// Links among points that have none: Delaunay's triangulation, or each point's nearest neighbours.
import Delaunator from 'delaunator';
import Flatbush from 'flatbush';
import { refuse } from '../../checks.ts';
import { checkSize } from '../limits.ts';
import { PairTable } from '../pair-table.ts';

/** `delaunay`, or how many nearest neighbours each node is linked to. */
export type Connection = 'delaunay' | number;

export function checkConnection(name: string, value: unknown): Connection {
  if (value === 'delaunay' || (typeof value === 'number' && Number.isInteger(value) && value > 0)) return value;
  return refuse(name, value, 'delaunay, or a whole number ≥ 1 of nearest neighbours');
}

/** Links run from the lower node to the higher, and triangles anticlockwise. `xy` has x and y for each node. */
export function connectPoints(xy: Float64Array, rule: Connection): { links: number[]; triangles: number[] } {
  const count = xy.length / 2;
  const [links, pairs, linked] = [[] as number[], new PairTable(3 * count), new Uint8Array(count)];
  if (count < 2) return { links, triangles: [] };
  const link = (a: number, b: number): void => {
    if (pairs.getOrSet(Math.min(a, b), Math.max(a, b), 0) < 0) links.push(Math.min(a, b), Math.max(a, b));
    linked[a] = linked[b] = 1;
  };
  const index = new Flatbush(count);
  for (let node = 0; node < count; node++) index.add(xy[2 * node], xy[2 * node + 1]);
  index.finish();
  const linkNearest = (node: number, most: number, isTaken: (other: number) => boolean): void => {
    for (const other of index.neighbors(xy[2 * node], xy[2 * node + 1], most, undefined, isTaken)) link(node, other);
  };
  if (rule !== 'delaunay') {
    checkSize((count * Math.min(rule, count - 1)) / 2, `linking ${rule} neighbours`);
    for (let node = 0; node < count; node++) linkNearest(node, rule, (other) => other !== node);
    return { links, triangles: [] };
  }
  const { triangles, hull } = new Delaunator(xy);
  for (const [at, node] of triangles.entries()) link(node, triangles[at % 3 === 2 ? at - 2 : at + 1]);
  // Points on one line make a path, and a point that stands on another is linked to that one.
  if (triangles.length === 0) for (let at = 1; at < hull.length; at++) link(hull[at - 1], hull[at]);
  linked[hull[0]] = 1;
  for (let node = 0; node < count; node++) if (!linked[node]) linkNearest(node, 1, (other) => linked[other] === 1);
  return { links, triangles: [...triangles].reverse() };
}
