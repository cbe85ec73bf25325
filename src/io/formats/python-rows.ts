// Simplices as Python prints them: a tuple, list or set a line, or one list of tuples.
import { type Entry, type Grid, recordGrid, typedGrid } from '../table/grid.ts';
import { isRecord } from '../text/json.ts';
import { parsePython } from '../text/python.ts';
import { fileError } from '../text/source.ts';
import { eachLine, wholeText } from '../text/text.ts';
import { readGrid } from './delimited.ts';
import type { Format, InputFile } from './format.ts';

const ONE_LIST = /^\s*(?:\w*\()?[[{]\s*(?:\(|frozenset\(|\[\s*')/;
const isComment = (line: string): boolean => /^\s*(?:$|#)/.test(line);

/** Whether a line is one pair of brackets, and not two labels that are tuples. */
function isOneGroup(line: string): boolean {
  const bare = line.replace(/'[^']*'|"[^"]*"/g, '').replace(/^\s*(?:frozenset)?|[\s,]*$/g, '');
  let depth = 0;
  return (
    /^[([{]/.test(bare) &&
    [...bare].every((mark, at) => {
      depth += Number('([{'.includes(mark)) - Number(')]}'.includes(mark));
      return at < bare.length - 1 ? depth > 0 : at > 0 && depth === 0;
    })
  );
}

function gridOf({ name, text, head, role }: InputFile): Grid {
  const rows: { values: unknown[]; line: number }[] = [];
  const add = (values: unknown, line: number): void => {
    if (!Array.isArray(values)) throw fileError(name, line, 'expected a tuple or a list of labels');
    rows.push({ values, line });
  };
  const whole = wholeText(text, 'the file');
  if (ONE_LIST.test(head)) {
    const all = parsePython(name, whole, 0);
    for (const [at, values] of (Array.isArray(all) ? all : [all]).entries()) add(values, at + 1);
  } else eachLine(text, (one, line) => isComment(one) || add(parsePython(name, one.replace(/,\s*$/, ''), line), line));
  const attributed = rows.every(({ values }) => values.length === 3 && isRecord(values[2]));
  const entries = (take: (entry: Entry) => void): void => {
    for (const { values, line } of rows)
      take({ vertices: values.slice(0, 2), attributes: values[2] as Entry['attributes'], line });
  };
  if (attributed && role !== 'complex') return recordGrid(name, entries, 2);
  return typedGrid(
    name,
    (take) => {
      for (const { values, line } of rows) take(isRecord(values.at(-1)) ? values.slice(0, -1) : values, line);
    },
    { header: false },
  );
}

export const pythonRows: Format = {
  recognises({ head, collector }) {
    if (collector.options.readAs === 'rows' || /^\s*(?:\[\s*[{[]\s*[^\s']|\[\s*\]|\{\s*(?:"[^"]*"\s*:|\}))/.test(head))
      return false;
    const lines = head.split('\n', 50).filter((line) => !isComment(line));
    // One flat list alone is a column of values in JSON.
    return ONE_LIST.test(head) || (lines.length > Number(/^\s*\[/.test(head)) && lines.every(isOneGroup));
  },
  read: (file) => readGrid(file, gridOf(file)),
};
