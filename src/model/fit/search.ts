// Fits one hypothesis: its variances, couplings and exceptions together, by one score.
import type { Steps } from '../../steps.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import type { Scope } from '../../wasm/scope.ts';
import { observedIn } from '../data.ts';
import type { FactoredGaussian } from '../gaussian/factored.ts';
import { EFFORT, PRIORS } from '../priors.ts';
import { groupOf } from '../rows/model.ts';
import { type Hyperparameter, logPrior, maximizeEvidence, solveSmall } from './evidence.ts';
import { Exceptions, type Mixture } from './exceptions.ts';
import { enoughFor, type Fitted, findExceptions, loadParameters, startMagnitudes } from './fitted.ts';
import { updateMagnitudes } from './magnitudes.ts';

/** A point in the search, to which it can return. */
export interface Point {
  /** The log evidence in the signal's units, with the log priors of the exceptions, of the exact laws and of the variances. */
  score: number;
  /** What it must pay, beside another hypothesis, for having learned its parameters. */
  price: number;
  /** The part of the score that the exceptions' mixtures add to the Gaussian's. */
  gain: number;
  free: Hyperparameter[];
  /** For each of those, the precision of its logarithm while the others may make up for it. */
  precisions: number[];
  parameters: number[];
  mixtures: Record<string, Mixture>;
  /** The rows' extra variances, and their magnitudes. */
  rows: Float32Array[];
}

/** By Laplace's approximation of the integral over the parameters. */
function integrate(information: number[][]): Pick<Point, 'price' | 'precisions'> {
  const relative = information.map((row, i) => row.map((entry, j) => entry * PRIORS.range ** 2 + Number(i === j)));
  const solved = relative.map((row, i) =>
    solveSmall(
      relative,
      row.map((_, j) => Number(i === j)),
    ),
  );
  return {
    price: (solved[0]?.pivots ?? []).reduce((sum, pivot) => sum + 0.5 * Math.log(Math.max(1, pivot || 1)), 0),
    precisions: solved.map(({ solution }, i) => 1 / (solution[i] * PRIORS.range ** 2)),
  };
}

export class Search {
  readonly gaussian: FactoredGaussian;
  private readonly exceptions: Exceptions;
  private readonly learned: Hyperparameter[];
  private typical: Record<string, number> = {};

  constructor(gaussian: FactoredGaussian, scope: Scope) {
    const { groups, couplings } = gaussian.model;
    [this.gaussian, this.exceptions] = [gaussian, new Exceptions(gaussian, scope)];
    this.learned = [
      ...groups.flatMap(({ parameter, role, variance, proportional, least }): Hyperparameter[] => [
        ...(variance === undefined ? [{ parameter, kind: role === 'reading' ? 'noise' : 'law', least } as const] : []),
        ...(proportional === 'learned' ? [{ parameter: parameter + 1, kind: 'proportional' } as const] : []),
      ]),
      ...couplings.map((parameter) => ({ parameter, kind: 'coupling' }) as const),
    ];
  }

  private restore({ parameters, mixtures, rows }: Point): void {
    this.gaussian.parameters.set(parameters);
    this.exceptions.mixtures = mixtures;
    this.gaussian.loadRows(rows);
  }

  /** The terms of the score that the search does not move. */
  private constantOf(): number {
    const { data, hypothesis } = this.gaussian.model;
    const units = observedIn(data).map((k) => -(data[k].readings?.count ?? 0) * Math.log(hypothesis.units[k].unit));
    return units.reduce(
      (sum, one) => sum + one,
      this.oddsOfExact(this.gaussian.parameters).reduce((sum, one) => sum + one, 0),
    );
  }

  /** For each law that is held exact. A few readings cannot test a law, so they get only part of its odds. */
  private oddsOfExact(parameters: ArrayLike<number>): number[] {
    const { groups, data } = this.gaussian.model;
    const count = Math.min(...observedIn(data).map((k) => data[k].readings?.count ?? 0));
    return groups
      .filter(({ mayBeExact, parameter }) => mayBeExact && parameters[parameter] === 0)
      .map(() => (PRIORS.exactLaw * count) / (count + PRIORS.readingsToTest));
  }

