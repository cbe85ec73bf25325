// All that a map shows, as plain data that a page or a worker can pass on. A simplex is named by its place in nodes, links
// and triangles laid end to end.
import type { Ramp } from './colours.ts';

export type Values = Float32Array | Float64Array;

/** One of the signals that a map switches between. */
export interface Layer {
  title: string;
  /** What a link's width stands for. */
  caption: string;
  /** By place. NaN is unobserved. */
  values: Values;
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
  place: number;
  x: number;
  y: number;
  label: string;
}

export interface SideTable {
  caption: string;
  heads: string[];
  rows: { spot: Spot; cells: string[] }[];
}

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
  /** By place: 1 where the value was inferred. */
  inferred?: Uint8Array;
  outliers: Spot[];
  sources: Spot[];
  sinks: Spot[];
  layers: Layer[];
  /** The layer that is shown first. */
  opening: number;
  table?: SideTable;
}

export const polygonCount = ({ triangles, rings }: Pick<Atlas, 'triangles' | 'rings'>): number =>
  rings ? rings.length - 1 : triangles.length / 3;

export function verticesAt(
  { positions, links, triangles, rings }: Pick<Atlas, 'positions' | 'links' | 'triangles' | 'rings'>,
  place: number,
): number[] {
  const link = place - positions.length / 2;
  const triangle = link - links.length / 2;
  if (link < 0) return [place];
  return [
    ...(triangle < 0
      ? links.subarray(2 * link, 2 * link + 2)
      : triangles.subarray(rings?.[triangle] ?? 3 * triangle, rings?.[triangle + 1] ?? 3 * triangle + 3)),
  ];
}

export function nameAt(
  atlas: Pick<Atlas, 'positions' | 'links' | 'triangles' | 'rings' | 'labels'>,
  place: number,
): string {
  return verticesAt(atlas, place)
    .map((node) => atlas.labels[node])
    .join(' → ');
}

/** An atlas as text, with its arrays in base 64. */
export function packAtlas(atlas: Atlas): string {
  return JSON.stringify(atlas, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const array = value instanceof Float64Array ? Float32Array.from(value) : value;
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    return { array: array.constructor.name, base64: toBase64(bytes) };
  }).replaceAll('<', '\\u003c');
}

export function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += 8192) pieces.push(String.fromCharCode(...bytes.subarray(at, at + 8192)));
  return btoa(pieces.join(''));
}

export function unpackAtlas(text: string): Atlas {
  const kinds = { Float32Array, Int32Array, Uint8Array };
  return JSON.parse(text, (_, value) =>
    value?.base64 === undefined
      ? value
      : new kinds[value.array as keyof typeof kinds](
          Uint8Array.from(atob(value.base64), (code) => code.charCodeAt(0)).buffer,
        ),
  );
}
