// The atlases of a plain signal, of a filter's result, and of a decomposition.

import { DIMENSIONS } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import type { Decomposition, DenoiseResult } from '../../filters/result.ts';
import { cellNoun } from '../../io/dataset/collector.ts';
import { isConserved } from '../words/laws.ts';
import { percent } from '../words/phrases.ts';
import { type Atlas, type Layer, nameAt, polygonCount, type SideTable, type Spot, verticesAt } from './atlas.ts';
import { brief } from './colours.ts';
import type { Ground } from './ground.ts';

const MOST = { suspects: 15, outliers: 500, ranked: 1000 };

function joined({ nodes, links, triangles }: Spinor): Float64Array {
  const values = new Float64Array(nodes.length + links.length + triangles.length);
  values.set(nodes);
  values.set(links, nodes.length);
  values.set(triangles, nodes.length + links.length);
  return values;
}

const offsetsIn = (ground: Ground): number[] =>
  offsetsOf({ counts: [ground.positions.length / 2, ground.links.length / 2, polygonCount(ground)] });

/** Each scale leaves out the few most extreme values, so that one bad sensor does not flatten the rest. */
function rangesOf(ground: Ground, values: Float64Array): Layer['ranges'] {
  const offsets = offsetsIn(ground);
  return DIMENSIONS.map((_, k) => {
    const own = values.subarray(offsets[k], offsets[k + 1]);
    const stride = Math.ceil(own.length / 20_000);
    const picked: number[] = [];
    for (let at = 0; at < own.length; at += stride) if (!Number.isNaN(own[at])) picked.push(own[at]);
    const sample = new Float64Array(picked);
    const sizes = sample.map(Math.abs).sort();
    const quantile = (sorted: Float64Array, share: number): number =>
      sorted[Math.round(share * (sorted.length - 1))] ?? 0;
    // A signal that lives on a few simplices must not be scaled by the nothing on the others.
    const reach = Number(
      (
        Math.max(quantile(sizes, 0.98), quantile(sizes, 1 - 3 / Math.max(150, sizes.length)) / 4) ||
        quantile(sizes, 1) ||
        1
      ).toPrecision(2),
    );
    if (k > 0) return [-reach, reach];
    const [low, high] = [quantile(sample.sort(), 0.01), quantile(sample, 0.99)];
    return low === high || Math.min(-low, high) > (high - low) / 4 ? [-reach, reach] : [low, high];
  });
}

function spotAt(ground: Ground, place: number): Spot {
  const vertices = verticesAt(ground, place);
  const [x, y] = [0, 1].map(
    (axis) => vertices.reduce((sum, node) => sum + ground.positions[2 * node + axis], 0) / vertices.length,
  );
  return { place, x, y, label: nameAt(ground, place) };
}

const givenIn = (signal: Spinor): boolean[] => DIMENSIONS.map((key) => !signal[key].every(Number.isNaN));
const NOTHING_MARKED = { outliers: [], sources: [], sinks: [], opening: 0 };

export function signalAtlas(ground: Ground, title: string, signal: Spinor): Atlas {
  const values = joined(signal);
  const layer: Layer = { title, caption: title, values, ramp: 'flow', ranges: rangesOf(ground, values) };
  return { ...ground, ...NOTHING_MARKED, dimensions: givenIn(signal), layers: [layer] };
}

/** The outliers, and then the values that were moved furthest for their dimension. */
function suspects(
  ground: Ground,
  layers: Record<'input' | 'output', Float64Array>,
  { deviation, outliers, noiseLevels }: DenoiseResult,
): { table: SideTable; outliers: Spot[] } {
  const [offsets, ranges] = [offsetsIn(ground), rangesOf(ground, layers.output)];
  const found = DIMENSIONS.flatMap((key, k) => {
    const unit = noiseLevels?.[key] || ranges[k][1] - ranges[k][0];
    const missOf = (index: number): number =>
      Math.abs(layers.input[offsets[k] + index] - layers.output[offsets[k] + index]) / unit;
    // A move within the noise is no ground for suspicion.
    const least = noiseLevels?.[key] ? 1 : 1e-3;
    const aside = new Set(outliers[key]);
    const kept: number[] = [];
    for (let index = 0; index < offsets[k + 1] - offsets[k]; index++) {
      if (
        aside.has(index) ||
        !(missOf(index) > (kept.length < MOST.suspects ? least : missOf(kept[MOST.suspects - 1])))
      )
        continue;
      kept.push(index);
      kept.sort((a, b) => missOf(b) - missOf(a)).splice(MOST.suspects);
    }
    return [...aside, ...kept].map((index) => ({ k, index, miss: missOf(index), aside: aside.has(index) }));
  }).sort((a, b) => Number(b.aside) - Number(a.aside) || b.miss - a.miss);
  const spotOf = ({ k, index }: (typeof found)[number]): Spot => spotAt(ground, offsets[k] + index);
  const rows = found.slice(0, MOST.suspects).map((one, at) => {
    const [spot, bar] = [spotOf(one), deviation?.[DIMENSIONS[one.k]][one.index]];
    const expected = `${brief(layers.output[spot.place])}${bar ? ` ± ${brief(1.96 * bar, 2)}` : ''}`;
    const name = `${one.k === 1 ? '' : `${cellNoun(one.k, verticesAt(ground, spot.place).length)} `}${spot.label}`;
    return {
      spot,
      cells: [one.aside ? `${at + 1}. outlier` : 'trusted', name, brief(layers.input[spot.place]), expected],
    };
  });
  return {
    table: { caption: 'The most suspect values', heads: ['', 'Where', 'Read', 'Expected'], rows },
    outliers: found
      .filter(({ aside }) => aside)
      .slice(0, MOST.outliers)
      .map(spotOf),
  };
}

