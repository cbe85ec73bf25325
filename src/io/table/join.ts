// Gives a table of values, which names its links by id, their ends from the network's own table.
import { counted, show } from '../../errors.ts';
import type { Rows } from '../dataset/collector.ts';
import { labelFinder, unguard } from '../dataset/labels.ts';
import type { ReadOptions } from '../options.ts';
import { isIndexName, namesId, namesLink, plainName } from '../text/names.ts';
import { fileError } from '../text/source.ts';
import { findColumn } from './columns.ts';
import { cellOf, type Grid, headedGrid, SAMPLE_ROWS, type Take, type TypedRows } from './grid.ts';
import { type Heading, isNumeric } from './header.ts';
import { namedEnds } from './vertices.ts';

/** The links of a network, by one of its columns. */
export interface LinksById {
  network: Rows;
  column: number;
  ids: string[];
  /** Each link's cells. */
  rows: string[][];
  find(id: string): number | undefined;
}

const mayHoldIds = (name: string): boolean =>
  namesId(name) || namesLink(name) || isIndexName(name) || /^(?:name|label|key|code|ref)$/.test(plainName(name));

/** Some of a list, for a message. */
export const someOf = (texts: string[]): string =>
  `${texts.slice(0, 5).map(show).join(', ')}${texts.length > 5 ? ` and ${texts.length - 5} more` : ''}`;

/** Each way to name the networks' links: by the column `asked`, or by those that look like ids or are among `names`. */
export function linksById(networks: Rows[], asked: string | undefined, names: string[] = []): LinksById[] {
  const shared = new Set(names.map(plainName));
  return networks.flatMap((network) => {
    const columns = network.names.flatMap((name, column) =>
      (asked === undefined
        ? mayHoldIds(name) || shared.has(plainName(name))
        : column === findColumn({ ...network, width: network.names.length }, asked)) &&
      !network.vertices.includes(column)
        ? column
        : [],
    );
    const [rows, lines] = [[] as string[][], [] as number[]];
    if (columns.length > 0) network.each((cells, line) => (lines[rows.push(cells) - 1] = line));
    return columns.flatMap((column) => {
      const ids = rows.map((cells) => unguard(cells[column]));
      const find = labelFinder(ids);
      const repeated = ids.findIndex((id, row) => id !== '' && find(id) !== row);
      const isMeant =
        asked !== undefined || (shared.has(plainName(network.names[column])) && namesLink(network.names[column]));
      if (repeated >= 0 && isMeant)
        throw fileError(
          network.name,
          lines[repeated],
          `the id ${show(ids[repeated])} is repeated; expected one for each link`,
        );
      return repeated < 0
        ? [{ network, column, ids, rows, find: (id: string) => (id === '' ? undefined : find(unguard(id))) }]
        : [];
    });
  });
}

export const matchesIn = ({ find }: LinksById, cells: string[]): number =>
  cells.filter((cell) => find(cell) !== undefined).length;

/** `column` holds the ids, or is −1 if the header does. */
interface Key {
  links: LinksById;
  column: number;
}

/** The column whose cells are most often ids. Numbers may be so by chance, so they count only under an id's name. */
function findKey(heading: Heading, all: LinksById[], asked: string | undefined): Key | undefined {
  const { names, rows, width } = heading;
  const keys = all.flatMap((links) => {
    const own = plainName(links.network.names[links.column]);
    const columns = Array.from({ length: Math.min(width, 50) }, (_, column) => {
      const name = names?.[column];
      const same =
        name !== undefined && own !== '' && plainName(name) === own && (asked !== undefined || mayHoldIds(name));
      const eligible =
        same ||
        !isNumeric(rows, column) ||
        (name ? mayHoldIds(name) && !isIndexName(name) : width === 2 && column === 0) ||
        (asked !== undefined && column === 0);
      const share = eligible
        ? matchesIn(
            links,
            rows.map(({ cells }) => cells[column] ?? ''),
          ) / (rows.length || 1)
        : 0;
      // Of two names that agree, `link_id` says more than `id`.
      return { links, column, points: share + (same ? 0.6 + Number(namesLink(name)) : 0) };
    });
    const wide =
      names && width > 2 && rows.length < SAMPLE_ROWS - 1 ? matchesIn(links, names.slice(1)) / (width - 1) : 0;
    return [...columns, { links, column: -1, points: wide }];
  });
  const [best] = keys.sort((a, b) => b.points - a.points);
  return best?.points > 0.5 ? best : undefined;
}

/** A table's rows of data, as `eachRow` visits them. */
type Each = (take: Take) => void;

