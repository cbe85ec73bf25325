// An adjacency matrix: the entry in row i and column j is the value of the link from i to j.
import { counted, show } from '../../errors.ts';
import type { Collector } from '../dataset/collector.ts';
import { headedGrid, type TypedRows } from '../table/grid.ts';
import { readTable } from '../table/table.ts';
import { fileError } from '../text/source.ts';
import { listNodes } from './incidence.ts';
import type { Matrix } from './matrix.ts';

/** 1 if each entry equals its mirror image, −1 if each is its negative, and otherwise 0. */
export function symmetryOf({ indices, values, shape }: Matrix): number {
  const [rows, columns] = indices.map(({ filled }) => filled);
  const sorted = (major: Int32Array, minor: Int32Array): Int32Array =>
    rows.map((_, entry) => entry).sort((a, b) => major[a] - major[b] || minor[a] - minor[b]);
  const [own, mirror] = [sorted(rows, columns), sorted(columns, rows)];
  const mirrors = (sign: number): boolean =>
    own.every(
      (entry, k) =>
        rows[entry] === columns[mirror[k]] &&
        columns[entry] === rows[mirror[k]] &&
        Object.is(values.array[entry], sign * values.array[mirror[k]]),
    );
  return shape[0] === shape[1] ? ([1, -1].find(mirrors) ?? 0) : 0;
}

export function readAdjacency(matrix: Matrix, withValues: boolean, collector: Collector): void {
  const { name, shape, indices, values, lines, labels: given } = matrix;
  if (shape[0] !== shape[1]) throw fileError(name, 0, `the matrix is ${matrix.size}; an adjacency matrix is square`);
  const [rowLabels, columnLabels] = given;
  const positions = new Map(rowLabels?.map((label, at) => [label, at]));
  // Columns are matched with rows by their labels, unless those are made up, as R's V1, V2, … are.
  if (columnLabels?.some((label) => positions.has(label))) {
    const stranger = columnLabels.find((label) => !positions.has(label));
    if (stranger !== undefined) throw fileError(name, 0, `the column ${show(stranger)} has no row of that name`);
    indices[1].array.set(indices[1].filled.map((column) => positions.get(columnLabels[column]) as number));
  }
  const labels = listNodes(matrix, rowLabels ?? columnLabels, shape[0], collector);
  const symmetry = symmetryOf(matrix);
  const valued = withValues && values.filled.some((value) => value !== 1);
  const rows: TypedRows = (take) => {
    for (let entry = 0; entry < values.length; entry++) {
      const [row, column] = [indices[0].array[entry], indices[1].array[entry]];
      if (symmetry === 0 || row <= column)
        take([labels[row], labels[column], ...(valued ? [values.array[entry]] : [])], lines.array[entry] || 1);
    }
  };
  if (values.filled.includes(Number.NaN))
    collector.notices.push(`${name}: an NA was read as a link with no value; 0 or a blank is no link.`);
  if (matrix.storedZeros > 0)
    collector.notices.push(
      `${name}: it lists ${counted(matrix.storedZeros, 'zero')}, and a zero is no link. To keep a link whose value is 0, give the links as a table.`,
    );
  const halved =
    valued && symmetry > 0
      ? ' It is symmetric, so each value was taken to run from the earlier node to the later.'
      : '';
  collector.notices.push(`${name}: read as an adjacency matrix of ${counted(shape[0], 'node')}.${halved}`);
  if (withValues)
    readTable(headedGrid(name, ['source', 'target', ...(valued ? ['value'] : [])], rows, 2), 2, collector);
  else {
    const listing = collector.open(name, 'complex');
    rows((ends, line) => collector.addSimplex(listing, line, ends as string[]));
  }
}
