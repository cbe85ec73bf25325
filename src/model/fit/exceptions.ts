// Finds the rows that are exceptions to their group, as assembly/model/exceptions.ts describes: sources, steps and bad sensors.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import { sumsOf } from '../data.ts';
import type { Gaussian } from '../gaussian/gaussian.ts';
import { EFFORT, PRIORS } from '../priors.ts';
import type { Group, RowGroup } from '../rows/plan.ts';

/** The variances that a group's rows may have beyond the ordinary one, from 0 up, and the share of each. */
export interface Mixture {
  scales: number[];
  shares: number[];
}

const isRare = ({ role, like }: RowGroup): boolean => role === 'reading' && !like;

/** The Dirichlet prior of a group's shares. */
const priorCounts = (group: RowGroup): number[] => [
  isRare(group) ? PRIORS.ordinaryReadings : PRIORS.ordinaryLaws,
  ...Array<number>(PRIORS.scales - 1).fill(1 / PRIORS.scales),
  1 / PRIORS.scales + (group.freeRows ?? 0),
];

/** Evenly spaced in their logarithms, from where an exception can be told from an ordinary row of this spread. */
function scalesAbove({ role }: RowGroup, spread: number): number[] {
  const least = spread * (role === 'reading' ? PRIORS.leastReadingScale : PRIORS.leastLawScale);
  const ratio = Math.max(2, (PRIORS.largestScale / least) ** (1 / (PRIORS.scales - 1)));
  return [0, ...Array.from({ length: PRIORS.scales }, (_, k) => least * ratio ** k)];
}

export class Exceptions {
  /** By the group's name. */
  mixtures: Record<string, Mixture>;
  readonly proposals: Struct<'Proposals'>;
  private readonly gaussian: Gaussian;

  constructor(gaussian: Gaussian, scope: Scope, mixtures: Record<string, Mixture> = {}) {
    const [gain, chance, pull, doubt] = [0, 1, 2, 3].map(() => scope.zeros((gaussian.model.rows.count + 1) >> 1));
    this.proposals = newStruct(scope, 'Proposals', { gain, chance, pull, doubt });
    [this.gaussian, this.mixtures] = [gaussian, mixtures];
  }

  /** Sets aside the readings of exactly zero, if they are few enough to be faults. Those that fit will be taken back. */
  doubtZeros(): void {
    const { arena, model } = this.gaussian;
    for (const { index, begin, end } of model.groups.filter(({ like, exceptions }) => like && exceptions)) {
      const loosen = (extra: number): number => fitKernels(arena).loosenGroup(model.rows.at, index, begin, end, extra);
      if (loosen(Number.NaN) <= PRIORS.mostOutliers * (end - begin)) loosen(PRIORS.largestScale);
    }
  }

  /** Gives each law's rows the variance that its mixture has on average. */
  loosenLaws(): void {
    const { gaussian, proposals } = this;
    for (const group of gaussian.model.groups.filter(({ role, exceptions }) => role === 'law' && exceptions)) {
      const { scales = [], shares = [] } = this.mixtures[group.name] ?? {};
      const mean = scales.reduce((sum, scale, k) => sum + scale * shares[k], 0);
      fitKernels(gaussian.arena).loosenGroup(gaussian.model.rows.at, group.index, group.begin, group.end, mean);
      for (const array of [proposals.gain, proposals.chance, proposals.pull]) gaussian.floats(array, group).fill(0);
    }
  }

  /** Makes the readings ordinary. Returns whether any was an exception. */
  trustAll(): boolean {
    const { gaussian, proposals } = this;
    const groups = gaussian.model.groups.filter((group) => group.role === 'reading' && group.exceptions);
    const any = groups.some((group) => this.list(group).length > 0);
    for (const group of groups)
      for (const array of [
        gaussian.model.rows.extra,
        proposals.gain,
        proposals.chance,
        proposals.pull,
        proposals.doubt,
      ])
        gaussian.floats(array, group).fill(0);
    return any;
  }

