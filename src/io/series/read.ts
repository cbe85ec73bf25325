// Reads the tables of a series, and the files of its network, into what denoiseSeries takes.

import { type CellComplex, sizeOf } from '../../complex/complex.ts';
import { DIMENSIONS, type PerDimension } from '../../complex/dimensions.ts';
import { copySpinor, type Spinor } from '../../complex/spinor.ts';
import { counted, DiracError, show } from '../../errors.ts';
import { checkSeriesSize, type FurtherSensors, type SeriesOptions } from '../../filters/series-options.ts';
import type { Rows } from '../dataset/collector.ts';
import type { Dataset, ReadResult } from '../dataset/dataset.ts';
import { labelFinder, lookAlikes, unguard } from '../dataset/labels.ts';
import { readBorrowed, readNetworks, readNodePositions, type Sources } from '../read.ts';
import { joinById, linksById, matchesIn, someOf } from '../table/join.ts';
import { isNumber } from '../text/numbers.ts';
import { fileError, SettleableError, type Source } from '../text/source.ts';
import {
  columnOf,
  keyOf,
  longLayout,
  requireColumn,
  type SeriesReadOptions,
  verticesIn,
  wideLayout,
} from './layout.ts';
import { buildNetwork, type Network, type Target } from './network.ts';
import { type Schedule, scheduleOf } from './schedule.ts';
import { type Headed, openTable, readSeriesTable, type SeriesTable, underHeader } from './table.ts';

export interface SeriesSources extends Sources {
  /** Wide tables. */
  series?: Source[];
}

export interface MatchedTable extends SeriesTable {
  /** Each row's step. */
  steps: Int32Array;
  /** The sensor of a row's k-th value. */
  targetOf(row: number, k: number): Target;
}

export interface SeriesData extends Pick<Dataset, 'positions' | 'geographic'> {
  complex: CellComplex;
  network: Network;
  signals: Spinor[];
  readings: SeriesOptions['readings'];
  schedule: Schedule;
  tables: MatchedTable[];
  notices: string[];
}

/** A sensor's reading at a step, in its simplex's orientation. */
export function readingAt(
  { signals, readings }: Pick<SeriesData, 'signals' | 'readings'>,
  step: number,
  { dimension, index, further }: Target,
): number {
  const key = DIMENSIONS[dimension];
  return further === undefined
    ? signals[step][key][index]
    : ((readings as Partial<PerDimension<FurtherSensors>>)[key]?.value[step][further] as number);
}

export const ARITIES = { table: [3, 2, 1], links: [2], nodes: [1], triangles: [3] };

/** The ends of each link, by its id. */
function readIds(table: Headed, idColumn: string, options: SeriesReadOptions): Map<string, string[]> {
  const { grid, header, each } = table;
  const id = requireColumn(grid.name, header, '--id-column', idColumn);
  const free = [...header.cells.keys()].filter((column) => column !== id && header.cells[column] !== '');
  const layout = {
    name: grid.name,
    header,
    time: id,
    values: [],
    vertices: verticesIn(table, free, [2], options),
  };
  const ids = new Map<string, string[]>();
  each((cells, line) => {
    const [name, ends] = [unguard(cells[id]).normalize(), keyOf(layout, cells, line, 0)];
    if (ends.length < 2) throw fileError(grid.name, line, 'a vertex is missing; expected a label');
    if (name !== '' && ids.has(name))
      throw fileError(grid.name, line, `the id ${show(name)} is repeated; expected one for each link`);
    ids.set(name || `\n${line}`, ends);
  });
  return ids;
}

/** The vertices of a wide table's columns: those of links if most are ids, and otherwise nodes. */
function columnsOf(
  { layout, keys }: SeriesTable,
  ids: Map<string, string[]>,
  labels: string[],
  notices: string[],
): string[][] {
  const [findId, links, findNode] = [labelFinder([...ids.keys()]), [...ids.values()], labelFinder(labels)];
  const [noLinks, noNodes] = [findId, findNode].map((find) => keys.flat().filter((name) => find(name) === undefined));
  const fault = (cause: string): Error => fileError(layout.name, layout.header.line, cause);
  if (noLinks.length < keys.length && noLinks.length <= noNodes.length) {
    if (noLinks.length > 0)
      throw fault(
        `no link has the id ${someOf(noLinks)}; expected one for each column, or --value-columns with the others`,
      );
    return keys.map(([name]) => links[findId(name) as number]);
  }
  if (labels.length > 0 && noNodes.length > keys.length / 2)
    throw fault(
      `the network has no node ${someOf(noNodes)}; expected a node's label over each column, or a link's id beside --id-column`,
    );
  if (labels.length > 0 && noNodes.length > 0)
    notices.push(
      `${layout.name}: the network has no node ${someOf(noNodes)}, so ${noNodes.length > 1 ? 'they were' : 'it was'} added with no links.`,
    );
  return keys;
}

