// The strategy of a high-degree sector, where many cells meet at each face, as in a clique complex. A factor would fill in there,
// while the faces are few and their Laplacian BBᵀ is well conditioned. So it iterates on the faces, with no matrix, and in the
// caller's numbering. Whoever uses it turns to the factor if it misses its goal.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import { leastRitzValue } from '../conjugate-gradients.ts';
import type { Boundaries, SectorNumber, Span } from './boundaries.ts';
import { type Goal, goalFor, solveSemidefinite } from './semidefinite.ts';

/** The steps after which a factor is the better way, in sector 1 and in the others. */
export const MOST_STEPS = { nodes: 250, faces: 20_000 };

/** The vectors of assembly/iterate/conjugate-residuals.ts, all zero. Without `y`, only the residual is followed. */
export function openResiduals(count: number, y: Address, scope: Scope): Struct<'ConjugateResiduals'> {
  const [r, image, q, p] = [1, 1, 1, y].map((wanted) => wanted && scope.zeros(2 * count));
  return newStruct(scope, 'ConjugateResiduals', { count, y, r, image, p, q, sums: scope.reals(4) });
}

function hasHighDegree(boundaries: Boundaries, sector: SectorNumber): boolean {
  const { counts } = boundaries.complex;
  const [below, faces, cells] = [counts[sector - 2], counts[sector - 1], counts[sector]];
  if (sector === 1) return cells >= 4 * faces;
  // Few cells, or the Euler characteristic of a disc or an NGF, seldom leave a factor much to fill in.
  const euler = counts.reduce((sum, count, k) => sum + (k & 1 ? -count : count), 0);
  if (2 * cells < faces - below || (euler === 1 && cells < 2 * faces)) return false;
  return cells >= faces || borrow(boundaries.arena, (work) => boundaries.collapse(sector, work).branching > cells / 2);
}

const known = new WeakMap<Boundaries, (HighDegreeSector | undefined)[]>();

export class HighDegreeSector {
  readonly boundaries: Boundaries;
  readonly number: SectorNumber;
  readonly span: Span;
  readonly boundary: Struct<'BoundaryMatrix'>;

  private constructor(boundaries: Boundaries, number: SectorNumber) {
    [this.boundaries, this.number] = [boundaries, number];
    [this.span, this.boundary] = [boundaries.span(number), boundaries.matrices[number]];
  }

  /** Undefined unless the sector has a high degree, and its operator is the plain one. */
  static of(boundaries: Boundaries, number: SectorNumber, normalized: boolean): HighDegreeSector | undefined {
    if (boundaries.isScaled(normalized)) return undefined;
    const all = known.get(boundaries) ?? [];
    known.set(boundaries, all);
    if (!(number in all))
      all[number] = hasHighDegree(boundaries, number) ? new HighDegreeSector(boundaries, number) : undefined;
    return all[number];
  }

  /** out = x, with the signs of assembly/complex/curl.ts. It is its own inverse. */
  turn(out: Address, x: Address): void {
    this.boundaries.arena.kernels.turnFaces(out, x, this.boundary.at, this.span.lowerCount);
  }

  /** Writes to `y`, one real a face, a solution of BBᵀy = B·cells. Returns the error in Bᵀy, which is the cells' part. */
  private solveOnFaces(y: Address, cells: Address, goal: Goal): Steps<number> {
    const { boundaries, number, boundary } = this;
    const { arena } = boundaries;
    const { kernels } = arena;
    const size = this.span.lowerCount;
    const turn = (): void => this.turn(y, y);
    return borrowing(arena, function* (work) {
      arena.clear(y, size);
      boundaries.addBoundary(number, y, cells);
      turn();
      const [degrees, inverses, b] = [work.zeros(size), work.filled(size, 1), work.copyOf(y, size)];
      kernels.sumOverFaces(degrees, boundary.at, Number(number > 1), 0);
      kernels.divideEntries(inverses, inverses, degrees, 0, size);
      const system = {
        size,
        gap: 0,
        mostSteps: number === 1 ? MOST_STEPS.nodes : MOST_STEPS.faces,
        preconditioner: { solve: (x: Address) => kernels.multiplyEntries(x, x, inverses, 0, size), safetyFactor: 10 },
        multiply(out: Address, x: Address): void {
          arena.clear(out, size);
          if (number === 1) kernels.addLaplacian(out, x, boundary.face, boundary.count);
          else kernels.addCurlOfCurl(out, x, boundary.at);
        },
      };
      const error = yield* solveSemidefinite(arena, system, { x: y, b, r: degrees }, goal);
      turn();
      return error;
    });
  }

  /** Writes the upper cells' part in the sector to `out`, which may be the input. Returns the error, and writes nothing if that misses the goal. */
  *projectCells(out: Address, cells: Address, goal: Goal): Steps<number> {
    const { boundaries, number, span } = this;
    const self = this;
    return yield* borrowing(boundaries.arena, function* (work) {
      const y = work.zeros(span.lowerCount);
      const error = goal.floor && (yield* self.solveOnFaces(y, cells, goal));
      if (!(error <= goal.target)) return error;
      boundaries.arena.clear(out, span.upperCount);
      boundaries.addCoboundary(number, out, y);
      return error;
    });
  }

