// Delimited text: finds the delimiter, and cuts the lines into cells.
import Papa from 'papaparse';
import type { ReadOptions } from '../options.ts';
import { isNumber } from '../text/numbers.ts';
import { fileError, LIMITS } from '../text/source.ts';
import { countLines, headOf, rewritten, type Text } from '../text/text.ts';
import { type Grid, isBlank, type Row, SAMPLE_ROWS, type Take, type TakePlain } from './grid.ts';

/** A delimiter is seldom found inside the cells that a later one parts. */
const DELIMITERS = ['tab', ';', ',', '|', 'space'];
const QUOTED = '"[^"]*(?:""[^"]*)*"';
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*\n/i;
/** How the tables of this package begin. */
const OWN_HEADER = /^(?:v0|source|node)([,\t])/;

const characterOf = (delimiter: string): string => (delimiter === 'tab' || delimiter === 'space' ? '\t' : delimiter);

/** Removes what the parser would trip over: runs of spaces, padding round quotes, and quotes in comments. */
function prepare(piece: string, delimiter: string): string {
  const quoted = piece.includes('"');
  if (delimiter === 'space' && !quoted) return piece.replace(/[ \t]+/g, '\t').replace(/^\t|\t$/gm, '');
  if (!quoted) return piece;
  const comment = '^(?:#|%|//)[ \t].*';
  if (delimiter === 'space') {
    return piece.replace(
      new RegExp(`(${comment})|(?<![^ \t\n])(${QUOTED})|[ \t]+`, 'gm'),
      (run, note, cell, at: number) => {
        if (note || cell) return cell ?? note.replaceAll('"', '').replace(/[ \t]+/g, '\t');
        return at === 0 || piece[at - 1] === '\n' || piece[at + run.length] === '\n' ? '' : '\t';
      },
    );
  }
  if (!/ "|^(?:#|%|\/\/)[ \t]/m.test(piece)) return piece;
  const pattern = new RegExp(`(${comment})|(^|[${characterOf(delimiter)}]) *(${QUOTED})`, 'gm');
  return piece.replace(pattern, (_, note, before, cell) => note?.replaceAll('"', '') ?? before + cell);
}

/** Removes a comment that ends a line. Between other delimiters a label may hold " # ", so it must follow a number. */
function withoutRemarks(piece: string, delimiter: string): string {
  if (!piece.includes('#')) return piece;
  const row =
    delimiter === 'space' ? '[^#"\\n]*[^#"\\s]' : `[^#"\\n]*[${characterOf(delimiter)}] *[-+.\\d][-+.,\\deE]*`;
  return piece.replace(new RegExp(`^(${row})[ \\t]+#[ \\t].*$`, 'gm'), '$1');
}

/** Visits the rows of some pieces of text. A quoted cell may run over several lines, and so over several pieces. */
function scan(name: string, pieces: Iterable<string>, delimiter: string, take: Take, takePlain?: TakePlain): void {
  const parser = new Papa.Parser({ delimiter: characterOf(delimiter), newline: '\n' });
  let line = 1;
  let rest = '';
  for (const piece of pieces) {
    let text = prepare(rest + (line === 1 ? piece.replace(SEPARATOR_LINE, '\n') : piece), delimiter);
    if (takePlain && line > SAMPLE_ROWS) {
      const stop = takePlain(text, line, characterOf(delimiter));
      [text, line] = [text.slice(stop.at), stop.line];
    }
    const { data, errors, meta } = parser.parse(text, 0, true) as Papa.ParseResult<string[]>;
    const quoted = text.includes('"');
    const damaged = errors[0]?.row;
    for (let row = 0; row < data.length && row !== damaged; row++) {
      const cells = data[row];
      const first = line++;
      for (let k = 0; k < cells.length; k++) {
        if (quoted) line += countLines(cells[k]);
        cells[k] = cells[k].trim();
      }
      if (cells[0] !== '' || !isBlank(cells)) take(cells, first);
    }
    if (damaged !== undefined)
      throw fileError(name, line, 'a quoted cell goes on after its closing quote; write a quote inside one as ""');
    rest = text.slice(meta.cursor);
    if (rest.length > LIMITS.line / 16) break;
  }
  if (rest) throw fileError(name, line, 'a quote opens a cell and is never closed');
}

/** The rows up to any fault, which the full scan reports. */
function sampleOf(head: string, delimiter: string, most: number): Row[] {
  const rows: Row[] = [];
  try {
    scan('', [head], delimiter, (cells, line) => rows.length < most && rows.push({ cells, line }));
  } catch {
    return rows;
  }
  return rows;
}

/** Whether nearly all rows have the width of a header: a first row of that width that has no number, above some that have. */
function matchesHeader(rows: Row[]): boolean {
  const width = rows.at(-1)?.cells.length ?? 0;
  const [header, ...data] = rows.slice(rows.findIndex(({ cells }) => cells.length === width));
  return (
    width > 1 &&
    data.length >= rows.length / 2 - 1 &&
    !header.cells.some(isNumber) &&
    data.some(({ cells }) => cells.some(isNumber)) &&
    data.filter(({ cells }) => cells.length === width).length >= 0.9 * data.length
  );
}

/** Numbers speak for a delimiter. A cell that another delimiter would part speaks against it, unless it is a list such as 4;7;2. */
function pointsOf(rows: Row[], earlier: string[]): number {
  const isParted = (cell: string): boolean =>
    !/^[\d.]+(?:[;|][\d.]+)+$/.test(cell) && (earlier.some((mark) => cell.includes(mark)) || /,\S+,\S/.test(cell));
  return rows
    .filter(({ cells }) => cells.length > 1)
    .reduce(
      (sum, { cells }) => cells.reduce((own, cell) => own + (isNumber(cell) ? 1 : isParted(cell) ? -3 : 0), sum + 2),
      0,
    );
}

/** The delimiter whose rows match a header; among several such, or none, that with the most points. */
function detectDelimiter(head: string): string {
  const stated = (SEPARATOR_LINE.exec(head) ?? OWN_HEADER.exec(head))?.[1];
  if (stated && ',;|\t '.includes(stated)) return { '\t': 'tab', ' ': 'space' }[stated] ?? stated;
  const lines = head.split('\n').filter((line) => !/^\s*(?:$|#\s|%\s|\/\/)/.test(line));
  const text = `${lines.slice(0, head.length > 1e4 * lines.length ? 5 : 200).join('\n')}\n`;
  const readings = DELIMITERS.map((delimiter, rank) => {
    const rows = sampleOf(text, delimiter, 200);
    const points = pointsOf(rows, DELIMITERS.slice(0, rank).map(characterOf));
    // Spaces inside the cells of another delimiter may give even rows by chance, but then score below zero.
    return { delimiter, points, headed: Number(matchesHeader(rows) && (delimiter !== 'space' || points > 0)) };
  });
  return readings.sort((a, b) => b.headed - a.headed || b.points - a.points)[0].delimiter;
}

export function delimitedGrid(text: Text, options: ReadOptions): Grid {
  const head = headOf(text);
  const delimiter = options.delimiter ?? detectDelimiter(head);
  const strip = (piece: string): string => (options.comment === undefined ? withoutRemarks(piece, delimiter) : piece);
  const each: Grid['each'] = (take, takePlain) =>
    scan(text.name, rewritten(text, strip).pieces(), delimiter, take, takePlain);
  const sample = sampleOf(strip(head), delimiter, SAMPLE_ROWS);
  // A fault this early would otherwise show up as a puzzling layout.
  if (sample.length < 20) each(() => undefined);
  return { name: text.name, delimiter, sample, each };
}