  /** Alternates between the parameters and the exceptions, until neither gains. A round may lose, so it returns the best that it passed. */
  private *climb(
    free: Hyperparameter[],
    rounds: number,
    firstSteps = 1,
    toBeat = Number.NEGATIVE_INFINITY,
  ): Steps<Point> {
    const { gaussian, exceptions } = this;
    let best: Point | undefined;
    for (let round = 0, before = Number.NaN, moved = 1, behind = 0; ; round++) {
      const { score: plain, information } = yield* maximizeEvidence(gaussian, free, round > 0 ? 1 : firstSteps);
      const gain = Number.isFinite(plain) && rounds > 0 ? exceptions.weigh(true) : 0;
      const score = plain + gain + this.constantOf();
      if (!best || score > best.score)
        best = {
          score,
          gain,
          ...integrate(information),
          free,
          parameters: [...gaussian.parameters],
          mixtures: exceptions.mixtures,
          rows: gaussian.saveRows(),
        };
      behind = score > best.score - enoughFor(gaussian) ? 0 : behind + 1;
      const settled = moved === 0 && Math.abs(score - before) < enoughFor(gaussian);
      const hopeless = !(score > toBeat - EFFORT.abandoned);
      if (settled || hopeless || round >= rounds || behind > EFFORT.trialRounds) return best;
      [before, moved] = [score, exceptions.revise()];
      updateMagnitudes(gaussian, this.typical);
    }
  }

  /** The fit with no exceptions. The couplings start as least squares has them. */
  *start(): Steps<Point> {
    const { gaussian } = this;
    const { arena, model, state } = gaussian;
    yield* startMagnitudes(gaussian);
    const { regressCoupling } = fitKernels(arena);
    const couplings = model.couplings.map((parameter) => [
      model.names[parameter],
      regressCoupling(state.at, parameter),
    ]);
    gaussian.floats(model.rows.magnitude).fill(1);
    loadParameters(gaussian, Object.fromEntries(couplings));
    const point = yield* this.climb(
      this.learned.filter(({ kind }) => kind !== 'proportional'),
      0,
      EFFORT.newtonSteps,
    );
    this.typical = updateMagnitudes(gaussian);
    return { ...point, rows: gaussian.saveRows() };
  }

  /** From `point`, with these parameters held at a share of their values. Undefined if that is plainly too far from the best. */
  private *lower(point: Point, held: Hyperparameter[], share: number, rounds: number): Steps<Point | undefined> {
    const precision = point.precisions[point.free.indexOf(held[0])];
    if (0.5 * precision * (1 - share) ** 2 > EFFORT.abandoned) return undefined;
    this.restore(point);
    for (const { parameter } of held) this.gaussian.parameters[parameter] *= share;
    const free = point.free.filter((one) => !held.includes(one));
    const lowered = yield* this.climb(free, rounds, EFFORT.newtonSteps / 2, point.score);
    return rounds > 0 ? lowered : { ...lowered, score: lowered.score + point.gain, gain: point.gain };
  }

  /** Climbs from the fit without exceptions, and again with those sought afresh. Then it tries each law as exact, and noise that grows with the value. */
  *finish(start: Point): Steps<{ best: Point; loose: Point }> {
    const { gaussian, exceptions } = this;
    this.restore(start);
    let best = yield* this.climb(start.free, EFFORT.rounds);
    for (const first of best.score > start.score + EFFORT.hopeless ? (['readings', 'laws'] as const) : []) {
      this.restore(best);
      yield* gaussian.settle();
      exceptions.weigh(false);
      const steps = groupOf(gaussian.model, 'step');
      if (first === 'laws' && !exceptions.trustAll() && !steps?.exceptions) continue;
      // A field may be level between its steps, and small changes to its variances never lead there.
      if (first === 'laws' && steps?.exceptions) gaussian.parameters[steps.parameter] = PRIORS.tightest;
      yield* findExceptions(gaussian, exceptions, this.typical, first);
      for (const { parameter, kind } of first === 'readings' ? best.free : [])
        if (kind === 'law')
          gaussian.parameters[parameter] = Math.max(gaussian.parameters[parameter], PRIORS.firstNoise);
      const other = yield* this.climb(best.free, EFFORT.rounds, EFFORT.newtonSteps / 2);
      if (other.score > best.score + enoughFor(gaussian)) best = other;
    }
    // Under a stated balance only the noise can absorb a fault, and among a few readings it can grow until none stands out.
    const noises = gaussian.model.hypothesis.balanced ? best.free.filter(({ kind }) => kind === 'noise') : [];
    if (noises.length > 0) {
      this.restore(start);
      for (const { parameter } of noises) gaussian.parameters[parameter] *= PRIORS.quietStart;
      yield* gaussian.settle();
      exceptions.weigh(true);
      exceptions.revise();
      const other = yield* this.climb(best.free, EFFORT.rounds, EFFORT.newtonSteps);
      if (other.score > best.score + enoughFor(gaussian)) best = other;
    }
    const loose = best;
    for (const group of gaussian.model.groups.filter(({ mayBeExact }) => mayBeExact).reverse()) {
      // Exceptions could stand in for a law that is far from holding.
      if (best.parameters[group.parameter] > 1) continue;
      const exact = yield* this.lower(
        best,
        best.free.filter(({ parameter }) => parameter === group.parameter),
        0,
        EFFORT.trialRounds,
      );
      if (exact && exact.score > best.score) best = exact;
    }
    for (const proportional of this.learned.filter(({ kind }) => kind === 'proportional')) {
      this.restore(best);
      gaussian.parameters[proportional.parameter] = Math.min(
        PRIORS.firstProportional,
        best.parameters[proportional.parameter - 1],
      );
      const grown = yield* this.climb([...best.free, proportional], EFFORT.trialRounds, 3, best.score);
      if (grown.score - PRIORS.exactLaw - grown.price > best.score - best.price) best = grown;
    }
    return { best, loose };
  }

