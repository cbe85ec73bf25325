// The graph of K = B₂ᵀWB₂, whose vertices are triangles. A link under one triangle grounds it, a link under two
// joins them, and a link under n ≥ 3 becomes a vertex of its own, a hub, with n edges in place of n² entries:
//   [ K without hubs   B₂ᵀ on hubs ]
//   [ B₂ on hubs       −1/W        ]
import { addInt, addReal, fillInts, int, real, setInt, setReal, signed } from '../basics/access';

/**
 * Counts the triangles on each link.
 * faces: 3·triangleCount signed indices; use (out): linkCount i32; sizes (out): 2 i32, edges and hubs.
 */
export function countLinkUse(faces: usize, triangleCount: i32, linkCount: i32, use: usize, sizes: usize): void {
  fillInts(use, linkCount, 0);
  for (let at = 0; at < 3 * triangleCount; at++) addInt(use, int(faces, at) >> 1, 1);
  let edges = 0;
  let hubs = 0;
  for (let link = 0; link < linkCount; link++) {
    const count = int(use, link);
    edges += select(count, <i32>(count === 2), count > 2);
    hubs += <i32>(count > 2);
  }
  setInt(sizes, 0, edges);
  setInt(sizes, 1, hubs);
}

/**
 * Lists the edges. Hubs are numbered from triangleCount.
 * use: from countLinkUse, destroyed; weight: W, linkCount f64, or 0 for ones;
 * ends (out): 2 i32 an edge, and room for one more edge; value (out): one f64 an edge, likewise;
 * ground (out): one f64 a vertex, its diagonal entry less Σ|value| of its edges.
 */
export function triangleGraph(
  faces: usize, triangleCount: i32, use: usize, weight: usize, ends: usize, value: usize, ground: usize,
): void {
  // Once a link is met, use[link] turns negative: ~(signed index of the vertex that later triangles join).
  let edge = 0;
  let nextHub = triangleCount;
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    let grounding: f64 = 0;
    for (let at = 3 * triangle; at < 3 * triangle + 3; at++) {
      const code = int(faces, at);
      const link = code >> 1;
      const w = weight ? real(weight, link) : 1;
      let state = int(use, link);
      if (state > 2) {
        setReal(ground, nextHub, -1 / w - <f64>state);
        state = ~(nextHub++ << 1);
      }
      // The edge is always written and only sometimes kept, since a branch here cannot be predicted.
      const other = ~state >> 1;
      const toHub = other >= triangleCount;
      setInt(ends, 2 * edge, other);
      setInt(ends, 2 * edge + 1, triangle);
      setReal(value, edge, signed(code ^ ~state, weight && !toHub ? w : 1));
      edge += <i32>(state < 0);
      grounding += w * <f64>(state === 1) - <f64>toHub;
      setInt(use, link, select(state, ~((triangle << 1) | (code & 1)), state < 0));
    }
    setReal(ground, triangle, grounding);
  }
}

/** out[face] += weight[simplex], or 1 if weight is 0, for every face of every simplex. `shift` drops a sign bit. */
export function sumOverFaces(out: usize, faces: usize, arity: i32, shift: i32, weight: usize, count: i32): void {
  for (let simplex = 0; simplex < count; simplex++) {
    const w = weight ? real(weight, simplex) : 1;
    for (let k = 0; k < arity; k++) addReal(out, int(faces, arity * simplex + k) >> shift, w);
  }
}