/** The ends of each link of the files of a complex, by the ids that name the most columns of the wide tables. */
function idsOf(networks: Rows[], wide: Headed[], idColumn: string | undefined): Map<string, string[]> {
  const names = wide.flatMap(({ header }) => header.cells);
  // Numbers would do as nodes too, so they count as ids only when that is asked for.
  const texts = idColumn === undefined ? names.filter((name) => !isNumber(name)) : names;
  const [best] = linksById(networks, idColumn).sort((a, b) => matchesIn(b, texts) - matchesIn(a, texts));
  if (!best || (idColumn === undefined && 2 * matchesIn(best, texts) < names.length - wide.length)) return new Map();
  return new Map(
    best.ids.map((id, link) => [id || `\n${link}`, best.network.vertices.map((at) => unguard(best.rows[link][at]))]),
  );
}

/** A long table that names its links by id gets their ends. */
function withEnds(table: Headed, networks: Rows[], options: SeriesReadOptions, notices: string[]): Headed {
  const { grid, header, rows, each } = table;
  const heading = { names: header.cells, width: header.cells.length, firstLine: header.line + 1, rows };
  const joined = joinById(grid, heading, each, () => networks, { options, notices }, false);
  return joined ? underHeader(joined, options, notices) : table;
}

/** Files that give only the network take few flags, so no others are advised for them. */
async function readStructure(
  sources: Sources,
  { readAs, skipSelfLoops }: SeriesReadOptions,
): Promise<ReadResult | undefined> {
  if (Object.values(sources).flat().length === 0) return undefined;
  return readBorrowed(sources, { readAs, skipSelfLoops }).catch((error: unknown) => {
    if (
      !(error instanceof SettleableError) ||
      Object.keys(error.remedy).every((key) => key === 'readAs' || key === 'skipSelfLoops')
    )
      throw error;
    throw new DiracError(
      'invalid-file',
      `${error.message}. Those flags do not reach the network of a series; give its file to --complex`,
    );
  });
}

async function openFiles(
  { series = [], positions: _, ...sources }: SeriesSources,
  options: SeriesReadOptions,
  notices: string[],
) {
  const { timeColumn, idColumn, readAs } = options;
  const complex = [sources.complex ?? []].flat();
  const networks = complex.length > 0 ? await readNetworks(complex, { readAs }).catch(() => []) : [];
  const tables: SeriesTable[] = [];
  let ids = new Map<string, string[]>();
  for (const role of ['table', 'links', 'nodes', 'triangles'] as const) {
    const source = sources[role];
    const hasIds = idColumn !== undefined && series.length > 0 && role === (sources.links ? 'links' : 'table');
    if (!source || (timeColumn === undefined && !hasIds)) continue;
    const headed = await openTable(source, options, notices);
    if (hasIds) ids = readIds(headed, idColumn, options);
    else if (series.length > 0 && columnOf(headed.header.cells, timeColumn ?? '') < 0) continue;
    else if (role === 'links' && sources.nodes && columnOf(headed.header.cells, timeColumn ?? '') < 0) continue;
    else {
      const long = role === 'links' ? withEnds(headed, networks, options, notices) : headed;
      tables.push(readSeriesTable(long, longLayout(long, ARITIES[role], options), options, notices));
    }
    delete sources[role];
  }
  const wide: Headed[] = [];
  for (const source of series) wide.push(await openTable(source, options, notices));
  if (ids.size === 0 && wide.length > 0) ids = idsOf(networks, wide, idColumn);
  if (idColumn !== undefined && ids.size === 0 && !tables.some(({ grid }) => grid.ends))
    throw new DiracError(
      'invalid-option',
      `--id-column names a column of the links' table; expected --links or --complex with the column ${show(idColumn)}, and the values in another table`,
    );
  for (const one of wide)
    tables.push(readSeriesTable(one, wideLayout(one.grid.name, one.header, options), options, notices));
  if (tables.length === 0)
    throw new DiracError(
      'invalid-option',
      `no table has the column ${show(timeColumn)}; expected it in a long table, or --series`,
    );
  const unknown = options.valueColumns?.find((name) => !tables.some(({ header }) => columnOf(header.cells, name) >= 0));
  if (unknown !== undefined)
    throw new DiracError('invalid-file', `--value-columns asks for ${show(unknown)}, which no table has`);
  return { tables, ids, structure: await readStructure(sources, options) };
}

