// The tables beside a map: of a filter's result, and of a decomposition.
import type { Loop } from '../words/loops.ts';
import { isolated } from '../words/numbers.ts';
import type { PartsAccount } from '../words/parts.ts';
import { type Atlas, type Layer, type Sheet, type Spot, spotAt, type Values } from './atlas.ts';
import type { Ground } from './ground.ts';

export const STATUSES = ['observed', 'inferred', 'outlier', 'undetermined'];

/** The indices of the dimensions that are `given`. `offsets` has where each begins, and where the last ends. */
export function indicesIn(offsets: number[], given: boolean[]): Int32Array {
  const simplices = new Int32Array(given.reduce((sum, is, k) => sum + (is ? offsets[k + 1] - offsets[k] : 0), 0));
  for (let k = 0, at = 0; k < given.length; k++)
    for (let simplex = offsets[k]; given[k] && simplex < offsets[k + 1]; simplex++) simplices[at++] = simplex;
  return simplices;
}

/** It opens with the highest `suspicion`. */
export function valueSheet(
  keys: Int32Array,
  { input, output, change, bars }: Record<'input' | 'output' | 'change', Values> & { bars?: Values },
  codes: Uint8Array,
  suspicion: Values,
): Sheet {
  const scale = bars ? [bars, change] : [change];
  return {
    title: 'Values',
    caption: `The most suspect come first${bars ? '; ± is a 95% interval' : ''}.`,
    keys,
    columns: [
      { head: 'Read', values: input, scale },
      { head: 'Estimate', values: output, scale, bars },
      { head: 'Change', values: change, digits: 3 },
    ],
    status: { names: STATUSES, codes },
    opening: suspicion,
  };
}

export function rankingSheet(potential: Float64Array, { standings }: PartsAccount): Sheet {
  const [ranks, groups, opening] = [0, 1, 2].map(() => new Float32Array(potential.length));
  const scores = potential.slice();
  const spread = potential.reduce((most, score) => Math.max(most, Math.abs(score) || 0), 0);
  for (const [at, { node, rank, group }] of standings.entries()) {
    [ranks[node], groups[node], opening[node]] = [rank, group, -at];
    if (Math.abs(scores[node]) < 1e-7 * spread) scores[node] = 0;
  }
  const apart = standings.at(-1)?.group !== 1;
  return {
    title: 'Ranking',
    caption: `By potential, from the highest${apart ? '; groups do not compare' : ''}.`,
    keys: Int32Array.from(standings, ({ node }) => node).filter((node) => !Number.isNaN(potential[node])),
    columns: [
      ...(apart ? [{ head: 'Group', values: groups, digits: 9 }] : []),
      { head: 'Rank', values: ranks, digits: 9 },
      { head: 'Potential', values: scores },
    ],
    opening,
    printsAll: true,
  };
}

export function loopSheet(ground: Ground, loops: Loop[]): Sheet {
  const sums = Float64Array.from(loops, ({ sum }) => sum);
  const spots = loops.map(({ nodes }): Spot => {
    const corners = nodes.map((node) => spotAt(ground, node));
    const [x, y] = (['x', 'y'] as const).map((axis) => corners.reduce((sum, one) => sum + one[axis], 0) / nodes.length);
    const label = [...nodes, nodes[0]].map((node) => isolated(ground.labels[node])).join(' → ');
    return { simplex: -1, x, y, label, outline: corners.flatMap((one) => [one.x, one.y]) };
  });
  return {
    title: 'Loops',
    caption: 'The short loops whose links add up to most. Under a potential, each sum would be 0.',
    keys: Int32Array.from(loops.keys()),
    spots,
    columns: [{ head: 'Sum', values: sums }],
    opening: sums,
    printsAll: true,
  };
}

/** `layers` are the input, the gradient, the curl and the harmonic part. */
export function partsSheet(keys: Int32Array, layers: Layer[]): Sheet {
  const [, , curl, harmonic] = layers.map(({ values }) => values);
  return {
    title: 'Parts',
    caption: 'What the potential explains least comes first.',
    keys,
    columns: layers.map(({ title, values }) => ({ head: title.split(' ')[0], values, digits: 3 })),
    opening: Float32Array.from(curl, (value, simplex) => Math.abs(value + harmonic[simplex]) || 0),
  };
}

/** The first `most` rows with their own names and numbers, for a page that has no room for the whole complex. */
export function trimmed(atlas: Atlas, sheet: Sheet, most: number): Sheet {
  const { keys, opening, status, spots, columns } = sheet;
  const kept = [...keys.toSorted((a, b) => opening[b] - opening[a]).subarray(0, most)];
  const gather = (values: Values): Values => Float64Array.from(kept, (key) => values[key]);
  return {
    ...sheet,
    caption: `${sheet.caption}${keys.length > most ? ` These are the first ${most} of ${keys.length}.` : ''}`,
    keys: Int32Array.from(kept.keys()),
    spots: kept.map((key) => spots?.[key] ?? spotAt(atlas, key)),
    columns: columns.map((one) => ({
      ...one,
      values: gather(one.values),
      scale: one.scale?.map(gather),
      bars: one.bars && gather(one.bars),
    })),
    status: status && { ...status, codes: Uint8Array.from(kept, (key) => status.codes[key]) },
    opening: gather(opening),
  };
}
