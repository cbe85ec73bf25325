// The faces of a network that is drawn in the plane with straight links.
import Flatbush from 'flatbush';
import { orient2d } from 'robust-predicates';
import { counted, DiracError } from '../../errors.ts';
import { firstLinks } from '../pair-table.ts';

/** The faces of a drawing. */
export interface PlanarFaces {
  /** Each bounded face as a ring of nodes, anticlockwise. */
  polygons: number[][];
  /** The links that were left out of the drawing, as they cross or touch another. They are on no face. */
  bridges: number[];
}

/** A drawing with more crossings than this for each link is no map. */
const MOST_CROSSINGS_EACH = 10;

class Drawing {
  readonly ends: Int32Array;
  readonly xy: Float64Array;

  constructor(ends: Int32Array, xy: Float64Array) {
    [this.ends, this.xy] = [ends, xy];
  }

  /** 1 if three nodes turn anticlockwise, −1 if clockwise, and 0 if they lie on a line. It is exact. */
  turn(a: number, b: number, c: number): number {
    const { xy } = this;
    return -Math.sign(orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]));
  }

  /** Whether the direction from a to b has an angle from π on. */
  pointsDown = (a: number, b: number): boolean =>
    (this.xy[2 * b + 1] - this.xy[2 * a + 1] || this.xy[2 * b] - this.xy[2 * a]) < 0;

  boxOf(link: number): [number, number, number, number] {
    const [{ xy }, a, b] = [this, 2 * this.ends[2 * link], 2 * this.ends[2 * link + 1]];
    return [
      Math.min(xy[a], xy[b]),
      Math.min(xy[a + 1], xy[b + 1]),
      Math.max(xy[a], xy[b]),
      Math.max(xy[a + 1], xy[b + 1]),
    ];
  }

  lengthOf(link: number): number {
    const [left, low, right, high] = this.boxOf(link);
    return Math.hypot(right - left, high - low);
  }

  /** Whether two links, whose boxes meet, have a point in common other than a node of both. */
  meet(one: number, other: number): boolean {
    const { ends } = this;
    const [a, b, c, d] = [ends[2 * one], ends[2 * one + 1], ends[2 * other], ends[2 * other + 1]];
    const shared = a === c || a === d ? a : b === c || b === d ? b : -1;
    if (shared < 0) return this.turn(a, b, c) * this.turn(a, b, d) <= 0 && this.turn(c, d, a) * this.turn(c, d, b) <= 0;
    const [p, q] = [a + b - shared, c + d - shared];
    return this.turn(shared, p, q) === 0 && this.pointsDown(shared, p) === this.pointsDown(shared, q);
  }
}

/** Leaves out links until no two meet: first those that meet most, and of those the longest. */
function findBridges(drawing: Drawing, links: number[]): Set<number> {
  const index = new Flatbush(links.length);
  for (const link of links) index.add(...drawing.boxOf(link));
  index.finish();
  const met = new Map<number, number[]>();
  let crossings = 0;
  for (const link of links) {
    const others = index.search(...drawing.boxOf(link), (at) => links[at] !== link && drawing.meet(link, links[at]));
    if (others.length > 0)
      met.set(
        link,
        others.map((at) => links[at]),
      );
    crossings += others.length / 2;
    if (crossings > MOST_CROSSINGS_EACH * links.length)
      throw new DiracError(
        'invalid-complex',
        `the ${counted(links.length, 'link')} cross each other over ${counted(MOST_CROSSINGS_EACH * links.length, 'time')}, so the positions are no planar drawing; expected a map of the network`,
      );
  }
  const bridges = new Set<number>();
  const worstFirst = [...met].sort(
    ([a, one], [b, other]) => other.length - one.length || drawing.lengthOf(b) - drawing.lengthOf(a),
  );
  for (const [link, others] of worstFirst) if (others.some((other) => !bridges.has(other))) bridges.add(link);
  return bridges;
}

/** For each half link, 2·link or 2·link + 1 as its first node is in `ends`, the next one round the face on its left. */
function nextHalves(drawing: Drawing, links: number[]): Int32Array {
  const { ends } = drawing;
  const byAngle = (one: number, other: number): number => {
    const [node, p, q] = [ends[one], ends[one ^ 1], ends[other ^ 1]];
    return (
      node - ends[other] ||
      Number(drawing.pointsDown(node, p)) - Number(drawing.pointsDown(node, q)) ||
      drawing.turn(node, q, p)
    );
  };
  const halves = links.flatMap((link) => [2 * link, 2 * link + 1]).sort(byAngle);
  const next = new Int32Array(ends.length).fill(-1);
  for (let first = 0, end = 0; first < halves.length; first = end) {
    while (end < halves.length && ends[halves[end]] === ends[halves[first]]) end++;
    for (let at = first; at < end; at++) next[halves[at] ^ 1] = halves[at > first ? at - 1 : end - 1];
  }
  return next;
}

/** A ring is anticlockwise if it turns that way at its lowest node. */
function isAnticlockwise(drawing: Drawing, ring: number[]): boolean {
  const lowest = ring.reduce((best, node, at) => (drawing.pointsDown(ring[best], node) ? at : best), 0);
  return drawing.turn(ring.at(lowest - 1) as number, ring[lowest], ring[(lowest + 1) % ring.length]) > 0;
}

/** `xy` has x and y for each node. Parallel links count once. A face takes in the dead ends and the islands that lie in it. */
export function facesOfDrawing(ends: Int32Array, xy: Float64Array): PlanarFaces {
  const drawing = new Drawing(ends, xy);
  const distinct = [...firstLinks(ends).filter((first, link) => first === link)];
  const drawn = distinct.filter((link) => drawing.lengthOf(link) > 0);
  const bridges = drawn.length > 0 ? findBridges(drawing, drawn) : new Set<number>();
  const next = nextHalves(
    drawing,
    drawn.filter((link) => !bridges.has(link)),
  );
  const polygons: number[][] = [];
  const indexOf = new Int32Array(xy.length / 2).fill(-1);
  for (let first = 0; first < next.length; first++) {
    // A walk round a face closes a ring whenever it comes back to a node.
    const walk: number[] = [];
    for (let half = first; next[first] >= 0 || walk.length > 0; ) {
      const [node, following] = [ends[half], next[half]];
      if (indexOf[node] >= 0) {
        const ring = walk.splice(indexOf[node]);
        for (const other of ring) indexOf[other] = -1;
        if (ring.length > 2 && isAnticlockwise(drawing, ring)) polygons.push(ring);
      }
      if (following < 0) {
        for (const other of walk.splice(0)) indexOf[other] = -1;
        break;
      }
      indexOf[node] = walk.push(node) - 1;
      next[half] = -1;
      half = following;
    }
  }
  return { polygons, bridges: distinct.filter((link) => bridges.has(link) || drawing.lengthOf(link) === 0) };
}
