// Rows that were learned from history, applied to one time after another. The past is an ensemble: the first lane holds its mean, and
// each of the others a draw of what was not read, so that a gap's doubt carries on in time.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Scope } from '../../wasm/scope.ts';
import { SERIES } from '../priors.ts';
import { classOf } from './bars.ts';
import type { FaultKind } from './episodes.ts';
import type { Frame } from './frames.ts';
import { type Memory, presentOf } from './memory.ts';
import { LANES, type Operator, Panel, type Terms } from './panel.ts';
import { restore } from './recall.ts';

/** The rounds in which readings that miss are set aside. */
const SCREENINGS = 8;

export class Follower {
  private readonly memory: Memory;
  private readonly panel: Panel;
  private readonly all: Terms;
  private readonly now: Operator;
  /** One slot a time, the newest first. A slot holds the sensors' values and then their baselines. */
  private readonly slots: Address;
  private readonly arrays: Record<
    'gaps' | 'precision' | 'ones' | 'right' | 'misses' | 'gradient' | 'diagonal',
    Address
  >;
  /** For each sensor: its last reading, how often in a row it gave that, whether that was set aside, and the steps since one counted. */
  private readonly last: Record<'reading' | 'repeats' | 'faulty' | 'age', Float64Array>;
  private time = 0;

  constructor(memory: Memory, scope: Scope) {
    const { start, source, lag, weight } = memory.rows;
    const rows = {
      start: Int32Array.from(start),
      source: Int32Array.from(source),
      lag: Int32Array.from(lag),
      weight: Float32Array.from(weight),
    };
    const panel = new Panel(memory.center.length, LANES, 0, scope);
    [this.memory, this.panel] = [memory, panel];
    this.all = panel.newTerms(rows, scope, 2 * panel.size);
    this.now = panel.operatorOf(presentOf(rows), scope);
    this.slots = panel.zeros(scope, 2 * (memory.recent.length + 1));
    const [gaps, precision, ones, right, misses, gradient, diagonal] = [...Array(7)].map(() => panel.zeros());
    this.arrays = { gaps, precision, ones, right, misses, gradient, diagonal };
    panel.arena.floats(ones, panel.size).fill(1);
    const [reading, repeats, faulty, age] = [0, 1, 2, 3].map(() => new Float64Array(panel.count));
    this.last = { reading: reading.fill(Number.NaN), repeats, faulty, age };
    for (const [back, values] of memory.recent.entries()) {
      this.fill(past(this.slots, 8 * back * panel.size), values);
      this.fill(
        panel.baselinesIn(past(this.slots, 8 * back * panel.size)),
        memory.profile[back % memory.profile.length] ?? [],
      );
    }
  }

  /** Gives every lane of each sensor its value. */
  private fill(array: Address, values: ArrayLike<number>): void {
    const lanes = this.panel.arena.floats(array, this.panel.size);
    for (let sensor = 0; sensor < values.length; sensor++)
      lanes.fill(values[sensor], LANES * sensor, LANES * (sensor + 1));
  }

  /** Each sensor's first lane, and the mean square of the others about it. */
  private read(array: Address): Frame {
    const { arena, size, count } = this.panel;
    const [lanes, mean, variance] = [arena.floats(array, size), new Float64Array(count), new Float64Array(count)];
    for (let at = 0; at < size; at++) {
      const sensor = Math.floor(at / LANES);
      if (at % LANES === 0) mean[sensor] = lanes[at];
      else variance[sensor] += (lanes[at] - mean[sensor]) ** 2 / (LANES - 1);
    }
    return { mean, variance };
  }

  /** Fills the present slot round `values`, which has NaN in its gaps. Returns Qx and Q's diagonal. */
  private *solve(values: Float64Array): Steps<Float64Array[]> {
    const { panel, slots, all, now, memory } = this;
    const { gaps, precision, ones, right, misses, gradient, diagonal } = this.arrays;
    const before = this.read(past(slots, 8 * panel.size)).mean;
    this.fill(
      slots,
      values.map((value, sensor) => (Number.isNaN(value) ? before[sensor] : value)),
    );
    this.fill(
      gaps,
      values.map((value, sensor) => Number(Number.isNaN(value) && memory.scale[sensor] > 0)),
    );
    panel.apply(all, slots, ones, misses);
    // A row is the looser, the less is known of the past that it reads.
    this.fill(
      precision,
      this.read(misses).variance.map((variance) => 1 / (1 + variance)),
    );
    panel.kernels.drawSigns(right, ones, this.time, panel.size);
    for (let [at, lanes] = [0, panel.arena.floats(right, panel.size)]; at < panel.size; at += LANES) lanes[at] = 0;
    panel.mix(misses, 1, right, -1, misses);
    panel.mix(right, 0, right, 1, misses, precision);
    yield* panel.relax(now, { gaps, precision }, right, slots, {
      ...SERIES.fine,
      residual: SERIES.fine.residual ** 2,
    });
    panel.apply(all, slots, precision, misses);
    panel.apply(now.backward, misses, ones, gradient);
    panel.apply(now.squared, precision, ones, diagonal);
    return [gradient, diagonal].map((array) => this.read(array).mean);
  }

