// Fully observed signals at a fixed mass, from a matrix with one signal a column. The matrix stays where it is: each range
// of cells is fetched when a pass comes to it.
import { cellsIn, keptRuns, newBlock, type Stage, sweep } from '../../solvers/direct/wide.ts';
import { refuseIfTooLarge } from '../../solvers/sector/memory.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import { wideKernels } from '../../wasm/wide-kernels.ts';
import { filteredSectors } from '../denoise.ts';
import { inputShareOf } from '../job.ts';
import type { Reals, SectorResult } from '../result.ts';
import { type Settings, suitsBlocks } from '../settings.ts';
import { type Probes, planBlocks } from './blocks.ts';
import { directSectors, isPlain, type Plan, sectorsIn } from './plan.ts';
import { Window } from './window.ts';

export interface Columns {
  input: Reals;
  output: Reals;
  count: number;
  /** Whether the output is the input. */
  inPlace: boolean;
  /** The error that arithmetic in single precision may leave, relative to a signal's norm; 0 for none. */
  singleTolerance: number;
}

/** A window's work space may be as large as all that the arena holds, or this. */
const LEAST_BYTES = 2 ** 23;
/** Four probes put an error under a tenth of its size once in 5,000 times. */
const PROBE_SAFETY = 10;
/** Single precision leaves about this much at best. */
const SINGLE_ROUNDING = 1e-7;

const spanOf = ({ sector: { span } }: Stage): [number, number] => [span.offset / 8, span.offset / 8 + span.count];
const capacityOf = ({ stages }: Plan<Stage>): number => Math.max(...stages.map(({ schedule }) => schedule.fullest));

/**
 * Filters `width` columns from `first` on, and returns the plain ones among them. With `probes` it works in single precision, and
 * returns nothing if a signal's error may be too large. For a random g, that error shows in gᵀ(output) − (filtered g)ᵀ(input).
 */
function* filterWindow(
  { arena, size }: Space,
  plan: Plan<Stage>,
  { input, output, count, inPlace, singleTolerance }: Columns,
  { first, width, probes }: { first: number; width: number; probes?: Probes },
  scope: Scope,
): Steps<number[] | undefined> {
  const [{ addSquares, addProducts }, { stages }, capacity] = [wideKernels(arena), plan, capacityOf(plan)];
  const window = new Window(count, first, width, capacity, probes !== undefined, scope);
  const [{ lanes, cells }, spare, listed] = [window, scope.bytes(512), scope.ints(capacity)];
  const [{ at }, squares, before, after] = [
    newStruct(scope, 'Block', cells),
    ...[1, 4, 4].map((rows) => scope.zeros(rows * lanes)),
  ] as const;
  const [[begin, end], [, last]] = [spanOf(stages[0]), spanOf(stages[stages.length - 1])];
  const measure = (indices: Address, length: number, limit: number): void => {
    addSquares(at, length, squares);
    if (probes && limit > 0) addProducts(at, length, indices, limit, probes.filtered, spare, before);
  };
  // The first sector does not meet all cells. The others are looked at before anything is changed.
  for (const [from, to, limit] of [
    [0, begin, 0],
    [end, size, last > end ? last : 0],
  ])
    for (let cell = from; cell < to; cell += capacity, yield) {
      const indices = arena.ints(listed, Math.min(capacity, to - cell));
      for (let k = 0; k < indices.length; k++) indices[k] = cell + k;
      window.read(input, indices);
      measure(listed, indices.length, limit);
      if (!inPlace) window.write(output, indices);
    }
  const lanesWhere = (plain: boolean): number[] =>
    [...Array(width).keys()].filter(
      (lane) => isPlain(arena.reals(squares, lanes)[lane], probes !== undefined) === plain,
    );
  for (const [k, stage] of stages.entries()) {
    const rewrittenFrom = stages[k + 1] ? spanOf(stages[k + 1])[0] : size;
    const around = (range: number, upwards: boolean, pass: () => void): void => {
      const { indices, count: length } = cellsIn(stage, range);
      window.read(k === 0 ? input : output, arena.ints(indices, length));
      if (k === 0 && !upwards) measure(indices, length, size);
      if (inPlace && upwards && range === stage.schedule.ranges - 1) window.spared = lanesWhere(false);
      pass();
      if (!upwards) return;
      if (probes) addProducts(at, length, indices, rewrittenFrom, probes.given, spare, after);
      window.write(output, arena.ints(indices, length));
    };
    yield* borrowing(arena, (work) => sweep(stage, newBlock(stage, cells, work), around));
  }
  const [sums, given, found] = [squares, before, after].map((array, k) => arena.reals(array, k ? 4 * lanes : lanes));
  const isExact = (lane: number): boolean => {
    const error = Math.hypot(...[0, 1, 2, 3].map((k) => found[k * lanes + lane] - given[k * lanes + lane])) / 2;
    return PROBE_SAFETY * error <= singleTolerance * Math.sqrt(sums[lane]);
  };
  const plain = lanesWhere(true);
  return plain.every(isExact) ? plain.map((lane) => first + lane) : undefined;
}

/** The columns to take at once, so that the windows are equal and fit their work space. */
function widthOf({ arena }: Space, plan: Plan<Stage>, left: number, single: boolean): number {
  const runs = capacityOf(plan) + Math.max(...plan.stages.map(({ schedule }) => keptRuns(schedule)));
  const bytes = 32 * Math.max(1, Math.floor(Math.max(LEAST_BYTES, arena.used) / runs / 32));
  return Math.ceil(left / Math.ceil((left * (single ? 4 : 8)) / bytes));
}

/** Returns the columns that it has filtered, with what each reports of its sectors. It leaves the others as they were if it works in place. */
export function* filterColumns(
  space: Space,
  matrix: Columns,
  settings: Settings,
  sharing: number,
): Steps<{ done: number[]; sectors: SectorResult[] }> {
  const [{ arena, size, metric }, { count, inPlace, singleTolerance }] = [space, matrix];
  if (count === 0 || !suitsBlocks(settings) || !inputShareOf(settings)) return { done: [], sectors: [] };
  refuseIfTooLarge(space.complex, filteredSectors(space, settings), settings.solver);
  return yield* borrowing(arena, function* (scope) {
    // The input must outlive a try in single precision, in case that fails.
    const tries = !inPlace && !metric && singleTolerance > PROBE_SAFETY * SINGLE_ROUNDING;
    let probes: Probes | undefined = tries
      ? { given: scope.bytes(16 * size), filtered: scope.bytes(16 * size) }
      : undefined;
    const all = yield* directSectors(space, settings, sharing);
    const [plan, done] = [all && (yield* planBlocks(space, all, settings, probes)), [] as number[][]];
    for (let first = 0, signals = 0; plan && first < count; ) {
      const columns = { first, width: widthOf(space, plan, count - first, probes !== undefined), probes };
      const plain = yield* borrowing(arena, (work) => filterWindow(space, plan, matrix, columns, work));
      if (!plain) probes = undefined;
      if (!plain) continue;
      done.push(plain);
      [first, signals] = [first + columns.width, signals + plain.length];
      yield { stage: 'filtering', fraction: signals / count, signals };
    }
    return { done: done.flat(), sectors: plan ? sectorsIn(plan) : [] };
  });
}
