// A file's bytes, the limits on them, and the errors that point into them.
import { counted, DiracError, type ErrorCode } from '../../errors.ts';
import type { ReadOptions } from '../options.ts';

/** A file, or anything else with a name for messages. */
export interface Source {
  /** What messages call it. The format is told from the bytes. */
  name: string;
  bytes: Uint8Array;
}

export const LIMITS = {
  /** Bytes in a file, after unzipping. */
  bytes: 2 ** 31 - 1,
  /** Bytes of JSON, of XML, and of the other formats that are parsed whole. */
  wholeBytes: 2 ** 28,
  /** Characters in a line. */
  line: 2 ** 24,
  /** Rows times columns in a workbook's sheet or a Parquet file. */
  sheetCells: 2 ** 26,
  /** Levels of nesting in JSON, XML, GML, Parquet and Python's literals. */
  depth: 100,
  /** Labels other than small whole numbers. */
  textLabels: 2 ** 24 - 1,
  /** Triangles listed as the faces of larger simplices. */
  faces: 30_000_000,
  /** Simplices times signals. */
  values: 2 ** 28,
} as const;

/** A fault in a file that some options would settle. */
export class SettleableError extends DiracError {
  /** The likeliest of them. */
  readonly remedy: ReadOptions;

  constructor(message: string, remedy: ReadOptions) {
    super('invalid-file', message);
    this.remedy = remedy;
  }
}

/** `line` counts from 1; 0 stands for the file as a whole. `kind` is the error's code, or the options that settle it. */
export function fileError(
  name: string,
  line: number,
  text: string,
  kind: ErrorCode | ReadOptions = 'invalid-file',
): DiracError {
  const message = `${name}${line > 0 ? `, line ${line}` : ''}: ${text}`;
  return typeof kind === 'string' ? new DiracError(kind, message) : new SettleableError(message, kind);
}

export const tooDeep = (name: string, line: number): DiracError =>
  fileError(name, line, `it is nested deeper than the limit of ${LIMITS.depth} levels`, 'too-large');

export function checkBytes(name: string, bytes: number, limit: number, what: string): void {
  if (bytes <= limit) return;
  const text = `${what} is over the limit of ${counted(Math.round(limit / 2 ** 20), 'MiB', 'MiB')}`;
  throw fileError(name, 0, text, 'too-large');
}

export const startsWith = (bytes: Uint8Array, ...mark: number[]): boolean =>
  mark.every((byte, at) => bytes[at] === byte);

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function joinBytes(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
