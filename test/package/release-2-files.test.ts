// The second release ran fixed.sh and fitted.sh on `inputs`, and wrote the folders of the same names. Today's build must
// open those files and write them again: with the same numbers where the filter is fixed, and in the same shape where it
// is fitted, as an estimator may improve. Tables may gain columns, and JSON may gain keys.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/command.ts';
import { fixture } from '../support/data.ts';
import { read, rowsOf } from '../support/files.ts';
import { runPage } from '../support/manual.ts';

const pathOf = (...parts) => fixture('release-2', ...parts);
const stored = (folder, name) => readFileSync(pathOf(folder, name));

function copyOf(folder) {
  const workspace = scratch();
  cpSync(pathOf(folder), workspace.folder, { recursive: true });
  return workspace;
}

function writeAgain(folder) {
  const script = `cp "${pathOf('inputs')}"/* .\n${readFileSync(pathOf(`${folder}.sh`), 'utf8')}`;
  const workspace = runPage(`\`\`\`sh\n${script}\`\`\``, pathOf('examples'));
  expect(workspace.status, workspace.stderr).toBe(0);
  return workspace;
}

/** A file as plain data, parsed without the package. */
function parse(name, content) {
  const bytes = Buffer.from(content);
  if (name.endsWith('.gz')) return parse(name.slice(0, -3), gunzipSync(bytes));
  if (name.endsWith('.npz'))
    return Object.fromEntries(Object.entries(unzipSync(bytes)).map(([key, member]) => [key, parse(key, member)]));
  if (name.endsWith('.npy')) {
    const start = 10 + bytes.readUInt16LE(8);
    const [header, body] = [bytes.toString('latin1', 0, start), new Uint8Array(bytes.subarray(start))];
    return { header, values: header.includes('<f8') ? [...new Float64Array(body.buffer)] : body.join() };
  }
  if (/\.(?:json|shard)$/.test(name)) return JSON.parse(bytes.toString());
  const delimiter = name.endsWith('.tsv') ? '\t' : ',';
  const { data, meta } = Papa.parse(bytes.toString().trimEnd(), { header: true, dynamicTyping: true, delimiter });
  return { columns: meta.fields, rows: data };
}

/** Where `now` departs from `old`. If `exact`, values and the lengths of lists count as well as keys and types. */
function departures(old, now, exact, path = '') {
  const kindOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);
  const key = path.split('.').at(-1);
  if (kindOf(old) !== kindOf(now)) return [`${path}: ${kindOf(old)} became ${kindOf(now)}`];
  if (key === 'columns') {
    // A program that reads by position must find each old column in its place.
    const kept = old.some((name) => name.endsWith('_status')) ? now.filter((name) => old.includes(name)) : now;
    return old.every((name, at) => kept[at] === name) ? [] : [`${path}: ${old} became ${now}`];
  }
  if (Array.isArray(old)) {
    const sized = exact || key === 'rows' || key === 'signals';
    if (sized && old.length !== now.length) return [`${path}: ${old.length} entries became ${now.length}`];
    return old.slice(0, now.length).flatMap((entry, at) => departures(entry, now[at], exact, `${path}.${at}`));
  }
  if (kindOf(old) === 'object')
    return Object.keys(old).flatMap((name) => departures(old[name], now[name], exact, `${path}.${name}`));
  const free = exact
    ? /^(?:seconds|residual|solver|run|sha256)$/.test(key)
    : !/^(?:v[012]|source|target|name|formatVersion|converged|unobserved|filled|(?:\w+_)?input)$/.test(key) ||
      path.includes('.suspects.');
  const same = typeof old === 'number' ? Math.abs(old - now) <= 1e-6 * Math.max(1, Math.abs(old)) : old === now;
  return free || same ? [] : [`${path}: ${old} became ${now}`];
}

const departuresIn = (folder, bytesOf) =>
  readdirSync(pathOf(folder)).flatMap((name) =>
    departures(parse(name, stored(folder, name)), parse(name, bytesOf(name)), folder === 'fixed', name),
  );