  /**
   * Writes the faces' part in the sector to `part`, and to `source`, unless that is 0, a y whose BBᵀy it is. Both must be zero.
   * It minimises ‖faces − BBᵀy‖ by conjugate residuals, which takes the steps of LSQR on vectors of faces alone.
   */
  private *projectFaces(part: Address, source: Address, faces: Address, goal: Goal, work: Scope): Steps<number> {
    const { arena } = work;
    const { addCurlOfCurl, combine, dot, stepResiduals, turnResiduals } = arena.kernels;
    const [size, boundary] = [this.span.lowerCount, this.boundary.at];
    const { at, r, image, sums } = openResiduals((size + 1) >> 1, source, work);
    const [alphas, betas]: number[][] = [[], []];
    this.turn(r, faces);
    let [energy, ritz, beta] = [addCurlOfCurl(image, r, boundary), 1, 0];
    const reached = (): boolean => energy <= Math.max(goal.floor ** 2, ritz * (goal.target / 3) ** 2);
    while (!reached() && alphas.length < MOST_STEPS.faces) {
      turnResiduals(at, beta, beta);
      const [even, odd] = arena.reals(sums, 2);
      const alpha = energy / (even + odd);
      if (!(alpha > 0 && alpha < 1e16)) break;
      stepResiduals(at, alpha, alpha);
      beta = addCurlOfCurl(image, r, boundary) / energy;
      alphas.push(alpha);
      betas.push(beta);
      energy *= beta;
      if (reached()) ritz = Math.min(ritz, leastRitzValue(alphas, betas));
      yield;
    }
    const left = Math.sqrt(energy / Math.min(ritz, leastRitzValue(alphas, betas)));
    this.turn(r, r);
    combine(r, 1, faces, -1, r, 0, size);
    if (!source) {
      arena.copy(part, r, size);
      return left;
    }
    // The recurrence's r drifts from the part that y really gives.
    addCurlOfCurl(part, source, boundary);
    for (const vector of [part, source]) this.turn(vector, vector);
    combine(r, 1, r, -1, part, 0, size);
    return left + Math.sqrt(dot(r, r, 0, size));
  }

  /** Writes to `own`, on the nodes or the upper cells, the potential of the other side's part. Returns that part's error. */
  *findPotential(own: Address, links: Address, goal: Goal): Steps<number> {
    const { boundaries, number, span } = this;
    if (number === 1) return yield* this.solveOnFaces(own, links, goal);
    const self = this;
    return yield* borrowing(boundaries.arena, function* (work) {
      const source = work.zeros(span.lowerCount + 1);
      const error = yield* self.projectFaces(work.zeros(span.lowerCount), source, links, goal, work);
      boundaries.arena.clear(own, span.upperCount);
      boundaries.addCoboundary(number, own, source);
      return error;
    });
  }

  /** Takes from values on the nodes their mean in each component. */
  private center(lists: Address[], work: Scope): void {
    const { kernels } = work.arena;
    const count = this.span.lowerCount;
    const [group, ones] = [work.ints(count), work.filled(count, 1)];
    const groups = kernels.labelComponents(count, this.boundary.count, this.boundary.face, group);
    const sizes = work.zeros(groups);
    kernels.sumGroups(sizes, 0, group, ones, count);
    for (const values of lists) {
      const means = work.zeros(groups);
      kernels.sumGroups(means, values, group, ones, count);
      kernels.divideEntries(means, means, sizes, 0, groups);
      kernels.subtractGroups(values, means, group, count);
    }
  }

  /**
   * Writes a spinor's part in the sector to `part`, which is zero, and in sector 1 the nodes' `potential`. Returns whether
   * that met the tolerance; if not, `part` is zero again.
   */
  *split(input: Address, part: Address, potential: Address, tolerance: number, work: Scope): Steps<boolean> {
    const { arena } = work;
    const { offset, lowerCount, upperCount, count } = this.span;
    const [faces, cells, onFaces, onCells] = [input, part].flatMap((all) => [
      past(all, offset),
      past(all, offset + 8 * lowerCount),
    ]);
    const [lower, upper] = [goalFor(arena, faces, lowerCount, tolerance), goalFor(arena, cells, upperCount, tolerance)];
    let met: boolean;
    if (this.number === 1) {
      met = (yield* this.solveOnFaces(potential, cells, upper)) <= upper.target;
      this.boundaries.addCoboundary(1, onCells, potential);
      arena.copy(onFaces, faces, lowerCount);
      this.center([onFaces, potential], work);
    } else
      met =
        (yield* this.projectFaces(onFaces, 0, faces, lower, work)) <= lower.target &&
        (!upper.floor || (yield* this.projectCells(onCells, cells, upper)) <= upper.target);
    if (!met) arena.clear(onFaces, count);
    return met;
  }
}
