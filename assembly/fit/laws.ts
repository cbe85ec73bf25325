// The soft laws on a complex, or on a part of one. Indices count the variables (values on simplices) and then the rows.
// A row says that Σ coefficient·coupling·x is near 0, and a variable that it is near 0 itself; "near" is the variance
// strengths[group]·spread. An observed variable is also near its value, with the variance strengths[NOISE + group]·noise.
import { accumulateInts, addInt, byte, fillInts, int, real, setByte, setInt, setReal, signed } from '../basics/access';

/** The places in `strengths`, as in src/filters/laws/strengths.ts. A variable's group is its dimension. */
export enum Place {
  Balance = 3, Leaf, Law, Curl, Noise, One = 10, Conductance, Source, Circulation, Vortex, Count,
}

@unmanaged
export class Laws {
  variables: i32;
  size: i32;
  entries: i32;
  /** One i32 a row and one more: where its entries begin. */
  rowStart: usize;
  /** Two i32 an entry: its variable, and its row's index. */
  edges: usize;
  /** One f64 an entry. */
  coefficient: usize;
  /** One u8 an entry: the place of its coupling. */
  coupling: usize;
  /** One u8 an index. */
  group: usize;
  /** One f64 an index. */
  spread: usize;
  /** One f64 a variable: 0 where it is unobserved. */
  value: usize;
  /** One f64 a variable: infinite where it is unobserved, and negative where it has been set aside. */
  noise: usize;
}

export function beginOf(laws: Laws, index: i32): i32 {
  return int(laws.rowStart, index - laws.variables);
}

export function variableOf(laws: Laws, entry: i32): i32 {
  return int(laws.edges, 2 * entry);
}

export function varianceOf(laws: Laws, strengths: usize, index: i32): f64 {
  return real(strengths, byte(laws.group, index)) * real(laws.spread, index);
}

/** The precision of a variable's value: 0 if it is unobserved or set aside. */
export function trustOf(laws: Laws, strengths: usize, variable: i32): f64 {
  return max(0, 1 / (real(strengths, Place.Noise + byte(laws.group, variable)) * real(laws.noise, variable)));
}

export function isTrusted(laws: Laws, variable: i32): bool {
  return real(laws.noise, variable) > 0 && real(laws.noise, variable) < Infinity;
}

export function entryOf(laws: Laws, strengths: usize, entry: i32): f64 {
  return real(laws.coefficient, entry) * real(strengths, byte(laws.coupling, entry));
}

/** Whether a row reaches a gap in one of the dimensions whose bits are set in `observed`. */
export function touchesGap(laws: Laws, index: i32, observed: i32): bool {
  if (index < laws.variables) return false;
  for (let e = beginOf(laws, index); e < beginOf(laws, index + 1); e++) {
    const variable = variableOf(laws, e);
    if ((observed >> byte(laws.group, variable)) & 1 && !isTrusted(laws, variable)) return true;
  }
  return false;
}

/** The simplices, as in complex/boundary.ts, and which rows to write. */
@unmanaged
export class Simplices {
  nodes: i32;
  links: i32;
  triangles: i32;
  ends: usize;
  faces: usize;
  /** 0, or one f64 a simplex. Values are then those on which the weighted operator is symmetric. */
  weights: usize;
  /** Whether the nodes' values enter the balance rows, and whether triangles have variables. */
  sources: i32;
  vortices: i32;
  /** Whether triangles have rows. */
  curls: i32;
}

function put(laws: Laws, writing: bool, row: i32, variable: i32, coefficient: f64, coupling: i32): void {
  const entry = addInt(laws.rowStart, row, writing ? -1 : 1) - 1;
  if (!writing) return;
  setInt(laws.edges, 2 * entry, variable);
  setInt(laws.edges, 2 * entry + 1, laws.variables + row);
  setReal(laws.coefficient, entry, coefficient);
  setByte(laws.coupling, entry, coupling);
}

/** Where strong links meet, a row's terms are large, and so is what it may miss by. */
function meanSquareOfLinks(laws: Laws, index: i32): f64 {
  let sum: f64 = 0;
  let count = 0;
  for (let e = beginOf(laws, index); e < beginOf(laws, index + 1); e++) {
    if (byte(laws.coupling, e) !== Place.One) continue;
    sum += real(laws.coefficient, e) * real(laws.coefficient, e);
    count++;
  }
  return count > 0 ? sum / count : 1;
}

/**
 * Writes the rows, one a simplex: B₁b − μa, then b − κB₁ᵀa − κ₂B₂c, then B₂ᵀb − μ₂c. The counts of `laws` must be set.
 */
export function writeRows(laws: Laws, on: Simplices): void {
  const firstTriangle = on.nodes + on.links;
  const rowCount = laws.size - laws.variables;
  fillInts(laws.rowStart, rowCount, 0);
  for (let pass = 0; pass < 2; pass++) {
    const writing = pass === 1;
    for (let node = 0; on.sources && node < on.nodes; node++) put(laws, writing, node, node, -1, Place.Source);
    for (let link = on.nodes; link < firstTriangle; link++) {
      put(laws, writing, link, link, 1, Place.One);
      for (let side = 0; side < 2; side++) {
        const node = int(on.ends, 2 * (link - on.nodes) + side);
        put(laws, writing, node, link, signed(side, -1), Place.One);
        put(laws, writing, link, node, signed(side, 1), Place.Conductance);
      }
    }
    for (let t = 0; on.curls && t < on.triangles; t++) {
      if (on.vortices) put(laws, writing, firstTriangle + t, firstTriangle + t, -1, Place.Vortex);
      for (let side = 0; side < 3; side++) {
        const code = int(on.faces, 3 * t + side);
        put(laws, writing, firstTriangle + t, on.nodes + (code >> 1), signed(code, 1), Place.One);
        if (on.vortices) put(laws, writing, on.nodes + (code >> 1), firstTriangle + t, signed(code, -1), Place.Circulation);
      }
    }
    if (!writing) accumulateInts(laws.rowStart, rowCount);
  }
  for (let entry = 0; on.weights && entry < laws.entries; entry++) {
    const one = variableOf(laws, entry);
    const other = int(laws.edges, 2 * entry + 1) - laws.variables;
    const ratio = real(on.weights, max(one, other)) / real(on.weights, min(one, other));
    setReal(laws.coefficient, entry, real(laws.coefficient, entry) * sqrt(ratio));
  }
  for (let index = 0; index < laws.size; index++) {
    const place = index < laws.variables ? index : index - laws.variables;
    let group = <i32>(place >= on.nodes) + <i32>(place >= firstTriangle);
    if (index >= laws.variables) {
      const leaf = beginOf(laws, index + 1) - beginOf(laws, index) - on.sources <= 1;
      group = group > 0 ? Place.Leaf + group : leaf ? Place.Leaf : Place.Balance;
    }
    setByte(laws.group, index, group);
    const sumsLinks = group >= Place.Balance && group !== Place.Law;
    setReal(laws.spread, index, on.weights && sumsLinks ? meanSquareOfLinks(laws, index) : 1);
  }
}

/** Lists each variable's entries. start (out): variables + 1 i32; list (out): one i32 an entry. */
export function listByVariable(laws: Laws, start: usize, list: usize): void {
  fillInts(start, laws.variables, 0);
  for (let entry = 0; entry < laws.entries; entry++) addInt(start, variableOf(laws, entry), 1);
  accumulateInts(start, laws.variables);
  for (let entry = laws.entries - 1; entry >= 0; entry--) setInt(list, addInt(start, variableOf(laws, entry), -1) - 1, entry);
}
