// A ranking through the model of rows. Each game is a reading of two scores' difference, and each score is small.
import { counted } from '../../errors.ts';
import type { Cells, Data } from '../../model/data.ts';
import { mixRivals, type Rival } from '../../model/estimate.ts';
import { Exceptions } from '../../model/fit/exceptions.ts';
import { measureUnits } from '../../model/hypotheses.ts';
import { learn } from '../../model/learn.ts';
import { EFFORT, PRIORS } from '../../model/priors.ts';
import { buildModel } from '../../model/rows/model.ts';
import { Sample } from '../../model/sample.ts';
import { openGaussian, residualsOf, settleFit } from '../../model/settle.ts';
import { type Steps, within } from '../../steps.ts';
import { Arena } from '../../wasm/arena.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrowing, Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import type { CheckedGames, Ranking } from '../games.ts';

/** Each game is a link of its own. */
function dataOf({ nodeCount, ends, margin, constant, noise }: CheckedGames, scope: Scope): Data {
  const count = margin.length;
  const plain: Omit<Cells, 'count'> = { weights: 0, typicalWeight: 1, flows: false, cut: 0, terminals: 0 };
  const boundary = newStruct(scope, 'BoundaryMatrix', {
    count,
    start: scope.ints(count + 1),
    face: scope.ints(2 * count),
  });
  fitKernels(scope.arena).writeBoundary(boundary.at, scope.intsFrom(ends), 2, true);
  const readings = newStruct(scope, 'Readings', {
    count,
    cell: scope.intsFrom(margin.map((_, at) => at)),
    value: scope.realsFrom(margin),
    level: noise === undefined ? 0 : scope.filled(count, noise),
    covariate: constant ? scope.realsFrom(constant) : 0,
  });
  return [
    { ...plain, count: nodeCount },
    { ...plain, count, boundary, readings },
  ];
}

/** The connected parts of a graph, numbered from the largest. */
export function groupsOf(nodeCount: number, ends: ArrayLike<number>, scope: Scope): Int32Array {
  const labels = scope.ints(nodeCount);
  const count = scope.arena.kernels.labelComponents(nodeCount, ends.length / 2, scope.intsFrom(ends), labels);
  const [parts, sizes] = [scope.arena.ints(labels, nodeCount).map((code) => code >> 1), new Int32Array(count)];
  for (const part of parts) sizes[part]++;
  const numbers = new Int32Array(count);
  for (const [number, part] of [...new Set(parts)].sort((a, b) => sizes[b] - sizes[a]).entries())
    numbers[part] = number;
  return parts.map((part) => numbers[part]);
}

function* rankIn(games: CheckedGames, scope: Scope): Steps<Ranking> {
  const { arena } = scope;
  const { nodeCount, ends, constant, keep } = games;
  const data = dataOf(games, scope);
  const material = {
    draw: (budget: number) => new Sample().add(arena, data, budget),
    data,
    units: measureUnits(arena, data),
    single: true,
  };
  const premises = { conserved: false, relation: 'scores' as const, relativeNoise: [undefined, 0], nonnegative: [] };
  const fits = yield* within(learn(arena, material, premises, EFFORT.sampleCells), 0, 0.5);
  const [group, played] = [groupsOf(nodeCount, ends, scope), new Int32Array(nodeCount)];
  const sizes = new Int32Array(nodeCount);
  for (const own of group) sizes[own]++;
  for (const node of ends) played[node]++;
  // The scores are the first variables, and the constant term follows them.
  const count = nodeCount + Number(constant !== undefined);
  const rivals: (Rival & Pick<Ranking, 'noise' | 'outliers' | 'converged'>)[] = [];
  for (const fitted of fits) {
    const [mean, variance] = [scope.reals(count), scope.reals(count)];
    const applying = borrowing(arena, function* (work) {
      const gaussian = yield* openGaussian(buildModel(data, fitted.hypothesis, work), work);
      const exceptions = new Exceptions(gaussian, work, fitted.mixtures);
      const [, { outliers }] = yield* settleFit(gaussian, exceptions, fitted, keep);
      arena.copy(mean, gaussian.state.solution, count);
      yield* gaussian.writeVariances(variance, true);
      // No game says where a group's mean lies, and its scores are counted from that mean.
      const variances = arena.reals(variance, count);
      for (const [node, own] of group.entries())
        if (played[node] > 0)
          variances[node] = Math.max(
            PRIORS.exact,
            variances[node] - (fitted.values['level 1'] + PRIORS.tightest) / sizes[own],
          );
      return { outliers, noise: residualsOf(gaussian, exceptions, 1).noise, converged: gaussian.converged };
    });
    rivals.push({ ...fitted, mean, variance, ...(yield* within(applying, 0.5, 0.5)) });
  }
  mixRivals(arena, rivals, count, rivals[0]);
  const [{ mean, variance, outliers, converged }, { unit }] = [rivals[0], fits[0].hypothesis.units[1]];
  const values = arena.reals(mean, count).map((value) => unit * value);
  const deviations = arena.reals(variance, count).map((value) => unit * Math.sqrt(value));
  const groups = group.reduce((most, one) => Math.max(most, one + 1), 0);
  yield { stage: 'done', fraction: 1 };
  return {
    scores: values.slice(0, nodeCount),
    deviation: deviations.slice(0, nodeCount),
    group,
    played,
    ...(constant && { constant: { value: values[nodeCount], deviation: deviations[nodeCount] } }),
    noise: Math.sqrt(rivals.reduce((sum, { weight, noise }) => sum + weight * noise ** 2, 0)),
    outliers,
    converged,
    warnings: [
      ...(groups > 1
        ? [`The sides fall into ${counted(groups, 'group')} that never met, whose scores do not compare.`]
        : []),
      ...(converged ? [] : ['The ranking did not converge.']),
    ],
  };
}

export function* rankSteps(games: CheckedGames): Steps<Ranking> {
  const arena = Arena.open();
  try {
    return yield* rankIn(games, new Scope(arena));
  } finally {
    arena.close();
  }
}
