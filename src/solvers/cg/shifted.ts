// The Dirac filter at a fixed mass in a high-degree sector above the first, with both projections from the same iteration.
//
// With L = BBᵀ, conjugate residuals on b leave the faces' null part, and on Bc they give the y whose Bᵀy is the
// cells' part. They run in two lanes. The filter needs (L − z²)u = zb + Bc, as in direct/resolvent.ts, and a shifted
// system has the same Krylov space, so u costs no further product (Jegerlehner, 1996).
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrowing } from '../../wasm/scope.ts';
import { leastRitzValue } from '../conjugate-gradients.ts';
import {
  type ComplexNumber,
  complexNumber,
  magnitude,
  minus,
  over,
  plus,
  scaled,
  times,
} from '../factor/complex-number.ts';
import type { Boundaries, SectorNumber } from '../sector/boundaries.ts';
import { HighDegreeSector, MOST_STEPS, openResiduals } from '../sector/high-degree.ts';
import { goalFor } from '../sector/semidefinite.ts';
import { type FixedFilter, SOLVE_SHARE } from '../solver.ts';

const [ZERO, ONE] = [complexNumber(0), complexNumber(1)];

type SolverOptions = { solver: string; normalized: boolean };

class Lane {
  readonly alphas: number[] = [];
  readonly betas: number[] = [];
  /** rᵀLr */
  energy = 0;
  /** The shifted residual over r, and the factor by which that last changed. */
  zeta: ComplexNumber;
  ratio = ONE;
  shifting = true;
  done = false;
  private ritz = 1;

  constructor(zeta: ComplexNumber) {
    this.zeta = zeta;
  }

  /** Whether √(squares / the least eigenvalue) is within the target. */
  reaches(squares: number, target: number): boolean {
    const within = (): boolean => squares <= this.ritz * (target / 3) ** 2;
    if (within()) this.ritz = Math.min(this.ritz, leastRitzValue(this.alphas, this.betas));
    return within();
  }

  /** Takes the step α, and returns the shifted system's ζ, β and α for it. */
  advance(alpha: number, shift: ComplexNumber): ComplexNumber[] {
    const { zeta, ratio } = this;
    const beta = this.betas.at(-1) ?? 0;
    const memory = scaled(minus(ONE, ratio), (alpha * beta) / (this.alphas.at(-1) ?? 1));
    this.ratio = over(ONE, plus(minus(ONE, scaled(shift, alpha)), memory));
    this.zeta = times(zeta, this.ratio);
    return [zeta, scaled(times(ratio, ratio), beta), scaled(this.ratio, alpha)];
  }
}

/**
 * Adds x − inputShare·s̃ₙ to the spinor `out`, and returns the residual relative to ‖s̃ₙ‖. If the sector or the options do not suit,
 * or that would miss the tolerance, it adds nothing and returns undefined.
 */
