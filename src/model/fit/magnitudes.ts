// Variances that depend on the values themselves. A law is looser where the flow nearby is large, and noise may grow with its
// value. Both take the expected squares of the values, as a step of expectation maximisation does.
import { type Address, past } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import { type Cells, sideCount, weightsTo } from '../data.ts';
import type { Gaussian } from '../gaussian/gaussian.ts';
import { PRIORS } from '../priors.ts';
import { sumIncident } from '../rows/balance.ts';
import { type Flow, groupOf } from '../rows/model.ts';
import { parallelLinks } from '../rows/parallel.ts';

/** Returns the typical square that the magnitudes are taken over: the one that is `known`, or the mean. */
function scaleLaws(gaussian: Gaussian, flow: Flow, known: number | undefined, work: Scope): number {
  const { arena, model, state } = gaussian;
  const { combine, dot, multiplyEntries } = arena.kernels;
  const { cells, dimension } = flow;
  const [faces, above, { count }] = [model.data[dimension - 1], model.data[dimension + 1], cells];
  const [mean, squares, ones] = [past(state.solution, 8 * flow.values), work.reals(count), work.filled(count, 1)];
  const variance = work.reals(count);
  fitKernels(arena).takePosterior(past(state.diagonal, 16 * flow.values), variance, count);
  multiplyEntries(squares, mean, mean, 0, count);
  combine(squares, 1, squares, 1, variance, 0, count);
  const metric = weightsTo(cells, cells.flows ? -1 : 1, work);
  if (metric) multiplyEntries(squares, squares, metric, 0, count);
  const typical = known ?? Math.max(PRIORS.exact, dot(squares, ones, 0, count) / count);
  combine(squares, 1 / typical, squares, PRIORS.quiet, ones, 0, count);
  fitKernels(arena).raiseEntries(squares, work.filled(count, PRIORS.quiet), count);
  // Sizes are averaged, and not squares, so that one wild reading cannot make itself likely.
  arena.kernels.squareRoots(squares, squares, false, 0, count);
  const [onFaces, degree] = [work.reals(faces.count), sumIncident(cells, faces.count, 0, true, work)];
  const entries = sideCount(arena, cells);
  const space = { messages: work.reals(2 * entries), totals: work.reals(4 * faces.count) };
  const { at } = newStruct(work, 'Nearby', {
    cells: cells.boundary?.at,
    faceCount: faces.count,
    degree,
    onCells: squares,
    onFaces,
    ...space,
  });
  const own = work.reals(count);
  combine(own, PRIORS.ownSize, squares, 0, squares, 0, count);
  fitKernels(arena).averageNearby(at, PRIORS.reach);
  fitKernels(arena).raiseEntries(squares, own, count);
  multiplyEntries(squares, squares, squares, 0, count);
  multiplyEntries(onFaces, onFaces, onFaces, 0, faces.count);
  const write = (name: string, values: Address): void => {
    const group = groupOf(model, name) ?? groupOf(model, `leaf ${name}`);
    if (group) gaussian.floats(model.rows.magnitude, group).set(arena.reals(values, group.end - group.begin));
  };
  write(flow.balance, onFaces);
  for (const name of [flow.size, flow.potential, flow.volume]) if (name) write(name, squares);
  const writeMeans = (name?: string, over?: Cells): void => {
    if (!name || !over) return;
    const [sums, sides] = [squares, 0 as const].map((x) => sumIncident(over, over.count, x, false, work));
    arena.kernels.divideEntries(sums, sums, sides, 0, over.count);
    write(name, sums);
  };
  writeMeans(flow.curl, above);
  writeMeans(flow.parallel, parallelLinks(cells, false, work)?.pairs);
  return typical;
}

/** On an inverted Gaussian. Returns each flow's typical square by name, which is taken from `known` if that has it. */
export function updateMagnitudes(gaussian: Gaussian, known: Record<string, number> = {}): Record<string, number> {
  const { arena, model, state } = gaussian;
  for (const [k, { center, unit }] of model.hypothesis.units.entries()) {
    const group = groupOf(model, `reading ${k}`);
    if (group?.proportional) fitKernels(arena).writeMagnitudes(state.at, group.begin, group.end, center / unit);
  }
  return Object.fromEntries(
    model.flows.map((flow) => {
      const name = `typical ${flow.size}`;
      return [name, borrow(arena, (work) => scaleLaws(gaussian, flow, known[name], work))];
    }),
  );
}