/** A row for each column of a table that has a link a column, with a value for each of its rows. */
function transposed({ names = [], rows }: Heading, each: Each): { names: string[]; each: Each } {
  const all: unknown[][] = [];
  each((cells, _, typed) => all.push([...(typed ?? cells)]));
  const columns = names.slice(1).map((name, k) => [name, ...all.map((cells) => cells[k + 1])]);
  return {
    names: ['id', ...(all.length > 1 ? rows.map(({ cells }) => cells[0]) : ['value'])],
    each: (take) => {
      for (const values of columns) take(values.map(cellOf), rows[0].line, values);
    },
  };
}

/**
 * The table with the columns source and target after its own, or undefined if it names its links by their ends. With `whole`,
 * the rows take the network's order, a link that has none gets a blank one, and the network's columns of weights and noise come along.
 */
export function joinById(
  grid: Grid,
  heading: Heading,
  each: Each,
  networks: () => Rows[],
  { options, notices }: { options: ReadOptions; notices: string[] },
  whole = true,
): Grid | undefined {
  const { idColumn, vertexColumns, skipUnmatched, weightColumn, noiseColumn } = options;
  if (idColumn === undefined && (grid.arity || vertexColumns?.some((list) => list.length === 2) || namedEnds(heading)))
    return undefined;
  const all = linksById(networks(), idColumn, heading.names);
  const key = findKey(heading, all, idColumn);
  if (!key && idColumn === undefined) return undefined;
  if (!key) {
    const cause =
      all.length > 0
        ? `none of its columns holds the ids of ${all[0].network.name}`
        : 'no table of links in --complex has it';
    throw fileError(grid.name, 0, `--id-column asks for ${show(idColumn)}, but ${cause}`);
  }
  const { network, ids, rows, find } = key.links;
  const given = {
    names:
      heading.names ??
      Array.from({ length: heading.width }, (_, k) => (k === key.column ? 'id' : `value${heading.width > 2 ? k : ''}`)),
    each,
  };
  const [table, column] = key.column < 0 ? [transposed(heading, each), 0] : [given, key.column];
  const [met, strangers] = [new Uint8Array(ids.length), new Map<string, number>()];
  table.each((cells, line) => {
    const link = find(cells[column]);
    if (link !== undefined) met[link] = 1;
    else if (!strangers.has(cells[column])) strangers.set(cells[column], line);
  });
  if (strangers.size > 0) {
    const cause = `${network.name} has no link with the ${strangers.size > 1 ? 'ids' : 'id'} ${someOf([...strangers.keys()])}`;
    const [line] = strangers.values();
    if (!met.includes(1)) throw fileError(grid.name, line, `${cause}; expected ids such as ${show(ids[0])}`);
    if (!skipUnmatched)
      throw fileError(grid.name, line, `${cause}; --skip-unmatched leaves their values out`, { skipUnmatched: true });
    notices.push(`${grid.name}: ${cause}, whose values were left out.`);
  }
  const idle = ids.filter((_, link) => !met[link]);
  notices.push(
    `${grid.name}: joined ${key.column < 0 ? 'its columns' : show(table.names[column])} with ${show(network.names[key.links.column])} of ${network.name}.${idle.length > 0 ? ` It has no values for ${counted(idle.length, 'link')}: ${someOf(idle)}.` : ''}`,
  );
  const columnIn = (names: string[], wanted: string): number =>
    names.findIndex((name) => plainName(name) === plainName(wanted));
  const carried = [weightColumn, noiseColumn].flatMap((wanted) =>
    whole && wanted !== undefined && columnIn(table.names, wanted) < 0 && columnIn(network.names, wanted) >= 0
      ? columnIn(network.names, wanted)
      : [],
  );
  const added = (link: number): string[] => [...network.vertices, ...carried].map((at) => rows[link][at]);
  const width = table.names.length;
  const inTableOrder: TypedRows = (take) =>
    table.each((cells, line, typed) => {
      const link = find(cells[column]);
      if (link !== undefined) take([...table.names.map((_, k) => (typed ?? cells)[k]), ...added(link)], line);
    });
  // Parallel links are told apart by their order, so that must be the network's.
  const byLink = ids.map((): Parameters<Parameters<TypedRows>[0]>[] => []);
  if (whole) inTableOrder((values, line) => byLink[find(cellOf(values[column])) as number].push([values, line]));
  const inNetworkOrder: TypedRows = (take) => {
    for (const [link, own] of byLink.entries()) {
      for (const row of own) take(...row);
      if (own.length === 0) take([...table.names.map((_, k) => (k === column ? ids[link] : '')), ...added(link)], 0);
    }
  };
  const names = [...table.names, 'source', 'target', ...carried.map((at) => network.names[at])];
  return {
    ...headedGrid(grid.name, names, whole ? inNetworkOrder : inTableOrder),
    delimiter: grid.delimiter,
    ends: [width, width + 1],
    linkId: column,
  };
}
