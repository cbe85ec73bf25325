// Moves the nodes of a flat drawing towards equilateral triangles of one size. A triangle costs the sum of its squared sides times
// 1 + 1/area², and a link of the outline `spread` over the sine of its angle at the centre. Either is infinite if it turns over.
import { int, real, setReal } from '../basics/access';
import { Buckets } from '../basics/buckets';

@unmanaged
export class Surface {
  /** Three nodes a triangle, and each node's indices among those. */
  triangles: usize;
  corners: Buckets;
  /** Two i32 a node: those before and after it on the outline, or −1. */
  outline: usize;
  /** Two f64 a node: its position. One a node: its next step. One a triangle: twice its signed area at the start. */
  xy: usize;
  steps: usize;
  turns: usize;
}

function x(s: Surface, node: i32): f64 {
  return real(s.xy, 2 * node);
}

function y(s: Surface, node: i32): f64 {
  return real(s.xy, 2 * node + 1);
}

function turnOf(s: Surface, a: i32, b: i32, c: i32): f64 {
  return (x(s, b) - x(s, a)) * (y(s, c) - y(s, a)) - (y(s, b) - y(s, a)) * (x(s, c) - x(s, a));
}

function squared(dx: f64, dy: f64): f64 {
  return dx * dx + dy * dy;
}

function squaredSide(s: Surface, a: i32, b: i32): f64 {
  return squared(x(s, a) - x(s, b), y(s, a) - y(s, b));
}

/** Writes the turns of `count` triangles, and returns their mean size. */
export function writeTurns(s: Surface, count: i32): f64 {
  let sum: f64 = 0;
  for (let t = 0; t < count; t++) {
    setReal(s.turns, t, turnOf(s, int(s.triangles, 3 * t), int(s.triangles, 3 * t + 1), int(s.triangles, 3 * t + 2)));
    sum += abs(real(s.turns, t));
  }
  return sum / <f64>count;
}

function outlineCost(s: Surface, a: i32, b: i32, spread: f64): f64 {
  const sine = (x(s, a) * y(s, b) - y(s, a) * x(s, b)) / sqrt(squared(x(s, a), y(s, a)) * squared(x(s, b), y(s, b)));
  return sine > 0 ? spread / sine : Infinity;
}

function costAt(s: Surface, node: i32, usual: f64, spread: f64): f64 {
  const before = int(s.outline, 2 * node);
  let cost: f64 = before < 0 ? 0 : outlineCost(s, before, node, spread) + outlineCost(s, node, int(s.outline, 2 * node + 1), spread);
  for (let at = int(s.corners.start, node); at < int(s.corners.start, node + 1); at++) {
    const t = int(s.corners.items, at) / 3;
    const a = int(s.triangles, 3 * t);
    const b = int(s.triangles, 3 * t + 1);
    const c = int(s.triangles, 3 * t + 2);
    const size = (copysign<f64>(1, real(s.turns, t)) * turnOf(s, a, b, c)) / usual;
    if (!(size > 0) || real(s.turns, t) === 0) return Infinity;
    cost += ((squaredSide(s, a, b) + squaredSide(s, b, c) + squaredSide(s, a, c)) / usual) * (1 + 1 / (size * size));
  }
  return cost;
}

/** Tries each node's step along (dx, dy). A step that lowers the cost is kept and grows by the factor `longer`, and any other by `shorter`. */
export function relaxNodes(s: Surface, dx: f64, dy: f64, usual: f64, spread: f64, longer: f64, shorter: f64): void {
  for (let node = 0; node < s.corners.count; node++) {
    const from = v128.load(s.xy + ((<usize>node) << 4));
    const before = costAt(s, node, usual, spread);
    const step = real(s.steps, node);
    setReal(s.xy, 2 * node, x(s, node) + step * dx);
    setReal(s.xy, 2 * node + 1, y(s, node) + step * dy);
    const better = costAt(s, node, usual, spread) < before;
    setReal(s.steps, node, step * (better ? longer : shorter));
    if (!better) v128.store(s.xy + ((<usize>node) << 4), from);
  }
}
