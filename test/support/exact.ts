// The masked Dirac filter in whole numbers with 500 bits after the point, which no τ can exhaust.
import { diracMatrices } from './dense.ts';

const BITS = 500n;
const ONE = 1n << BITS;
const fixed = (value) => BigInt(Math.round(value * 2 ** 200)) << (BITS - 200n);
const times = (a, b) => a.map((row) => b[0].map((_, j) => row.reduce((sum, x, k) => sum + x * b[k][j], 0n) >> BITS));
const sum = (...terms) =>
  terms[0][1].map((row, i) => row.map((_, j) => terms.reduce((all, [c, m]) => all + c * m[i][j], 0n) >> BITS));
const diagonal = (values) => values.map((value, i) => values.map((_, j) => (i === j ? value : 0n)));

/** A⁻¹B, for a positive definite A. */
function solve(a, b) {
  const rows = a.map((row, i) => [...row, ...b[i]]);
  for (const [k, pivot] of rows.entries())
    for (const row of rows.filter((other) => other !== pivot)) {
      const entry = row[k];
      for (let j = k; j < row.length; j++) row[j] -= (entry * pivot[j]) / pivot[k];
    }
  return rows.map((row, k) => row.slice(a.length).map((value) => (value << BITS) / row[k]));
}

/** The x that minimises ‖M(x − s̃)‖² + τ‖(D − m)Px‖², and among those the norm in the gaps. With `drop`, x = Px. */
export function exactMasked(complex, signal) {
  const d = sum(...diracMatrices(complex).map((matrix) => [ONE, matrix.map((row) => row.map(fixed))]));
  const [identity, squared] = [diagonal(signal.map(() => ONE)), times(d, d)];
  const p = solve(sum([ONE, squared], [ONE >> 220n, identity]), squared);
  const mask = diagonal(signal.map((value) => (Number.isNaN(value) ? ONE >> 130n : ONE)));
  const right = signal.map((value) => [fixed(value || 0)]);
  return ({ tau, mass, harmonic }) => {
    const shifted = sum([ONE, d], [-fixed(mass), p]);
    const stiffness = harmonic === 'drop' ? ONE << 60n : 0n;
    const system = sum(
      [ONE, mask],
      [fixed(tau), times(shifted, shifted)],
      [stiffness << 30n, identity],
      [-stiffness << 30n, p],
    );
    return solve(system, right).map(([value]) => Number(value >> 400n) / 2 ** 100);
  };
}
