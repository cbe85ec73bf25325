// The short loops round which a signal's links add up to most. If the links were differences of a potential, every sum would be 0.
import { type CellComplex, structureOf } from '../../complex/complex.ts';
import type { Decomposition } from '../../filters/result.ts';

export interface Loop {
  /** In the direction in which the sum is positive. */
  nodes: number[];
  sum: number;
}

/** So many links and cells are looked at, and a search for a loop meets at most so many nodes. */
const MOST = { candidates: 50, searched: 5000 };

/** The indices of the largest sizes, from the largest. */
export function largest(count: number, sizeAt: (at: number) => number, most: number): number[] {
  let [kept, floor] = [[] as [number, number][], 0];
  const trim = (): void => {
    kept = kept.sort((a, b) => b[1] - a[1]).slice(0, most);
    if (kept.length === most) floor = kept[most - 1][1];
  };
  for (let at = 0; at < count; at++) {
    const size = sizeAt(at);
    if (size > floor && kept.push([at, size]) >= 2 * most) trim();
  }
  trim();
  return kept.map(([at]) => at);
}

/** What the potential leaves unexplained on a link. */
export const misfitOf = ({ sector2, harmonic }: Decomposition, link: number): number =>
  sector2.links[link] + harmonic.links[link];

/** The largest first. A half link is 2·link from its source, or 2·link + 1 from its target. */
export function worstLoops(complex: CellComplex, values: Float64Array, parts: Decomposition): Loop[] {
  const { links, nodeCount, weights } = complex;
  const conductance = weights?.linkValues === 'flows' ? weights.links : undefined;
  const riseOf = (half: number): number => ((half & 1 ? -1 : 1) * values[half >> 1]) / (conductance?.[half >> 1] ?? 1);
  const [first, next] = [new Int32Array(nodeCount).fill(-1), new Int32Array(links.length)];
  for (let half = links.length - 1; half >= 0; half--)
    if (!Number.isNaN(values[half >> 1])) [next[half], first[links[half]]] = [first[links[half]], half];

  /** The shortest loop through a link, as half links. */
  function loopThrough(link: number): number[] {
    const [source, target] = links.subarray(2 * link);
    const arrivals = new Map([[target, 2 * link]]);
    for (const node of arrivals.keys())
      for (
        let half = first[node];
        half >= 0 && arrivals.size < MOST.searched && !arrivals.has(source);
        half = next[half]
      )
        if (half >> 1 !== link && !arrivals.has(links[half ^ 1])) arrivals.set(links[half ^ 1], half);
    const halves: number[] = [];
    for (
      let half = arrivals.get(source);
      half !== undefined && halves[0] !== 2 * link;
      half = arrivals.get(links[half])
    )
      halves.unshift(half);
    return halves;
  }
  const loops = largest(values.length, (link) => Math.abs(misfitOf(parts, link)), MOST.candidates).map((link): Loop => {
    const halves = loopThrough(link);
    const [sum, size] = [riseOf, (half: number) => Math.abs(riseOf(half))].map((of) =>
      halves.reduce((all, half) => all + of(half), 0),
    );
    return { nodes: halves.map((half) => links[half]), sum: Math.abs(sum) > 1e-9 * size ? sum : 0 };
  });
  // A cell's curl is the sum round it, unless weights scale that.
  const named = !weights && structureOf(complex).boundaries[0].vertices;
  const floor = 1e-9 * values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  for (const cell of named ? largest(parts.curl.length, (at) => Math.abs(parts.curl[at]) - floor, MOST.candidates) : [])
    loops.push({ nodes: complex.verticesOf(2, cell), sum: parts.curl[cell] });
  const distinct = new Map(loops.filter(({ sum }) => sum).map((loop) => [String(loop.nodes.toSorted()), loop]));
  return [...distinct.values()]
    .map(({ nodes, sum }) => ({ nodes: sum < 0 ? nodes.toReversed() : nodes, sum: Math.abs(sum) }))
    .sort((a, b) => b.sum - a.sum)
    .slice(0, MOST.candidates);
}
