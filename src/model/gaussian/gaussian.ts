// A model's Gaussian, whichever way it is solved.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import type { Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import type { Model } from '../rows/model.ts';

export const sizeOf = ({ rows }: Model): number => rows.variables + rows.count - rows.singles;

export abstract class Gaussian {
  readonly arena: Arena;
  readonly model: Model;
  readonly state: Struct<'Gaussian'>;
  /** False if rounding ruined the last factor, or the last iteration fell short. */
  converged = true;

  constructor(model: Model, scope: Scope) {
    const size = sizeOf(model);
    [this.arena, this.model] = [scope.arena, model];
    this.state = newStruct(scope, 'Gaussian', {
      rows: model.rows.at,
      size,
      solution: scope.zeros(size),
      diagonal: scope.reals(2 * size),
    });
  }

  /** A view of the model's parameters, which dies when the memory grows. */
  get parameters(): Float64Array {
    return this.arena.reals(this.model.rows.parameters, this.model.names.length);
  }

  /** A view of one of the rows' arrays of f32, from `begin` to `end`. */
  floats(array: Address, { begin, end } = { begin: 0, end: this.model.rows.count }): Float32Array {
    return this.arena.floats(past(array, 4 * begin), end - begin);
  }

  /** Copies of the rows' extra variances and magnitudes. */
  saveRows(): Float32Array[] {
    return [this.model.rows.extra, this.model.rows.magnitude].map((array) => this.floats(array).slice());
  }

  loadRows([extra, magnitude]: Float32Array[]): void {
    this.floats(this.model.rows.extra).set(extra);
    this.floats(this.model.rows.magnitude).set(magnitude);
  }

  /** Finds the mean, for the rows as they now are. Returns the log evidence, or NaN if it has none. */
  abstract solve(): Steps<number>;

  /** After `solve`: finds it again, more exactly. The rows' targets may have changed, but not their variances. */
  abstract refine(): Steps<void>;

  /** After `solve`: finds the variances that the exceptions are weighed by. */
  abstract invert(): Steps<void>;

  /** After `invert`: writes the variance of each variable. Without `careful`, it may be too low. */
  abstract writeVariances(out: Address, careful: boolean): Steps<void>;

  /** Solves and inverts. */
  *settle(): Steps<number> {
    const evidence = yield* this.solve();
    yield* this.invert();
    return evidence;
  }
}
