// Checks a caller's boundary matrices, and finds the vertices of cells that are simplices or polygons.
import { checkKeys, isList } from '../../checks.ts';
import { counted, DiracError, show } from '../../errors.ts';
import { type Boundary, firstFace, layoutOf, partOf } from '../boundary.ts';
import { checkSize } from '../limits.ts';
import { firstLinks } from '../pair-table.ts';
import { readWeights } from '../weights.ts';
import type { Structure } from './description.ts';

const fault = (text: string): DiracError => new DiracError('invalid-complex', text);
const cellName = (k: number, index: number): string =>
  k < 2 ? `${k ? 'link' : 'node'} ${index}` : `cell ${index} of dimension ${k}`;

/** Bₖ, with its number of rows. Entries that are 0 are passed over. */
function readMatrix(matrix: unknown, k: number): Boundary & { rowCount: number } {
  const name = `B${k}`;
  const given = checkKeys(
    matrix,
    ['rowCount', 'columnCount', 'rows', 'columns', 'values'],
    `matrix ${name}`,
    'invalid-complex',
  );
  const [rowCount, count] = (['rowCount', 'columnCount'] as const).map((key) => {
    const size = given[key] as number;
    if (!(Number.isInteger(size) && size >= 0))
      throw fault(`${name}.${key} is ${show(size)}; expected a whole number ≥ 0`);
    checkSize(size, `${name}.${key}`);
    return size;
  });
  const [rows, columns, values] = (['rows', 'columns', 'values'] as const).map((key) => {
    const list = given[key];
    if (isList(list) && list.length === (given.rows as unknown[]).length) return list as ArrayLike<number>;
    throw fault(`${name}.${key} is ${show(list)}; expected one number for each entry`);
  });
  const start = new Int32Array(count + 2);
  const isIndex = (value: number, limit: number): boolean => Number.isInteger(value) && value >= 0 && value < limit;
  for (let at = 0; at < rows.length; at++) {
    const where = (): string => `entry ${at} of ${name}, in row ${show(rows[at])} and column ${show(columns[at])},`;
    if (!isIndex(rows[at], rowCount) || !isIndex(columns[at], count))
      throw fault(`${where()} lies outside its ${rowCount} × ${count}; expected indices from 0`);
    if (values[at] === 0) continue;
    if (values[at] !== 1 && values[at] !== -1)
      throw fault(`${where()} is ${show(values[at])}; expected 1 or -1, with any weights in the option weights`);
    start[columns[at] + 2]++;
  }
  for (let at = 2; at < start.length; at++) start[at] += start[at - 1];
  const faces = new Int32Array(start[count + 1]);
  for (let at = 0; at < rows.length; at++)
    if (values[at] !== 0) faces[start[columns[at] + 1]++] = 2 * rows[at] + Number(values[at] < 0);
  const boundary = { ...layoutOf(start.slice(0, -1)), faces, rowCount };
  const seen = new Int32Array(rowCount);
  for (let cell = 0; cell < count; cell++) {
    if (start[cell] === start[cell + 1])
      throw fault(`${cellName(k, cell)} has no face, as its column of ${name} is 0; expected a boundary`);
    for (let at = start[cell]; at < start[cell + 1]; at++) {
      if (seen[faces[at] >> 1] === cell + 1)
        throw fault(
          `${name} has two entries in row ${faces[at] >> 1} and column ${cell}; expected each face of a cell once`,
        );
      seen[faces[at] >> 1] = cell + 1;
    }
  }
  return boundary;
}

function endsOf(b1: Boundary): Int32Array {
  const ends = new Int32Array(2 * b1.count);
  for (let link = 0; link < b1.count; link++) {
    const [first, second] = [b1.faces[2 * link], b1.faces[2 * link + 1]];
    if (firstFace(b1, link + 1) !== 2 * link + 2 || !((first ^ second) & 1))
      throw fault(`link ${link} does not run from one node to another; expected one -1 and one 1 in its column of B1`);
    [ends[2 * link + 1 - (first & 1)], ends[2 * link + (first & 1)]] = [first >> 1, second >> 1];
  }
  return ends;
}

