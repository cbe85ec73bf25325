// The files that the first release wrote, opened by today's build.
import { cpSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { writeDataset } from '../../src/io/index.ts';
import { scratch } from '../support/command.ts';
import { fixture } from '../support/data.ts';
import { read, rowsOf } from '../support/files.ts';

describe('files that release 1 wrote', () => {
  function stored() {
    const workspace = scratch();
    cpSync(fixture('release-1', 'stored'), workspace.folder, { recursive: true });
    return workspace;
  }

  test.each(['npy', 'csv'])('shards in .%s join, by their receipts, to what one run wrote', (format) => {
    const { ok, bytes, text } = stored();
    ok(`join part-2.${format} part-1.${format} -o joined.${format} --summary joined.json`);
    expect(bytes(`joined.${format}`)).toEqual(bytes(`all.${format}`));
    if (format === 'npy') expect(JSON.parse(text('joined.json')).signals).toEqual(JSON.parse(text('all.json')).signals);
  });

  test('a table in a gzip of several members reads whole', async () => {
    const dataset = await read('table', readFileSync(fixture('release-1', 'stored', 'long-labels.csv.gz')));
    expect([...dataset.signals[0].signal.links]).toEqual(Array.from({ length: 1200 }, (_, link) => link + 0.5));
    expect(dataset.labels.at(-1)).toBe(`${'x'.repeat(3000)}1200`);
  });

  test('a matrix in a gzip of several members reads whole', () => {
    const { ok, bytes } = stored();
    ok('denoise wide.csv --signals repeated.npy.gz --tau 1e-12 --mass 1 -o again.npy');
    const valuesOf = (file) => new Float64Array(new Uint8Array(file.subarray(128)).buffer);
    const [given, again] = [gunzipSync(bytes('repeated.npy.gz')), bytes('again.npy')].map(valuesOf);
    expect(again.length).toBe(1000 * 795);
    expect(again.every((value, at) => Math.abs(value - given[at]) < 1e-8)).toBe(true);
  });
});

const TABLE = readFileSync(fixture('release-1', 'stored', 'table-1.csv'));

test.each(['csv', 'json', 'npz'])('a stored table in .%s reads whole, and is written the same', async (format) => {
  const bytes = readFileSync(fixture('release-1', 'stored', `table-1.${format}`));
  const dataset = await read('table', bytes);
  expect(dataset.signals.map(({ name }) => name)).toEqual(['monday', '=tuesday']);
  expect(rowsOf(dataset).sort()).toEqual(
    [
      ['Zoë', 0.25, -0],
      ['b, 2 Zoë', -1.5, 1e-300],
      ['=c', 0.1 + 0.2, Number.NaN],
      ['Zoë b, 2 =c', 0.125, 12345678901234567e3],
      ['b, 2', 1, 2],
      ['b, 2 =c', 3, 4],
      ['Zoë =c', 5, 6],
    ].sort(),
  );
  if (format !== 'npz') expect(Buffer.from(await writeDataset(dataset, { format })).toString()).toBe(bytes.toString());
});

test('a summary still has every field of format version 1', () => {
  const { ok, text } = scratch({ 'in.csv': TABLE });
  ok('denoise in.csv --value-columns monday --tau 2 --summary run.json');
  const stored = JSON.parse(readFileSync(fixture('release-1', 'stored', 'summary-1.json'), 'utf8'), (key, value) =>
    key === 'seconds' ? expect.any(Number) : typeof value === 'number' ? expect.closeTo(value, 7) : value,
  );
  expect(JSON.parse(text('run.json'))).toMatchObject(stored);
});
