// One stretch of a series under the rows that it teaches. Each round fits the rows, in a new order, to the filled series, and then
// fills the gaps from the rows.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { SERIES } from '../priors.ts';
import { writeBaseline } from './cycles.ts';
import { type Operator, Panel, type Rows } from './panel.ts';
import { chooseTerms, Regression, rankNeighbours } from './regression.ts';
import type { Neighbours } from './sensors.ts';

export interface Stretch {
  /** One run of `length` readings a sensor, with NaN in the gaps. */
  readings: Float64Array;
  length: number;
  /** The steps in a cycle, or 0. */
  period: number;
  neighbours: Neighbours;
  /** Each sensor's noise level, or NaN. */
  noise: Float64Array;
  /** 1 for a sensor that is fitted as square roots, as those of counts and discharges vary evenly. */
  roots: Uint8Array;
}

/** A sensor's reading y is fitted as (y − center)/scale, or the same of its root. */
export interface Units {
  center: Float64Array;
  scale: Float64Array;
}

type Use = (rows: Rows, operator: Operator, work: Scope) => Steps<void> | undefined;

export class History {
  readonly panel: Panel;
  readonly stretch: Stretch;
  readonly units: Units;
  /** Each sensor's number of readings. */
  readonly counts: Float64Array;
  /** Panels. The masks hold 1 or 0. */
  readonly mean: Address;
  readonly draw: Address;
  readonly precision: Address;
  readonly gaps: Address;
  readonly valid: Address;
  /** What the last mean left of its equations, in deviations for each gap. */
  residual = 0;
  private readonly regression: Regression;
  private readonly causal: boolean;
  private readonly lags: number[];
  private ranked: Int32Array = new Int32Array();
  private seed = 0;
  /** The steps that are modelled, which make whole cycles. */
  private readonly span: number;

  /** A `causal` model is for use on later readings, so its rows read no later cycle. */
  constructor(stretch: Stretch, causal: boolean, scope: Scope) {
    const { length, period, noise } = stretch;
    this.span = period ? period * Math.ceil(length / period) : length;
    const recent = Array.from({ length: SERIES.lags }, (_, k) => k + 1);
    [this.causal, this.lags] = [causal, causal && period > SERIES.lags ? [...recent, period] : recent];
    const panel = new Panel(noise.length, this.span, Math.max(...this.lags), scope);
    [this.stretch, this.panel, this.regression] = [stretch, panel, new Regression(panel, scope)];
    [this.mean, this.draw] = [0, 1].map(() => panel.zeros(scope, 2));
    [this.precision, this.gaps, this.valid] = [0, 1, 2].map(() => panel.zeros());
    this.counts = new Float64Array(panel.count);
    this.units = { center: this.counts.slice(), scale: this.counts.slice() };
    this.load();
  }

  /** The first rows read times before the first, which are taken to be like it. */
  private extendBack(): void {
    const { arena, shape, count } = this.panel;
    for (const array of [this.mean, this.draw]) {
      const floats = arena.floats(array, 2 * count * shape.stride);
      for (let at = shape.begin; at < floats.length; at += shape.stride) floats.fill(floats[at], at - shape.begin, at);
    }
  }

