import { checkChoice, checkFlag, checkKeys, checkNumber, refuse, wholeFrom } from '../checks.ts';
import { type Connection, checkConnection } from '../complex/geometry/connect.ts';
import { LINK_VALUES } from '../complex/weights.ts';

/** How to read files. Each option is the command line's flag of the same name, which is how messages spell it. */
export interface ReadOptions {
  /**
   * How to read a file of links, or a complex, that has two readings. `rows` takes each line for one simplex, whatever its
   * labels look like. Default: detected.
   */
  readAs?: 'rows' | 'adjacency-matrix' | 'incidence-matrix' | 'adjacency-list' | 'edge-index';
  /** What parts the cells. Default: detected. `space` is any run of spaces and tabs. */
  delimiter?: ',' | ';' | '|' | 'tab' | 'space';
  /** The decimal mark. Default: detected. */
  decimal?: '.' | ',';
  /** Whether the first row of a table names its columns. Default: detected. */
  header?: boolean;
  /** What starts a comment line, or `none`. Default: `#`, `%` or `//`, where the line cannot be data. */
  comment?: string;
  /** A workbook's sheet, by name or by number from 1. Needed if several hold data. */
  sheet?: string;
  /** Lists of vertex columns, by name or by number from 1. A list of two serves the links, and so on. */
  vertexColumns?: string[][];
  /** The value columns, by name or by number from 1. Default: every other column of numbers. */
  valueColumns?: string[];
  /** The two sides' scores, or one column of results such as `2-1`. The signal is then the margin. Default: told by their names. */
  scoreColumns?: string[];
  /** The column of the network's table by which another table names its links. Default: detected. */
  idColumn?: string;
  /** Leave out the values whose id no link has, which are otherwise refused. */
  skipUnmatched?: boolean;
  /** Further marks for a value that was not observed. A number, such as `-9999`, counts however it is written. */
  missing?: string[];
  /** The column that holds each value's noise level, in any table that has it. It is then no signal. `inf` makes a gap. */
  noiseColumn?: string;
  /** The column that holds each simplex's weight, in any table that has it. It is then no signal. */
  weightColumn?: string;
  /** What a link with a weight holds. Required if links have weights. */
  linkValues?: 'differences' | 'flows';
  /** Average the rows of each link, such as the games between two teams, and take their number for its weight. */
  weightByCount?: boolean;
  /**
   * What to do with a simplex that has several rows. `readings` keeps each as a reading of its own, in its signal's
   * `readings`. `separate` makes each row of links a link of its own. Default: refuse it unless the values agree.
   */
  duplicates?: 'sum' | 'mean' | 'readings' | 'separate';
  /** Skip rows that repeat a vertex, which are otherwise refused. */
  skipSelfLoops?: boolean;
  /** Add a triangle for each 3-clique, and with `maxDimension` a simplex for each clique up to that. */
  fillTriangles?: boolean;
  /** The highest dimension. A larger simplex gives only its faces. Default: 2 for lists of simplices, and no limit for tables. */
  maxDimension?: number;
  /** Add the faces of the network's drawing, from the positions. */
  fillFaces?: boolean;
  /** Add links from the positions: Delaunay's triangulation, or so many nearest neighbours. */
  connect?: Connection;
}

/** A table of games has one more column that is no signal. */
export interface TableOptions extends ReadOptions {
  /** The column that says, with yes or no, whether a game was on neutral ground. */
  neutralColumn?: string;
}

export const READ_CHOICES = {
  readAs: ['rows', 'adjacency-matrix', 'incidence-matrix', 'adjacency-list', 'edge-index'],
  delimiter: [',', ';', '|', 'tab', 'space'],
  decimal: ['.', ','],
  header: [true, false],
  duplicates: ['sum', 'mean', 'readings', 'separate'],
  linkValues: LINK_VALUES,
} as const;

