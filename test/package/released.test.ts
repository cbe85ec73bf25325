// What a release promised. Each folder test/fixtures/release-N was written by that release, and is never rewritten.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { writeDataset } from '../../src/io/index.ts';
import { ROOT, scratch } from '../support/command.ts';
import { fixture } from '../support/data.ts';
import { read, rowsOf } from '../support/files.ts';
import { codeIn, flagLines, linkPackage, runPage } from '../support/manual.ts';

const textOf = (...path) => readFileSync(fixture('release-1', ...path), 'utf8');
const MODULES = { index: 'dirac-sp', analysis: 'dirac-sp/analysis', io: 'dirac-sp/io' };

function compile(files) {
  const place = scratch({ ...files, 'package.json': '{ "type": "module" }' });
  linkPackage(place.folder);
  const flags = '--noEmit --strict --skipLibCheck --allowJs --checkJs --module nodenext --target es2023'.split(' ');
  return place.spawn(join(ROOT, 'node_modules/.bin/tsc'), [...flags, ...Object.keys(files)]).stdout;
}

/** A module that compiles if today's package can stand in for the declarations given. */
function standIn(types) {
  const exported = [...types.matchAll(/^(index|analysis|io): (\w+)$/gm)];
  // A class with private members is only ever itself, so its public ones are compared one by one.
  const declarations = types
    .replace(/^(index|analysis|io): \w+\n/gm, '')
    .replace('declare class SimplicialComplex', 'declare class OldComplex')
    .replace('    private constructor();\n', '');
  const checks = exported.map(([, entry, name]) => {
    if (name === 'SimplicialComplex')
      return 'fits<OldComplex, SimplicialComplex>(); fits<typeof OldComplex.from, typeof index.SimplicialComplex.from>();';
    return new RegExp(`^declare (function|const|class) ${name}\\b`, 'm').test(declarations)
      ? `fits<typeof ${name}, typeof ${entry}.${name}>();`
      : `fits<keyof ${entry}.${name}, keyof ${name}>();`;
  });
  return [
    ...Object.entries(MODULES).map(([entry, name]) => `import * as ${entry} from '${name}';`),
    'type SimplicialComplex = index.SimplicialComplex;',
    'declare function fits<Wanted, Given extends Wanted>(): void;',
    declarations,
    ...checks,
  ].join('\n');
}

describe('programs written against release 1', () => {
  test('find each export, with a type that can stand in for the old', () => {
    const types = textOf('types.txt');
    const narrowed = `${types}index: gone\ndeclare function gone(): void;\n`.replace(/tau\?: /, 'tau?: symbol | ');
    const complaints = compile({ 'same.ts': standIn(types), 'narrowed.ts': standIn(narrowed) });
    expect(complaints.match(/^same\.ts.*(\n .*)*/gm) ?? []).toEqual([]);
    expect(complaints).toMatch(/^narrowed\.ts.*'gone'/m);
    expect(complaints).toMatch(/symbol/);
  });

  test('find each flag, with each of its choices', () => {
    const parse = (line) => /^(.*--[\w-]+) ?([<[]?)[^ ]*(.*)$/.exec(line).slice(1);
    const today = new Map(
      flagLines()
        .map(parse)
        .map(([flag, value, choices]) => [flag + value, choices.split(' ')]),
    );
    const lost = (line) => {
      const [flag, value, choices] = parse(line);
      return !choices.split(' ').every((choice) => today.get(flag + value)?.includes(choice));
    };
    expect(textOf('flags.txt').trim().split('\n').filter(lost)).toEqual([]);
  });

  test('compile', () => {
    const pages = ['readme', 'library'].map((name) => [`${name}.js`, codeIn(textOf('manual', `${name}.md`), 'js')]);
    expect(compile(Object.fromEntries(pages))).toBe('');
  });

  test.each(readdirSync(fixture('release-1', 'manual')))('run: %s', (name) => {
    const { status, stderr } = runPage(textOf('manual', name));
    expect(status, stderr).toBe(0);
  });
});

describe('files that release 1 wrote', () => {
  function stored() {
    const place = scratch();
    cpSync(fixture('release-1', 'stored'), place.folder, { recursive: true });
    return place;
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
