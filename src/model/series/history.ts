// One stretch of a series under the rows that it teaches. Each round fits the rows, in a new order, to the filled series, and then
// fills the gaps from the rows.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import type { Struct } from '../../wasm/structure.ts';
import { SERIES } from '../priors.ts';
import { writeBaseline } from './cycles.ts';
import { Panel, type RowProducts } from './panel.ts';
import { chooseTerms, Regression, rankNeighbours } from './regression.ts';
import type { LaggedRows } from './rows.ts';
import { newUnits, runsOf, type Stretch } from './stretch.ts';

type Use = (rows: LaggedRows, products: RowProducts, work: Scope) => Steps<void> | undefined;

export class History {
  readonly panel: Panel;
  readonly stretch: Stretch;
  readonly runs: Struct<'Runs'>;
  readonly units: Struct<'SensorUnits'>;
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
  private readonly ranked: Address;
  private seed = 0;
  /** The steps that are modelled, which make whole cycles. */
  private readonly span: number;

  /** A `causal` model is for use on later readings, so its rows read no later cycle. */
  constructor(stretch: Stretch, causal: boolean, scope: Scope) {
    const { length, period, noise, roots } = stretch;
    this.span = period ? period * Math.ceil(length / period) : length;
    const recent = Array.from({ length: SERIES.lags }, (_, k) => k + 1);
    [this.causal, this.lags] = [causal, causal && period > SERIES.lags ? [...recent, period] : recent];
    const panel = new Panel(noise.length, this.span, Math.max(...this.lags), scope);
    [this.stretch, this.panel, this.regression] = [stretch, panel, new Regression(panel, scope)];
    [this.mean, this.draw] = [0, 1].map(() => panel.zeros(scope, 2));
    [this.precision, this.gaps, this.valid] = [0, 1, 2].map(() => panel.zeros());
    [this.runs, this.units] = [runsOf(stretch, scope), newUnits(panel.count, { roots, given: noise }, scope)];
    this.ranked = scope.ints(panel.count * SERIES.candidates);
    this.load();
  }

  /** A copy of one of the units' lists. */
  list(name: 'center' | 'scale' | 'counts'): Float64Array {
    return this.panel.arena.reals(this.units[name], this.panel.count).slice();
  }

  /** The first fill is by straight lines round the baselines. */
  private load(): void {
    const { panel, stretch, span } = this;
    panel.kernels.standardize(panel.shape.at, this.runs.at, this.units.at, span, this.mean, this.gaps, this.valid);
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
    }
    panel.mix(this.precision, 1, this.valid);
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
    rankNeighbours(this.panel, this.draw, this.stretch.neighbours, this.ranked);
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
    const own = { lags: this.lags, baselines: stretch.period ? SERIES.lags : 0 };
    // The first rows read times before the first, which are taken to be like it.
    for (const array of [mean, draw]) panel.kernels.extendBack(panel.shape.at, array, 2 * panel.count);
    return borrowing(panel.arena, function* (work) {
      const rows = chooseTerms(self.ranked, stretch.neighbours, own, self.seed++, work);
      const right = panel.zeros(work);
      panel.mix(right, 1, precision, -1, precision, gaps);
      yield* self.regression.fit(rows, draw, right, self.units.counts);
      const products = panel.productsOf(rows, work);
      panel.apply(products.forward, draw, valid, right);
      panel.kernels.followResiduals(panel.shape.at, right, freedom, decay, precision);
      panel.mix(precision, 0, valid, 1, precision, valid);
      panel.apply(products.forward, mean, precision, right);
      panel.mix(right, -1, right);
      self.residual = yield* panel.relax(products, self, right, mean, use ? SERIES.fine : SERIES.rough);
      panel.mix(draw, 1, mean);
      if (!use) return;
      panel.kernels.drawSigns(right, precision, self.seed, panel.size);
      yield* panel.relax(products, self, right, draw, SERIES.rough);
      yield* use(rows, products, work) ?? [];
    });
  }
}
