// A few fully observed signals at a fixed mass, in pairs or turned to lie side by side. It is loaded on demand.
import { isTyped } from '../../checks.ts';
import { listOf, namedOf, readDimensions } from '../../complex/dimensions.ts';
import { copySpinor, offsetsOf, type Spinor } from '../../complex/spinor.ts';
import type { Stage } from '../../solvers/direct/wide.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrow, borrowing } from '../../wasm/scope.ts';
import { wideKernels } from '../../wasm/wide-kernels.ts';
import { plainResult } from '../denoise.ts';
import type { DenoiseResult, Reals } from '../result.ts';
import type { Settings } from '../settings.ts';
import { filterWhole, planBlocks } from './blocks.ts';
import { filterPair, type PairStage, planPairs } from './pairs.ts';
import { directSectors, isPlain, type Plan, sectorsIn } from './plan.ts';

/** The cells that are turned at once. It is even, and no multiple of the cache's stride. */
const TILE = 2056;

/** A signal's arrays, or a copy unless they are typed ones of the right lengths. Undefined if it is bad. */
function arraysOf({ complex }: Space, signal: unknown): Reals[] | undefined {
  try {
    const given = readDimensions(signal, 'signal');
    const fits = (one: unknown, k: number): one is Reals =>
      (isTyped(one, 'Float64Array') || isTyped(one, 'Float32Array')) && one.length === complex.counts[k];
    return given.length === complex.counts.length && given.every(fits) ? given : listOf(copySpinor(complex, signal));
  } catch {
    return undefined;
  }
}

/** Moves signals into a block of `lanes`, or out of it. On the way in, it returns each one's sum of squares. */
function turn(
  space: Space,
  block: Address,
  lanes: number,
  signals: (Reals[] | undefined)[],
  inwards: boolean,
): number[] {
  const { arena, complex } = space;
  const [{ transpose }, offsets, squares] = [wideKernels(arena), offsetsOf(complex), signals.map(() => 0)];
  borrow(arena, (work) => {
    const tile = work.zeros(lanes * TILE);
    const rows = arena.reals(tile, lanes * TILE);
    for (const [k, count] of complex.counts.entries())
      for (let begin = 0; begin < count; begin += TILE) {
        const [length, cells] = [Math.min(TILE, count - begin), past(block, 8 * lanes * (offsets[k] + begin))];
        // An odd length takes one cell more, which is written again later, or lies past the spinor.
        if (!inwards) transpose(tile, 8 * TILE, cells, 8 * lanes, length, lanes);
        for (const [lane, arrays] of signals.entries()) {
          if (!arrays) continue;
          if (!inwards) arrays[k].set(rows.subarray(lane * TILE, lane * TILE + length), begin);
          else {
            rows.set(arrays[k].subarray(begin, begin + length), lane * TILE);
            squares[lane] += arena.kernels.dot(tile, tile, lane * TILE, lane * TILE + length);
          }
        }
        if (inwards) transpose(cells, 8 * lanes, tile, 8 * TILE, lanes, length);
      }
  });
  return squares;
}

function filterBlock(
  space: Space,
  stages: Stage[],
  signals: unknown[],
  into: (Spinor | undefined)[],
): Steps<(Spinor | undefined)[]> {
  const { arena, size, complex } = space;
  return borrowing(arena, function* (work) {
    const lanes = 4 * Math.ceil(signals.length / 4);
    const [block, given] = [work.reals(lanes * (size + 1)), signals.map((signal) => arraysOf(space, signal))];
    const plain = turn(space, block, lanes, given, true).map((squares) => isPlain(squares));
    if (!plain.includes(true)) return [];
    const filtered = yield* filterWhole(space, stages, block, 8 * lanes, work);
    const fresh = (): Spinor => namedOf(complex.counts.map((count) => new Float64Array(count)));
    const outputs = plain.map((done, k) => (done ? (into[k] ?? fresh()) : undefined));
    turn(
      space,
      filtered,
      lanes,
      outputs.map((output) => output && listOf(output)),
      false,
    );
    return outputs;
  });
}

const plans = new WeakMap<Space, { key: string; pairs?: Plan<PairStage>; blocks?: Plan<Stage> }>();

/** The signals' results, written to `into` where that has a spinor. One that does not suit gets none. */
export function* filterRows(
  space: Space,
  signals: unknown[],
  into: (Spinor | undefined)[],
  settings: Settings,
  sharing: number,
): Steps<(DenoiseResult | undefined)[]> {
  const key = JSON.stringify(settings);
  if (plans.get(space)?.key !== key) {
    const all = yield* directSectors(space, settings, sharing);
    const pairs = all && (yield* planPairs(space, all, settings));
    plans.set(space, { key, pairs, blocks: all && !pairs ? yield* planBlocks(space, all, settings) : undefined });
  }
  const { pairs, blocks } = plans.get(space) ?? {};
  const [plan, outputs] = [pairs ?? blocks, blocks ? yield* filterBlock(space, blocks.stages, signals, into) : []];
  for (let at = 0; pairs && at < signals.length; at += 2)
    outputs.push(...(yield* filterPair(space, pairs.stages, signals.slice(at, at + 2), into.slice(at))));
  return outputs.map((output) => plan && output && plainResult(output, settings, sectorsIn(plan)));
}
