// The projections of a crowded sector, where many links meet at each node or many triangles at each link, as in a clique
// complex. A factor would fill in there, while the lower simplices are few and their Laplacian BBᵀ is well conditioned. So
// these iterate on the lower simplices, with no matrix. A caller turns to the factor if they miss their goal.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { type Placed, place } from '../../wasm/structure.ts';
import type { Boundaries, SectorNumber } from './boundaries.ts';
import { type Goal, leastRitzValue, solveSemidefinite } from './semidefinite.ts';

/** The steps after which a factor is the better way. */
export const MOST_STEPS = { nodes: 250, links: 20_000 };

/** Overwrites `lower`, which holds B·upper, with a solution y of BBᵀy = lower. Returns the error in Bᵀy. */
function solveOnLower(boundaries: Boundaries, sector: SectorNumber, lower: Address, goal: Goal): Steps<number> {
  const { arena, complex, ends, faces } = boundaries;
  const { kernels } = arena;
  const { nodeCount, linkCount, triangleCount } = complex;
  const size = sector === 1 ? nodeCount : linkCount;
  return borrowing(arena, function* (work) {
    const [degrees, inverses, b] = [work.zeros(size), work.filled(size, 1), work.copyOf(lower, size)];
    if (sector === 1) kernels.sumOverFaces(degrees, ends, 2, 0, 0, linkCount);
    else kernels.sumOverFaces(degrees, faces, 3, 1, 0, triangleCount);
    kernels.divideEntries(inverses, inverses, degrees, 0, size);
    const system = {
      size,
      gap: 0,
      mostSteps: sector === 1 ? MOST_STEPS.nodes : MOST_STEPS.links,
      preconditioner: { solve: (x: Address) => kernels.multiplyEntries(x, x, inverses, 0, size), safetyFactor: 10 },
      multiply(out: Address, x: Address): void {
        arena.clear(out, size);
        if (sector === 1) kernels.addLaplacian(out, x, ends, linkCount);
        else kernels.addCurlOfCurl(out, x, faces, triangleCount);
      },
    };
    return yield* solveSemidefinite(arena, system, { x: lower, b, r: degrees }, goal);
  });
}

/** Writes to `potential`, one real a node, what the links' gradient part is the gradient of. Returns that part's error. */
export function findPotential(boundaries: Boundaries, potential: Address, links: Address, goal: Goal): Steps<number> {
  boundaries.arena.clear(potential, boundaries.complex.nodeCount);
  boundaries.addBoundary(1, potential, links);
  return solveOnLower(boundaries, 1, potential, goal);
}

/** Writes the triangles' part in sector 2 to `out`, which may be the input. Returns the error. */
export function projectTriangles(boundaries: Boundaries, out: Address, triangles: Address, goal: Goal): Steps<number> {
  const { arena, complex, ends } = boundaries;
  const { linkCount, triangleCount } = complex;
  return borrowing(arena, function* (work) {
    const y = work.zeros(linkCount);
    boundaries.addBoundary(2, y, triangles);
    arena.kernels.turnLinks(y, y, ends, linkCount);
    const error = goal.floor && (yield* solveOnLower(boundaries, 2, y, goal));
    arena.kernels.turnLinks(y, y, ends, linkCount);
    arena.clear(out, triangleCount);
    boundaries.addCoboundary(2, out, y);
    return error;
  });
}

/** The vectors of assembly/iterate/residuals.ts, all zero. Without `y`, only the residual is followed. */
export function openResiduals(count: number, y: Address, scope: Scope): Placed<'Residuals'> {
  const [r, image, q, p] = [1, 1, 1, y].map((wanted) => wanted && scope.zeros(2 * count));
  return place(scope, 'Residuals', { count, y, r, image, p, q, sums: scope.reals(4) });
}

/** The links' curl part, and if it was asked for, a y whose B₂B₂ᵀy it is. */
export interface CurlPart {
  part: Address;
  source: Address;
  error: number;
}

/** Minimises ‖links − B₂B₂ᵀy‖ by conjugate residuals, which takes the steps of LSQR on vectors of links alone. */
export function* findCurlPart(
  boundaries: Boundaries,
  links: Address,
  goal: Goal & { source?: boolean },
  scope: Scope,
): Steps<CurlPart> {
  const { arena, complex, ends, faces } = boundaries;
  const { addCurlOfCurl, combine, dot, stepResiduals, turnLinks, turnResiduals } = arena.kernels;
  const { linkCount: size, triangleCount } = complex;
  const [part, source] = [scope.zeros(size), goal.source ? scope.zeros(size + 1) : 0];
  const error = yield* borrowing(arena, function* (work) {
    const { at, r, image, sums } = openResiduals((size + 1) >> 1, source, work);
    const [alphas, betas]: number[][] = [[], []];
    turnLinks(r, links, ends, size);
    let [energy, ritz, beta] = [addCurlOfCurl(image, r, faces, triangleCount), 1, 0];
    const reached = (): boolean => energy <= Math.max(goal.floor ** 2, ritz * (goal.target / 3) ** 2);
    while (!reached() && alphas.length < MOST_STEPS.links) {
      turnResiduals(at, beta, beta);
      const [even, odd] = arena.reals(sums, 2);
      const alpha = energy / (even + odd);
      if (!(alpha > 0 && alpha < 1e16)) break;
      stepResiduals(at, alpha, alpha);
      beta = addCurlOfCurl(image, r, faces, triangleCount) / energy;
      alphas.push(alpha);
      betas.push(beta);
      energy *= beta;
      if (reached()) ritz = Math.min(ritz, leastRitzValue(alphas, betas));
      yield;
    }
    const left = Math.sqrt(energy / Math.min(ritz, leastRitzValue(alphas, betas)));
    turnLinks(r, r, ends, size);
    combine(r, 1, links, -1, r, 0, size);
    if (!source) {
      arena.copy(part, r, size);
      return left;
    }
    // The recurrence's r drifts from the part that y really gives.
    addCurlOfCurl(part, source, faces, triangleCount);
    for (const vector of [part, source]) turnLinks(vector, vector, ends, size);
    combine(r, 1, r, -1, part, 0, size);
    return left + Math.sqrt(dot(r, r, 0, size));
  });
  return { part, source, error };
}
