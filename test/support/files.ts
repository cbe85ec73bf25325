import { strToU8, zipSync } from 'fflate';
import { readDataset } from '../../src/io/index.ts';
import { tuples } from './zoo.ts';

export const sourceOf = (content, name = 'f.csv') => ({
  name,
  bytes: typeof content === 'string' ? new TextEncoder().encode(content) : content,
});
export const read = (role, content, options) => readDataset({ [role]: sourceOf(content) }, options);

/** A dataset's rows, in its order, as "labels parted by spaces" and then the values. */
export function rowsOf({ complex, labels, signals, order }) {
  const simplices = [...labels.map((_, node) => [node]), ...tuples(complex.links, 2), ...tuples(complex.triangles, 3)];
  const values = signals.map(({ signal }) => [...signal.nodes, ...signal.links, ...signal.triangles]);
  return Array.from(order ?? simplices.keys(), (index) => [
    simplices[index].map((node) => labels[node]).join(' '),
    ...values.map((list) => list[index]),
  ]);
}

/** The least .xlsx file that holds these sheets of rows. */
export function workbook(sheets) {
  const space = 'http://schemas.openxmlformats.org';
  const relations = `${space}/officeDocument/2006/relationships`;
  const names = Object.keys(sheets);
  const cell = (value, at) =>
    typeof value === 'number'
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const sheet = (rows) =>
    `<worksheet xmlns="${space}/spreadsheetml/2006/main"><sheetData>${rows.map((row, i) => `<row r="${i + 1}">${row.map((value, j) => cell(value, 'ABCD'[j] + (i + 1))).join('')}</row>`).join('')}</sheetData></worksheet>`;
  const files = {
    'xl/workbook.xml': `<workbook xmlns="${space}/spreadsheetml/2006/main" xmlns:r="${relations}"><sheets>${names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="r${k}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="${space}/package/2006/relationships">${names.map((_, k) => `<Relationship Id="r${k}" Type="${relations}/worksheet" Target="worksheets/sheet${k + 1}.xml"/>`).join('')}</Relationships>`,
    ...Object.fromEntries(names.map((name, k) => [`xl/worksheets/sheet${k + 1}.xml`, sheet(sheets[name])])),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
}

/** The same for the links alone, in any complex. */
export const linkRowsOf = ({ complex, labels, signals }) =>
  tuples(complex.links, 2).map((ends, link) => [
    ends.map((node) => labels[node]).join(' '),
    ...signals.map(({ signal }) => signal.links[link]),
  ]);