/** Refuses the first cell of dimension k whose boundary has a boundary. */
function checkClosed(below: Boundary & { rowCount: number }, cells: Boundary, k: number): void {
  const sums = new Int32Array(below.rowCount);
  for (let cell = 0; cell < cells.count; cell++) {
    for (const checking of [false, true])
      for (let at = firstFace(cells, cell); at < firstFace(cells, cell + 1); at++) {
        const code = cells.faces[at];
        for (let inner = firstFace(below, code >> 1); inner < firstFace(below, (code >> 1) + 1); inner++) {
          const row = below.faces[inner] >> 1;
          if (!checking) sums[row] += (code ^ below.faces[inner]) & 1 ? -1 : 1;
          else if (sums[row] !== 0)
            throw fault(
              `the boundary of ${cellName(k, cell)} is not closed: B${k - 1}·B${k} is ${sums[row]} at ${cellName(k - 2, row)}; expected 0. A face is missing, or has the wrong sign`,
            );
        }
      }
  }
}

/** The nodes along a cell's links, if these make one ring, and none is `parallel` to an earlier link. */
function ringOf(sides: Int32Array, links: Int32Array, parallel: Set<number>): number[] | undefined {
  if (sides.some((code) => parallel.has(code >> 1))) return undefined;
  const next = new Map(Array.from(sides, (code) => [links[code], links[code ^ 1]]));
  const ring = [links[sides[0]]];
  for (let node = next.get(ring[0]); node !== ring[0] && ring.length <= next.size; node = next.get(node as number))
    ring.push(node as number);
  return ring.length === sides.length && next.size === sides.length && ring.length > 2 ? ring : undefined;
}

/** The vertices of a cell of dimension k, if it is a simplex. */
function simplexOf(faces: Int32Array, below: Boundary, k: number): number[] | undefined {
  const lists = Array.from(faces, (code) => partOf(below, below.vertices as Int32Array, code >> 1));
  const all = new Set(lists.flatMap((list) => [...list]));
  if (faces.length !== k + 1 || all.size !== k + 1 || lists.some(({ length }) => length !== k)) return undefined;
  const apex = [...all].filter((node) => !lists[0].includes(node));
  return faces[0] & 1 ? [lists[0][0], ...apex, ...lists[0].subarray(1)] : [...apex, ...lists[0]];
}

/** Undefined unless each cell has vertices that no other has. */
function findVertices(cells: Boundary, of: (faces: Int32Array) => number[] | undefined): Int32Array | undefined {
  const [vertices, seen] = [new Int32Array(cells.faces.length), new Set<string>()];
  for (let cell = 0; cell < cells.count; cell++) {
    const faces = partOf(cells, cells.faces, cell);
    const own = of(faces);
    if (!own || seen.size === seen.add(String(faces.map((code) => code >> 1).sort())).size) return undefined;
    vertices.set(own, firstFace(cells, cell));
  }
  return vertices;
}

export function readMatrices(matrices: unknown, options: unknown): Structure {
  const { weights } = checkKeys(options, ['weights'], 'options');
  if (!Array.isArray(matrices) || matrices.length === 0)
    throw fault(`found ${show(matrices)} as the boundary matrices; expected an array that begins with B1`);
  const all = Array.from(matrices, (matrix, at) => readMatrix(matrix, at + 1));
  const [nodeCount, links] = [all[0].rowCount, endsOf(all[0])];
  const [boundaries, first] = [[] as Boundary[], firstLinks(links)];
  const parallel = new Set([...first.keys()].filter((link) => first[link] !== link));
  for (const [at, { rowCount, ...cells }] of all.slice(1).entries()) {
    const [k, below, faces] = [at + 2, all[at], boundaries.at(-1)];
    if (rowCount !== below.count)
      throw fault(`B${k} has ${counted(rowCount, 'row')}; expected ${below.count}, one for each column of B${k - 1}`);
    checkClosed(below, cells, k);
    if (cells.count === 0) continue;
    const vertices = findVertices(cells, (own) =>
      faces ? faces.vertices && simplexOf(own, faces, k) : ringOf(own, links, parallel),
    );
    boundaries.push({ ...cells, vertices });
  }
  boundaries[0] ??= { count: 0, width: 3, faces: new Int32Array(), vertices: new Int32Array() };
  const counts = [nodeCount, links.length / 2, ...boundaries.map(({ count }) => count)];
  checkSize(
    counts.reduce((sum, count) => sum + count),
    'the complex',
  );
  const simplicial = parallel.size === 0 && boundaries[0].width === 3 && boundaries.every(({ vertices }) => vertices);
  return { nodeCount, links, boundaries, simplicial, weights: readWeights(weights, counts, counts) };
}
