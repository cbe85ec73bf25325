// JSON with one record, or one array, a row: in one array, or a line each.
import { type Entry, type Grid, listedRows, recordGrid, typedGrid } from '../table/grid.ts';
import { isRecord, parseJson } from '../text/json.ts';
import { fileError } from '../text/source.ts';
import { eachLine } from '../text/text.ts';
import { readGrid } from './delimited.ts';
import type { Format, InputFile } from './format.ts';

/** An object lists keys such as "2020" first, so their order is taken from the text. */
const orderIn = (text: string) => (key: string) => text.indexOf(`${JSON.stringify(key)}:`) >>> 0;

function gridOf({ name, json, jsonText }: InputFile): Grid {
  if (Array.isArray(json) && json.length > 0 && json.every(Array.isArray)) return typedGrid(name, listedRows(json));
  if (
    Array.isArray(json) &&
    json.length > 0 &&
    json.every((value) => typeof value === 'number' || value === null || value === 'NaN')
  )
    return typedGrid(name, listedRows(json.map((value) => [value ?? 'NA'])));
  if (!Array.isArray(json) || !json.every(isRecord)) {
    const expected = 'one record a row, as pandas writes with orient="records", or NetworkX\'s node-link data, or HIF';
    throw fileError(name, 0, `this JSON has no known layout; expected ${expected}`);
  }
  // As in this package's own JSON, the first record counts as line 2.
  const entries = (take: (entry: Entry) => void): void => {
    for (const [at, attributes] of json.entries()) take({ attributes, line: at + 2 });
  };
  return recordGrid(name, entries, undefined, orderIn(jsonText));
}

export const jsonRecords: Format = {
  recognises: ({ head }) =>
    /^\s*(?:\[\s*(?:[-[{\]\d]|NaN|null)|\{\s*["}])/.test(head) && !/^\s*\[[^\][{]*\][ \t,;]+\S/.test(head),
  read: (file) => readGrid(file, gridOf(file)),
};

export const jsonLines: Format = {
  // One line alone is a whole document, unless it is flat.
  recognises: ({ head }) => /^\s*\{\s*"[^"\n]*"\s*:(?:.*\}[ \t]*\n\s*\{|[^[{\n]*\}\s*$)/.test(head),
  read(file) {
    const { name, text, head } = file;
    const entries = (take: (entry: Entry) => void): void =>
      eachLine(text, (whole, line) => {
        if (whole.trim() === '') return;
        const attributes = parseJson(name, whole, line);
        if (!isRecord(attributes)) throw fileError(name, line, 'this line is no record; expected { … } on each');
        take({ attributes, line });
      });
    readGrid(file, recordGrid(name, entries, undefined, orderIn(head)));
  },
};