export function resultAtlas(ground: Ground, given: Spinor, result: DenoiseResult, truth?: Spinor): Atlas {
  const [input, output] = [joined(given), joined(result.signal)];
  const [change, inferred] = [new Float64Array(input.length), new Uint8Array(input.length)];
  for (let place = 0; place < input.length; place++) {
    change[place] = output[place] - input[place];
    if (Number.isNaN(input[place])) inferred[place] = 1;
  }
  const shared = { caption: 'Flow', ramp: 'flow', ranges: rangesOf(ground, truth ? joined(truth) : output) } as const;
  const bars = result.deviation && joined(result.deviation).map((value) => 1.96 * value);
  const layers: Layer[] = [
    ...(truth ? [{ ...shared, title: 'True', values: joined(truth) }] : []),
    { ...shared, title: 'Input', values: input, marks: ['outliers'] },
    { ...shared, title: 'Output', values: output, marks: ['inferred', 'outliers', 'terminals'] },
    {
      title: 'Change',
      caption: 'Output less input',
      values: change,
      ramp: 'change',
      ranges: rangesOf(ground, change),
      marks: ['outliers'],
    },
  ];
  if (bars) {
    const ranges = rangesOf(ground, bars).map(([, high]): [number, number] => [0, high]);
    layers.push({ title: 'Uncertainty', caption: '± of a 95% interval', values: bars, ramp: 'uncertainty', ranges });
  }
  const { laws } = result;
  const [sources, sinks] = [laws?.sources ?? [], laws?.sinks ?? []].map((list) =>
    list.filter(({ flow }) => isConserved(laws) && flow > list[0].flow / 5).map(({ node }) => spotAt(ground, node)),
  );
  return {
    ...ground,
    ...suspects(ground, { input, output }, result),
    dimensions: givenIn(given),
    inferred,
    sources,
    sinks,
    layers,
    opening: truth ? 2 : 1,
  };
}

export function partsAtlas(ground: Ground, signal: Spinor, parts: Decomposition): Atlas {
  const { potential, shares } = parts;
  const plain = signalAtlas(ground, 'Input', signal);
  const { ranges } = plain.layers[0];
  const layers = Object.entries({ sector1: 'Gradient', sector2: 'Curl', harmonic: 'Harmonic' }).map(
    ([key, name]): Layer => {
      const part = key as 'sector1' | 'sector2' | 'harmonic';
      const values = joined(parts[part]);
      // A faint part gets a scale of its own, which the legend shows; rounding does not.
      const faint = shares[part] < 0.05 && shares[part] > 1e-6;
      return {
        title: `${name} ${percent(shares[part])}`,
        caption: 'Flow',
        values,
        ramp: 'flow',
        ranges: faint ? rangesOf(ground, values) : ranges,
      };
    },
  );
  const atlas = { ...plain, layers: [{ ...plain.layers[0], caption: 'Flow' }, ...layers] };
  if (!plain.dimensions[1]) return atlas;
  const values = joined({ ...parts.sector1, nodes: potential });
  const scale = [rangesOf(ground, values)[0], ...ranges.slice(1)];
  atlas.layers.push({
    title: 'Potential',
    caption: 'Gradient flow',
    values,
    ramp: 'flow',
    ranges: scale,
    dimensions: [true, true, false],
  });
  const rows = [...potential.keys()]
    .filter((node) => !Number.isNaN(potential[node]))
    .sort((a, b) => potential[b] - potential[a])
    .map((node, rank) => ({ node, rank }))
    .filter(({ rank }, _, all) => rank < MOST.ranked / 2 || rank >= all.length - MOST.ranked / 2)
    .map(({ node, rank }) => ({
      spot: spotAt(ground, node),
      cells: [String(rank + 1), ground.labels[node], brief(potential[node], 4)],
    }));
  const caption = `The ranking by potential${potential.length > MOST.ranked ? `: the first and last ${MOST.ranked / 2}` : ''}`;
  return { ...atlas, table: { caption, heads: ['Rank', 'Node', 'Potential'], rows } };
}
