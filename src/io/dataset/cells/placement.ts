// Gives a position to the nodes that have none.

/** A few sweeps settle a short run of such nodes; a picture needs no more. */
const SWEEPS = 30;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * Fills the NaN of `xy`. A node goes to the mean of its neighbours, and a third of a typical link aside so that it hides none.
 * Those that no link ties to a known position go in a row below the others.
 */
export function placeAmongNeighbours(xy: Float64Array, links: Int32Array): void {
  const lacks = (node: number): boolean => Number.isNaN(xy[2 * node] + xy[2 * node + 1]);
  const nodes = Array.from({ length: xy.length / 2 }, (_, node) => node);
  const neighbours = new Map(nodes.filter(lacks).map((node) => [node, [] as number[]]));
  const lengths: number[] = [];
  for (let at = 0; at < links.length; at++) {
    const [node, other] = [links[at], links[at ^ 1]];
    neighbours.get(node)?.push(other);
    const length = Math.hypot(xy[2 * node] - xy[2 * other], xy[2 * node + 1] - xy[2 * other + 1]);
    if (length > 0) lengths.push(length);
  }
  const known = nodes.filter((node) => !lacks(node));
  const [left, low] = [0, 1].map((axis) =>
    known.reduce((least, node) => Math.min(least, xy[2 * node + axis]), Number.POSITIVE_INFINITY),
  );
  const step = Float64Array.from(lengths).sort()[lengths.length >> 1] ?? 1e-4 * (Math.hypot(left, low) || 1);
  const settle = (node: number): void => {
    const placed = (neighbours.get(node) as number[]).filter((other) => !lacks(other));
    for (const axis of [0, 1])
      xy[2 * node + axis] = placed.reduce((sum, other) => sum + xy[2 * other + axis], 0) / placed.length;
  };
  // A set is walked to its end while it grows, which makes this a search outwards from the known nodes.
  const reached = new Set([...neighbours].flatMap(([node, own]) => (own.some((other) => !lacks(other)) ? node : [])));
  for (const node of reached) {
    settle(node);
    for (const other of neighbours.get(node) as number[]) if (lacks(other)) reached.add(other);
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) reached.forEach(settle);
  for (const [k, node] of [...reached].entries()) {
    xy[2 * node] += (step / 3) * Math.cos(k * GOLDEN_ANGLE);
    xy[2 * node + 1] += (step / 3) * Math.sin(k * GOLDEN_ANGLE);
  }
  for (const [k, node] of nodes.filter(lacks).entries())
    xy.set([left + (k % 32) * step, low - (1 + (k >> 5)) * step], 2 * node);
}
