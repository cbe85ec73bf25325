// Excel workbooks. The reader gives a blank for a cell that has no value of its own, so those are found and named here.
import { counted, show } from '../../errors.ts';
import { type Grid, listedRows, typedGrid } from '../table/grid.ts';
import { fileError, LIMITS, reasonOf, type Source } from '../text/source.ts';
import { isZip, unzip } from '../text/zip.ts';
import { readGrid } from './delimited.ts';
import type { Format, InputFile } from './format.ts';

const BOOK = 'xl/workbook.xml';
const attributeOf = (tag: string, name: string): string =>
  new RegExp(`[\\s:]${name}=["']([^"']*)`).exec(tag)?.[1] ?? '';
const tagsIn = (xml: string, name: string): string[] =>
  xml.match(new RegExp(`<(?:\\w+:)?${name}\\s[^<>]*>`, 'g')) ?? [];

/** Each sheet's tag in the book, and the entry that holds it. */
function listSheets(textOf: (entry: string) => string): { tag: string; entry: string }[] {
  const relations = tagsIn(textOf('xl/_rels/workbook.xml.rels'), 'Relationship');
  const targets = new Map(relations.map((tag) => [attributeOf(tag, 'Id'), attributeOf(tag, 'Target')]));
  return tagsIn(textOf(BOOK), 'sheet').map((tag) => {
    const target = targets.get(attributeOf(tag, 'id')) ?? '';
    return { tag, entry: target.startsWith('/') ? target.slice(1) : `xl/${target}` };
  });
}

function cellsWithoutValues(xml: string): string[] {
  const [errors, formulas]: string[][] = [[], []];
  if (/ t=["']e["']|<(?:\w+:)?f[\s>/]/.test(xml)) {
    for (const cell of xml.split(/<(?:\w+:)?c(?=\s)/).slice(1)) {
      const [tag, value] = [cell.slice(0, cell.indexOf('>')), /<(?:\w+:)?v>([^<]+)/.exec(cell)?.[1]];
      const [location, type] = [attributeOf(tag, 'r'), attributeOf(tag, 't')];
      if (type === 'e') errors.push(`${location} (${value})`);
      else if (!value && type !== 'str' && /<(?:\w+:)?f[\s>/]/.test(cell)) formulas.push(location);
    }
  }
  // Text that is merged along a row is a title.
  const merged = tagsIn(xml, 'mergeCell')
    .map((tag) => attributeOf(tag, 'ref'))
    .filter((range) => !/^A(\d+):[A-Z]+\1$/.test(range));
  const listed = (locations: string[], noun: string, plural: string, outcome: string): string[] =>
    locations.length === 0
      ? []
      : [
          `${counted(locations.length, noun, plural)}, in ${locations.slice(0, 5).join(', ')}${locations.length > 5 ? ', …' : ''}: ${outcome}`,
        ];
  return [
    ...listed(errors, 'error', 'errors', 'read as blank'),
    ...listed(
      formulas,
      'formula with no saved value',
      'formulas with no saved value',
      'read as blank. Open the workbook and save it to compute them',
    ),
    ...listed(
      merged,
      'merged range',
      'merged ranges',
      'only the first cell has the value, and the others were read as blank',
    ),
  ];
}

/** The reader makes every row up to the last as wide as the widest, so one far cell could take all memory. */
function checkExtent(name: string, xml: string): void {
  let [rows, letters] = [0, ''];
  for (const [, column, row] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    if (column.length > letters.length || (column.length === letters.length && column > letters)) letters = column;
  }
  const columns = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
  if (rows * (columns + 1) <= LIMITS.sheetCells) return;
  const limit = counted(LIMITS.sheetCells, 'cell');
  throw fileError(name, 0, `a sheet reaches to ${letters}${rows}, which is over the limit of ${limit}`, 'too-large');
}

/** XlsxWriter stores 0 for each formula, and asks for all to be computed when the book is opened. Those are no values. */
function withoutPlaceholders(xml: string): string {
  const computed = /(<\/(?:\w+:)?f>)<v>([^<]*)<\/v>/g;
  return [...xml.matchAll(computed)].every(([, , value]) => value === '0') ? xml.replace(computed, '$1') : xml;
}

/** `sheet` is a name or a number from 1, which is needed if several hold data. */
export async function readSheet(file: Source, sheet: string | undefined, notices: string[]): Promise<Grid> {
  const { name } = file;
  const entries = await unzip(file, LIMITS.wholeBytes);
  if (!entries.has(BOOK)) throw fileError(name, 0, 'this zip file is not an .xlsx workbook; unpack it first');
  const textOf = (entry: string): string => new TextDecoder().decode(entries.get(entry));
  const all = listSheets(textOf);
  const tables = all.filter(({ entry }) => !/(?:chart|dialog|macro)sheets\//.test(entry));
  for (const { entry } of tables) checkExtent(name, textOf(entry));
  let [{ bytes }, changed] = [file, false];
  const rewrite = (entry: string, change: (xml: string) => string): void => {
    const [before, after] = [textOf(entry), change(textOf(entry))];
    if (after === before) return;
    entries.set(entry, new TextEncoder().encode(after));
    changed = true;
  };
  rewrite(BOOK, (book) => all.reduce((xml, one) => (tables.includes(one) ? xml : xml.replace(one.tag, '')), book));
  if (/fullCalcOnLoad=["'](?:1|true)/.test(textOf(BOOK)))
    for (const { entry } of tables) rewrite(entry, withoutPlaceholders);
  if (changed) bytes = (await import('fflate')).zipSync(Object.fromEntries(entries), { level: 0 });
  const { default: readWorkbook } = await import('read-excel-file/universal');
  const sheets = await readWorkbook(new Uint8Array(bytes).buffer).catch((error: unknown) => {
    throw fileError(name, 0, `this zip file is not a readable .xlsx workbook (${reasonOf(error)})`);
  });
  const filled = sheets.filter(({ data }) => data.length > 0);
  const chosen =
    sheet === undefined
      ? filled.length <= 1 && (filled[0] ?? sheets[0])
      : (sheets.find((one) => one.sheet.toLowerCase() === sheet.toLowerCase()) ??
        sheets[tables.indexOf(all[Number(sheet) - 1])]);
  if (!chosen) {
    const cause = sheet === undefined ? 'several sheets hold data' : `there is no sheet ${show(sheet)}`;
    throw fileError(name, 0, `${cause}; pick one of ${sheets.map((one) => show(one.sheet)).join(', ')} with --sheet`);
  }
  const location = sheets.length > 1 ? `${name}, sheet ${show(chosen.sheet)}` : name;
  for (const note of cellsWithoutValues(textOf(tables[sheets.indexOf(chosen)]?.entry)))
    notices.push(`${location}: ${note}.`);
  return typedGrid(location, listedRows(chosen.data));
}

const read = async (file: InputFile): Promise<void> =>
  readGrid(file, await readSheet(file, file.collector.options.sheet, file.collector.notices));

export const workbook: Format = { recognises: ({ bytes }) => isZip(bytes), read };
