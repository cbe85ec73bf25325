// What the positions add to a dataset: links among nodes that have none, and the faces of its drawing.
import { type Connection, connectPoints } from '../../../complex/geometry/connect.ts';
import { facesOfDrawing } from '../../../complex/geometry/planar.ts';
import { counted, DiracError, show } from '../../../errors.ts';
import type { Collector } from '../collector.ts';
import type { Dataset } from '../dataset.ts';
import { labelFinder } from '../labels.ts';
import { placeAmongNeighbours } from './placement.ts';

/** The least and the greatest x, then the same of y. */
export function boxOf(xy: Float64Array): [number, number, number, number] {
  const box: [number, number, number, number] = [xy[0] ?? 0, xy[0] ?? 0, xy[1] ?? 0, xy[1] ?? 0];
  for (let at = 0; at < xy.length; at++) {
    box[2 * (at & 1)] = Math.min(box[2 * (at & 1)], xy[at]);
    box[2 * (at & 1) + 1] = Math.max(box[2 * (at & 1) + 1], xy[at]);
  }
  return box;
}

/** Unnamed coordinates are degrees if they could be, and cover a small patch far from the origin. */
function looksGeographic([left, right, low, high]: number[]): boolean {
  const inRange = left >= -180 && right <= 180 && low >= -90 && high <= 90;
  return inRange && 5 * Math.max(right - left, high - low) < Math.min(Math.abs(low), Math.abs(high));
}

/** A degree of longitude shrinks with the latitude, and a region may span the date line. */
export function projected(given: Float64Array, named = false): Float64Array {
  const box = boxOf(given);
  if (!(named ? box[2] >= -90 && box[3] <= 90 : looksGeographic(box))) return given;
  const wrapped = given.map((value, at) => (at & 1 || value >= 0 ? value : value + 360));
  const [left, right] = boxOf(wrapped);
  const shrink = Math.cos(((box[2] + box[3]) * Math.PI) / 360);
  return (right - left < box[1] - box[0] - 1 ? wrapped : given).map((value, at) => (at & 1 ? value : shrink * value));
}

/** Each node's x and y, or NaN; and the nodes that lack one. */
function placeNodes({ positions }: Collector, labels: string[]): [Float64Array, number[]] {
  const [find, placed] = [labelFinder(labels), new Float64Array(2 * labels.length).fill(Number.NaN)];
  for (const [label, x, y] of positions) {
    const node = find(label);
    if (node !== undefined && !Number.isNaN(x + y)) placed.set([x, y], 2 * node);
  }
  return [placed, [...labels.keys()].filter((node) => Number.isNaN(placed[2 * node]))];
}

/** The positions for pictures. A node that has none is placed among its neighbours. */
export function positionsOf(
  collector: Collector,
  labels: string[],
  links: Int32Array,
): Pick<Dataset, 'positions' | 'unplaced'> {
  if (collector.positions.length === 0) return { positions: undefined };
  const [positions, unplaced] = placeNodes(collector, labels);
  if (unplaced.length === 0) return { positions };
  const example = show(labels[unplaced[0]]);
  if (unplaced.length === labels.length) {
    collector.notices.push(
      `No node has a position: the positions name ${show(collector.positions[0][0])}, and the network ${example}.`,
    );
    return { positions: undefined };
  }
  placeAmongNeighbours(positions, links);
  collector.notices.push(
    unplaced.length === 1
      ? `The node ${example} has no position, and was placed among its neighbours.`
      : `${counted(unplaced.length, 'node')}, such as ${example}, have no position, and were placed among their neighbours.`,
  );
  return { positions, unplaced };
}

/** The positions in the plane, for a `flag` that builds on them and so needs that of every node. */
function requirePositions(collector: Collector, labels: string[], flag: string): Float64Array {
  if (collector.positions.length === 0)
    throw new DiracError('invalid-option', `${flag} needs the nodes' positions; expected --positions`);
  const [positions, [lacking]] = placeNodes(collector, labels);
  if (lacking === undefined) return projected(positions, collector.geographic);
  throw new DiracError(
    'invalid-file',
    `the node ${show(labels[lacking])} has no position; ${flag} needs one for each node`,
  );
}

/** Lists the nodes that have a position, so that they count even if no other file names them. */
export function listPlacedNodes(collector: Collector): void {
  if (collector.positions.length === 0) requirePositions(collector, [], '--connect');
  const listing = collector.open('the positions', 'complex');
  for (const [label] of collector.positions) collector.addSimplex(listing, 0, [label]);
}

/** Lists the links, and any triangles, that the rule gives. The nodes must have their numbers by now. */
export function connectNodes(collector: Collector, labels: string[], rule: Connection): void {
  const xy = requirePositions(collector, labels, '--connect');
  const [{ links, triangles }, listing] = [connectPoints(xy, rule), collector.open('the positions', 'complex')];
  for (let at = 0; at < links.length; at += 2) listing.add(0, links[at], links[at + 1]);
  for (let at = 0; at < triangles.length; at += 3) listing.add(0, triangles[at], triangles[at + 1], triangles[at + 2]);
}

/** Lists the faces of the drawing of these links. */
export function listFacesOfDrawing(collector: Collector, labels: string[], links: Int32Array): void {
  const xy = requirePositions(collector, labels, '--fill-faces');
  const [{ polygons, bridges }, listing] = [facesOfDrawing(links, xy), collector.open('the drawing', 'complex')];
  for (const ring of polygons) listing.addCell(0, ring, true);
  if (bridges.length === 0) return;
  const example = [0, 1].map((end) => show(labels[links[2 * bridges[0] + end]])).join(', ');
  collector.notices.push(
    `${counted(bridges.length, 'link crosses', 'links cross')} others in the drawing, such as ${example}. They count as bridges, and lie on no face.`,
  );
}
