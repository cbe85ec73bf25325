// The names of the dimensions. Code takes things as a list by dimension; callers may name the first three.
import { checkKeys } from '../checks.ts';
import type { ErrorCode } from '../errors.ts';

export const DIMENSIONS = ['nodes', 'links', 'triangles'] as const;

/** One of something for each dimension. `triangles` are all cells of dimension 2, polygons included. */
export interface PerDimension<Value> {
  nodes: Value;
  links: Value;
  triangles: Value;
}

/** The same for a complex of any dimension. */
export interface ByDimension<Value> extends PerDimension<Value> {
  /** For the dimensions from 3 on, if the complex has any. */
  higher?: Value[];
}

/** What a caller gives for some of the dimensions: by name, or as a list by dimension. */
export type SomeDimensions<Value> =
  (Partial<PerDimension<Value>> & { higher?: readonly (Value | undefined)[] }) | readonly (Value | undefined)[];

/** A dimension's name. Above 2, it is such as `3-cells`. */
export type DimensionName = (typeof DIMENSIONS)[number] | `${number}-cells`;

export const pluralOf = (k: number): DimensionName => DIMENSIONS[k] ?? `${k}-cells`;
export const nounOf = (k: number): string => pluralOf(k).slice(0, -1);

/** The dimension that has this name, or −1. */
export function dimensionCalled(name: unknown): number {
  const k = /^\d+-cells$/.test(String(name)) ? Number.parseInt(String(name), 10) : DIMENSIONS.indexOf(name as 'nodes');
  return pluralOf(k) === name ? k : -1;
}

/** How a message refers to one dimension of a caller's object. */
export const keyOf = (k: number): string => DIMENSIONS[k] ?? `higher[${k - 3}]`;

export function listOf<Value>(named: ByDimension<Value>): Value[];
export function listOf<Value>(named: Partial<ByDimension<Value>>): (Value | undefined)[];
export function listOf<Value>({
  nodes,
  links,
  triangles,
  higher = [],
}: Partial<ByDimension<Value>>): (Value | undefined)[] {
  return [nodes, links, triangles, ...higher];
}

export const inDimension = <Value>(named: Partial<ByDimension<Value>> | undefined, k: number): Value | undefined =>
  named && listOf(named)[k];

export function namedOf<Value>([nodes, links, triangles, ...higher]: readonly Value[]): ByDimension<Value> {
  return higher.length > 0 ? { nodes, links, triangles, higher } : { nodes, links, triangles };
}

/** The same without the dimensions that have nothing. */
export function someNamed<Value>(list: readonly (Value | undefined)[]): Partial<ByDimension<Value>> {
  const entries = Object.entries(namedOf(list.slice(0, list.findLastIndex((one) => one !== undefined) + 1)));
  return Object.fromEntries(entries.filter(([, one]) => one !== undefined));
}

/** A caller's list by dimension, or object of named dimensions, as a list of at least three entries. */
export function readDimensions(value: unknown, what: string, code?: ErrorCode, others: string[] = []): unknown[] {
  const listed = (list: unknown[]): unknown[] =>
    Array.from({ length: Math.max(3, list.length) }, (_, k) => list[k] ?? undefined);
  if (Array.isArray(value)) return listed(value);
  const { nodes, links, triangles, higher = [] } = checkKeys(value, [...DIMENSIONS, ...others, 'higher'], what, code);
  return [nodes, links, triangles, ...(Array.isArray(higher) ? higher.map((one) => one ?? undefined) : [higher])];
}
