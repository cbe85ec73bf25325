// One time after another under the rows of the snapshot model. What history says of each sensor is its reading there, with its
// variance, so the rows keep one pattern and each time costs one factorisation.
import { ContradictionError } from '../../errors.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import { enforceStatements } from '../constraints.ts';
import { type Data, observedIn, type Readings } from '../data.ts';
import { Exceptions } from '../fit/exceptions.ts';
import { type Fitted, loadParameters } from '../fit/fitted.ts';
import type { Gaussian } from '../gaussian/gaussian.ts';
import { PRIORS } from '../priors.ts';
import { buildModel, type Hypothesis, readingsIn } from '../rows/model.ts';
import { LEAST_OF_LAW } from '../rows/plan.ts';
import { openGaussian, settleFit } from '../settle.ts';
import type { Sensors } from './sensors.ts';

/** One time, with one entry a sensor. A mean of NaN says nothing. */
export interface Frame {
  mean: Float64Array;
  variance: Float64Array;
}

/** The cells with these frames as their readings. With `all`, each sensor has one, and those that say nothing are placeholders. */
export function withReadings(cells: Data, sensors: Sensors, frames: Frame[], scope: Scope, all = false): Data {
  return cells.map((own, k) => {
    const [cell, value, level]: number[][] = [[], [], []];
    for (const { mean, variance } of frames)
      for (let sensor = 0; sensor < mean.length; sensor++) {
        if (sensors.dimension[sensor] !== k || (!all && Number.isNaN(mean[sensor]))) continue;
        cell.push(sensors.cell[sensor]);
        // A reading of exactly zero would get a group of its own.
        value.push(all ? mean[sensor] || Number.MIN_VALUE : mean[sensor]);
        level.push(Number.isNaN(mean[sensor]) ? Number.POSITIVE_INFINITY : Math.sqrt(variance[sensor]));
      }
    const arrays = { cell: scope.intsFrom(cell), value: scope.realsFrom(value), level: scope.realsFrom(level) };
    return cell.length > 0
      ? { ...own, readings: newStruct(scope, 'Readings', { ...arrays, count: cell.length }) }
      : own;
  });
}

export class FrameSolver {
  converged = true;
  private readonly gaussian: Gaussian;
  private readonly sensors: Sensors;
  private readonly variances: Address;

  private constructor(gaussian: Gaussian, sensors: Sensors, scope: Scope) {
    [this.gaussian, this.sensors, this.variances] = [gaussian, sensors, scope.reals(gaussian.model.rows.variables)];
  }

  /** Under the laws that were learned, with the sources and sizes that the `typical` frame shows. */
  static *learned(cells: Data, sensors: Sensors, typical: Frame, fitted: Fitted, scope: Scope): Steps<FrameSolver> {
    const data = withReadings(cells, sensors, [typical], scope, true);
    const gaussian = yield* openGaussian(buildModel(data, fitted.hypothesis, scope), scope);
    yield* settleFit(gaussian, new Exceptions(gaussian, scope, fitted.mixtures), fitted, true);
    return new FrameSolver(gaussian, sensors, scope);
  }

  /** Under the stated laws alone, which is constrained least squares. */
  static *stated(
    cells: Data,
    sensors: Sensors,
    typical: Frame,
    hypothesis: Hypothesis,
    scope: Scope,
  ): Steps<FrameSolver> {
    const laws = ['demand', 'potential', 'curl', 'balance', 'volume', 'parallel'].flatMap((law) =>
      cells.map((_, k) => `${law} ${k}`),
    );
    const without = laws.filter((law) => !(hypothesis.balanced && law === 'balance 1'));
    const data = withReadings(cells, sensors, [typical], scope, true);
    const gaussian = yield* openGaussian(buildModel(data, { ...hypothesis, without }, scope), scope);
    loadParameters(gaussian, {});
    for (const { role, variance, parameter: own } of gaussian.model.groups)
      if (role === 'law' && variance === undefined) gaussian.parameters[own] = PRIORS.loosest;
    gaussian.parameters[LEAST_OF_LAW] = 10 * PRIORS.exact;
    return new FrameSolver(gaussian, sensors, scope);
  }

  private load({ mean, variance }: Frame): void {
    const { arena, model } = this.gaussian;
    let first = 0;
    for (const k of observedIn(model.data)) {
      const { at, count, value, level } = model.data[k].readings as Readings;
      const [values, levels] = [arena.reals(value, count), arena.reals(level, count)];
      for (let own = 0; own < count; own++, first++) {
        values[own] = mean[first] || 0;
        levels[own] = Number.isNaN(mean[first]) ? Number.POSITIVE_INFINITY : Math.sqrt(variance[first]);
      }
      const { center, unit } = model.hypothesis.units[k];
      fitKernels(arena).writeReadings(model.rows.at, readingsIn(model, k).begin, at, center, unit);
    }
  }

  /** The estimate of each sensor's cell. With `exactly`, what was stated holds to rounding. */
  *solve(frame: Frame, exactly: boolean): Steps<Frame> {
    const { gaussian, sensors } = this;
    const { arena, model, state } = gaussian;
    this.load(frame);
    if (exactly) {
      const { converged, contradictions } = yield* enforceStatements(gaussian);
      if (contradictions.length > 0) throw new ContradictionError(contradictions);
      this.converged &&= converged;
    } else yield* gaussian.solve();
    yield* gaussian.invert();
    yield* gaussian.writeVariances(this.variances, false);
    const [means, variances] = [state.solution, this.variances].map((all) => arena.reals(all, model.rows.variables));
    const found = { mean: frame.mean.slice(), variance: frame.mean.slice() };
    for (let sensor = 0; sensor < found.mean.length; sensor++) {
      const k = sensors.dimension[sensor];
      const [{ center, unit }, own] = [model.hypothesis.units[k], model.values[k] + sensors.cell[sensor]];
      found.mean[sensor] = center + unit * means[own];
      found.variance[sensor] = unit ** 2 * variances[own];
    }
    return found;
  }

  /** For each sensor: what the others say of it less its reading, and the variance of that. */
  *misses(frame: Frame): Steps<Frame> {
    const { arena, model, state } = this.gaussian;
    this.load(frame);
    yield* this.gaussian.settle();
    const found = { mean: frame.mean.slice(), variance: frame.mean.slice() };
    let first = 0;
    for (const k of observedIn(model.data))
      borrow(arena, (work) => {
        const [{ begin, end }, { unit }] = [readingsIn(model, k), model.hypothesis.units[k]];
        const out = work.reals(2 * (end - begin));
        fitKernels(arena).writeMisses(state.at, begin, 0, end - begin, out);
        const pairs = arena.reals(out, 2 * (end - begin));
        for (let at = 0; at < pairs.length; at += 2, first++) {
          found.mean[first] = unit * pairs[at];
          found.variance[first] = unit ** 2 * pairs[at + 1];
        }
      });
    return found;
  }
}
