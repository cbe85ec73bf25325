// The graph of K = BᵀWB, whose vertices are the cells of B's columns. A face under one cell grounds it, a face under two
// joins them, and a face under n ≥ 3 becomes a vertex of its own, a hub, with n edges in place of n² entries:
//   [ K without hubs   Bᵀ on hubs ]
//   [ B on hubs        −1/W       ]
// Cells that share several faces are joined by as many edges.
import { addInt, fillInts, int, real, setInt, setReal, signed } from '../basics/access';
import { BoundaryMatrix, firstFace } from './boundary';

/** Counts the cells on each face. use (out): faceCount i32; sizes (out): 2 i32, edges and hubs. */
export function countFaceUse(b: BoundaryMatrix, faceCount: i32, use: usize, sizes: usize): void {
  fillInts(use, faceCount, 0);
  for (let at = 0, faces = b.face, end = firstFace(b, b.count); at < end; at++) addInt(use, int(faces, at) >> 1, 1);
  let edges = 0;
  let hubs = 0;
  for (let face = 0; face < faceCount; face++) {
    const count = int(use, face);
    edges += select(count, <i32>(count === 2), count > 2);
    hubs += <i32>(count > 2);
  }
  setInt(sizes, 0, edges);
  setInt(sizes, 1, hubs);
}

/**
 * Lists the edges. Hubs are numbered after the cells.
 * use: from countFaceUse, destroyed; weight: W, one f64 a face, or 0 for ones;
 * ends (out): 2 i32 an edge, and room for one more edge; value (out): one f64 an edge, likewise;
 * ground (out): one f64 a vertex, its diagonal entry less Σ|value| of its edges.
 */
export function cellGraph(b: BoundaryMatrix, use: usize, weight: usize, ends: usize, value: usize, ground: usize): void {
  // Once a face is met, use[face] turns negative: ~(signed index of the vertex that later cells join).
  const faces = b.face;
  const count = b.count;
  let edge = 0;
  let nextHub = count;
  for (let cell = 0, at = 0; cell < count; cell++) {
    let grounding: f64 = 0;
    for (const end = firstFace(b, cell + 1); at < end; at++) {
      const code = int(faces, at);
      const face = code >> 1;
      const w = weight ? real(weight, face) : 1;
      let state = int(use, face);
      if (state > 2) {
        setReal(ground, nextHub, -1 / w - <f64>state);
        state = ~(nextHub++ << 1);
      }
      // The edge is always written and only sometimes kept, since a branch here cannot be predicted.
      const other = ~state >> 1;
      const toHub = other >= count;
      setInt(ends, 2 * edge, other);
      setInt(ends, 2 * edge + 1, cell);
      setReal(value, edge, signed(code ^ ~state, weight && !toHub ? w : 1));
      edge += <i32>(state < 0);
      grounding += w * <f64>(state === 1) - <f64>toHub;
      setInt(use, face, select(state, ~((cell << 1) | (code & 1)), state < 0));
    }
    setReal(ground, cell, grounding);
  }
}
