// What every format is given, and what it must offer.
import type { Collector } from '../dataset/collector.ts';
import type { Matrix } from '../matrices/matrix.ts';
import { checkColumn, readColumn, readMatrix } from '../matrices/meaning.ts';
import { delimitedGrid } from '../table/delimited.ts';
import type { Grid } from '../table/grid.ts';
import { readPolygons, readSimplexList, readTrajectories } from '../table/lists.ts';
import { readPositions } from '../table/positions.ts';
import { readTable } from '../table/table.ts';
import { parseJson } from '../text/json.ts';
import { fileError, type Source } from '../text/source.ts';
import { headOf, openText, type Text, wholeText } from '../text/text.ts';

export type Role = 'table' | 'nodes' | 'links' | 'triangles' | 'polygons' | 'trajectories' | 'complex' | 'positions';

/** A file in its role. What is derived from its bytes is made on first use, and kept. */
export class InputFile implements Source {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly role: Role;
  readonly collector: Collector;
  /** The files of the same role, this one among them. */
  readonly siblings: Source[];
  private readonly made: { text?: Text; head?: string; grid?: Grid; whole?: string; json?: unknown } = {};

  constructor({ name, bytes }: Source, role: Role, collector: Collector, siblings: Source[]) {
    [this.name, this.bytes, this.role, this.collector, this.siblings] = [name, bytes, role, collector, siblings];
  }

  get text(): Text {
    this.made.text ??= openText(this, this.collector.notices);
    return this.made.text;
  }

  get head(): string {
    this.made.head ??= headOf(this.text);
    return this.made.head;
  }

  /** As delimited text. */
  get grid(): Grid {
    this.made.grid ??= delimitedGrid(this.text, this.collector.options);
    return this.made.grid;
  }

  get jsonText(): string {
    this.made.whole ??= wholeText(this.text, 'the JSON file');
    return this.made.whole;
  }

  get json(): unknown {
    this.made.json ??= parseJson(this.name, this.jsonText);
    return this.made.json;
  }

  /** Refuses the file unless it has one of these roles. */
  expectRole(what: string, ...roles: Role[]): void {
    if (roles.includes(this.role)) return;
    const flags = roles.map((role) => (role === 'table' ? 'as TABLE' : `to --${role}`));
    throw fileError(this.name, 0, `this is ${what}; give it ${flags.join(' or ')}`);
  }
}

export interface Format {
  /** Whether the file bears this format's marks. */
  recognises(file: InputFile): boolean;
  read(file: InputFile): void | Promise<void>;
}

const KINDS = { table: 'spinor', nodes: 1, links: 2, triangles: 3 } as const;

/** Reads rows, each of which is one simplex or one path, in a role. */
export function readRowsAs(role: Role, grid: Grid, collector: Collector): void {
  if (role === 'complex') readSimplexList(grid, collector);
  else if (role === 'polygons') readPolygons(grid, collector);
  else if (role === 'trajectories') readTrajectories(grid, collector);
  else if (role === 'positions') readPositions(grid, collector);
  else readTable(grid, KINDS[role], collector);
}

/** The dimension of a role that takes values of one dimension, or −1. */
export const dimensionOf = (role: Role): number => ['nodes', 'links', 'triangles'].indexOf(role);

/** Reads what is known to be a matrix. One row or column of it is a value for each simplex. */
export function readMatrixAs(file: InputFile, matrix: Matrix): void {
  const { name, role, collector } = file;
  const axis = matrix.shape[1] === 1 ? 0 : matrix.shape.indexOf(1) + 1 || -1;
  if (axis < 0 || dimensionOf(role) < 0) {
    file.expectRole('a matrix', 'complex', 'links');
    readMatrix(matrix, role === 'links', collector);
    return;
  }
  checkColumn(name, matrix.shape[axis], dimensionOf(role), collector);
  const values = Array.from({ length: matrix.shape[axis] }, () => 0);
  for (const [entry, at] of matrix.indices[axis].filled.entries()) values[at] += matrix.values.array[entry];
  readColumn(name, 'value', values, [], dimensionOf(role), collector);
}