  /** The first fill is by straight lines round the baselines. */
  private load(): void {
    const { panel, stretch, units, counts, span } = this;
    const { readings, length, roots } = stretch;
    for (let sensor = 0; sensor < panel.count; sensor++) {
      const given = readings.subarray(sensor * length, (sensor + 1) * length);
      const own = roots[sensor] ? given.map(Math.sqrt) : given;
      const { count, center, scale } = momentsOf(own);
      [counts[sensor], units.center[sensor], units.scale[sensor]] = [count, center, scale];
      const [values, gaps] = [this.mean, this.gaps].map((array) => panel.run(array, sensor));
      for (const array of [this.valid, this.precision]) panel.run(array, sensor).fill(1, 0, span);
      // A sensor that never varies stays at zero, and tells nothing.
      for (let t = 0; t < span && scale > 0; t++)
        if (t < length && !Number.isNaN(own[t])) values[t] = (own[t] - center) / scale;
        else gaps[t] = 1;
    }
    const baselines = panel.baselinesIn(this.mean);
    if (stretch.period) {
      // The first baseline is the mean of the other cycles' readings.
      const [read, shares] = [this.precision, this.draw];
      panel.mix(read, 1, this.valid, -1, this.gaps);
      for (const [from, to] of [
        [this.mean, baselines],
        [read, shares],
      ])
        writeBaseline(panel, from, stretch.period, span / stretch.period, true, to);
      panel.kernels.invertFloats(shares, panel.size);
      panel.mix(baselines, 0, baselines, 1, baselines, shares);
      panel.mix(panel.baselinesIn(this.draw), 1, baselines);
      panel.mix(read, 1, this.valid);
    }
    panel.mix(this.mean, 1, this.mean, -1, baselines);
    panel.kernels.interpolateGaps(panel.shape.at, this.mean, this.gaps);
    panel.mix(this.mean, 1, this.mean, 1, baselines);
    panel.mix(this.draw, 1, this.mean);
    this.rank();
  }

  /** All rounds. `use` sees the last `count`. */
  *learn(count: number, use: Use): Steps<void> {
    for (let round = 0; round < SERIES.rounds; round++) {
      yield { stage: 'fitting', fraction: round / SERIES.rounds };
      if (this.stretch.period && round > 0) this.rebase();
      if (round === SERIES.rounds - SERIES.averaged) this.rank();
      yield* this.round(round >= SERIES.rounds - count ? use : undefined);
    }
  }

  private rank(): void {
    this.ranked = rankNeighbours(this.panel, this.draw, this.stretch.neighbours);
  }

  /** Takes the baselines from the present mean. */
  private rebase(): void {
    const { panel, mean, draw } = this;
    const { period } = this.stretch;
    writeBaseline(panel, mean, period, this.span / period, this.causal, panel.baselinesIn(mean));
    panel.mix(panel.baselinesIn(draw), 1, panel.baselinesIn(mean));
  }

  /** One round. With `use`, which then sees its rows, it finds the mean more exactly and draws the gaps. */
  round(use?: Use, { freedom, decay }: { freedom: number; decay: number } = SERIES): Steps<void> {
    const self = this;
    const { panel, mean, draw, precision, gaps, valid, stretch } = this;
    const rows = chooseTerms(this.ranked, stretch.neighbours, this.lags, stretch.period ? SERIES.lags : 0, this.seed++);
    this.extendBack();
    return borrowing(panel.arena, function* (work) {
      const right = panel.zeros(work);
      panel.mix(right, 1, precision, -1, precision, gaps);
      yield* self.regression.fit(rows, draw, right, self.counts);
      const operator = panel.operatorOf(rows, work);
      panel.apply(operator.forward, draw, valid, right);
      panel.kernels.followResiduals(panel.shape.at, right, freedom, decay, precision);
      panel.mix(precision, 0, valid, 1, precision, valid);
      panel.apply(operator.forward, mean, precision, right);
      panel.mix(right, -1, right);
      self.residual = yield* panel.relax(operator, self, right, mean, use ? SERIES.fine : SERIES.rough);
      panel.mix(draw, 1, mean);
      if (!use) return;
      panel.kernels.drawSigns(right, precision, self.seed, panel.size);
      yield* panel.relax(operator, self, right, draw, SERIES.rough);
      yield* use(rows, operator, work) ?? [];
    });
  }
}

/** The scale is 0 if the values are all alike. */
function momentsOf(values: Float64Array): { count: number; center: number; scale: number } {
  let [count, first, largest, sum, squares] = [0, 0, 0, 0, 0];
  for (let t = 0; t < values.length; t++) {
    const value = values[t];
    if (Number.isNaN(value)) continue;
    if (count++ === 0) first = value;
    largest = Math.max(largest, Math.abs(value - first));
  }
  for (let t = 0; t < values.length && largest > 0; t++) {
    const own = (values[t] - first) / largest || 0;
    sum += own;
    squares += own * own;
  }
  const mean = sum / count || 0;
  return { count, center: first + largest * mean, scale: largest * Math.sqrt(squares / count - mean * mean) || 0 };
}
