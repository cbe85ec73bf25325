// Solves by a Chebyshev series in K (see recurrence.ts). For z = m + iε, w = 2z²/Λ − 1 and S = √(w² − 1),
//   1/(μ − z²) = c·Σ′ tᵏTₖ(2μ/Λ − 1),  with t = 1/(w + S), |t| < 1, c = −4/(ΛS) and the term 0 halved,
// so the coefficients and the error of cutting the series short are known in closed form.
import { counted, DiracError } from '../../errors.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrow, borrowing } from '../../wasm/scope.ts';
import { CgSolver } from '../cg/cg.ts';
import { quotientOf, type Resolvent } from '../direct/resolvent.ts';
import {
  type ComplexNumber,
  complexNumber,
  magnitude,
  minus,
  over,
  plus,
  scaled,
  squareRoot,
  times,
} from '../factor/complex-number.ts';
import { type Problem, quotientTolerance, SOLVE_SHARE, type Solver } from '../solver.ts';
import { Recurrence } from './recurrence.ts';

/** The longest series that is attempted. */
export const MAX_TERMS = 2 ** 22;

interface Series {
  z: ComplexNumber;
  w: ComplexNumber;
  root: ComplexNumber;
  t: ComplexNumber;
  c: ComplexNumber;
  /** −ln|t| */
  decay: number;
}

export function seriesFor(bound: number, mass: number, tau: number): Series {
  const z = complexNumber(mass, 1 / Math.sqrt(tau));
  const shifted = scaled(times(z, z), 2 / bound);
  const w = plus(shifted, complexNumber(-1));
  const either = squareRoot(times(shifted, plus(shifted, complexNumber(-2))));
  const root = w.re * either.re + w.im * either.im < 0 ? scaled(either, -1) : either;
  const t = over(complexNumber(1), plus(w, root));
  return { z, w, root, t, c: over(complexNumber(-4 / bound), root), decay: Math.max(1e-300, -Math.log(magnitude(t))) };
}

function checkTerms(count: number): number {
  if (count <= MAX_TERMS) return count;
  const needed = counted(Math.min(count, 1e15), 'term');
  throw new DiracError(
    'too-large',
    `the chebyshev solver needs ${needed} at this tau; the limit is ${counted(MAX_TERMS, 'term')}. Use the solver direct or cg`,
  );
}

export class ChebyshevSolver implements Solver {
  private readonly problem: Problem;
  private readonly recurrence: Recurrence;
  private readonly rowNorm: number;
  private readonly productNorm: number;
  private standIn?: Solver;

  private constructor(problem: Problem, recurrence: Recurrence) {
    const { signal } = problem;
    this.problem = problem;
    this.recurrence = recurrence;
    this.rowNorm = Math.sqrt(signal.rowSquares) / signal.norm;
    this.productNorm = recurrence.productNorm / signal.norm;
  }

  static *open(problem: Problem): Steps<ChebyshevSolver> {
    return new ChebyshevSolver(problem, yield* Recurrence.open(problem.sector, problem.signal, problem.scope));
  }

  /** Bounds on the errors of a Resolvent, if the moments from `first` on are each wrong by their largest value. */
  private errorsFrom({ z, w, root, c, decay }: Series, first: number): { valueError: number; slopeError: number } {
    const size = magnitude(z);
    const spread = -1 / Math.expm1(-decay);
    const weight = (size * this.rowNorm + this.productNorm) ** 2 / size;
    const valueError = z.im * weight * magnitude(c) * spread * Math.exp(-decay * first);
    const rate = (4 * size) / (this.recurrence.bound * magnitude(root));
    return {
      valueError,
      slopeError: valueError * z.im * (1 / size + rate * (first + spread + magnitude(w) / magnitude(root))),
    };
  }

  private resolvent(series: Series): Resolvent {
    const { z, w, root, t, c } = series;
    const { sector, signal } = this.problem;
    const { arena } = sector;
    const { moments, count, bound } = this.recurrence;
    const rate = over(scaled(z, -4 / bound), root);
    const [aa, ap, pp] = borrow(arena, (work) => {
      const out = work.reals(4);
      return [0, 1, 2].map((which) => {
        arena.kernels.sumMoments(out, moments, which, count, t.re, t.im);
        const sums = arena.reals(out, 4);
        const value = times(c, complexNumber(sums[0], sums[1]));
        return {
          value,
          slope: times(rate, plus(times(over(w, root), value), times(c, complexNumber(sums[2], sums[3])))),
        };
      });
    });
    const onLinks = over(minus(pp.value, complexNumber(signal.linkSquares)), z);
    const value = plus(plus(times(z, aa.value), scaled(ap.value, 2)), onLinks);
    const slope = plus(
      plus(plus(aa.value, times(z, aa.slope)), scaled(ap.slope, 2)),
      over(minus(pp.slope, onLinks), z),
    );
    const scale = z.im / signal.norm ** 2;
    return { value: scaled(value, scale), slope: scaled(slope, scale * z.im), ...this.errorsFrom(series, count) };
  }

