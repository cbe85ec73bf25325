// Delimited text, and any other rows of cells. They are a table or a list, unless they show that they are something else.
import { counted } from '../../errors.ts';
import { readBlock } from '../matrices/dense.ts';
import { readMatrix } from '../matrices/meaning.ts';
import { type Grid, headedGrid, type TypedRows, withGapsShown } from '../table/grid.ts';
import { readAdjacencyList } from '../table/lists.ts';
import { fileError } from '../text/source.ts';
import { type Format, type InputFile, readRowsAs } from './format.ts';
import { readPlainColumn } from './plain-column.ts';
import { readingOf } from './reading.ts';

export function readGrid(file: InputFile, given: Grid): void {
  const { name, role, collector } = file;
  const grid = withGapsShown(given, collector.options);
  if (readPlainColumn(file, grid)) return;
  const [reading, block] = readingOf(file, grid);
  if (reading === 'rows') readRowsAs(role, grid, collector);
  else if (reading === 'adjacency-list') readAdjacencyList(grid, collector);
  else if (!block) throw fileError(name, 0, `--read-as ${reading} expects rows of numbers, all of one length`);
  else if (reading !== 'edge-index') readMatrix(readBlock(grid, block, collector.options), role === 'links', collector);
  else {
    const { rows, width } = block;
    if (rows.length !== 2) throw fileError(name, 0, 'expected two rows: the sources and the targets');
    const links: TypedRows = (take) => {
      for (let k = 0; k < width; k++) take([rows[0].cells[k], rows[1].cells[k]], rows[0].line);
    };
    collector.notices.push(`${name}: read its two rows as the sources and the targets of ${counted(width, 'link')}.`);
    readRowsAs(role, headedGrid(name, ['source', 'target'], links, 2), collector);
  }
}

/** It comes last, and takes any text. The readers of its rows then refuse labels that belong to another format. */
export const delimited: Format = { recognises: () => true, read: (file) => readGrid(file, file.grid) };
