// Chooses the columns that hold vertices. The usual names decide; otherwise each choice is scored by its names, its cells and its position.
import { counted, show } from '../../errors.ts';
import type { Collector } from '../dataset/collector.ts';
import type { ReadOptions } from '../options.ts';
import {
  isIndexName,
  isTime,
  namesId,
  namesLink,
  namesNode,
  namesQuantity,
  namesTime,
  opposedNames,
  plainName,
} from '../text/names.ts';
import { isMissing, isNumber, isWhole } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { describeColumns, findColumn } from './columns.ts';
import type { Grid } from './grid.ts';
import { type Heading, isNumeric, vertexColumnsIn } from './header.ts';

/** The number of vertex columns, or `spinor` for a table whose rows have any number of vertices. */
export type TableKind = 1 | 2 | 3 | 'spinor';

/** The score for columns that hold vertices. Only its sums are compared. */
const POINTS = {
  opposedNames: 8,
  nodeName: 8,
  idInName: 2,
  otherName: -5,
  sharedTexts: 8,
  sharedNumbers: 2,
  usedElsewhere: 14,
  leading: 5,
  apart: -3,
  unlike: -3,
  onlyCounts: -3,
  repeatedNode: -3,
  noLabels: -10,
  /** What the best choice must lead by. */
  margin: 2,
};
/** Columns further right are chosen only by their names. */
const MOST_COLUMNS = 24;

interface Profile {
  name: string;
  cells: string[];
  labels: Set<string>;
  numeric: boolean;
  fractions: boolean;
  /** Whether it goes up by one from row to row. */
  counts: boolean;
  /** Whether it is blank, or holds dates. */
  unfit: boolean;
}

function profileOf({ names, rows }: Heading, column: number): Profile {
  const cells = rows.map((row) => row.cells[column] ?? '');
  const filled = cells.filter((cell) => cell !== '');
  const numeric = isNumeric(rows, column);
  return {
    name: names?.[column] ?? '',
    cells,
    labels: new Set(
      filled.map((cell) => (isWhole(cell) && cell.length < 30 && /[.e]/.test(cell) ? String(Number(cell)) : cell)),
    ),
    numeric,
    fractions: numeric && filled.some((cell) => isNumber(cell) && !isWhole(cell.replace(/^[-+]/, ''))),
    counts: cells.length > 1 && cells.every((cell, row) => cell === String(row + Number(cells[0]))),
    unfit: 2 * filled.length < cells.length || (filled.length > 0 && filled.every(isTime)),
  };
}

const meet = (one: Profile, other: Profile): boolean => [...one.labels].some((label) => other.labels.has(label));

/** The ends of links share labels, and seldom within a row. */
const areEnds = (one: Profile, other: Profile): boolean =>
  meet(one, other) && one.cells.filter((cell, row) => cell === other.cells[row]).length <= 1 + one.cells.length / 5;

const namesOther = (name: string): boolean => namesTime(name) || namesQuantity(name);
const namesRow = (name: string): boolean =>
  namesLink(name) || /^(?:f?id|objectid|key|name|label|type)$/.test(plainName(name));

interface Choice {
  columns: number[];
  points: number;
  /** Whether its names or its texts speak for it, and not only its position or numbers that may agree by chance. */
  shown: boolean;
}

class Table {
  readonly heading: Heading;
  private readonly profiles: Profile[] = [];

  /** The columns that the options give another use. */
  private readonly spoken: number[];

  constructor(heading: Heading, { valueColumns = [], scoreColumns = [], weightColumn, noiseColumn }: ReadOptions = {}) {
    this.heading = heading;
    const wanted = [...valueColumns, ...scoreColumns, weightColumn, noiseColumn];
    this.spoken = wanted.flatMap((name) => (name === undefined ? [] : findColumn(heading, name)));
  }

  at = (column: number): Profile => {
    this.profiles[column] ??= profileOf(this.heading, column);
    return this.profiles[column];
  };

  get columns(): number[] {
    return Array.from({ length: Math.min(this.heading.width, MOST_COLUMNS) }, (_, column) => column);
  }

