// A signal as the model of assembly/fit/laws.ts, with each dimension in units of its own spread.
import { offsetsOf } from '../../complex/spinor.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Address } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { place } from '../../wasm/structure.ts';
import { placeSimplices } from '../noise/bounds.ts';
import type { Laws } from './posterior.ts';
import { NOISE } from './strengths.ts';
import { relativeWeights, weighModel } from './weighing.ts';

/** A whole spinor in the arena, with what is known about its values. */
export interface Measured {
  input: Address;
  /** 0, or one real a simplex: 1 where it is unobserved. */
  gaps: Address;
  /** 0, or each value's noise level in the dimensions that are `known`. */
  levels: Address;
  known: boolean[];
}

export interface Model extends Measured {
  space: Space;
  laws: Laws;
  /** Those of weighing.ts, or 0. */
  weights: Address;
  factors: Address;
  offsets: number[];
  /** The dimensions that hold observed values. */
  dimensions: number[];
  /** For each dimension: how many values are observed, what was taken from them, and what they were divided by. */
  seen: number[];
  centers: number[];
  units: number[];
}

export function allocateLaws(counts: Pick<Laws, 'variables' | 'size' | 'entries'>, scope: Scope): Laws {
  const { variables, size, entries } = counts;
  return place(scope, 'Laws', {
    variables,
    size,
    entries,
    rowStart: scope.ints(size - variables + 1),
    edges: scope.ints(2 * entries),
    coefficient: scope.reals(entries),
    coupling: scope.bytes(entries),
    group: scope.bytes(size),
    spread: scope.reals(size),
    value: scope.reals(variables),
    noise: scope.reals(variables),
  });
}

/** Runs a kernel that leaves `count` sums, which start at zero. */
export function sumsOf(arena: Arena, count: number, kernel: (out: Address) => void): number[] {
  return borrow(arena, (work) => {
    const out = work.zeros(count);
    kernel(out);
    return [...arena.reals(out, count)];
  });
}

/** For each group: its size; and for a dimension, its trusted values' number, mean and mean square. */
export function groupsOf(arena: Arena, laws: Laws): { size: number; trusted: number; mean: number; power: number }[] {
  const sums = sumsOf(arena, 4 * NOISE, (out) => fitKernels(arena).countGroups(laws.at, out));
  return Array.from({ length: NOISE }, (_, group) => {
    const [size, trusted, sum, squares] = sums.slice(4 * group);
    return { size, trusted, mean: sum / trusted || 0, power: squares / trusted || 0 };
  });
}

/** The observed dimensions, as the bits that the kernels take. */
export const observedBits = ({ dimensions }: Model): number => dimensions.reduce((bits, k) => bits + 2 ** k, 0);

/**
 * A wild value, such as a code for "missing", sets the first units. This takes them afresh from the values that `sample`
 * trusts, if those are much smaller, and returns whether it did.
 */
export function renewUnits(model: Model, sample: Laws): boolean {
  const { arena } = model.space;
  const groups = groupsOf(arena, sample);
  const stale = model.dimensions.filter((k) => {
    const center = k === 0 && !model.space.complex.weights?.nodes.some((weight) => weight !== 1) ? groups[k].mean : 0;
    const unit = Math.sqrt(groups[k].power - center ** 2);
    if (!(unit > 0 && unit < 0.3 && groups[k].trusted > 2)) return false;
    for (const laws of new Set([model.laws, sample]))
      fitKernels(arena).rescaleValues(laws.at, k, center, unit, model.known[k]);
    model.centers[k] += model.units[k] * center;
    model.units[k] *= unit;
    return true;
  });
  return stale.length > 0;
}

export function openModel(space: Space, measured: Measured, scope: Scope): Model {
  const { arena, complex } = space;
  const { input, gaps, levels, known } = measured;
  const { nodeCount, linkCount, triangleCount } = complex;
  const kernels = fitKernels(arena);
  const offsets = offsetsOf(complex);
  const [seen, centers, units]: number[][] = [[], [], []];
  for (const k of [0, 1, 2]) {
    const largest = arena.kernels.largestMagnitude(input, offsets[k], offsets[k + 1]) || 1;
    const sums = (center: number): number[] =>
      sumsOf(arena, 3, (out) => kernels.sumObserved(input, gaps, center, largest, offsets[k], offsets[k + 1], out));
    const [count, sum] = sums(0);
    seen.push(count);
    centers.push(k === 0 && count > 0 ? sum / count : 0);
    // A constant's spread is rounding.
    units.push(largest * Math.max(1e-10, Math.sqrt(sums(centers[k])[2] / count) || 0));
  }
  const rows = {
    sources: Number(seen[0] > 0 && seen[1] > 0),
    vortices: Number(seen[2] > 0),
    // Among so many triangles, a flow without curl has a potential, and that law is far cheaper.
    curls: Number(seen[2] > 0 || (seen[1] > 0 && triangleCount <= 4 * linkCount)),
  };
  const variables = offsets[2 + rows.vortices];
  const size = variables + offsets[2 + rows.curls];
  const entries = rows.sources * nodeCount + 5 * linkCount + (3 * rows.curls + 4 * rows.vortices) * triangleCount;
  const laws = allocateLaws({ variables, size, entries }, scope);
  const weights = relativeWeights(space, scope);
  kernels.writeRows(laws.at, placeSimplices(space, scope, { ...rows, weights }).at);
  for (let k = 0; k < 2 + rows.vortices; k++)
    kernels.writeValues(laws.at, input, gaps, known[k] ? levels : 0, centers[k], units[k], offsets[k], offsets[k + 1]);
  const factors = weighModel(space, laws, scope);
  return {
    ...measured,
    space,
    laws,
    weights,
    factors,
    offsets,
    dimensions: [0, 1, 2].filter((k) => seen[k] > 0),
    seen,
    centers,
    units,
  };
}
