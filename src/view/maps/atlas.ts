// All that a map shows, as plain data that a page or a worker can pass on. A simplex is named by its index in nodes, links
// and triangles laid end to end.
import { isolated } from '../words/numbers.ts';
import type { Ramp } from './colours.ts';

export type Values = Float32Array | Float64Array;

/** One of the signals that a map switches between. */
export interface Layer {
  title: string;
  /** What a link's width stands for. */
  caption: string;
  /** By index. NaN is unobserved. */
  values: Values;
  /** For estimates: the halves of their 95% intervals. */
  bars?: Values;
  /** `uncertainty` is for sizes, which have no direction. */
  ramp: Extract<Ramp, 'flow' | 'change' | 'uncertainty'>;
  /** Where each dimension's scale starts and ends. */
  ranges: [number, number][];
  /** Whether to mark what was inferred, the outliers, and the sources and sinks. */
  marks?: ('inferred' | 'outliers' | 'terminals')[];
  /** The dimensions to draw, if not the atlas's. */
  dimensions?: boolean[];
  /** A picture of the shapes, which stands in for `values` on a large complex. */
  image?: string;
}

/** Something to point at. */
export interface Spot {
  simplex: number;
  x: number;
  y: number;
  label: string;
  /** For a loop: x and y of each of its nodes. */
  outline?: number[];
}

export interface Column {
  head: string;
  /** By key, as are the others. */
  values: Values;
  /** The halves of their 95% intervals. */
  bars?: Values;
  /** A value is written with two digits of the first of these that is not zero, unless it has its own `digits`. */
  scale?: Values[];
  digits?: number;
}

/** A table beside the map. Its rows have keys, which are indices unless it has `spots`. */
export interface Sheet {
  title: string;
  caption: string;
  keys: Int32Array;
  spots?: Spot[];
  columns: Column[];
  status?: { names: string[]; codes: Uint8Array };
  /** The table opens with the rows in which this is highest. */
  opening: Values;
  /** Whether paper gets all rows, and not only those that are shown. */
  printsAll?: boolean;
}

export const scaleAt = (scale: Values[] | undefined, key: number): number =>
  Math.abs(scale?.find((values) => values[key])?.[key] ?? 0);

export interface Atlas {
  /** x and y for each node, within the unit square and with y down. */
  positions: Values;
  /** The width and the height that they fill. One of the two is 1. */
  extent: [number, number];
  links: Int32Array;
  /** The nodes of the triangles, or with `rings` of all polygons. Higher cells are not drawn. */
  triangles: Int32Array;
  /** Where each polygon's nodes begin, and where the last's end. */
  rings?: Int32Array;
  /** If links are parallel: for each, how many half lanes it lies to the right of its direction. */
  lanes?: Int32Array;
  labels: readonly string[];
  /** The dimensions that the user gave. */
  dimensions: boolean[];
  /** By index: 1 where the value was inferred. */
  inferred?: Uint8Array;
  outliers: Spot[];
  sources: Spot[];
  sinks: Spot[];
  layers: Layer[];
  /** The layer that is shown first. */
  opening: number;
  sheets?: Sheet[];
  /** As for a column. */
  scale?: Values[];
}

export const polygonCount = ({ triangles, rings }: Pick<Atlas, 'triangles' | 'rings'>): number =>
  rings ? rings.length - 1 : triangles.length / 3;

export function verticesAt(
  { positions, links, triangles, rings }: Pick<Atlas, 'positions' | 'links' | 'triangles' | 'rings'>,
  simplex: number,
): number[] {
  const link = simplex - positions.length / 2;
  const triangle = link - links.length / 2;
  if (link < 0) return [simplex];
  return [
    ...(triangle < 0
      ? links.subarray(2 * link, 2 * link + 2)
      : triangles.subarray(rings?.[triangle] ?? 3 * triangle, rings?.[triangle + 1] ?? 3 * triangle + 3)),
  ];
}

export function nameAt(
  atlas: Pick<Atlas, 'positions' | 'links' | 'triangles' | 'rings' | 'labels'>,
  simplex: number,
): string {
  return verticesAt(atlas, simplex)
    .map((node) => isolated(atlas.labels[node]))
    .join(' → ');
}

export function spotAt(ground: Parameters<typeof nameAt>[0], simplex: number): Spot {
  const vertices = verticesAt(ground, simplex);
  const [x, y] = [0, 1].map(
    (axis) => vertices.reduce((sum, node) => sum + ground.positions[2 * node + axis], 0) / vertices.length,
  );
  return { simplex, x, y, label: nameAt(ground, simplex) };
}

/** Plain data as text, with each array once and in base 64. Unless it is to be `exact`, numbers get single precision. */
export function pack(data: object, exact: boolean): string {
  const numbers = new Map<unknown, number>();
  return JSON.stringify(data, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    if (numbers.has(value)) return { sameAs: numbers.get(value) };
    numbers.set(value, numbers.size);
    const array = value instanceof Float64Array && !exact ? Float32Array.from(value) : value;
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    return { array: array.constructor.name, base64: toBase64(bytes) };
  }).replaceAll('<', '\\u003c');
}

export function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += 8192) pieces.push(String.fromCharCode(...bytes.subarray(at, at + 8192)));
  return btoa(pieces.join(''));
}

export function unpack<Data>(text: string): Data {
  const [kinds, arrays] = [{ Float64Array, Float32Array, Int32Array, Uint8Array }, [] as unknown[]];
  return JSON.parse(text, (_, value) => {
    if (value?.base64 === undefined) return value?.sameAs === undefined ? value : arrays[value.sameAs];
    const { buffer } = Uint8Array.from(atob(value.base64), (code) => code.charCodeAt(0));
    return arrays[arrays.push(new kinds[value.array as keyof typeof kinds](buffer)) - 1];
  });
}
