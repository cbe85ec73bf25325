// Layouts without crossings, for surfaces that can lie flat. A drawing has none if its outline is star-shaped and no
// triangle is turned over, so each step here keeps both true.
import { bettiNumbers } from '../../complex/betti.ts';
import { facesOf, type SimplicialComplex } from '../../complex/complex.ts';
import { type Incidence, incidenceOf, neighboursOf, squaredLength, turnOf } from './graph.ts';

/** The longest loop of the boundary, if the complex is a disc with any number of holes. */
function outlineOf(complex: SimplicialComplex): number[] | undefined {
  const { nodeCount, linkCount, triangleCount, links } = complex;
  const uses = new Int32Array(linkCount);
  for (const face of facesOf(complex)) uses[face >> 1]++;
  if (triangleCount === 0 || uses.some((count) => count < 1 || count > 2)) return undefined;
  const { start, members } = neighboursOf(
    nodeCount,
    links.filter((_, at) => uses[at >> 1] === 1),
  );
  if (start.some((first, node) => start[node + 1] - first > 2)) return undefined;
  const seen = new Uint8Array(nodeCount);
  const loops: number[][] = [];
  for (let first = 0; first < nodeCount; first++) {
    if (seen[first] || start[first] === start[first + 1]) continue;
    const loop: number[] = [];
    for (let node = first; !seen[node]; node = members[start[node] + seen[members[start[node]]]])
      seen[node] = Math.sign(loop.push(node));
    loops.push(loop);
  }
  const flat =
    loops.length > 0 && nodeCount - linkCount + triangleCount === 2 - loops.length && bettiNumbers(complex)[0] === 1;
  return flat ? loops.reduce((longest, loop) => (loop.length > longest.length ? loop : longest)) : undefined;
}

/** With every node on the outline, as in NGF of flavor −1: each keeps its angle, and steps out past the link it is glued to. */
function spreadOutwards(
  { triangles, triangleCount, nodeCount: n }: SimplicialComplex,
  outline: number[],
  xy: Float64Array,
): void {
  const placeOf = new Int32Array(n);
  for (const [place, node] of outline.entries()) placeOf[node] = place;
  const glued = Array.from({ length: triangleCount }, (_, t) => {
    const corners = [0, 1, 2].map((k) => triangles[3 * t + k]).sort((a, b) => placeOf[a] - placeOf[b]);
    const arcs = corners.map((_, k) => (placeOf[corners[(k + 2) % 3]] - placeOf[corners[(k + 1) % 3]] + n) % n);
    const arc = Math.max(...arcs);
    return { arc, corners: [0, 1, 2].map((k) => corners[(arcs.indexOf(arc) + k) % 3]) };
  }).sort((one, other) => one.arc - other.arc);
  // The first triangle holds the centre. Should one of its links pass through it, the angles are stretched to avoid that.
  const cuts = glued[0].corners.map((node) => placeOf[node]).sort((a, b) => a - b);
  const angleOf = (place: number): number => {
    const k = (cuts.findLastIndex((cut) => cut <= place) + 3) % 3;
    const along = ((place - cuts[k] + n) % n) / ((cuts[(k + 1) % 3] - cuts[k] + n) % n);
    return 2 * Math.PI * ((0.7 * ((place - cuts[0] + n) % n)) / n + 0.1 * (k + along));
  };
  for (const [place, node] of outline.entries()) xy.set([Math.cos(angleOf(place)), Math.sin(angleOf(place))], 2 * node);
  for (const {
    corners: [apex, a, b],
  } of glued.slice(1)) {
    const across = xy[2 * apex] * (xy[2 * b + 1] - xy[2 * a + 1]) - xy[2 * apex + 1] * (xy[2 * b] - xy[2 * a]);
    const radius = (xy[2 * a] * xy[2 * b + 1] - xy[2 * a + 1] * xy[2 * b]) / across + 0.8;
    xy.set([radius * xy[2 * apex], radius * xy[2 * apex + 1]], 2 * apex);
  }
}

