// The atlases of a plain signal, of a filter's result, and of a decomposition.

import { DIMENSIONS, namedOf } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import type { Decomposition, DenoiseResult } from '../../filters/result.ts';
import { isConserved } from '../words/laws.ts';
import { percent, SMALLEST_SHARE } from '../words/numbers.ts';
import type { PartsAccount } from '../words/parts.ts';
import { type Atlas, type Layer, polygonCount, spotAt } from './atlas.ts';
import type { Ground } from './ground.ts';
import { indicesIn, loopSheet, partsSheet, rankingSheet, STATUSES, valueSheet } from './sheets.ts';

const MOST_RINGED = 500;

export function joined({ nodes, links, triangles }: Spinor): Float64Array {
  const values = new Float64Array(nodes.length + links.length + triangles.length);
  values.set(nodes);
  values.set(links, nodes.length);
  values.set(triangles, nodes.length + links.length);
  return values;
}

const kept = new WeakMap<Spinor, Float64Array>();

/** A signal that stays while a slider moves is joined once. */
const joinedOnce = (signal: Spinor): Float64Array =>
  kept.set(signal, kept.get(signal) ?? joined(signal)).get(signal) as Float64Array;

const offsetsIn = (ground: Ground): number[] =>
  offsetsOf({ counts: [ground.positions.length / 2, ground.links.length / 2, polygonCount(ground)] });

/** Each scale leaves out the few most extreme values, so that one bad sensor does not flatten the rest. */
export function rangesOf(ground: Ground, values: Float64Array, covered = 0.98): Layer['ranges'] {
  const offsets = offsetsIn(ground);
  return DIMENSIONS.map((_, k) => {
    const own = values.subarray(offsets[k], offsets[k + 1]);
    const stride = Math.ceil(own.length / 5000);
    const picked: number[] = [];
    for (let at = 0; at < own.length; at += stride) if (!Number.isNaN(own[at])) picked.push(own[at]);
    const sample = new Float64Array(picked);
    const sizes = sample.map(Math.abs).sort();
    const quantile = (sorted: Float64Array, share: number): number =>
      sorted[Math.round(share * (sorted.length - 1))] ?? 0;
    // A signal that lives on a few simplices must not be scaled by the nothing on the others.
    const reach = Number(
      (
        Math.max(quantile(sizes, covered), quantile(sizes, 1 - 3 / Math.max(150, sizes.length)) / 4) ||
        quantile(sizes, 1) ||
        1
      ).toPrecision(2),
    );
    if (k > 0) return [-reach, reach];
    const [low, high] = [quantile(sample.sort(), 0.01), quantile(sample, 0.99)];
    return low === high || Math.min(-low, high) > (high - low) / 4 ? [-reach, reach] : [low, high];
  });
}

const givenIn = (signal: Spinor): boolean[] => DIMENSIONS.map((key) => !signal[key].every(Number.isNaN));
const NOTHING_MARKED = { outliers: [], sources: [], sinks: [], opening: 0 };

export function signalAtlas(ground: Ground, title: string, signal: Spinor): Atlas {
  const values = joined(signal);
  const layer: Layer = { title, caption: title, values, ramp: 'flow', ranges: rangesOf(ground, values) };
  return { ...ground, ...NOTHING_MARKED, dimensions: givenIn(signal), layers: [layer] };
}

/** A complex with no values. */
export function bareAtlas(ground: Ground): Atlas {
  const offsets = offsetsIn(ground);
  const blank = DIMENSIONS.map((_, k) => new Float64Array(offsets[k + 1] - offsets[k]).fill(Number.NaN));
  return signalAtlas(ground, 'The network', namedOf(blank));
}