  *rayleighQuotient(mass: number, tau: number): Steps<number> {
    const { recurrence } = this;
    const { tolerance } = this.problem;
    const series = seriesFor(recurrence.bound, mass, tau);
    // The bound is nearly attained, and one digit more costs few passes.
    const allowed = 0.1 * quotientTolerance(tolerance, tau);
    const rounding = this.errorsFrom(series, 0);
    const noise = {
      valueError: Number.EPSILON * rounding.valueError,
      slopeError: Number.EPSILON * rounding.slopeError,
    };
    for (let count = Math.max(2, recurrence.count, Math.ceil(-Math.log(allowed) / series.decay)); ; ) {
      yield* recurrence.extend(checkTerms(count));
      const resolvent = this.resolvent(series);
      const { value, error } = quotientOf(resolvent, mass, series.z.im);
      const drowned = quotientOf({ ...resolvent, ...noise }, mass, series.z.im).error > 10 * allowed;
      if (drowned && (error < 1 || resolvent.slopeError < noise.slopeError)) break;
      if (error <= allowed) return value;
      count = recurrence.count + Math.ceil(Math.min(10, Math.log(error / allowed) + 0.1) / series.decay);
    }
    // Far from the signal's spectrum, x is so small that the moments' rounding drowns its quotient. That is where
    // conjugate gradients are quick, and accurate relative to x.
    this.standIn ??= yield* CgSolver.open(this.problem);
    return yield* this.standIn.rayleighQuotient(mass, tau);
  }

  /** s̃ₙᵀf·s̃ₙ for the filter f, and if asked s̃ₙᵀf²s̃ₙ, each to a quarter of the tolerance times ‖s̃ₙ‖². */
  *forms(mass: number, tau: number, squared: boolean): Steps<{ once: number; twice: number }> {
    const { signal, tolerance } = this.problem;
    const squares = signal.norm ** 2;
    if (tau < 1e-30 || squares === 0) return { once: squares, twice: squares };
    const series = seriesFor(this.recurrence.bound, mass, tau);
    for (;;) {
      const { valueError, slopeError } = this.errorsFrom(series, this.recurrence.count);
      const excess = Math.log((4 * (squared ? Math.max(valueError, slopeError) : valueError)) / tolerance);
      if (excess <= 0 && this.recurrence.count > 0) break;
      yield* this.recurrence.extend(checkTerms(this.recurrence.count + Math.max(2, Math.ceil(excess / series.decay))));
    }
    const { value, slope } = this.resolvent(series);
    return { once: squares * value.im, twice: (squares * (value.im - slope.re)) / 2 };
  }

  *addFiltered(out: Address, mass: number, tau: number, inputShare: number): Steps<number> {
    const { recurrence } = this;
    const { sector, tolerance } = this.problem;
    const { arena } = sector;
    const { z, t, c, decay } = seriesFor(recurrence.bound, mass, tau);
    const size = magnitude(z);
    // Cutting the series before term k leaves an error of at most whole·|t|ᵏ.
    const whole =
      (z.im * magnitude(c) * (size + Math.sqrt(recurrence.bound)) * (this.rowNorm + this.productNorm / size)) /
      -Math.expm1(-decay);
    const count = checkTerms(Math.max(1, Math.ceil(Math.log(whole / (SOLVE_SHARE * tolerance)) / decay)));
    yield* borrowing(arena, function* (work) {
      const coefficients = work.reals(3 * count);
      [times(c, z), c, over(c, z)].forEach((first, which) => {
        arena.kernels.geometricSeries(coefficients, which, count, z.im * first.re, z.im * first.im, t.re, t.im);
      });
      arena.reals(coefficients, 1)[0] -= inputShare;
      sector.add(out, yield* recurrence.apply(coefficients, count, (z.im / size) ** 2 - inputShare, work));
    });
    return whole * (Math.exp(-decay * count) + Number.EPSILON);
  }
}
