// Which true signals hold something that no method can tell from noise or from a bad sensor. This looks at the truth alone.
import type { SimplicialComplex } from '../../src/index.ts';
import { median } from '../measure.ts';
import { pairsOf, range } from './networks.ts';
import { divergence } from './signals.ts';
import { type Dimension, spreadOf, type VariedCase } from './varied-cases.ts';

/** The size of the part of a kind that is drawn anew for each value, in units of its spread, where no exact law rules it out as noise. */
const WHITE: Record<string, Partial<Record<Dimension, number>>> = {
  'rough field': { nodes: 0.5 },
  'white nodes': { nodes: 1 },
  'white links': { links: 1 },
  'white spinor': { nodes: 1, links: 1, triangles: 1 },
  'uniform nodes': { nodes: 1 },
  lengths: { links: 1 },
  'current fed everywhere': { links: 0.7 },
  'means and differences': { links: 1 },
  'counts on nodes': { nodes: 1 },
  'field with texture': { nodes: 0.05 },
  'rounded margins': { links: 0.01 },
  'saturating current with voltages': { links: 0.3 },
  'levels and lengths': { links: 1 },
  'grainy field': { nodes: 0.2 },
  'altitudes and tolls': { links: 1 },
  'pressures and ages': { links: 1 },
  incomes: { nodes: 0.7 },
};

/** A spike stands out by this many times the noise, and the median of its kind. */
const SPIKE = 5;

/** A node above or below all of its neighbours; or a link from a source to a sink beside it. */
function hasSpike(complex: SimplicialComplex, key: Dimension, truth: Float64Array, noise: number): boolean {
  const pairs = pairsOf(complex);
  const lone = (sizes: number[], usual: number[]): boolean =>
    Math.max(...sizes) > SPIKE * Math.max(noise, median(usual.map(Math.abs)));
  if (key === 'links') {
    const sums = divergence(complex, truth);
    return lone(
      pairs.map(([i, j]) => (sums[i] * sums[j] < 0 ? Math.min(Math.abs(sums[i]), Math.abs(sums[j])) : 0)),
      [...sums],
    );
  }
  const rises = range(complex.nodeCount).map((): number[] => []);
  for (const [i, j] of key === 'nodes' ? pairs : [])
    for (const [one, other] of [
      [i, j],
      [j, i],
    ])
      rises[one].push(truth[one] - truth[other]);
  return lone(
    rises.map((own) => (own.length > 0 ? Math.max(Math.min(...own), -Math.max(...own)) : 0)),
    rises.flat(),
  );
}

export function detailOf(
  { kind, complex, truth, noise }: VariedCase,
  key: Dimension,
): 'plain' | 'white detail' | 'lone spikes' {
  const values = truth[key] as Float64Array;
  if ((WHITE[kind]?.[key] ?? 0) > noise) return 'white detail';
  return hasSpike(complex, key, values, noise * spreadOf(values, key)) ? 'lone spikes' : 'plain';
}
