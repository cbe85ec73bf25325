// Arithmetic on whole spinors, and the paper's two measures.
import { checkKeys, isList } from '../checks.ts';
import { copySpinor, DIMENSIONS, type Spinor, type SpinorLike } from '../complex/spinor.ts';
import { DiracError } from '../errors.ts';

/** The sum of two signals, or `first` + `weight`·`second`. They must have the same lengths. */
export function addSignals(first: SpinorLike, second: SpinorLike, weight = 1): Spinor {
  const given = checkKeys(first, DIMENSIONS, 'signal', 'invalid-signal');
  const [nodeCount, linkCount, triangleCount] = DIMENSIONS.map((key) => (isList(given[key]) ? given[key].length : 0));
  const [sum, other] = [first, second].map((spinor) => copySpinor({ nodeCount, linkCount, triangleCount }, spinor));
  for (const key of DIMENSIONS) for (let at = 0; at < sum[key].length; at++) sum[key][at] += weight * other[key][at];
  return sum;
}

function normOf(spinor: Spinor): number {
  const parts = DIMENSIONS.map((key) => spinor[key]);
  const largest = parts.reduce(
    (most, part) => part.reduce((inner, value) => Math.max(inner, Math.abs(value)), most),
    0,
  );
  if (!Number.isFinite(largest))
    throw new DiracError(
      'invalid-signal',
      'found an unobserved or infinite value; expected two signals of finite numbers',
    );
  return (
    largest &&
    largest *
      Math.sqrt(parts.reduce((sum, part) => part.reduce((inner, value) => inner + (value / largest) ** 2, sum), 0))
  );
}

/** Δs = ‖signal − truth‖, over the dimensions that they have. */
export function signalError(signal: SpinorLike, truth: SpinorLike): number {
  return normOf(addSignals(signal, truth, -1));
}

/** ‖truth‖² / ‖noisy − truth‖² */
export function signalToNoise(noisy: SpinorLike, truth: SpinorLike): number {
  return (normOf(addSignals(truth, truth, 0)) / signalError(noisy, truth)) ** 2;
}
