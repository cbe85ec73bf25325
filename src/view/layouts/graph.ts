// The lists that the layouts walk along.

/** For each node, the simplices that it lies on: `members[start[node]]` up to `members[start[node + 1]]`. */
export interface AdjacencyLists {
  start: Int32Array;
  members: Int32Array;
}

export function simplicesOn(nodeCount: number, simplices: Int32Array, arity: number): AdjacencyLists {
  const start = new Int32Array(nodeCount + 1);
  for (const node of simplices) start[node]++;
  for (let node = 0; node < nodeCount; node++) start[node + 1] += start[node];
  const members = new Int32Array(simplices.length);
  for (let at = simplices.length - 1; at >= 0; at--) members[--start[simplices[at]]] = Math.floor(at / arity);
  return { start, members };
}

/** The same, with each node's neighbours as its members. */
export function neighboursOf(nodeCount: number, links: Int32Array): AdjacencyLists {
  const { start, members } = simplicesOn(nodeCount, links, 2);
  for (let node = 0; node < nodeCount; node++)
    for (let at = start[node]; at < start[node + 1]; at++)
      members[at] = links[2 * members[at]] + links[2 * members[at] + 1] - node;
  return { start, members };
}

/** Twice the area of a triangle of nodes, positive if it runs anticlockwise. `xy` holds x and y for each node. */
export function turnOf(xy: ArrayLike<number>, a: number, b: number, c: number): number {
  return (
    (xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1]) -
    (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a])
  );
}

export const squaredLength = (xy: Float64Array, a: number, b: number): number =>
  (xy[2 * a] - xy[2 * b]) ** 2 + (xy[2 * a + 1] - xy[2 * b + 1]) ** 2;
