// Made-up series whose truth is known.
import { normalFrom, streets } from './flows.ts';
import { randomFrom, range } from './zoo.ts';

/** Five conserved flows on a grid of streets, each with a daily cycle of 24 steps and a drift of its own. Two ends are terminals. */
export function traffic(length, side = 4, seed = 1) {
  const [{ complex }, normal] = [streets(side), normalFrom(seed)];
  const flows = range(5).map((k) => streets(side, k + 1).flow);
  const drifts = flows.map(() => 0);
  const truth = range(length).map((t) => {
    const volumes = drifts.map((drift, k) => {
      drifts[k] = 0.9 * drift + 0.2 * normal();
      return 2 + Math.sin((2 * Math.PI * t) / 24 + k) + drifts[k];
    });
    return flows[0].map((_, link) => 100 * flows.reduce((sum, flow, k) => sum + volumes[k] * flow[link], 0));
  });
  return { complex, truth, terminals: [0, side] };
}

export function measured(truth, noise, gaps = 0, seed = 2) {
  const [normal, random] = [normalFrom(seed), randomFrom(seed + 100)];
  return truth.map((links) => links.map((value) => (random() < gaps ? Number.NaN : value + noise * normal())));
}

export const onLinks = (table) => table.map((links) => ({ links }));

/** The root mean square distance from the truth, over the times and links that pass. */
export function errorOf(table, truth, passes = () => true) {
  const misses = truth.flatMap((row, t) =>
    row.flatMap((value, link) => (passes(t, link) ? (table[t][link] - value) ** 2 : [])),
  );
  return Math.sqrt(misses.reduce((sum, miss) => sum + miss) / misses.length);
}

export const linksOf = (signals) => signals.map(({ links }) => links);

export function largestImbalance({ links: ends, nodeCount }, links, terminals) {
  const sums = new Float64Array(nodeCount);
  for (const [at, node] of ends.entries()) sums[node] += (at & 1 ? 1 : -1) * links[at >> 1];
  return Math.max(...sums.filter((_, node) => !terminals.includes(node)).map(Math.abs));
}
