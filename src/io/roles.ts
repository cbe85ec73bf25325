// Guesses from its contents what a file is for. A front end shows the guess, and lets the user change it.
import { Collector } from './dataset/collector.ts';
import type { Role } from './formats/format.ts';
import { readInto } from './read.ts';
import { type Headed, openTable } from './series/table.ts';
import { isMarked } from './table/comments.ts';
import { filledWidth, type Grid } from './table/grid.ts';
import { unpack } from './text/gzip.ts';
import { findAxes, isTime, namesLink, namesTime } from './text/names.ts';
import { isMissing, isNumber, isWhole } from './text/numbers.ts';
import type { Source } from './text/source.ts';

export interface Guess {
  role: Role | 'series';
  /** Whether it names links by their ids, so that another file must have their ends. */
  byId?: boolean;
}

const LOOKED_AT = 2 ** 18;

/** The first lines of a long table say as much as all of it. */
function shortened({ name, bytes }: Source): Source {
  const isTable = bytes.length > LOOKED_AT && /^[^\0[\]{}<]*$/.test(new TextDecoder().decode(bytes.subarray(0, 4096)));
  return { name, bytes: isTable ? bytes.subarray(0, bytes.lastIndexOf(10, LOOKED_AT) + 1) : bytes };
}

/** What a file gives in a role, unless it cannot be read so. */
async function tried(source: Source, role: Role): Promise<Collector | undefined> {
  const collector = new Collector({ skipSelfLoops: true });
  return readInto(collector, role, [source]).then(
    () => collector,
    () => undefined,
  );
}

/** From the rows that it gave: `table` if they have several sizes, and otherwise the role of that size. */
function roleOf({ listings, positions }: Collector): Role {
  const valued = listings.filter(({ signals }) => signals.length > 0);
  const sizes = new Set((valued.length > 0 ? valued : listings).flatMap(({ arities }) => [...new Set(arities.filled)]));
  if (sizes.size === 1 && sizes.has(1) && (valued.length === 0 ? positions.length > 0 : findAxes(valued[0].signals)))
    return 'positions';
  // A table whose values could not be read keeps its role, so that it is refused for them.
  const spare = listings.some(({ origin }) => origin && origin.names.length > origin.vertices.length);
  if (valued.length === 0 && !spare) return 'complex';
  return sizes.size > 1 || listings.length > 1 || listings[0].separate
    ? 'table'
    : ((['nodes', 'links', 'triangles'] as const)[[...sizes][0] - 1] ?? 'table');
}

/** Rows of several lengths are paths if they are long and share their steps. */
function roleOfList({ sample }: Grid): Role | undefined {
  const rows = sample
    .filter(({ cells }) => !isMarked(cells[0], {}))
    .map(({ cells }) => cells.slice(0, filledWidth(cells)));
  // A title, or a table's blank last cells, make rows uneven too.
  if (
    new Set(sample.slice(1).map(({ cells }) => cells.length)).size < 2 ||
    rows.some((cells) => cells.some((cell) => cell === '' || (isNumber(cell) && !isWhole(cell))))
  )
    return undefined;
  return rows.filter(({ length }) => length > 3).length > rows.length / 4 ? 'trajectories' : 'complex';
}

/** A header, and then a row for each time that holds only numbers. */
function isWideSeries({ header, rows }: Headed): boolean {
  const times = rows.map(({ cells }) => cells[0]);
  const isNumeric = rows.every(({ cells }) => cells.slice(1).every((cell) => isNumber(cell) || isMissing(cell)));
  return (
    (namesTime(header.cells[0]) || times.every(isTime)) &&
    times.length > 3 &&
    new Set(times).size === times.length &&
    isNumeric
  );
}

/** The readings are tried from the one with the strictest conditions to the one that takes anything. */
export async function guessRole(given: Source): Promise<Guess> {
  const source = shortened(await unpack(given));
  const [named, table] = [await tried(source, 'table'), await openTable(source, {}, []).catch(() => undefined)];
  const names = table?.header.cells ?? [];
  const role = named && roleOf(named);
  if (names.some(namesLink) && (role ?? 'nodes') === 'nodes') return { role: 'links', byId: true };
  if (role) return { role };
  if (table && isWideSeries(table)) return { role: 'series', byId: true };
  if (findAxes(names)) return { role: 'positions' };
  const listed = table?.grid.delimiter && roleOfList(table.grid);
  if (listed) return { role: listed };
  const links = await tried(source, 'links');
  if (links) return { role: roleOf(links) };
  const [nodes] = (await tried(source, 'nodes'))?.listings ?? [];
  if (nodes?.signals.length) return { role: nodes.signals.length === 2 && !nodes.vertexNames ? 'positions' : 'nodes' };
  return { role: (await tried(source, 'complex')) ? 'complex' : 'links' };
}
