// Makes what was stated hold exactly: the balance, and that no value is negative.
import type { Steps } from '../steps.ts';
import { past } from '../wasm/address.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import { borrowing } from '../wasm/scope.ts';
import type { Gaussian } from './gaussian/gaussian.ts';
import { EFFORT, PRIORS } from './priors.ts';
import { groupOf } from './rows/model.ts';
import { LEAST_OF_LAW } from './rows/plan.ts';

/**
 * With the laws and the noise both stated, nothing that was learned may move a value that the readings fix. So every learned
 * law is switched off, and a weak pull towards the present estimate settles only what they leave open. The pull has this
 * `variance`, and the balance is made stiffer than readings with the variance `noise`.
 */
export function releaseLearnedLaws(gaussian: Gaussian, outliers: number[][], variance: number, noise: number): void {
  const { arena, model, state } = gaussian;
  const { rows, groups } = model;
  gaussian.floats(rows.extra).fill(0);
  gaussian.parameters[LEAST_OF_LAW] = Math.max(PRIORS.exact, Math.min(PRIORS.tightest, noise / EFFORT.stiffer));
  for (const group of groups.filter((one) => one.role === 'law' && one.variance === undefined)) {
    const { parameter, begin, end } = group;
    const sized = begin < rows.singles;
    gaussian.parameters[parameter] = sized ? variance : 1e30;
    if (!sized) continue;
    for (const array of [rows.relative, rows.magnitude]) gaussian.floats(array, group).fill(1);
    arena.kernels.gather(rows.target, state.solution, rows.own, begin, end);
  }
  for (const [k, list] of outliers.entries())
    for (const at of list ?? [])
      gaussian.floats(rows.relative, groupOf(model, `reading ${k}`))[at] = Number.POSITIVE_INFINITY;
}

/** Finds the bounds that must hold their values up, by Newton's method on a steep penalty. Returns whether they settled. */
function* settleBounds(gaussian: Gaussian): Steps<boolean> {
  const { arena, model, state } = gaussian;
  for (let round = 0; round < EFFORT.constraintRounds; round++) {
    yield* gaussian.solve();
    const changes = model.hypothesis.units.map(({ center, unit }, k) => {
      const group = groupOf(model, `bound ${k}`);
      return group ? fitKernels(arena).reviseBounds(state.at, group.begin, group.end, -center / unit) : 0;
    });
    if (!changes.some(Boolean)) return true;
  }
  yield* gaussian.solve();
  return false;
}

export interface Enforced {
  converged: boolean;
  /** The nodes at which the balance cannot hold, worst first. */
  contradictions: number[];
}

/** Leaves the solution on the constraints, and the rows as they were. */
export function enforceStatements(gaussian: Gaussian): Steps<Enforced> {
  const { arena, model, state } = gaussian;
  const { rows, groups } = model;
  return borrowing(arena, function* (work) {
    const [goal, miss] = [work.copyOf(rows.target, rows.count), work.zeros(rows.count)];
    const settled = yield* settleBounds(gaussian);
    const [before, solved] = [work.copyOf(rows.target, rows.count), gaussian.converged];
    const firm = groups.filter(
      ({ variance, role }) => variance === 0 || (role === 'reading' && variance !== undefined),
    );
    let largest = Number.POSITIVE_INFINITY;
    for (let round = 0, last = largest; round < EFFORT.constraintRounds; round++, last = largest) {
      largest = Math.max(
        ...firm.map(({ begin, end, role, name }) => {
          const limit = 2 * (role === 'reading' && !name.startsWith('bound') ? PRIORS.exact : PRIORS.tightest);
          return fitKernels(arena).tightenRows(state.at, begin, end, limit, before, miss);
        }),
      );
      if (!(largest > EFFORT.rounding) || largest > EFFORT.stalled * last) break;
      yield* gaussian.refine();
    }
    arena.copy(rows.target, goal, rows.count);
    for (const group of groups.filter(({ name }) => name.startsWith('bound')))
      gaussian.floats(rows.relative, group).fill(Number.POSITIVE_INFINITY);
    const balance = groupOf(model, 'balance 1');
    const rigid =
      model.hypothesis.nonnegative.includes(true) ||
      firm.some((group) => group.role === 'reading' && gaussian.floats(rows.relative, group).includes(0));
    const missed = largest > Math.sqrt(EFFORT.rounding);
    const broken = missed && balance && solved && rigid;
    const misses = broken
      ? [...arena.reals(past(miss, 8 * balance.begin), balance.end - balance.begin)].map(Math.abs)
      : [];
    const contradictions = [...misses.keys()]
      .filter((node) => misses[node] > PRIORS.blamed * largest)
      .sort((a, b) => misses[b] - misses[a]);
    return { converged: solved && settled && !missed, contradictions };
  });
}