  /**
   * By dimension, the least share of the best fit's noise variance, by quarters and then zero, that the readings allow almost as
   * well. `loose` is the best fit before any law was held exact. Its laws may take up what the noise gives up, at the price of one
   * law's odds.
   */
  *provenShares(best: Point, loose: Point): Steps<number[]> {
    const { model } = this.gaussian;
    const likelihoodOf = ({ score, free, parameters }: Point): number => {
      const noises = free
        .filter(({ kind }) => kind === 'noise')
        .map((one) => logPrior(one, parameters[one.parameter])[0]);
      return [...noises, ...this.oddsOfExact(parameters).slice(1)].reduce((rest, one) => rest - one, score);
    };
    const limit = Math.max(...[best, loose].map(likelihoodOf)) - PRIORS.caution;
    const shares = model.data.map(() => 1);
    for (const k of model.hypothesis.balanced ? [] : shares.keys()) {
      const noise = best.free.find(({ parameter }) => parameter === groupOf(model, `reading ${k}`)?.parameter);
      for (let point of noise && best.parameters[noise.parameter] > PRIORS.tightest ? new Set([best, loose]) : []) {
        const held = [
          noise as Hyperparameter,
          ...point.free.filter(({ parameter }) => parameter - 1 === noise?.parameter),
        ];
        for (let step = 0; likelihoodOf(point) > limit; step++) {
          shares[k] = Math.min(shares[k], point.parameters[held[0].parameter] / best.parameters[held[0].parameter]);
          const quieter = shares[k] > 0 && (yield* this.lower(point, held, step < 2 ? 1 / 4 : 0, 0));
          if (!quieter) break;
          point = quieter;
        }
      }
    }
    return shares;
  }

  /** Leaves out each law that the readings do not miss, as it would cost a large model its time and memory. */
  *prune(best: Point): Steps<{ point: Point; without: string[] }> {
    const { model } = this.gaussian;
    const { relations } = model.hypothesis;
    const without: string[] = [];
    let point = best;
    for (const k of observedIn(model.data)) {
      const laws = [
        'curl',
        'demand',
        'volume',
        ...(relations[k] === 'unrelated' ? ['balance'] : []),
        ...(relations[k] === 'potentials' ? [] : ['potential']),
      ];
      for (const law of laws) {
        const own = [`${law} ${k}`, `leaf ${law} ${k}`].map((name) => groupOf(model, name)?.parameter);
        const held = point.free.filter(({ parameter }) => own.includes(parameter));
        if (!held.some(({ parameter }) => parameter === own[0])) continue;
        this.restore(point);
        for (const { parameter } of held)
          this.gaussian.parameters[parameter] = law === 'demand' ? 0 : PRIORS.loosest ** 4;
        const lighter = yield* this.climb(
          point.free.filter((one) => !held.includes(one)),
          0,
          EFFORT.newtonSteps / 2,
        );
        if (!(lighter.score + point.gain > best.score - EFFORT.hopeless)) continue;
        point = { ...lighter, score: lighter.score + point.gain, gain: point.gain };
        without.push(`${law} ${k}`);
      }
    }
    return { point, without };
  }

  fittedAt({ parameters, mixtures, rows, price }: Point, weight: number, proven: number[], without: string[]): Fitted {
    const { names } = this.gaussian.model;
    const hypothesis = {
      ...this.gaussian.model.hypothesis,
      without: [...this.gaussian.model.hypothesis.without, ...without],
    };
    const learned = this.learned.map(({ parameter }) => [names[parameter], parameters[parameter]]);
    return {
      hypothesis,
      values: { ...Object.fromEntries(learned), ...this.typical },
      mixtures,
      weight,
      proven,
      price,
      rows,
    };
  }
}