describe("today's build writes", () => {
  test('the same numbers with fixed filters', () => {
    expect(departuresIn('fixed', writeAgain('fixed').bytes)).toEqual([]);
  });

  test('the same shape with no option', () => {
    const { bytes } = writeAgain('fitted');
    expect(departuresIn('fitted', bytes)).toEqual([]);
    const name = 'roads-details.csv';
    const [old, now] = [stored('fitted', name), bytes(name)].map((file) => parse(name, file).rows);
    // The town's six bad sensors are off by 40 times the noise, so any estimator must go on finding them.
    const among = (status) => new Set(now.filter((_, at) => old[at].status === status).map((row) => row.status));
    expect([among('outlier'), among('inferred'), among('observed')]).toEqual([
      new Set(['outlier']),
      expect.toSatisfy((statuses) => statuses.has('inferred') && !statuses.has('observed')),
      expect.toSatisfy((statuses) => statuses.has('observed') && !statuses.has('inferred')),
    ]);
    const [{ suspects, sectors, laws }] = parse('roads.json', bytes('roads.json')).signals;
    expect([suspects, sectors, laws.sources, laws.sinks].map((list) => list.length)).not.toContain(0);
  });
});

test.each([
  ['fixed', 'potential.csv', '0.875', '0.876', /rows.1.potential: 0.875\d* became 0.876/],
  ['fitted', 'roads.json', '"noiseLevels"', '"levels"', /noiseLevels: object became undefined/],
  ['fitted', 'roads-details.csv', 'output,deviation', 'deviation,output', /columns/],
])('the comparison notices a change to %s/%s', (folder, changed, from, to, complaint) => {
  const bytesOf = (name) => (name === changed ? String(stored(folder, name)).replace(from, to) : stored(folder, name));
  expect(departuresIn(folder, bytesOf)).toEqual([expect.stringMatching(complaint)]);
});

describe("today's build opens", () => {
  test.each(['csv', 'tsv', 'json', 'npz', 'csv.gz'])('a table in .%s', async (format) => {
    const expected = parse('table.csv', stored('fixed', 'table.csv')).rows.map(({ v0, v1, v2, ...values }) => [
      [v0, v1, v2].filter((node) => node !== null).join(' '),
      ...Object.values(values),
    ]);
    expect(rowsOf(await read('table', stored('fixed', `table.${format}`))).sort()).toEqual(expected.sort());
  });

  test.each([
    ['fixed', 'details.csv', 'table', ['input', 'output', 'deviation']],
    ['fitted', 'roads-details.csv', 'table', ['input', 'output', 'deviation']],
    ['fixed', 'parts.csv', 'table', ['sector1', 'sector2', 'harmonic']],
    ['fixed', 'potential.csv', 'nodes', ['potential', 'divergence']],
    ['fixed', 'curl.csv', 'triangles', ['curl']],
    ['fixed', 'links.csv', 'links', ['monday']],
    ['fitted', 'roads.csv', 'links', ['cars']],
  ])('%s/%s', async (folder, name, role, valueColumns) => {
    const bytes = stored(folder, name);
    const expected = parse(name, bytes).rows.map((row) => valueColumns.map((column) => row[column] ?? Number.NaN));
    const rows = rowsOf(await read(role, bytes, { valueColumns })).map((row) => row.slice(1));
    expect(rows.slice(0, expected.length)).toEqual(expected);
  });

  test('a matrix of signals', () => {
    const { ok, bytes } = copyOf('fixed');
    ok(['denoise', pathOf('inputs', 'ngf.csv'), ...'--signals all.npy --tau 0 --mass 1 -o again.npy'.split(' ')]);
    expect(departures(parse('all.npy', bytes('all.npy')), parse('again.npy', bytes('again.npy')), true)).toEqual([]);
  });

  test.each([
    ['fixed', 'npy', 'all.npy', 'all.json'],
    ['fixed', 'csv', 'table.csv'],
    ['fitted', 'csv', 'all.csv', 'all.json'],
  ])('%s shards in .%s, and joins them to what one run wrote', (folder, format, whole, summary) => {
    const { ok, bytes, text } = copyOf(folder);
    ok(`join part-2.${format} part-1.${format} -o joined.${format} --summary joined.json`);
    expect(bytes(`joined.${format}`)).toEqual(bytes(whole));
    if (summary) expect(JSON.parse(text('joined.json')).signals).toEqual(JSON.parse(text(summary)).signals);
  });
});
