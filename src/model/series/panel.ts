// Arrays with one run of times a sensor, as assembly/series/panel.ts lays them out, and the rows' Gaussian on their gaps.

import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { LANES } from '../../wasm/generated/constants.ts';
import type { Kernels } from '../../wasm/generated/series-kernels.ts';
import type { Scope } from '../../wasm/scope.ts';
import { seriesKernels } from '../../wasm/series-kernels.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import { type LaggedRows, termCount, transpose } from './rows.ts';

export type Terms = Struct<'Terms'>;

/** The rows A, their transpose, and that with squared weights. */
export interface RowProducts {
  forward: Terms;
  backward: Terms;
  squared: Terms;
}

export class Panel {
  readonly arena: Arena;
  readonly kernels: Kernels;
  readonly shape: Struct<'Panel'>;
  readonly count: number;
  /** The floats in one array. */
  readonly size: number;
  private readonly scope: Scope;
  private readonly work: Address[];
  private readonly descents = new Map<Address, Struct<'Descent'>>();

  /** `reach` is the longest lag. */
  constructor(count: number, length: number, reach: number, scope: Scope) {
    const begin = 4 * Math.ceil(reach / 4);
    const stride = begin + LANES * Math.ceil(length / LANES);
    [this.scope, this.arena, this.kernels, this.count] = [scope, scope.arena, seriesKernels(scope.arena), count];
    this.shape = newStruct(scope, 'Panel', { count, stride, begin, end: stride });
    this.size = count * stride + begin;
    this.work = [1, 2, 1, 1].map((halves) => this.zeros(scope, halves));
  }

  /** An array that the rows read has two halves. The second holds the sensors' baselines, as if they were further sensors. */
  zeros(scope = this.scope, halves = 1): Address {
    return scope.zeros((halves * this.size) / 2);
  }

  baselinesIn(array: Address): Address {
    return past(array, 4 * this.count * this.shape.stride);
  }

  /** Where one sensor's run begins. */
  runAt(array: Address, sensor: number): Address {
    return past(array, 4 * (sensor * this.shape.stride + this.shape.begin));
  }

  /** That run, as a view that dies when the memory grows. */
  run(array: Address, sensor: number): Float32Array {
    return this.arena.floats(this.runAt(array, sensor), this.shape.stride - this.shape.begin);
  }

  /** out = a·x + b·y·z */
  mix(out: Address, a: number, x: Address, b = 0, y = x, z: Address = 0): void {
    this.kernels.mixFloats(out, a, x, b, y, z, this.size);
  }

  /** out = factor·(terms applied to x) */
  apply(terms: Terms, x: Address, factor: Address, out: Address): void {
    this.kernels.applyTerms(this.shape.at, terms.at, x, factor, out);
  }

  /** A term reads `lagStride` indices further on for each step back. */
  newTerms(rows: LaggedRows, scope: Scope, lagStride = -1): Terms {
    const offset = scope.ints(termCount(this.arena, rows));
    const terms = newStruct(scope, 'Terms', { start: rows.start, offset, weight: rows.weight });
    this.kernels.writeOffsets(rows.at, this.shape.stride, lagStride, terms.at);
    return terms;
  }

  productsOf(rows: LaggedRows, scope: Scope): RowProducts {
    const turned = transpose(rows, scope);
    const [backward, squares] = [this.newTerms(turned, scope, 1), scope.ints(termCount(this.arena, rows))];
    this.kernels.squareWeights(turned.at, squares);
    return {
      forward: this.newTerms(rows, scope),
      backward,
      squared: newStruct(scope, 'Terms', { ...backward, weight: squares }),
    };
  }

  /** A new panel with Qx on the `mask`, where Q = AᵀWA and W is `precision`. */
  gradientOf({ forward, backward }: RowProducts, precision: Address, x: Address, mask: Address, scope: Scope): Address {
    const out = this.zeros(scope);
    this.apply(forward, x, precision, this.work[0]);
    this.apply(backward, this.work[0], mask, out);
    return out;
  }

  /**
   * Moves x, in its `gaps` (1 or 0) alone, by δ with AᵀWAδ = Aᵀ`right`, by conjugate gradients. W is `precision`. `right` is
   * destroyed. Returns the residual that is left, in deviations for each gap.
   */
  *relax(
    { forward, backward, squared }: RowProducts,
    { gaps, precision }: { gaps: Address; precision: Address },
    right: Address,
    x: Address,
    { steps, residual: enough }: { steps: number; residual: number },
  ): Steps<number> {
    const [residual, direction, image, inverse] = this.work;
    const dot = (a: Address, b: Address): number => this.kernels.dotFloats(a, b, this.size);
    const count = dot(gaps, gaps);
    if (count === 0) return 0;
    this.apply(squared, precision, gaps, inverse);
    this.kernels.invertFloats(inverse, this.size);
    this.apply(backward, right, gaps, residual);
    const descent =
      this.descents.get(x) ??
      newStruct(this.scope, 'Descent', { count: this.size, x, direction, image, residual, inverse });
    this.descents.set(x, descent);
    for (let step = 0, length = 0, before = Number.POSITIVE_INFINITY; ; step++, yield) {
      const size = this.kernels.descend(descent.at, length);
      if (step === steps || !(size > enough ** 2 * count)) return Math.sqrt(size / count);
      this.mix(direction, size / before, direction, 1, residual, inverse);
      this.apply(forward, direction, precision, right);
      this.apply(backward, right, gaps, image);
      [length, before] = [size / dot(direction, image), size];
    }
  }
}