  /** Whether a run of columns comes first, apart from one that numbers the rows. */
  leads(first: number, arity: number): boolean {
    const { names, width, rows } = this.heading;
    const countsRows = this.at(0).counts && Number(this.at(0).cells[0]) <= 1;
    if (!names) {
      // Past row numbers, the vertices would end where the fractions begin.
      const endsThere = width > arity + 1 && rows.length > 3 && this.at(arity + 1).fractions;
      return first === 0 || (first === 1 && arity > 1 && countsRows && endsThere);
    }
    const indexed =
      width > arity &&
      isIndexName(names[0]) &&
      (arity > 1 ? names[1] !== '' : countsRows && !this.at(1).numeric && width > 2);
    return first === Number(indexed);
  }

  scoreNode(column: number, isKnown: (label: string) => boolean): Choice {
    const { name, cells, labels, numeric, fractions, counts, unfit } = this.at(column);
    const named = namesNode(name) || namesId(name) || /^(?:name|label)$/.test(plainName(name));
    const mayJoin = named || !numeric || this.leads(column, 1) || (column === 0 && isIndexName(name));
    const used = mayJoin && cells.filter(isKnown).length > cells.length / 2;
    const points =
      (used ? POINTS.usedElsewhere : 0) +
      (namesNode(name) ? POINTS.nodeName : namesOther(name) ? POINTS.otherName : 0) +
      (this.leads(column, 1) ? POINTS.leading : numeric && !named && !used ? POINTS.noLabels : 0) +
      (!this.heading.names && counts && this.heading.width > 2 && !this.at(1).numeric ? 2 * POINTS.onlyCounts : 0) +
      (labels.size < cells.length ? POINTS.repeatedNode : 0) +
      (unfit || fractions ? POINTS.noLabels : 0);
    return { columns: [column], points, shown: used || namesNode(name) };
  }

  /** `stem` is what opposed names share. */
  scoreRun(columns: number[], stem?: string): Choice {
    const own = columns.map(this.at);
    const [first, second] = own;
    const shared = own.slice(1).every((one, k) => areEnds(own[k], one) || areEnds(first, one));
    const adjacent = columns.every((column, k) => k === 0 || Math.abs(column - columns[k - 1]) === 1);
    const texts = shared && !first.numeric && !second.numeric;
    // Numbered names of numbers, such as p0 and p1, are as often values.
    const named = stem !== undefined && (shared || !first.numeric || namesNode(stem) || namesId(stem) || stem === '');
    let points =
      (named ? POINTS.opposedNames + (namesId(stem) ? POINTS.idInName : 0) : adjacent ? 0 : POINTS.apart) +
      (texts && !named ? POINTS.sharedTexts : shared ? POINTS.sharedNumbers : 0) +
      (adjacent && this.leads(Math.min(...columns), columns.length) ? POINTS.leading : 0) +
      (own.some(({ numeric }) => numeric !== first.numeric) ? POINTS.unlike : 0);
    for (const one of own) {
      const alone = one.counts && !this.columns.some((column) => this.at(column) !== one && meet(one, this.at(column)));
      points +=
        (namesOther(one.name) || namesOther(stem ?? '') || namesRow(one.name) ? POINTS.otherName : 0) +
        (one.unfit || one.fractions ? POINTS.noLabels : 0) +
        (alone ? POINTS.onlyCounts : 0);
    }
    if (columns.some((column) => this.spoken.includes(column))) points += POINTS.noLabels;
    return { columns, points, shown: named || texts };
  }

  /** The best first. */
  choices(arity: number, isKnown: (label: string) => boolean): Choice[] {
    const { columns, heading } = this;
    if (arity === 1) return ranked(columns.map((column) => this.scoreNode(column, isKnown)));
    const named = arity === 2 ? opposedNames(heading.names ?? []) : [];
    const isNew = (run: number[]): boolean =>
      !named.some((pair) => pair.columns.every((column) => run.includes(column)));
    const runs = columns.flatMap((first) =>
      arity === 2
        ? columns.slice(first + 1).map((second) => [first, second])
        : columns.slice(first + 2, first + 3).map((last) => [first, first + 1, last]),
    );
    return ranked([
      ...named.map((pair) => this.scoreRun(pair.columns, pair.stem)),
      ...runs.filter(isNew).map((run) => this.scoreRun(run)),
    ]);
  }
}

