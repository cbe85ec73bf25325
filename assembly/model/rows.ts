// A linear Gaussian model as a list of rows. Row r says that aᵣᵀx − targetᵣ has the mean 0 and the variance
//   sᵣ = least + θ·relativeᵣ·magnitudeᵣ + extraᵣ        for a law, and
//   sᵣ = least + θ·relativeᵣ + θ′·magnitudeᵣ + extraᵣ   for a reading,
// where θ and θ′ belong to its group, and `extra` stands for its chance of being an exception.
import { accumulateInts, addInt, addReal, byte, fillInts, float, int, real, setByte, setFloat, setInt, setReal, signed } from '../basics/access';
import { BoundaryMatrix } from '../complex/boundary';

@unmanaged
export class Rows {
  variables: i32;
  count: i32;
  /** The first rows each hold one variable, with the coefficient 1. The others are called long. */
  singles: i32;
  entries: i32;
  /** One i32 a single row: its variable. */
  own: usize;
  /** One i32 a long row and one more: where its entries begin. */
  start: usize;
  /** One i32, one f64 and one u8 an entry: its variable, its coefficient, and the parameter that multiplies that. */
  column: usize;
  coefficient: usize;
  coupling: usize;
  /** One u8 a row. */
  group: usize;
  /** One f64 a row each. `variance` is what updateVariances wrote. */
  target: usize;
  variance: usize;
  /** One f32 a row each. A row whose `relative` is infinite is switched off, and one with 0 is exact. */
  relative: usize;
  magnitude: usize;
  extra: usize;
  /** f64: the number 1, a spare, the least variance of a law and of a reading, θ and θ′ of each group, and then the couplings. */
  parameters: usize;
  /** One u8 a group: 1 if its rows are readings, and 0 if they are laws. */
  reading: usize;
}

/** The index of a row's θ among the parameters. θ′ follows it. */
export function parameterOf(m: Rows, row: i32): i32 {
  return 4 + 2 * byte(m.group, row);
}

export function isReading(m: Rows, row: i32): bool {
  return byte(m.reading, byte(m.group, row)) !== 0;
}

export function isOff(m: Rows, row: i32): bool {
  return float(m.relative, row) === Infinity;
}

/** The part of a row's variance that is proportional to its θ, or with `which` 1 to its θ′. */
export function partOf(m: Rows, row: i32, which: i32): f64 {
  if (isOff(m, row)) return 0;
  const factor = which ? float(m.magnitude, row) : float(m.relative, row) * (isReading(m, row) ? 1 : float(m.magnitude, row));
  return real(m.parameters, parameterOf(m, row) + which) * factor;
}

/** Call it after any change to the parameters or the rows. A row that is off keeps a finite variance, and so does the factor. */
export function updateVariances(m: Rows): void {
  for (let row = 0; row < m.count; row++) {
    const own = real(m.parameters, 2 + <i32>isReading(m, row)) + inline.always(partOf(m, row, 0)) + inline.always(partOf(m, row, 1));
    setReal(m.variance, row, isOff(m, row) ? 1e100 : own + float(m.extra, row));
  }
}

export function varianceOf(m: Rows, row: i32): f64 {
  return real(m.variance, row);
}

export function entryOf(m: Rows, entry: i32): f64 {
  return real(m.coefficient, entry) * real(m.parameters, byte(m.coupling, entry));
}

export function beginOf(m: Rows, row: i32): i32 {
  return int(m.start, row - m.singles);
}

/** aᵣᵀx */
export function formOf(m: Rows, row: i32, x: usize): f64 {
  if (row < m.singles) return real(x, int(m.own, row));
  let sum: f64 = 0;
  for (let e = beginOf(m, row), end = beginOf(m, row + 1); e < end; e++) sum += entryOf(m, e) * real(x, int(m.column, e));
  return sum;
}

/** Fills a boundary matrix whose cells have `width` faces each. With `ends`, these are a link's plain source and target. */
export function writeBoundary(b: BoundaryMatrix, faces: usize, width: i32, ends: bool): void {
  for (let cell = 0; cell <= b.count; cell++) setInt(b.start, cell, width * cell);
  for (let at = 0; at < width * b.count; at++) setInt(b.face, at, ends ? 2 * int(faces, at) + 1 - (at & 1) : int(faces, at));
}

/** Without signs: out += Bᵀx on the cells, or with `down`, out += Bx on their faces. x: 0 stands for ones. */
export function sumIncident(b: BoundaryMatrix, out: usize, x: usize, down: bool): void {
  for (let cell = 0; cell < b.count; cell++) {
    for (let at = int(b.start, cell); at < int(b.start, cell + 1); at++) {
      const face = int(b.face, at) >> 1;
      addReal(out, down ? face : cell, x ? real(x, down ? cell : face) : 1);
    }
  }
}