  /** The sensors that miss by too much, and by more than any that shares a row with them. */
  private worstOf(values: Float64Array, gradient: Float64Array, diagonal: Float64Array): number[] {
    const { rows, tails, scale } = this.memory;
    const gains = values.map((value, k) =>
      Number.isNaN(value) || scale[k] === 0 ? 0 : gradient[k] ** 2 / (2 * diagonal[k]),
    );
    const excessive = gains.map((gain, sensor) => (gain > SERIES.faultGain * tails[sensor] ? gain : 0));
    for (let row = 0; row < values.length; row++) {
      const members = rows.source
        .slice(rows.start[row], rows.start[row + 1])
        .filter((one, at) => one < values.length && rows.lag[rows.start[row] + at] === 0);
      const most = Math.max(...members.map((one) => (gains[one] > SERIES.faultGain * tails[one] ? gains[one] : 0)));
      for (const one of members) if (gains[one] < most) excessive[one] = 0;
    }
    return [...excessive.keys()].filter((sensor) => excessive[sensor] > 0);
  }

  /** The next time. With `keep`, a reading that raises an alarm still counts. `noise` is each sensor's given level, or NaN. */
  *step(
    readings: Float64Array,
    noise: Float64Array,
    keep: boolean,
  ): Steps<{ frame: Frame; alarms: Map<number, FaultKind> }> {
    const { panel, slots, memory, last } = this;
    const { center, scale, roots, profile } = memory;
    const floats = panel.arena.floats(slots, 2 * panel.size * (memory.recent.length + 1));
    floats.copyWithin(2 * panel.size, 0);
    this.fill(panel.baselinesIn(slots), profile[profile.length - 1 - (this.time++ % profile.length)] ?? []);
    const all = readings.map((value, k) => {
      if (scale[k] === 0) return 0 * value;
      return ((roots[k] ? Math.sign(value) * Math.sqrt(Math.abs(value)) : value) - center[k]) / scale[k];
    });
    const [trusted, stuck] = [all.slice(), [] as number[]];
    for (const [sensor, value] of readings.entries()) {
      if (Number.isNaN(value)) continue;
      last.repeats[sensor] = value === last.reading[sensor] ? last.repeats[sensor] + 1 : 1;
      last.reading[sensor] = value;
      if (
        last.repeats[sensor] > Math.max(2, memory.stuck[sensor]) &&
        memory.counts[sensor] >= SERIES.enoughReadings &&
        noise[sensor] !== 0
      )
        stuck.push(sensor);
    }
    let [gradient, diagonal]: Float64Array[] = [];
    let faulty: number[] = [];
    for (let round = 0, found = stuck; round === 0 || (found.length > 0 && round < SCREENINGS); round++) {
      for (const sensor of found) trusted[sensor] = Number.NaN;
      faulty = faulty.concat(found);
      [gradient, diagonal] = yield* this.solve(trusted);
      found = this.worstOf(trusted, gradient, diagonal).filter((sensor) => noise[sensor] !== 0);
    }
    const expected = this.read(slots).mean;
    // A reading may have missed only because of another's fault.
    const fits = (k: number): boolean =>
      !stuck.includes(k) && (all[k] - expected[k]) ** 2 * diagonal[k] < 2 * SERIES.faultGain * memory.tails[k];
    if (faulty.length > 1 && faulty.some(fits)) {
      for (const sensor of faulty.filter(fits)) trusted[sensor] = all[sensor];
      faulty = faulty.filter((sensor) => !fits(sensor));
      [gradient, diagonal] = yield* this.solve(trusted);
    }
    const alarms = new Map(faulty.map((k) => [k, this.kindOf(k, readings[k], all[k], expected[k])]));
    for (const [sensor, value] of readings.entries())
      if (!Number.isNaN(value)) last.faulty[sensor] = Number(alarms.has(sensor));
    if (keep && faulty.length > 0) [gradient, diagonal] = yield* this.solve(all);
    const frame = this.read(slots);
    for (let k = 0; k < panel.count; k++) {
      const reading = keep || !alarms.has(k) ? readings[k] : Number.NaN;
      const step = Number.isNaN(reading) ? 0 : Math.min(memory.noise[k], 1 / diagonal[k]);
      last.age[k] = Number.isNaN(reading) ? last.age[k] + 1 : 0;
      const variance = Number.isNaN(reading)
        ? Math.max(memory.tails[k], memory.factors[classOf(last.age[k])]) * Math.max(frame.variance[k], 1 / diagonal[k])
        : memory.noise[k] * (1 - step * diagonal[k]);
      const sensor = {
        center: center[k],
        scale: scale[k],
        count: memory.counts[k],
        roots: roots[k],
        given: noise[k],
        white: memory.noise[k],
      };
      restore(sensor, reading, frame.mean[k] - step * gradient[k], variance, frame, k);
    }
    return { frame, alarms };
  }

  private kindOf(sensor: number, reading: number, value: number, expected: number): FaultKind {
    const zero = -this.memory.center[sensor] / this.memory.scale[sensor];
    if (reading === 0) return 'dead';
    if (this.last.repeats[sensor] > 1) return 'stuck';
    if (Math.abs(value + expected - 2 * zero) < SERIES.back * Math.abs(value - expected)) return 'reversed';
    return this.last.faulty[sensor] ? 'shifted' : 'spiking';
  }
}