  /** On an inverted Gaussian. Returns what the mixtures add to its log evidence. Those of the readings are first refitted, and with `learning` all. */
  weigh(learning: boolean, alone?: Group['role']): number {
    const { gaussian, proposals } = this;
    const { arena, state, model } = gaussian;
    const kernels = fitKernels(arena);
    const weighGroup = (group: RowGroup, work: Scope): number => {
      const { name, index, begin, end } = group;
      const counts = priorCounts(group);
      const count = counts.length;
      const [scales, shares] = [work.reals(count), work.reals(count)];
      const { at } = newStruct(work, 'Mixture', {
        group: index,
        begin,
        end,
        count,
        scales,
        shares,
        work: work.reals(count),
      });
      const known: Mixture | undefined = this.mixtures[name];
      arena
        .reals(shares, count)
        .set(known?.shares ?? counts.map((one) => one / counts.reduce((sum, each) => sum + each)));
      if (known && !learning && group.role === 'law') arena.reals(scales, count).set(known.scales);
      else {
        const [open, logSpreads] = sumsOf(arena, 2, (out) => kernels.sumSpreads(state.at, at, out));
        if (open === 0) return 0;
        arena.reals(scales, count).set(scalesAbove(group, Math.exp(logSpreads / open)));
        const likelihoods = work.reals(count * open);
        kernels.proposeExceptions(state.at, at, proposals.at, 0, likelihoods);
        kernels.fitShares(at, likelihoods, open, work.realsFrom(counts), EFFORT.shareSteps);
        const found = arena.reals(shares, count);
        const most = PRIORS.mostExceptions;
        const excess = (1 - found[0]) / most;
        if (excess > 1) found.set(found.map((share, k) => (k > 0 ? share / excess : 1 - most)));
        const mixture = { scales: [...arena.reals(scales, count)], shares: [...arena.reals(shares, count)] };
        this.mixtures = { ...this.mixtures, [name]: mixture };
      }
      return kernels.proposeExceptions(state.at, at, proposals.at, EFFORT.decisive, 0);
    };
    return model.groups.reduce(
      (sum, group) =>
        sum +
        (group.exceptions && group.role === (alone ?? group.role)
          ? borrow(arena, (work) => weighGroup(group, work))
          : 0),
      0,
    );
  }

  /** After `weigh`. Returns the number of rows that changed decisively. */
  revise(): number {
    const { arena, state, model } = this.gaussian;
    const { decisive, damping } = EFFORT;
    return borrow(arena, (work) =>
      fitKernels(arena).reviseExceptions(
        state.at,
        this.proposals.at,
        decisive,
        damping,
        work.reals(2 * model.rows.variables),
      ),
    );
  }

  /** After `weigh`: lets laws, or readings, that may stand in for the other kind compete anew. Returns how many. */
  reopen(readings: boolean): number {
    const { arena, model } = this.gaussian;
    return borrow(arena, (work) =>
      fitKernels(arena).reopenExceptions(
        model.rows.at,
        this.proposals.at,
        readings,
        work.reals(2 * model.rows.variables),
      ),
    );
  }

  /** After `weigh`: adds to the variables' variances what comes of not knowing which rows are exceptions, by random draws. */
  *widen(variance: Address, mean: Address, scope: Scope): Steps<void> {
    const { gaussian, proposals } = this;
    const [{ rows, arena }, { solution }] = [gaussian.model, gaussian.state];
    const goal = scope.copyOf(rows.target, rows.count);
    yield* gaussian.solve();
    for (let seed = 1; seed <= EFFORT.draws; seed++) {
      fitKernels(arena).shiftTargets(rows.at, proposals.at, goal, seed);
      yield* gaussian.refine();
      fitKernels(arena).addSquaredDifferences(variance, 1 / EFFORT.draws, solution, mean, rows.variables);
    }
    arena.copy(rows.target, goal, rows.count);
  }

  /** After `weigh`: the rows of a group's range that are more likely exceptions than not, counted from its first. */
  list({ begin, end }: RowGroup): number[] {
    const { arena } = this.gaussian;
    return borrow(arena, (work) => {
      const list = work.ints(end - begin);
      return [
        ...arena.ints(
          list,
          fitKernels(arena).listAbove(past(this.proposals.chance, 4 * begin), 0.5, end - begin, list),
        ),
      ];
    });
  }
}