/** Each value's status, and how suspect it is: the outliers most, then the readings that moved furthest for their dimension. */
function judged(
  offsets: number[],
  change: Float64Array,
  ranges: Layer['ranges'],
  { outliers, undetermined, noiseLevels }: DenoiseResult,
): { codes: Uint8Array; suspicion: Float32Array; ringed: number[] } {
  const [codes, suspicion] = [new Uint8Array(change.length), new Float32Array(change.length)];
  const [inferred, outlier, open] = ['inferred', 'outlier', 'undetermined'].map((name) => STATUSES.indexOf(name));
  const ringed = DIMENSIONS.flatMap((key, k) => {
    const unit = noiseLevels?.[key] || ranges[k][1] - ranges[k][0];
    for (let simplex = offsets[k]; simplex < offsets[k + 1]; simplex++) {
      const miss = Math.abs(change[simplex]) / unit;
      if (miss >= 0) suspicion[simplex] = -1 / (1 + miss);
      else [suspicion[simplex], codes[simplex]] = [-2, inferred];
    }
    for (const index of undetermined?.[key] ?? []) codes[offsets[k] + index] = open;
    return outliers[key].map((index) => {
      const simplex = offsets[k] + index;
      [codes[simplex], suspicion[simplex]] = [outlier, Math.abs(change[simplex]) / unit];
      return simplex;
    });
  });
  return { codes, suspicion, ringed: ringed.sort((a, b) => suspicion[b] - suspicion[a]).slice(0, MOST_RINGED) };
}

export function resultAtlas(
  ground: Ground,
  given: Spinor,
  result: DenoiseResult,
  truth?: Spinor,
  dimensions = givenIn(given),
): Atlas {
  const [input, output] = [joinedOnce(given), joined(result.signal)];
  const [change, inferred] = [new Float64Array(input.length), new Uint8Array(input.length)];
  for (let simplex = 0; simplex < input.length; simplex++) {
    change[simplex] = output[simplex] - input[simplex];
    if (Number.isNaN(input[simplex])) inferred[simplex] = 1;
  }
  const shared = {
    caption: 'Flow',
    ramp: 'flow',
    ranges: rangesOf(ground, truth ? joinedOnce(truth) : output),
  } as const;
  const bars = result.deviation && joined(result.deviation).map((value) => 1.96 * value);
  const layers: Layer[] = [
    ...(truth ? [{ ...shared, title: 'True', values: joinedOnce(truth) }] : []),
    { ...shared, title: 'Input', values: input, marks: ['outliers'] },
    { ...shared, title: 'Output', values: output, bars, marks: ['inferred', 'outliers', 'terminals'] },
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
  const offsets = offsetsIn(ground);
  const { codes, suspicion, ringed } = judged(offsets, change, shared.ranges, result);
  return {
    ...ground,
    outliers: ringed.map((simplex) => spotAt(ground, simplex)),
    sheets: [valueSheet(indicesIn(offsets, dimensions), { input, output, change, bars }, codes, suspicion)],
    scale: bars ? [bars, change] : [change],
    dimensions,
    inferred,
    sources,
    sinks,
    layers,
    opening: truth ? 2 : 1,
  };
}

export function partsAtlas(ground: Ground, signal: Spinor, parts: Decomposition, account: PartsAccount): Atlas {
  const { potential, shares } = parts;
  const plain = signalAtlas(ground, 'Input', signal);
  const { ranges } = plain.layers[0];
  const layers = Object.entries({ sector1: 'Gradient', sector2: 'Curl', harmonic: 'Harmonic' }).map(
    ([key, name]): Layer => {
      const part = key as 'sector1' | 'sector2' | 'harmonic';
      const values = joined(parts[part]);
      // A faint part gets a scale of its own, up to its largest value, which is what one looks for; rounding does not.
      const faint = shares[part] < 0.05 && shares[part] > SMALLEST_SHARE;
      return {
        title: `${name} ${percent(shares[part])}`,
        caption: 'Flow',
        values,
        ramp: 'flow',
        ranges: faint ? rangesOf(ground, values, 1) : ranges,
      };
    },
  );
  const atlas = { ...plain, layers: [{ ...plain.layers[0], caption: 'Flow' }, ...layers] };
  const table = partsSheet(indicesIn(offsetsIn(ground), plain.dimensions), atlas.layers);
  if (!plain.dimensions[1]) return { ...atlas, sheets: [table] };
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
  const loops = account.loops.length > 0 ? [loopSheet(ground, account.loops)] : [];
  return { ...atlas, sheets: [rankingSheet(potential, account), ...loops, table] };
}
