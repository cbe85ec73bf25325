// GeoJSON (RFC 7946). Lines are links and points are nodes. In messages, a feature's index in the collection stands for the line.
import { counted, show } from '../../errors.ts';
import type { Feature } from '../dataset/dataset.ts';
import { cellOf, type Entry, recordGrid } from '../table/grid.ts';
import { findHeading, namedVertices } from '../table/header.ts';
import { findVertexColumns, namedEnds } from '../table/vertices.ts';
import { isRecord } from '../text/json.ts';
import { namesNode } from '../text/names.ts';
import { fileError } from '../text/source.ts';
import type { Format, InputFile } from './format.ts';
import { type Graph, readGraph } from './graph.ts';

type Point = [number, number];

/** Ends count as one node if they lie within this share of the median line's span. */
const SNAP = 1e-4;

interface Shape extends Entry {
  feature: Feature;
  /** All of a line's points, in order. Empty if the feature has no geometry. */
  points: Point[];
  isLine: boolean;
}

const isPoint = (value: unknown): value is Point =>
  Array.isArray(value) && Number.isFinite(value[0]) && Number.isFinite(value[1]);
const areSame = (one: Point, other: Point): boolean => one[0] === other[0] && one[1] === other[1];
const endsOf = ({ points }: Shape): Point[] => [points[0], points[points.length - 1]];

function shapeOf(name: string, feature: unknown, line: number): Shape {
  const refuse = (cause: string): never => {
    throw fileError(name, 0, `feature ${line} ${cause}`);
  };
  if (!isRecord(feature) || !(isRecord(feature.properties ?? {}) && isRecord(feature.geometry ?? {})))
    return refuse('is no object with a geometry and properties');
  const { type, coordinates } = (feature.geometry ?? {}) as Record<string, unknown>;
  const attributes = {
    ...(feature.id !== undefined && { id: feature.id }),
    ...(feature.properties as Entry['attributes']),
  };
  const shape = { feature, attributes, line, isLine: type !== 'Point' };
  if (type === undefined) return { ...shape, points: [] };
  if (type !== 'Point' && type !== 'LineString' && type !== 'MultiLineString')
    refuse(`is a ${show(type)}; expected lines and points`);
  const parts = type === 'Point' ? [[coordinates]] : type === 'LineString' ? [coordinates] : coordinates;
  const isPart = (part: unknown): part is Point[] =>
    Array.isArray(part) && part.length > Number(shape.isLine) && part.every(isPoint);
  if (!Array.isArray(parts) || parts.length === 0 || !parts.every(isPart))
    return refuse(`has damaged coordinates; expected ${shape.isLine ? 'two or more pairs' : 'a pair'} of numbers`);
  return { ...shape, points: parts.flat() };
}

/** The two properties that name the ends of lines, if there are any. */
function endKeys({ name, collector }: InputFile, lines: Shape[]): string[] | undefined {
  if (lines.length === 0) return undefined;
  const grid = recordGrid(name, (take) => lines.forEach(take));
  if (grid.sample.length < 2) return undefined;
  const heading = findHeading(grid, {}, []);
  const asked = collector.options.vertexColumns?.some((list) => list.length === 2);
  const keys = grid.sample[0].cells;
  return (asked ? findVertexColumns(grid, heading, 2, collector) : namedEnds(heading))?.map((column) => keys[column]);
}

/** The property that names the points: that which the lines' ends use, or one with a usual name. */
function labelKey(points: Shape[], ends: Set<string>): string | undefined {
  const keys = Object.keys(points[0]?.attributes ?? {});
  const isDistinct = (key: string): boolean =>
    new Set(points.map(({ attributes }) => cellOf(attributes[key])).filter(Boolean)).size === points.length;
  const usual = keys.filter(
    (key) => (namesNode(key) || namedVertices([key], 1) || /^osmid$/i.test(key)) && isDistinct(key),
  );
  const uses = (key: string): number => points.filter(({ attributes }) => ends.has(cellOf(attributes[key]))).length;
  return usual.sort((a, b) => uses(b) - uses(a) || Number(namesNode(b)) - Number(namesNode(a)))[0];
}

/** Labels each place by the first that was met within `reach` of it, with just the digits that tell places apart. */
function placeFinder(reach: number): (point: Point, label?: string) => { label: string; point: Point } {
  const cells = new Map<string, { label: string; point: Point }[]>();
  const decimals = Math.min(20, Math.max(0, 1 + Math.ceil(-Math.log10(reach))));
  return (point, label = [0, 1].map((axis) => Number(point[axis].toFixed(decimals))).join(' ')) => {
    const [i, j] = point.map((value) => Math.round(value / reach));
    const near = [0, -1, 1].flatMap((di) => [0, -1, 1].flatMap((dj) => cells.get(`${i + di} ${j + dj}`) ?? []));
    const met = near.find((other) => Math.hypot(other.point[0] - point[0], other.point[1] - point[1]) <= reach);
    if (met) return met;
    cells.set(`${i} ${j}`, [...(cells.get(`${i} ${j}`) ?? []), { label, point }]);
    return { label, point };
  };
}

