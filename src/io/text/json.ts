// JSON, as Python also writes it.
import { fileError, LIMITS, reasonOf, tooDeep } from './source.ts';
import { countLines } from './text.ts';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (depth === LIMITS.depth) return true;
  if (Array.isArray(value)) return value.some((entry) => isTooDeep(entry, depth + 1));
  for (const key in value) if (isTooDeep((value as Record<string, unknown>)[key], depth + 1)) return true;
  return false;
}

/** `line` is that of a text which is one line of its file. */
export function parseJson(name: string, text: string, line = 0): unknown {
  let value: unknown;
  try {
    // Python writes NaN, which JSON lacks; and a long whole number is a label that must not be rounded.
    const mended = /NaN|Infinity|(?<![\d.])\d{16}/.test(text)
      ? text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity|[-\d][\d.eE+-]*/g, (token) =>
          /^-?(?:NaN|Infinity|\d{16,})$/.test(token) ? `"${token}"` : token,
        )
      : text;
    value = JSON.parse(mended);
  } catch (error) {
    const position = /position (\d+)/.exec(reasonOf(error));
    const lineNumber = line || (position ? 1 + countLines(text, Number(position[1])) : 0);
    throw fileError(name, lineNumber, `the JSON is damaged (${reasonOf(error)})`);
  }
  if (isTooDeep(value, 0)) throw tooDeep(name, line);
  return value;
}
