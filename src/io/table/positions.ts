// A table with a label and two coordinates a row.
import { show } from '../../errors.ts';
import type { Collector } from '../dataset/collector.ts';
import { unguard } from '../dataset/labels.ts';
import { findAxes } from '../text/names.ts';
import { fileError } from '../text/source.ts';
import { findValueColumns } from './columns.ts';
import type { Grid } from './grid.ts';
import { findHeading, holdsValues, isNumeric } from './header.ts';
import { eachRow, numberReader } from './table.ts';
import { findVertexColumns } from './vertices.ts';

export function readPositions(grid: Grid, collector: Collector): void {
  const { labels: known, notices } = collector;
  const options = { ...collector.options, vertexColumns: undefined, valueColumns: undefined };
  const heading = findHeading(grid, options, notices);
  const { names, rows, width } = heading;
  const [label] = findVertexColumns(grid, heading, 1, { options, notices, labels: known });
  const others = Array.from({ length: width }, (_, k) => k).filter((k) => k !== label);
  const named = findAxes(names?.map((name, k) => (k !== label && isNumeric(rows, k) ? name : '')) ?? []);
  const numeric =
    named?.columns ??
    findValueColumns(grid, heading, [label], others, { options, notices: [] }).map(({ column }) => column);
  if (numeric.length < 2)
    throw fileError(grid.name, heading.firstLine, 'expected a label and two coordinates in each row');
  // Whole numbers beside fractions are likelier a zone or a kind.
  const fractions = numeric.filter((column) => holdsValues(rows, column));
  const axes = (fractions.length > 1 ? fractions : numeric).slice(0, 2);
  const called = axes.map((column) => names?.[column] ?? `column ${column + 1}`);
  const spare = others.some((column) => !axes.includes(column) && isNumeric(rows, column));
  if (spare && (!named || options.connect || options.fillFaces))
    notices.push(
      `${grid.name}: the positions lie in the plane of ${called.map(show).join(' and ')}; its other columns do not count.`,
    );
  collector.geographic ||= named?.geographic ?? false;
  const [numbers, labels, read] = [numberReader(grid, options), [] as string[], [] as number[]];
  eachRow(grid, heading, options, (cells, line, typed) => {
    labels.push(unguard(cells[label]));
    for (const [k, column] of axes.entries())
      read.push(numbers.read(cells[column], line, called[k], read.length, typed?.[column]));
  });
  const values = Float64Array.from(read);
  numbers.finish(values);
  for (const [k, node] of labels.entries()) collector.positions.push([node, values[2 * k], values[2 * k + 1]]);
}