export enum Shape { Identity, Faces, Cofaces, Constant }

/** One matrix in a block of long rows, which is a sum of such terms. */
@unmanaged
export class Term {
  shape: i32;
  boundary: BoundaryMatrix;
  firstRow: i32;
  rowCount: i32;
  firstVariable: i32;
  coupling: i32;
  /** 0, or one i32 a row: the cell that it stands on. */
  cells: usize;
  /** 0, or one f64 a row, and one a variable, that multiply the matrix. */
  rowScale: usize;
  columnScale: usize;
}

function put(m: Rows, t: Term, writing: bool, row: i32, variable: i32, value: f64): void {
  if (isOff(m, t.firstRow + row)) return;
  const entry = addInt(m.start, t.firstRow + row - m.singles, writing ? -1 : 1) - 1;
  if (!writing) return;
  const scale = (t.rowScale ? real(t.rowScale, row) : 1) * (t.columnScale ? real(t.columnScale, variable) : 1);
  setInt(m.column, entry, t.firstVariable + variable);
  setReal(m.coefficient, entry, value * scale);
  setByte(m.coupling, entry, t.coupling);
}

/** Counts a term's entries into `start`; or, after `closeCounts`, writes them. */
export function addTerm(m: Rows, t: Term, factor: f64, writing: bool): void {
  const b = t.boundary;
  const count = t.shape === Shape.Cofaces ? b.count : t.rowCount;
  for (let i = 0; i < count; i++) {
    const cell = t.cells ? int(t.cells, i) : i;
    if (!b) put(m, t, writing, i, t.shape === Shape.Identity ? cell : 0, factor);
    else {
      for (let at = int(b.start, cell); at < int(b.start, cell + 1); at++) {
        const code = int(b.face, at);
        const down = t.shape === Shape.Cofaces;
        put(m, t, writing, down ? code >> 1 : i, down ? cell : code >> 1, signed(code, factor));
      }
    }
  }
}

/** Returns the number of entries. */
export function closeCounts(m: Rows): i32 {
  accumulateInts(m.start, m.count - m.singles);
  return beginOf(m, m.count);
}

/** Gives `count` single rows from `first` on the variables offset + cells[i], or without `cells` offset + i. */
export function writeOwn(m: Rows, first: i32, count: i32, offset: i32, cells: usize): void {
  for (let i = 0; i < count; i++) setInt(m.own, first + i, offset + (cells ? int(cells, i) : i));
}

/** Moves row first + i into `group` where marks[i] (f64) is `mark`; or with a negative group, switches it off. */
export function regroupRows(m: Rows, first: i32, count: i32, marks: usize, mark: f64, group: i32): void {
  for (let i = 0; i < count; i++) {
    if (real(marks, i) !== mark) continue;
    if (group < 0) setFloat(m.relative, first + i, Infinity);
    else setByte(m.group, first + i, group);
  }
}

/** A boundary matrix's `length` signed indices, with every sign made positive; or with `shift`, as plain indices. */
export function dropSigns(face: usize, length: i32, shift: bool, out: usize): void {
  for (let at = 0; at < length; at++) setInt(out, at, shift ? int(face, at) >> 1 : int(face, at) & ~1);
}

/**
 * Pairs each link with the one before it that has the same code, as simplex-table.ts gives them, and returns the number of pairs.
 * With `unsigned`, a link's direction is ignored. firsts (out): one f64 a link, 1 if none comes before it; last: one i32 a link.
 */
export function pairParallel(codes: usize, count: i32, unsigned: bool, pairs: BoundaryMatrix, firsts: usize, last: usize): i32 {
  let found = 0;
  fillInts(last, count, 255);
  setInt(pairs.start, 0, 0);
  for (let link = 0; link < count; link++) {
    const code = int(codes, link);
    const own = 2 * link + (unsigned ? 0 : code & 1);
    const before = int(last, code >> 1);
    setInt(last, code >> 1, own);
    setReal(firsts, link, before < 0 ? 1 : 0);
    if (before < 0) continue;
    setInt(pairs.face, 2 * found, before);
    setInt(pairs.face, 2 * found++ + 1, own ^ 1);
    setInt(pairs.start, found, 2 * found);
  }
  return found;
}

/** The number of a group's rows in [begin, end) that are not exact. Unless it is NaN, each gets this `extra`. */
export function loosenGroup(m: Rows, group: i32, begin: i32, end: i32, extra: f64): i32 {
  let count = 0;
  for (let row = begin; row < end; row++) {
    if (byte(m.group, row) !== group || float(m.relative, row) === 0) continue;
    if (!isNaN(extra)) setFloat(m.extra, row, extra);
    count++;
  }
  return count;
}
