// Reads the plain rows that make up nearly all of a large table, with no array of cells and no text for known labels.
// It stops at the first row that needs any judgement, which the general parser then takes.
import type { Listing } from '../dataset/collector.ts';
import type { Labels } from '../dataset/labels.ts';
import { readNumber } from '../text/digits.ts';
import { Growing } from '../text/growing.ts';
import type { NumberReader } from '../text/numbers.ts';
import type { ValueColumn } from './columns.ts';
import type { TakePlain } from './grid.ts';
import { LabelCache } from './label-cache.ts';

const LINE_END = 10;
const QUOTE = 34;
const NO_VERTEX = -1;
const NOT_PLAIN = -2;

/** Whether a label that starts with this character can be no comment, no guarded text and no padding. */
const startsPlainly = (code: number): boolean => (code >= 48 && code <= 57) || (code >= 65 && code < 124) || code > 160;

export interface Layout {
  width: number;
  vertices: number[];
  values: ValueColumn[];
  ragged: boolean;
  /** Says whether a vertex's cell stands for no vertex. */
  isAbsent: ((cell: string, line: number) => boolean)[];
  labels: Labels;
  numbers: NumberReader;
  listing: Listing;
}

/** One byte for each character, with 255 for any larger one. */
function codesOf(text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > text.length)
    for (let at = 0; at < text.length; at++) bytes[at] = Math.min(255, text.charCodeAt(at));
  return bytes.subarray(0, text.length);
}

/** Writes the start and the end of each cell of the row at `start`, and returns where the next row starts, or 0. */
function split(
  codes: Uint8Array,
  start: number,
  delimiter: number,
  width: number,
  cells: Int32Array,
  first: number,
): number {
  let at = start;
  for (let k = 0; k < width; k++, at++) {
    const quoted = codes[at] === QUOTE;
    const stop = quoted ? QUOTE : delimiter;
    cells[first + 2 * k] = quoted ? ++at : at;
    let code = codes[at];
    while (code !== stop && code !== LINE_END) code = codes[++at];
    cells[first + 2 * k + 1] = at;
    if (quoted) code = code === QUOTE ? codes[++at] : 0;
    if (code !== (k === width - 1 ? LINE_END : delimiter)) return 0;
  }
  return startsPlainly(codes[cells[first]]) && cells[first] < cells[first + 1] ? at : 0;
}

/** The value of a label such as 0 or 1234, or −1. */
function smallIn(codes: Uint8Array, start: number, end: number): number {
  if (end - start > 7 || (end - start > 1 && codes[start] === 48)) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = codes[at] - 48;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

export class PlainRowReader {
  /** What was fetched ahead, kept so that the reads are not optimised away. */
  fetched = 0;
  private readonly layout: Layout;
  private readonly cells = new Growing(Int32Array);
  /** Where each row starts, and then where the last ends. */
  private readonly rowStarts = new Growing(Int32Array);
  /** For each vertex's cell: its small label, −1 if it is empty, or −2 less its ticket in the cache. */
  private readonly keys = new Growing(Int32Array);
  private readonly cache = new LabelCache();

  constructor(layout: Layout) {
    this.layout = layout;
  }

  private splitRows(codes: Uint8Array, delimiter: number): number {
    const { cells, rowStarts } = this;
    const { width } = this.layout;
    rowStarts.length = 0;
    for (let at = 0, rows = 0; ; rows++) {
      rowStarts.push(at);
      at =
        at < codes.length
          ? split(codes, at, delimiter, width, cells.reach(2 * width * (rows + 1)), 2 * width * rows)
          : 0;
      if (at === 0) return rows;
    }
  }

  private fetchLabels(codes: Uint8Array, rows: number): void {
    const { width, vertices, labels } = this.layout;
    const [cells, keys] = [this.cells.array, this.keys.reach(rows * vertices.length)];
    this.cache.beginPiece(rows * vertices.length);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let k = 0; k < vertices.length; k++, at++) {
        const start = cells[2 * (width * row + vertices[k])];
        const end = cells[2 * (width * row + vertices[k]) + 1];
        keys[at] = start < end ? smallIn(codes, start, end) : -1;
        if (start < end && keys[at] < 0) keys[at] = -2 - this.cache.note(codes, start, end);
      }
    }
    this.fetched = this.cache.fetchAll() ^ labels.fetchSmall(keys.subarray(0, rows * vertices.length));
  }

  private vertexOf(text: string, row: number, k: number, line: number): number {
    const { width, vertices, labels, isAbsent } = this.layout;
    if (k >= vertices.length) return NO_VERTEX;
    const key = this.keys.array[row * vertices.length + k];
    if (key >= 0) return labels.numberOfSmall(key);
    if (key === -1) return isAbsent[k]('', line) ? NO_VERTEX : NOT_PLAIN;
    const start = this.cells.array[2 * (width * row + vertices[k])];
    const end = this.cells.array[2 * (width * row + vertices[k]) + 1];
    const known = this.cache.find(-2 - key, text, start, end, labels.list);
    if (known >= 0) return known;
    const cell = text.slice(start, end);
    if (!startsPlainly(cell.charCodeAt(0)) || cell !== cell.trim()) return NOT_PLAIN;
    if (isAbsent[k](cell, line)) return NO_VERTEX;
    const number = labels.numberOf(cell);
    // Whether these stand for a vertex depends on the column.
    if (!/^nan?$/i.test(cell)) this.cache.keep(-2 - key, number);
    return number;
  }

  take(text: string, firstLine: number, delimiter: string): ReturnType<TakePlain> {
    const { width, vertices, values, ragged, numbers, listing } = this.layout;
    const codes = codesOf(text);
    const rows = this.splitRows(codes, delimiter.charCodeAt(0));
    this.fetchLabels(codes, rows);
    const cells = this.cells.array;
    const later: number[] = [];
    let row = 0;
    for (; row < rows; row++) {
      const line = firstLine + row;
      const a = this.vertexOf(text, row, 0, line);
      const b = a < 0 ? NOT_PLAIN : this.vertexOf(text, row, 1, line);
      const c = b === NOT_PLAIN ? b : this.vertexOf(text, row, 2, line);
      if (c === NOT_PLAIN || (b < 0 && c >= 0) || (!ragged && 1 + Number(b >= 0) + Number(c >= 0) < vertices.length))
        break;
      for (let k = 3; k < vertices.length; k++) later[k - 3] = this.vertexOf(text, row, k, line);
      if (
        later.length > 0 &&
        later.some((vertex, k) => vertex === NOT_PLAIN || (vertex >= 0 && (later[k - 1] ?? c) < 0))
      )
        break;
      listing.add(line, a, b, c);
      for (let k = 0; k < later.length && later[k] >= 0; k++) listing.extend(later[k]);
      for (let k = 0; k < values.length; k++) {
        const at = 2 * (width * row + values[k].column);
        const value = numbers.hasPoint ? readNumber(codes, cells[at], cells[at + 1]) : Number.NaN;
        listing.values.push(
          Number.isNaN(value)
            ? numbers.read(text.slice(cells[at], cells[at + 1]).trim(), line, values[k].name, listing.values.length)
            : value,
        );
      }
    }
    return { at: this.rowStarts.array[row], line: firstLine + row };
  }
}
