// The margin of a game, from two columns of scores or from one such as "2-1". It is the second side's lead, as a link's value
// is the rise from its source to its target.
import { show } from '../../errors.ts';
import type { ReadOptions } from '../options.ts';
import { plainName, sidesOf } from '../text/names.ts';
import { gapMarks, isMissing, isNumber } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { describeColumns, findColumn, type ValueColumn } from './columns.ts';
import type { Heading } from './header.ts';

/** Remarks such as "aet" or "(4-3 pen.)" may follow. */
const RESULT = /^(\d{1,3}) ?[-–—−:] ?(\d{1,3})(?:$|\s+[(\p{L}]|\()/u;

function holdsResults({ rows }: Heading, column: number): boolean {
  const cells = rows.map((row) => row.cells[column] ?? '').filter((cell) => !isMissing(cell));
  return cells.filter((cell) => RESULT.test(cell)).length > cells.length / 2;
}

/** The columns that the flags or the names give for the scores: one for each side, or one for both. */
function scoreColumns(
  name: string,
  heading: Heading,
  vertices: number[],
  others: number[],
  options: ReadOptions,
): number[] {
  const { names = [] } = heading;
  const asked = (options.scoreColumns ?? options.valueColumns)?.map((wanted) => findColumn(heading, wanted));
  if (options.scoreColumns && asked?.some((column) => !others.includes(column)))
    throw fileError(
      name,
      0,
      `--score-columns asks for ${options.scoreColumns.map(show).join(', ')}, but ${describeColumns(heading)}`,
    );
  if (asked) return options.scoreColumns || (asked.length === 1 && holdsResults(heading, asked[0])) ? asked : [];
  const owners = sidesOf(
    names,
    vertices.map((column) => names[column] ?? ''),
  );
  const [firsts, seconds] = [0, 1].map((side) => others.filter((column) => owners[column] === side));
  if (firsts.length === 1 && seconds.length === 1) return [firsts[0], seconds[0]];
  const isNamed = (column: number): boolean =>
    /^(?:ft|fulltime|final)?(?:score|result|goals|ergebnis)?$/.test(plainName(names[column] ?? ''));
  const results = others.filter((column) => isNamed(column) && holdsResults(heading, column));
  return results.length === 1 ? results : [];
}

/** Undefined unless the table has scores. `columns` are those that it is made from. */
export function findMargin(
  name: string,
  heading: Heading,
  vertices: number[],
  others: number[],
  { options, notices }: { options: ReadOptions; notices: string[] },
): (ValueColumn & { columns: number[] }) | undefined {
  const columns = scoreColumns(name, heading, vertices, others, options);
  if (columns.length === 0) return undefined;
  const called = (column: number): string => (heading.names ? show(heading.names[column]) : `column ${column + 1}`);
  const [[first, second], [home, away], marks] = [columns.map(called), vertices.map(called), gapMarks(options.missing)];
  notices.push(
    second
      ? `${name}: took ${first} for the score of ${home}, and ${second} for that of ${away}. The margin is the second less the first.`
      : `${name}: took ${first} for the scores of ${home} and ${away}. The margin is the second less the first.`,
  );
  const isGap = (cell: string): boolean =>
    isMissing(cell) || marks.texts.has(cell.toLowerCase()) || marks.numbers.includes(Number(cell));
  const derive = (cells: string[], line: number): string => {
    const own = columns.map((column) => cells[column]);
    if (own.some(isGap)) return '';
    const texts = second ? own : (RESULT.exec(own[0])?.slice(1, 3) ?? ['']);
    const scores = texts.map((text) => (isNumber(text) ? Number(text.replace(',', '.')) : Number.NaN));
    // The exponent keeps a margin such as 1.125 from saying anything about the file's decimal mark.
    if (scores.every(Number.isFinite)) return (scores[1] - scores[0]).toExponential();
    const at = Math.max(0, second ? scores.findIndex(Number.isNaN) : 0);
    throw fileError(
      name,
      line,
      `found ${show(own[at])} in ${called(columns[at])}; expected ${second ? 'a score' : 'a score such as 2-1'}, or nothing for a game that was not played. --missing names another mark for that`,
    );
  };
  return { column: columns[0], name: 'margin', derive, columns };
}