export function* filterHighDegree(
  boundaries: Boundaries,
  number: SectorNumber,
  { solver, normalized }: SolverOptions,
  out: Address,
  input: Address,
  { mass, tau, inputShare, tolerance }: FixedFilter,
): Steps<number | undefined> {
  // Outside this range of τ, rounding would keep it from the tolerance.
  const suits = number > 1 && solver === 'auto' && tau > 1e-6 && tau < 1e4 && tolerance > 1e-13;
  const highDegree = suits && HighDegreeSector.of(boundaries, number, normalized);
  if (!highDegree) return undefined;
  const [{ arena }, { offset, lowerCount: size, upperCount }, boundary] = [
    boundaries,
    highDegree.span,
    highDegree.boundary.at,
  ];
  const { addCurlOfPairs, addLanes, combine, dot, stepResiduals, stepShifted, turnResiduals, zip } = arena.kernels;
  const [links, cells] = [offset, offset + 8 * size];
  const goals = [
    goalFor(arena, past(input, links), size, tolerance),
    goalFor(arena, past(input, cells), upperCount, tolerance),
  ];
  const z = complexNumber(mass, 1 / Math.sqrt(tau));
  const shift = times(z, z);
  return yield* borrowing(arena, function* (work) {
    const [b, p, u, numbers] = [work.reals(size), work.zeros(size), work.zeros(2 * size), work.reals(6)];
    const { at, y, r, image, sums } = openResiduals(size, work.zeros(2 * size), work);
    const directions = [work.zeros(2 * size), work.zeros(2 * size)];
    boundaries.addBoundary(number, p, past(input, cells));
    highDegree.turn(p, p);
    highDegree.turn(b, past(input, links));
    zip(r, b, p, size);
    const lanes = [new Lane(z), new Lane(ONE)];
    const shiftBy = (k: number, values: ComplexNumber[]): void => {
      arena.reals(numbers, 6).set(values.flatMap(({ re, im }) => [re, im]));
      stepShifted(at, k, u, directions[k], numbers);
    };
    let squares = [dot(b, b, 0, size), dot(p, p, 0, size)];
    // What has been found so far of the squared norm of the links' part.
    let found = 0;
    for (let step = 0; ; step++, yield) {
      addCurlOfPairs(image, r, boundary, sums);
      const energies = [...arena.reals(sums, 2)];
      const targets = [Math.max(0.05 * tolerance * Math.sqrt(found), 1e-3 * goals[0].target), goals[1].target];
      for (const [k, lane] of lanes.entries()) {
        if (step > 0 && !lane.done) lane.betas.push(energies[k] / lane.energy);
        lane.energy = energies[k];
        lane.done ||= lane.reaches(k === 0 ? lane.energy : squares[k], targets[k]);
        const allowed = magnitude(z) * (targets[0] + 0.1 * targets[1]);
        if (!lane.shifting || (!lane.done && magnitude(lane.zeta) * Math.sqrt(squares[k]) > allowed)) continue;
        // What is left of r is null, or too small to matter.
        shiftBy(k, [lane.zeta, ZERO, over(complexNumber(-1), shift)]);
        lane.shifting = false;
      }
      if (lanes.every(({ done }) => done)) break;
      const [first, second] = lanes.map(({ done, betas }) => (done ? 0 : (betas.at(-1) ?? 0)));
      turnResiduals(at, first, second);
      const alphas = lanes.map(({ done, energy }, k) => (done ? 0 : energy / arena.reals(sums, 2)[k]));
      if (step === MOST_STEPS.faces || !alphas.every((alpha) => alpha < 1e16)) return undefined;
      for (const [k, lane] of lanes.entries()) {
        if (lane.shifting) shiftBy(k, lane.advance(alphas[k], shift));
        if (!lane.done) lane.alphas.push(alphas[k]);
      }
      found += alphas[0] * lanes[0].energy;
      stepResiduals(at, alphas[0], alphas[1]);
      squares = [...arena.reals(past(sums, 16), 2)];
    }

    // The true residual zb + p − (L − z²)u, one part after the other.
    arena.clear(image, 2 * size);
    addCurlOfPairs(image, u, boundary, sums);
    const x = work.reals(size);
    const missed = [0, 1].map((part) => {
      combine(x, part ? z.im : z.re, b, 1 - part, p, 0, size);
      addLanes(x, part - 1, -part, image, size);
      addLanes(x, part ? shift.im : shift.re, part ? shift.re : -shift.im, u, size);
      return dot(x, x, 0, size);
    });
    arena.clear(x, size);
    addLanes(x, 0, 1, y, size);
    const norm = Math.sqrt(found + Math.abs(dot(x, p, 0, size)));
    const residual = Math.sqrt(missed[0] + missed[1]) / magnitude(z) / norm || 0;
    if (!(residual <= SOLVE_SHARE * tolerance)) return undefined;

    const atZero = (z.im / magnitude(z)) ** 2;
    combine(x, atZero - inputShare, x, 0, x, 0, size);
    addLanes(x, -atZero, (atZero * z.re) / z.im, u, size);
    highDegree.turn(x, x);
    boundaries.addCoboundary(number, past(out, cells), x);
    combine(x, -inputShare, b, 0, b, 0, size);
    addLanes(x, 0, z.im, u, size);
    addLanes(x, inputShare - atZero, 0, r, size);
    highDegree.turn(x, x);
    combine(past(out, links), 1, past(out, links), 1, x, 0, size);
    return residual;
  });
}
