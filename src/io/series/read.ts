// Reads the tables of a series, and the files of its network, into what denoiseSeries takes.

import { type CellComplex, sizeOf } from '../../complex/complex.ts';
import { DIMENSIONS } from '../../complex/dimensions.ts';
import { copySpinor, type Spinor } from '../../complex/spinor.ts';
import { counted, DiracError, show } from '../../errors.ts';
import { checkSeriesSize, type SeriesOptions } from '../../filters/series-options.ts';
import { labelFinder, lookAlikes, unguard } from '../dataset/labels.ts';
import { readBorrowed, type Sources } from '../read.ts';
import { fileError, type Source } from '../text/source.ts';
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
import { type Headed, openTable, readSeriesTable, type SeriesTable } from './table.ts';

export interface SeriesSources extends Sources {
  /** Wide tables. */
  series?: Source[];
}

export interface PlacedTable extends SeriesTable {
  /** Each row's step. */
  steps: Int32Array;
  /** The sensor of a row's k-th value. */
  targetOf(row: number, k: number): Target;
}

export interface SeriesData {
  complex: CellComplex;
  network: Network;
  signals: Spinor[];
  readings: SeriesOptions['readings'];
  schedule: Schedule;
  tables: PlacedTable[];
  notices: string[];
}

export const ARITIES = { table: [3, 2, 1], links: [2], nodes: [1], triangles: [3] };

/** The ends of each link, by its id. */
function readIds({ grid, header, each }: Headed, idColumn: string, options: SeriesReadOptions): Map<string, string[]> {
  const id = requireColumn(grid.name, header, '--id-column', idColumn);
  const free = [...header.cells.keys()].filter((column) => column !== id && header.cells[column] !== '');
  const layout = {
    name: grid.name,
    header,
    time: id,
    values: [],
    vertices: verticesIn(grid.name, header, free, [2], options),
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
  const named = (list: string[]): string => `${list.slice(0, 5).map(show).join(', ')}${list.length > 5 ? ', …' : ''}`;
  const fault = (cause: string): Error => fileError(layout.name, layout.header.line, cause);
  if (noLinks.length < keys.length && noLinks.length <= noNodes.length) {
    if (noLinks.length > 0)
      throw fault(
        `no link has the id ${named(noLinks)}; expected one for each column, or --value-columns with the others`,
      );
    return keys.map(([name]) => links[findId(name) as number]);
  }
  if (labels.length > 0 && noNodes.length > keys.length / 2)
    throw fault(
      `the network has no node ${named(noNodes)}; expected a node's label over each column, or a link's id beside --id-column`,
    );
  if (labels.length > 0 && noNodes.length > 0)
    notices.push(
      `${layout.name}: the network has no node ${named(noNodes)}, so ${noNodes.length > 1 ? 'they were' : 'it was'} added with no links.`,
    );
  return keys;
}

async function openFiles({ series = [], ...sources }: SeriesSources, options: SeriesReadOptions, notices: string[]) {
  const { timeColumn, idColumn, readAs, skipSelfLoops } = options;
  const tables: SeriesTable[] = [];
  let ids = new Map<string, string[]>();
  for (const role of ['table', 'links', 'nodes', 'triangles'] as const) {
    const source = sources[role];
    const hasIds = idColumn !== undefined && role === (sources.links ? 'links' : 'table');
    if (!source || (timeColumn === undefined && !hasIds)) continue;
    const headed = await openTable(source, options, notices);
    if (hasIds) ids = readIds(headed, idColumn, options);
    else if (series.length > 0 && columnOf(headed.header.cells, timeColumn ?? '') < 0) continue;
    else if (role === 'links' && sources.nodes && columnOf(headed.header.cells, timeColumn ?? '') < 0) continue;
    else
      tables.push(
        readSeriesTable(
          headed,
          longLayout(headed.grid.name, headed.header, headed.rows, ARITIES[role], options),
          options,
        ),
      );
    delete sources[role];
  }
  if (idColumn !== undefined && (ids.size === 0 || series.length === 0))
    throw new DiracError(
      'invalid-option',
      '--id-column names the links of a wide table; expected both --links and --series beside it',
    );
  for (const source of series) {
    const headed = await openTable(source, options, notices);
    tables.push(readSeriesTable(headed, wideLayout(headed.grid.name, headed.header, options), options));
  }
  if (tables.length === 0)
    throw new DiracError(
      'invalid-option',
      `no table has the column ${show(timeColumn)}; expected it in a long table, or --series`,
    );
  const unknown = options.valueColumns?.find((name) => !tables.some(({ header }) => columnOf(header.cells, name) >= 0));
  if (unknown !== undefined)
    throw new DiracError('invalid-file', `--value-columns asks for ${show(unknown)}, which no table has`);
  const rest =
    Object.values(sources).flat().length > 0 ? await readBorrowed(sources, { readAs, skipSelfLoops }) : undefined;
  return { tables, ids, structure: rest };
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
  const placed = tables.map((table, k): PlacedTable => {
    const [steps, width] = [schedule.steps[k], table.layout.values.length];
    const targetOf = (row: number, column: number): Target =>
      network.sensors[numbers[k][table.key[row] ?? column][schedule.repeats[k][row]]][1];
    for (let at = 0; at < table.values.length; at++) {
      const row = Math.floor(at / width);
      const { dimension, index, sign, further: place } = targetOf(row, at % width);
      const list =
        place === undefined ? signals[steps[row]][DIMENSIONS[dimension]] : further[dimension].value[steps[row]];
      if (Number.isNaN(table.values[at])) continue;
      if (!Number.isNaN(list[place ?? index])) {
        const name = columns[k][table.key[row] ?? at % width].map(show).join(', ');
        const cause = `${name} has another value at this time, in this or the other direction; give --duplicates readings if both measure it`;
        throw fileError(table.layout.name, table.lines[row], cause);
      }
      list[place ?? index] = sign * table.values[at];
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
    complex,
    network,
    signals,
    readings,
    schedule,
    tables: placed,
    notices: [...notices, ...(structure?.notices ?? []), ...schedule.notices],
  };
}
