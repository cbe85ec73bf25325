// Seeded weights, and the passage between a user's units and those in which the dense reference works.
import { SimplicialComplex } from '../../src/index.ts';
import { diracMatrices, flat } from './dense.ts';
import { randomFrom } from './zoo.ts';

/** The same complex, with weights spread evenly over so many decades. */
export function weighted(complex, linkValues, decades, seed = 1) {
  const random = randomFrom(seed);
  const draw = (length) => Array.from({ length }, () => 10 ** (decades * (random() - 0.5)));
  const { nodeCount, linkCount, triangleCount, links, triangles } = complex;
  const weights = { nodes: draw(nodeCount), links: draw(linkCount), triangles: draw(triangleCount), linkValues };
  return SimplicialComplex.from({ nodeCount, links, triangles, weights });
}

/** S·x */
export function symmetric({ weights }, spinor) {
  const links = weights.links.map((weight) => (weights.linkValues === 'flows' ? 1 / weight : weight));
  const squares = flat({ ...weights, links });
  return flat(spinor).map((value, at) => value * Math.sqrt(squares[at]));
}

/** (I + D₁² + D₂²)⁻¹s, by elimination on whole numbers with 300 bits after the point. */
export function exactHodge(complex, signal) {
  const fixed = (value) => BigInt(Math.round(value * 2 ** 150));
  const parts = diracMatrices(complex).map((matrix) => matrix.map((row) => row.map(fixed)));
  const squared = (i, j) => parts.reduce((all, d) => d[i].reduce((sum, entry, k) => sum + entry * d[k][j], all), 0n);
  const rows = signal.map((value, i) => [
    ...signal.map((_, j) => squared(i, j) + (BigInt(i === j) << 300n)),
    fixed(value) << 150n,
  ]);
  for (const [k, pivot] of rows.entries())
    for (const row of rows.filter((other) => other !== pivot && other[k] !== 0n)) {
      const entry = row[k];
      for (let j = k; j < row.length; j++) row[j] -= (entry * pivot[j]) / pivot[k];
    }
  return rows.map((row, k) => Number(row.at(-1)) / Number(row[k]));
}