export const READ_KEYS = [
  ...(['delimiter', 'decimal', 'header', 'comment', 'sheet', 'vertexColumns', 'valueColumns', 'duplicates'] as const),
  ...(['skipSelfLoops', 'fillTriangles', 'noiseColumn', 'weightColumn', 'linkValues', 'weightByCount'] as const),
  ...(['readAs', 'missing', 'maxDimension', 'fillFaces', 'connect'] as const),
  ...(['scoreColumns', 'idColumn', 'skipUnmatched'] as const),
];

/** Whether the rows of one simplex are combined into one value. */
export const combines = ({ duplicates }: ReadOptions): boolean => duplicates === 'sum' || duplicates === 'mean';

const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === 'string');

const copied = (value: unknown): unknown => (Array.isArray(value) ? value.map(copied) : value);

/** Returns a copy, which shares no list with the caller's options. */
export function checkReadOptions(options: unknown): ReadOptions {
  const given = checkKeys(options ?? {}, READ_KEYS, 'options');
  for (const key of ['delimiter', 'decimal', 'header', 'duplicates', 'linkValues', 'readAs'] as const) {
    if (given[key] !== undefined) checkChoice<unknown>(key, given[key], READ_CHOICES[key]);
  }
  for (const key of ['comment', 'sheet', 'noiseColumn', 'weightColumn', 'idColumn'] as const) {
    if (given[key] !== undefined && (typeof given[key] !== 'string' || given[key] === ''))
      refuse(key, given[key], 'some text');
  }
  for (const key of ['skipSelfLoops', 'fillTriangles', 'weightByCount', 'fillFaces', 'skipUnmatched'] as const)
    checkFlag(key, given[key]);
  if (given.maxDimension !== undefined) checkNumber('--max-dimension', given.maxDimension, wholeFrom(1));
  if (given.maxDimension === 1 && (given.fillTriangles || given.fillFaces))
    refuse(
      '--max-dimension',
      1,
      `2 or more, as --fill-${given.fillFaces ? 'faces' : 'triangles'} adds cells of dimension 2`,
    );
  if (given.connect !== undefined) checkConnection('--connect', given.connect);
  const { vertexColumns, valueColumns, missing, scoreColumns } = given;
  if (
    scoreColumns !== undefined &&
    !(isNames(scoreColumns) && scoreColumns.length <= 2 && scoreColumns[0] !== scoreColumns[1])
  )
    refuse('--score-columns', scoreColumns, 'one column of results such as 2-1, or one for each side');
  if (scoreColumns !== undefined && valueColumns !== undefined)
    refuse('--value-columns', valueColumns, 'none beside --score-columns');
  if (missing !== undefined && !isNames(missing)) refuse('missing', missing, 'an array of texts, such as ["-9999"]');
  if (valueColumns !== undefined && !isNames(valueColumns)) refuse('valueColumns', valueColumns, 'an array of names');
  if (vertexColumns !== undefined && !(Array.isArray(vertexColumns) && vertexColumns.every((list) => isNames(list)))) {
    refuse('vertexColumns', vertexColumns, 'an array of lists of names');
  }
  const copy: ReadOptions = Object.fromEntries(
    READ_KEYS.filter((key) => key in given).map((key) => [key, copied(given[key])]),
  );
  if (!given.weightByCount) {
    if (given.linkValues !== undefined && given.weightColumn === undefined)
      refuse('--link-values', given.linkValues, 'it only beside --weight-column');
    return copy;
  }
  if (given.weightColumn !== undefined) refuse('--weight-column', given.weightColumn, 'none beside --weight-by-count');
  if ((given.duplicates ?? 'mean') !== 'mean')
    refuse('--duplicates', given.duplicates, 'mean beside --weight-by-count');
  if (given.linkValues === 'flows') refuse('--link-values', 'flows', 'differences beside --weight-by-count');
  return { ...copy, duplicates: 'mean', linkValues: 'differences' };
}