const ranked = (choices: Choice[]): Choice[] => choices.sort((a, b) => b.points - a.points);
const noneKnown = (): boolean => false;

/** The two columns whose names show that they are the ends of links, if there are any. */
export function namedEnds(heading: Heading): number[] | undefined {
  const [table, usual] = [new Table(heading), vertexColumnsIn(heading, 2)];
  if (usual && !usual.some((column) => table.at(column).unfit)) return usual;
  const [best] = ranked(opposedNames(heading.names ?? []).map(({ columns, stem }) => table.scoreRun(columns, stem)));
  return best?.shown && best.points >= POINTS.opposedNames ? best.columns : usual;
}

/** What the choice of columns needs of a reading. */
export type Reading = Pick<Collector, 'notices'> & { options: ReadOptions; labels?: Collector['labels'] };

/** `indices` has each column's position in the file, if the heading holds only some. */
export function scoredColumns(
  grid: Pick<Grid, 'name'>,
  heading: Heading,
  arity: number,
  { options, notices, labels }: Reading,
  indices?: number[],
): number[] {
  const { names, rows, width } = heading;
  const refuse = (cause: string, remedy?: ReadOptions): never => {
    throw fileError(grid.name, rows[0]?.line ?? 0, cause, remedy);
  };
  if (width < arity) refuse(`expected ${arity} vertex columns, but ${describeColumns(heading)}; see --delimiter`);
  const table = new Table(heading, indices ? {} : options);
  const [best, ...others] = table.choices(arity, labels ? (label) => labels.has(label) : noneKnown);
  const { columns } = best;
  const numberOf = (column: number): string => String((indices?.[column] ?? column) + 1);
  const flag = (choice: Choice): string => `--vertex-columns ${choice.columns.map(numberOf).join()}`;
  const own = columns.map(table.at);
  // Labels such as 1.10 recur among the ends, and values do not.
  const valued = own.find(({ fractions }) => fractions);
  const labelled = own.every(({ fractions }) => fractions) && (arity > 1 ? meet(own[0], own[1]) : width > 1);
  if (valued && !labelled)
    refuse(
      `expected ${counted(arity, 'vertex column')} before the values, but column ${numberOf(columns[own.indexOf(valued)])} holds fractions. If they are labels, use --vertex-columns. ${WIDE}`,
    );
  const timed = table.at(0).unfit || namesTime(table.at(0).name);
  const hint = timed && !best.shown ? `. ${WIDE}` : '';
  const rival = arity > 1 && others.find(({ points }) => points > best.points - POINTS.margin);
  if (rival) refuse(`the vertices could be in several columns; say which, with ${flag(best)} or ${flag(rival)}${hint}`);
  const leads = table.leads(Math.min(...columns), arity);
  if (arity > 1 && !best.shown && !leads) {
    const vertexColumns = [...(options.vertexColumns ?? []), columns.map(numberOf)];
    refuse(
      `column ${numberOf(0)} does not seem to hold vertices; say which do, such as with ${flag(best)}${hint}`,
      timed ? undefined : { vertexColumns },
    );
  }
  const listed = columns.map((column) => (names ? show(names[column]) : `column ${column + 1}`)).join(', ');
  if (names ? !(arity === 1 && isIndexName(names[columns[0]])) : columns[0] > 0 || !leads)
    notices.push(`${grid.name}: took ${listed} for the vertices; --vertex-columns picks others.`);
  return columns;
}

const WIDE = 'If each row is a time and each column a sensor, give the file to --series of denoise';