/** Each line's two labels, from where it ends. A point gives its label to the ends at its place. */
function joinByPlace({ name, collector }: InputFile, lines: Shape[], points: Shape[], labels: string[]): string[][] {
  for (const { line, points: own, feature } of lines) {
    const parts = (feature.geometry as { type?: string; coordinates: Point[][] } | null) ?? undefined;
    const broken =
      parts?.type === 'MultiLineString' &&
      parts.coordinates.slice(1).some((part, k) => !areSame(part[0], parts.coordinates[k].at(-1) as Point));
    if (own.length === 0 || broken)
      throw fileError(
        name,
        0,
        `feature ${line} ${broken ? 'has parts that do not follow each other' : 'has no geometry'}, so its ends are not known; expected one run of points, or properties such as from and to`,
      );
  }
  const spans = Float64Array.from(lines.map(endsOf), ([from, to]) =>
    Math.hypot(from[0] - to[0], from[1] - to[1]),
  ).sort();
  const find = placeFinder(SNAP * spans[spans.length >> 1] || 1e-12);
  for (const [k, { points: own }] of points.entries()) find(own[0], labels[k]);
  const ends = lines.map((shape) => endsOf(shape).map((point) => find(point)));
  const moved = lines.filter((shape, k) =>
    endsOf(shape).some((point, end) => !areSame(point, ends[k][end].point)),
  ).length;
  const locations = new Set(lines.flatMap(endsOf).map((point) => point.slice(0, 2).join()));
  const passing = lines.filter((shape) =>
    shape.points.some(
      (point) => locations.has(point.slice(0, 2).join()) && !endsOf(shape).some((end) => areSame(end, point)),
    ),
  );
  collector.notices.push(
    `${name}: joined its lines where their ends meet${moved > 0 ? `, or nearly meet as those of ${counted(moved, 'line')} do` : ''}.`,
  );
  if (passing.length > 0)
    collector.notices.push(
      `${name}: ${counted(passing.length, 'line runs', 'lines run')} through the end of another, first feature ${passing[0].line}. They are not joined there; split them in the GIS if they meet.`,
    );
  return ends.map((pair) => pair.map(({ label }) => label));
}

function read(file: InputFile): void {
  const { name, role, collector } = file;
  const { features, ...members } = file.json as Record<string, unknown>;
  if (!Array.isArray(features) || features.length === 0)
    throw fileError(name, 0, 'this GeoJSON has no features; expected lines, or points');
  const shapes = features.map((feature, at) => shapeOf(name, feature, at + 1));
  const [lines, points] = [true, false].map((isLine) => shapes.filter((shape) => shape.isLine === isLine));
  if (lines.length === 0 && role === 'links')
    throw fileError(name, 0, 'it has only points; expected lines, or give it to --nodes');
  const keys = endKeys(file, lines);
  const named = keys && lines.map(({ attributes }) => keys.map((key) => cellOf(attributes[key])));
  const key = labelKey(points, new Set(named?.flat()));
  if (named && points.length > 0 && key === undefined)
    throw fileError(
      name,
      0,
      'its lines name their ends, and its points have no ids; expected a property such as id on each',
    );
  const labels = points.map(({ attributes, points: [point] }) =>
    key ? cellOf(attributes[key]) : point.slice(0, 2).join(' '),
  );
  const ends = named ?? joinByPlace(file, lines, points, labels);
  const blank = ends.findIndex((pair) => pair.includes(''));
  if (blank >= 0)
    throw fileError(
      name,
      0,
      `feature ${lines[blank].line} lacks ${keys?.map(show).join(' or ')}; expected both of its ends`,
    );
  const entryOf = (
    { attributes, line }: Shape,
    vertices: string[],
    used: (string | undefined)[],
  ): Graph['nodes'][number] => ({
    vertices,
    attributes: Object.fromEntries(Object.entries(attributes).filter(([own]) => !used.includes(own))),
    line,
  });
  // A point's own place comes last, and so counts.
  const placed = [
    ...lines.flatMap((shape, k) =>
      shape.points.length > 0 ? endsOf(shape).map((point, end) => ({ label: ends[k][end], point })) : [],
    ),
    ...points.map((shape, k) => ({ label: labels[k], point: shape.points[0] })),
  ];
  for (const { label, point } of placed) collector.positions.push([label, point[0], point[1]]);
  collector.geographic ||=
    /^$|CRS84|4326/.test(cellOf(members.crs)) &&
    placed.every(({ point }) => Math.abs(point[0]) <= 360 && Math.abs(point[1]) <= 90);
  if (role === 'positions') return;
  const listings = readGraph(file, {
    nodes: points.map((shape, k) => entryOf(shape, [labels[k]], [key])),
    links: lines.map((shape, k) => entryOf(shape, ends[k], keys ?? [])),
    directed: true,
  });
  for (const [k, own] of [points, lines].entries())
    listings[k].features = own.map(({ feature, line }) => ({ feature, line }));
  collector.layer ??= members;
}

export const geojson: Format = {
  recognises: (file) =>
    /^\s*\{/.test(file.head) &&
    /"(?:type"\s*:\s*"FeatureCollection"|features"\s*:\s*\[)/.test(file.head) &&
    isRecord(file.json) &&
    file.json.type === 'FeatureCollection',
  read,
};
