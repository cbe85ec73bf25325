// A boundary matrix, as a complex keeps it. assembly/complex/boundary.ts has its products.
import type { Address } from '../wasm/address.ts';
import type { Scope } from '../wasm/scope.ts';
import { newStruct, type Struct } from '../wasm/structure.ts';

/** A sparse matrix by its entries: `values[k]` stands in row `rows[k]` and column `columns[k]`, counted from 0. */
export interface SparseMatrix {
  rowCount: number;
  columnCount: number;
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** The cells of one dimension, by their faces. */
export interface Boundary {
  count: number;
  /** The faces that each cell has; or 0, and then `start` has count + 1 indices in `faces`. */
  width: number;
  start?: Int32Array;
  /** Twice each face's number, plus 1 where the entry is −1. */
  faces: Int32Array;
  /** Laid out as `faces`: each simplex's vertices, or each polygon's ring. Absent if they are not known. */
  vertices?: Int32Array;
  /** Whether the cells are triangles whose faces are in the order of assembly/complex/faces.ts, as the fast kernels need. */
  sorted?: boolean;
}

export const firstFace = ({ width, start }: Pick<Boundary, 'width' | 'start'>, cell: number): number =>
  start ? start[cell] : width * cell;

/** One cell's part of a list that is laid out as the faces are. */
export const partOf = (boundary: Boundary, list: Int32Array, cell: number): Int32Array =>
  list.subarray(firstFace(boundary, cell), firstFace(boundary, cell + 1));

/** The most faces that a cell has. */
export const widestOf = ({ width, start }: Boundary): number =>
  start?.reduce((most, end, cell) => Math.max(most, end - (start[cell - 1] ?? 0)), 0) ?? width;

/** The layout of cells whose faces begin at these indices. */
export function layoutOf(start: Int32Array): Pick<Boundary, 'count' | 'width' | 'start'> {
  const [count, width] = [start.length - 1, start[1] ?? 3];
  return start.every((at, cell) => at === width * cell) ? { count, width } : { count, width: 0, start };
}

/** `ends` are the links' ends in the arena, without which triangles are cells like any other. */
export function newBoundary(boundary: Boundary, scope: Scope, ends: Address = 0): Struct<'BoundaryMatrix'> {
  const { count, width, start, faces, sorted } = boundary;
  const arrays = { start: start && scope.intsFrom(start), face: scope.intsFrom(faces) };
  return newStruct(scope, 'BoundaryMatrix', { count, width, ...arrays, ends: sorted ? ends : 0 });
}

/** Only some of the cells. `faceNumbers` has each face's new number. */
export function selectCells(boundary: Boundary, cells: Int32Array, faceNumbers: Int32Array): Boundary {
  const start = new Int32Array(cells.length + 1);
  for (const [at, cell] of cells.entries()) start[at + 1] = start[at] + partOf(boundary, boundary.faces, cell).length;
  const taken = (list: Int32Array): Int32Array => {
    const out = new Int32Array(start[cells.length]);
    for (const [at, cell] of cells.entries()) out.set(partOf(boundary, list, cell), start[at]);
    return out;
  };
  const faces = taken(boundary.faces).map((code) => 2 * faceNumbers[code >> 1] + (code & 1));
  const { vertices, sorted } = boundary;
  return { ...layoutOf(start), faces, vertices: vertices && taken(vertices), sorted };
}
