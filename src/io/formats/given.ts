// A table that a program holds as cells already, and that so needs no parsing.
import type { Grid } from '../table/grid.ts';
import type { Source } from '../text/source.ts';
import { readGrid } from './delimited.ts';
import type { Format } from './format.ts';

const grids = new WeakMap<Uint8Array, Grid>();

/** The source must be borrowed and not copied, as it is known by its empty bytes. */
export function sourceOfGrid(grid: Grid): Source {
  const bytes = new Uint8Array();
  grids.set(bytes, grid);
  return { name: grid.name, bytes };
}

export const gridIn = ({ bytes }: Source): Grid | undefined => grids.get(bytes);

export const given: Format = {
  recognises: (file) => grids.has(file.bytes),
  read: (file) => readGrid(file, gridIn(file) as Grid),
};