/** A table of nodes may have an index and a name. If the other files use one that has no usual name, it is that. */
function joiningColumn(name: string, heading: Heading, usual: number, { labels, notices }: Reading): number {
  const table = new Table(heading);
  if (!labels || table.at(usual).cells.some((cell) => labels.has(cell))) return usual;
  const [{ columns, points }] = table.choices(1, (label) => labels.has(label));
  if (points < POINTS.usedElsewhere + POINTS.noLabels || !table.at(columns[0]).cells.some((cell) => labels.has(cell)))
    return usual;
  notices.push(`${name}: joined on the column ${show(heading.names?.[columns[0]])}, whose labels the other files use.`);
  return columns[0];
}

/** A table of all dimensions with no usual names has three vertex columns, of which some rows lack the last. */
function raggedColumns(grid: Pick<Grid, 'name'>, heading: Heading): number[] {
  const { names, rows, width } = heading;
  const first = Number(names !== undefined && isIndexName(names[0]) && names[1] !== '');
  if (width > 3 && rows.some(({ cells }) => isMissing(cells[first + 2] ?? ''))) return [first, first + 1, first + 2];
  const advice = 'Give a table of one dimension to --nodes, --links or --triangles, or use --vertex-columns';
  throw fileError(
    grid.name,
    rows[0]?.line ?? 0,
    `expected the columns v0, v1, v2 and then values, but ${describeColumns(heading)}. ${advice}`,
  );
}

export function findVertexColumns(
  grid: Pick<Grid, 'name' | 'arity' | 'ends'>,
  heading: Heading,
  kind: TableKind,
  reading: Reading,
): number[] {
  if (grid.ends) return grid.ends;
  const [{ names, rows }, { options }] = [heading, reading];
  const refuse = (cause: string, line = 0): never => {
    throw fileError(grid.name, line, cause);
  };
  if (grid.arity) {
    if (kind === 'spinor' || kind === grid.arity) return [0, 1, 2].slice(0, grid.arity);
    refuse(`each row has ${counted(grid.arity, 'vertex', 'vertices')}; expected ${kind}`);
  }
  const asked = options.vertexColumns?.find((list) => kind === 'spinor' || list.length === kind);
  if (asked)
    return asked.map((wanted) => {
      const column = findColumn(heading, wanted);
      return column < 0 ? refuse(`--vertex-columns asks for ${show(wanted)}, but ${describeColumns(heading)}`) : column;
    });
  if (kind !== 1 && names && rows.length > 1 && rows.every(({ cells }, k) => cells[0] === names[k + 1]))
    refuse(
      'the rows and the columns have the same labels, as in an adjacency matrix; expected a square of numbers, given to --links or --complex',
      rows[0].line,
    );
  const usual = (arity: number): number[] | undefined => vertexColumnsIn(heading, arity);
  const named =
    kind === 'spinor'
      ? (usual(3) ?? namedEnds(heading) ?? usual(1))
      : kind === 2
        ? usual(2) && namedEnds(heading)
        : usual(kind);
  if (!names || !named)
    return kind === 'spinor' ? raggedColumns(grid, heading) : scoredColumns(grid, heading, kind, reading);
  // A column that is asked for as a value is no vertex, whatever its name.
  const asValue = named.findIndex((column, k) => k > 2 && options.valueColumns?.includes(names[column]));
  const columns = asValue > 0 ? named.slice(0, asValue) : named;
  if (kind === 'spinor') return columns;
  const more = [3, 2].find(
    (arity) => arity > kind && usual(arity)?.every((column) => !/^(?:.|V\d)$/.test(names[column])),
  );
  if (more && !(kind === 1 && plainName(names[named[0]]).startsWith('node')))
    refuse(
      `the header names ${more} vertex columns; expected ${kind}. Give the file as TABLE, or use --vertex-columns`,
    );
  if (columns.length > kind)
    refuse(
      `the header names ${columns.length} vertex columns; expected ${kind}. Give the file as TABLE or to --polygons, or use --vertex-columns`,
    );
  return kind === 1 ? [joiningColumn(grid.name, heading, columns[0], reading)] : columns;
}
