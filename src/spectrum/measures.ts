// Arithmetic on whole spinors, and the paper's two measures.

import { isList } from '../checks.ts';
import { listOf, namedOf, readDimensions } from '../complex/dimensions.ts';
import type { Signal, SignalList } from '../complex/spinor.ts';
import { copySpinor, type Spinor } from '../complex/spinor.ts';
import { DiracError } from '../errors.ts';

/** The sum of two signals, or `first` + `weight`·`second`. They must have the same lengths. */
export function addSignals(first: SignalList, second: Signal, weight?: number): Float64Array[];
export function addSignals(first: Signal, second: Signal, weight?: number): Spinor;
export function addSignals(first: Signal, second: Signal, weight = 1): Spinor | Float64Array[] {
  const counts = readDimensions(first, 'signal', 'invalid-signal').map((list) => (isList(list) ? list.length : 0));
  const [sum, other] = [first, second].map((spinor) => listOf(copySpinor({ counts }, spinor)));
  for (const [k, values] of sum.entries())
    for (let at = 0; at < values.length; at++) values[at] += weight * other[k][at];
  return Array.isArray(first) ? sum.slice(0, first.length) : namedOf(sum);
}

function normOf(spinor: Spinor | Float64Array[]): number {
  const parts = Array.isArray(spinor) ? spinor : listOf(spinor);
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
export function signalError(signal: Signal, truth: Signal): number {
  return normOf(addSignals(signal, truth, -1));
}

/** ‖truth‖² / ‖noisy − truth‖² */
export function signalToNoise(noisy: Signal, truth: Signal): number {
  return (normOf(addSignals(truth, truth, 0)) / signalError(noisy, truth)) ** 2;
}