/** Tutte's embedding: the outline on a circle, and every other node at the mean of its neighbours, by conjugate gradients. */
function stretchInside({ start, members }: Incidence, outline: number[], xy: Float64Array): void {
  const n = start.length - 1;
  const free = new Uint8Array(n).fill(1);
  for (const node of outline) free[node] = 0;
  const multiply = (out: Float64Array, x: Float64Array): number => {
    let form = 0;
    for (let node = 0; node < n; node++) {
      let sum = 0;
      for (let at = start[node]; at < start[node + 1]; at++) sum += x[node] - x[members[at]];
      out[node] = free[node] * sum;
      form += out[node] * x[node];
    }
    return form;
  };
  for (const [axis, wave] of [Math.cos, Math.sin].entries()) {
    const [x, r, product] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
    for (const [place, node] of outline.entries()) x[node] = wave((2 * Math.PI * place) / outline.length);
    multiply(r, x);
    const p = r.slice();
    let squares = r.reduce((sum, value) => sum + value * value, 0);
    for (let step = 0; step < 5000 && squares > 1e-20; step++) {
      const [alpha, before] = [squares / multiply(product, p), squares];
      squares = 0;
      for (let node = 0; node < n; node++) {
        x[node] -= alpha * p[node];
        r[node] -= alpha * product[node];
        squares += r[node] ** 2;
      }
      for (let node = 0; node < n; node++) p[node] = r[node] + (squares / before) * p[node];
    }
    for (let node = 0; node < n; node++) xy[2 * node + axis] = x[node];
  }
}

/** Moves the nodes one by one towards equilateral triangles of one size. */
function relax(
  { nodeCount: n, triangles, triangleCount }: SimplicialComplex,
  outline: number[],
  xy: Float64Array,
): void {
  const { start, members } = incidenceOf(n, triangles, 3);
  const turnAt = (t: number): number => turnOf(xy, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
  const turns = new Float64Array(triangleCount).map((_, t) => turnAt(t));
  const usual = turns.reduce((sum, turn) => sum + Math.abs(turn), 0) / triangleCount;
  const placeOf = new Int32Array(n).fill(-1);
  for (const [place, node] of outline.entries()) placeOf[node] = place;
  const gapCost = (a: number, b: number): number => {
    const sine =
      (xy[2 * a] * xy[2 * b + 1] - xy[2 * a + 1] * xy[2 * b]) /
      Math.sqrt((xy[2 * a] ** 2 + xy[2 * a + 1] ** 2) * (xy[2 * b] ** 2 + xy[2 * b + 1] ** 2));
    return sine > 0 ? 15 / (outline.length * sine) : Number.POSITIVE_INFINITY;
  };
  const costAt = (node: number): number => {
    const place = placeOf[node];
    let cost =
      place < 0 ? 0 : gapCost(outline.at(place - 1) ?? 0, node) + gapCost(node, outline[(place + 1) % outline.length]);
    for (let at = start[node]; at < start[node + 1]; at++) {
      const t = members[at];
      const [a, b, c] = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
      const size = (Math.sign(turns[t]) * turnAt(t)) / usual;
      cost +=
        size > 0
          ? ((squaredLength(xy, a, b) + squaredLength(xy, b, c) + squaredLength(xy, a, c)) / usual) *
            (1 + 1 / size ** 2)
          : Number.POSITIVE_INFINITY;
    }
    return cost;
  };
  const steps = new Float64Array(n).fill(0.1 * Math.sqrt(usual));
  for (let round = 0; round < Math.min(3000, Math.floor(2e6 / triangleCount)); round++) {
    const [dx, dy] = [Math.cos(2.4 * round), Math.sin(2.4 * round)];
    for (let node = 0; node < n; node++) {
      const [x, y, before] = [xy[2 * node], xy[2 * node + 1], costAt(node)];
      xy[2 * node] += steps[node] * dx;
      xy[2 * node + 1] += steps[node] * dy;
      const better = costAt(node) < before;
      steps[node] *= better ? 1.4 : 0.85;
      if (!better) [xy[2 * node], xy[2 * node + 1]] = [x, y];
    }
  }
}

/** x and y for each node, or nothing if the complex is not such a surface. */
export function flatLayout(complex: SimplicialComplex): Float64Array | undefined {
  const outline = outlineOf(complex);
  if (!outline) return undefined;
  const xy = new Float64Array(2 * complex.nodeCount);
  if (outline.length === complex.nodeCount) spreadOutwards(complex, outline, xy);
  else stretchInside(neighboursOf(complex.nodeCount, complex.links), outline, xy);
  // Relaxing knows nothing of holes, whose sides it could push through each other.
  if (bettiNumbers(complex)[1] === 0) relax(complex, outline, xy);
  return xy;
}
