// Rows that were learned from history, applied to one time after another. The past is an ensemble: the first lane holds its mean, and
// each of the others a draw of what was not read, so that a gap's doubt carries on in time.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { LANES } from '../../wasm/generated/constants.ts';
import type { Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import { SERIES } from '../priors.ts';
import { CLASSES } from './bars.ts';
import type { FaultKind } from './episodes.ts';
import type { Frame } from './frames.ts';
import type { OnlineModel } from './online-model.ts';
import { Panel, type RowProducts, type Terms } from './panel.ts';
import { type LaggedRows, loadRows, presentOf } from './rows.ts';
import { newUnits } from './stretch.ts';

/** The rounds in which readings that miss are set aside. */
const SCREENINGS = 8;

const arraysFor = <Name extends string>(names: Name[], make: () => Address): Record<Name, Address> =>
  Object.fromEntries(names.map((name) => [name, make()])) as Record<Name, Address>;

export class OnlineFilter {
  private readonly model: OnlineModel;
  private readonly panel: Panel;
  private readonly rows: LaggedRows;
  private readonly all: Terms;
  private readonly now: RowProducts;
  private readonly units: Struct<'SensorUnits'>;
  private readonly moment: Struct<'Moment'>;
  /** Each sensor's given noise level, or NaN. */
  private readonly noise: Float64Array;
  /** One slot a time, the newest first. A slot holds the sensors' values and then their baselines. */
  private readonly slots: Address;
  private readonly panels: Record<'gaps' | 'precision' | 'ones' | 'right' | 'misses' | 'image', Address>;
  /** One real a sensor; but `classes` and `factors` have one for each class of gaps. */
  private readonly lists: Record<'trusted' | 'gains' | 'spare' | 'mostRepeats' | 'classes' | 'factors', Address>;
  /** The sensors whose last reading raised an alarm. */
  private readonly alarmed = new Set<number>();
  private time = 0;

  constructor(model: OnlineModel, noise: Float64Array, scope: Scope) {
    const { center, scale, counts, roots, stuck, tails, factors } = model;
    const [count, rows] = [center.length, loadRows(model.rows, scope)];
    const panel = new Panel(count, LANES, 0, scope);
    [this.model, this.noise, this.panel, this.rows] = [model, noise, panel, rows];
    this.all = panel.newTerms(rows, scope, 2 * panel.size);
    this.now = panel.productsOf(presentOf(rows, scope), scope);
    this.units = newUnits(count, { center, scale, counts, roots, given: noise, white: model.noise }, scope);
    const zeros = (): Address => scope.zeros(count);
    this.moment = newStruct(scope, 'Moment', {
      ...arraysFor(['readings', 'values', 'repeats', 'age', 'mean', 'variance', 'gradient', 'diagonal'], zeros),
      ...{ count, last: scope.filled(count, Number.NaN), tails: scope.realsFrom(tails) },
    });
    const mostRepeats = stuck.map((most, k) =>
      counts[k] >= SERIES.enoughReadings && noise[k] !== 0 ? Math.max(2, most) : Number.POSITIVE_INFINITY,
    );
    this.lists = {
      ...arraysFor(['trusted', 'gains', 'spare'], zeros),
      mostRepeats: scope.realsFrom(mostRepeats),
      classes: scope.realsFrom(CLASSES),
      factors: scope.realsFrom(factors),
    };
    this.slots = panel.zeros(scope, 2 * (model.recent.length + 1));
    this.panels = arraysFor(['gaps', 'precision', 'ones', 'right', 'misses', 'image'], () => panel.zeros());
    panel.arena.floats(this.panels.ones, panel.size).fill(1);
    for (const [back, values] of model.recent.entries()) {
      const slot = past(this.slots, 8 * back * panel.size);
      this.fill(slot, values);
      this.fill(panel.baselinesIn(slot), model.profile[back % model.profile.length] ?? []);
    }
  }

  /** One real a sensor, as a view that dies when the memory grows. */
  private view(list: Address): Float64Array {
    return this.panel.arena.reals(list, this.panel.count);
  }

  /** Gives every lane of each sensor its value. */
  private fill(array: Address, values: number[]): void {
    this.view(this.lists.spare).set(values);
    this.panel.kernels.fillEnsemble(array, this.lists.spare, values.length);
  }

  /** Fills the present slot round the `trusted` values, and writes the moment's mean, variance, gradient and diagonal. */
  private *solve(trusted: Address): Steps<void> {
    const { panel, slots, all, now, moment } = this;
    const [{ kernels, count }, { gaps, precision, ones, right, misses, image }] = [panel, this.panels];
    kernels.loadPresent(moment.at, this.units.at, trusted, past(slots, 8 * panel.size), slots, gaps);
    panel.apply(all, slots, ones, misses);
    kernels.drawSigns(right, ones, this.time, panel.size);
    kernels.loosenRows(count, misses, precision, right);
    panel.mix(misses, 1, right, -1, misses);
    panel.mix(right, 0, right, 1, misses, precision);
    const goal = { ...SERIES.fine, residual: SERIES.fine.residual ** 2 };
    yield* panel.relax(now, { gaps, precision }, right, slots, goal);
    kernels.readEnsemble(slots, count, moment.mean, moment.variance);
    panel.apply(all, slots, precision, misses);
    panel.apply(now.backward, misses, ones, image);
    kernels.readEnsemble(image, count, moment.gradient, 0);
    panel.apply(now.squared, precision, ones, image);
    kernels.readEnsemble(image, count, moment.diagonal, 0);
  }

  /** The sensors that miss by too much, and by more than any that shares a row with them. */
  private worst(): number[] {
    const [{ arena, kernels, count }, { trusted, gains, spare }] = [this.panel, this.lists];
    kernels.writeExcesses(this.moment.at, this.units.at, trusted, SERIES.faultGain, gains);
    arena.copy(spare, gains, count);
    kernels.keepLargest(this.rows.at, gains, spare);
    const found = arena.ints(gains, kernels.listLarge(spare, count, 0, false, gains));
    return [...found].filter((sensor) => this.noise[sensor] !== 0);
  }

  /** Sets aside the readings that are stuck or that miss, and returns them with their kinds. */
  private *screen(): Steps<Map<number, FaultKind>> {
    const [{ panel, moment }, { trusted, spare, mostRepeats }] = [this, this.lists];
    const stuck = [...panel.arena.ints(spare, panel.kernels.beginMoment(moment.at, this.units.at, mostRepeats, spare))];
    panel.arena.copy(trusted, moment.values, panel.count);
    let faulty: number[] = [];
    for (let round = 0, found = stuck; round === 0 || (found.length > 0 && round < SCREENINGS); round++) {
      for (const sensor of found) this.view(trusted)[sensor] = Number.NaN;
      faulty = faulty.concat(found);
      yield* this.solve(trusted);
      found = this.worst();
    }
    const [values, expected, diagonal] = [moment.values, moment.mean, moment.diagonal].map((list) =>
      this.view(list).slice(),
    );
    // A reading may have missed only because of another's fault.
    const fits = (k: number): boolean =>
      !stuck.includes(k) && (values[k] - expected[k]) ** 2 * diagonal[k] < 2 * SERIES.faultGain * this.model.tails[k];
    if (faulty.length > 1 && faulty.some(fits)) {
      for (const sensor of faulty.filter(fits)) this.view(trusted)[sensor] = values[sensor];
      faulty = faulty.filter((sensor) => !fits(sensor));
      yield* this.solve(trusted);
    }
    return new Map(faulty.map((k) => [k, this.kindOf(k, this.view(moment.readings)[k], values[k], expected[k])]));
  }

  /** The next time. With `keep`, a reading that raises an alarm still counts. */
  *step(readings: Float64Array, keep: boolean): Steps<{ frame: Frame; alarms: Map<number, FaultKind> }> {
    const [{ panel, slots, moment, alarmed }, { profile, recent }] = [this, this.model];
    panel.arena.floats(slots, 2 * panel.size * (recent.length + 1)).copyWithin(2 * panel.size, 0);
    this.fill(panel.baselinesIn(slots), profile[profile.length - 1 - (this.time++ % profile.length)] ?? []);
    this.view(moment.readings).set(readings);
    const alarms = yield* this.screen();
    for (const sensor of alarmed) if (!Number.isNaN(readings[sensor])) alarmed.delete(sensor);
    for (const sensor of alarms.keys()) {
      alarmed.add(sensor);
      if (!keep) this.view(moment.readings)[sensor] = Number.NaN;
    }
    if (keep && alarms.size > 0) yield* this.solve(moment.values);
    panel.kernels.endMoment(moment.at, this.units.at, this.lists.classes, this.lists.factors);
    return { frame: { mean: this.view(moment.mean).slice(), variance: this.view(moment.variance).slice() }, alarms };
  }

  private kindOf(sensor: number, reading: number, value: number, expected: number): FaultKind {
    const zero = -this.model.center[sensor] / this.model.scale[sensor];
    if (reading === 0) return 'dead';
    if (this.view(this.moment.repeats)[sensor] > 1) return 'stuck';
    if (Math.abs(value + expected - 2 * zero) < SERIES.back * Math.abs(value - expected)) return 'reversed';
    return this.alarmed.has(sensor) ? 'shifted' : 'spiking';
  }
}