export async function readSeriesFiles(sources: SeriesSources, options: SeriesReadOptions): Promise<SeriesData> {
  const notices: string[] = [];
  const { tables, ids, structure } = await openFiles(sources, options, notices);
  const named = [
    ...(structure?.labels ?? []),
    ...[...ids.values()].flat(),
    ...tables.flatMap(({ layout, keys }) => (layout.vertices ? keys.flat() : [])),
  ];
  const columns = tables.map((table) =>
    table.layout.vertices ? table.keys : columnsOf(table, ids, [...new Set(named)], notices),
  );
  const schedule = scheduleOf(tables, options.dateOrder, (length) => checkSeriesSize(columns.flat().length, length));

  // A row that repeats a sensor's time is another sensor.
  const sensors: { key: string[]; name: string; line: number }[] = [];
  const numbers = tables.map(({ layout, key, keyLines, lines }, k) => {
    const own = columns[k].map((vertices, at) => [
      sensors.push({ key: vertices, name: layout.name, line: keyLines[at] }) - 1,
    ]);
    for (const [row, repeat] of schedule.repeats[k].some(Boolean) ? schedule.repeats[k].entries() : []) {
      if (repeat > 0 && !layout.vertices)
        throw fileError(
          layout.name,
          lines[row],
          `the time ${show(schedule.textAt(schedule.steps[k][row]))} has a row already; expected one for each time`,
        );
      if (repeat > 0)
        own[key[row]][repeat] ??= sensors.push({ key: columns[k][key[row]], name: layout.name, line: lines[row] }) - 1;
    }
    return own;
  });
  const built = buildNetwork(
    structure,
    [...ids.values()],
    sensors.map(({ key }) => key),
    options,
  );
  const [{ complex }, network] = [built, { ...built.network, ids: [...ids] }];
  checkSeriesSize(sizeOf(complex), schedule.length);

  const signals = Array.from({ length: schedule.length }, () => copySpinor(complex, {}));
  const further = DIMENSIONS.map((_, k) => {
    const index = network.sensors.flatMap(([, target]) =>
      target.dimension === k && target.further !== undefined ? target.index : [],
    );
    return { index, value: signals.map(() => new Float64Array(index.length).fill(Number.NaN)) };
  });
  const matched = tables.map((table, k): MatchedTable => {
    const [steps, width] = [schedule.steps[k], table.layout.values.length];
    const targetOf = (row: number, column: number): Target =>
      network.sensors[numbers[k][table.key[row] ?? column][schedule.repeats[k][row]]][1];
    for (let at = 0; at < table.values.length; at++) {
      const row = Math.floor(at / width);
      const { dimension, index, sign, further: furtherIndex } = targetOf(row, at % width);
      const list =
        furtherIndex === undefined ? signals[steps[row]][DIMENSIONS[dimension]] : further[dimension].value[steps[row]];
      if (Number.isNaN(table.values[at])) continue;
      if (!Number.isNaN(list[furtherIndex ?? index])) {
        const name = columns[k][table.key[row] ?? at % width].map(show).join(', ');
        const cause = `${name} has another value at this time, in this or the other direction; give --duplicates readings if both measure it`;
        throw fileError(table.layout.name, table.lines[row], cause);
      }
      list[furtherIndex ?? index] = sign * table.values[at];
    }
    return { ...table, steps, targetOf };
  });
  const alike = lookAlikes(network.labels);
  if (alike) notices.push(`The labels ${alike.map(show).join(' and ')} look alike, and were read as two nodes.`);
  if (structure?.signals.length)
    notices.push(`${counted(structure.signals.length, 'value column')} with no time gave only the network.`);
  const readings = Object.fromEntries(
    DIMENSIONS.flatMap((key, k) => (further[k].index.length > 0 ? [[key, further[k]]] : [])),
  );
  return {
    ...(await readNodePositions(sources, network.labels, complex.links, notices)),
    complex,
    network,
    signals,
    readings,
    schedule,
    tables: matched,
    notices: [...notices, ...(structure?.notices ?? []), ...schedule.notices],
  };
}
