// Complexes in other formats, round trips, damaged bytes, and the public data sets as they are published.
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bettiNumbers, DiracError } from '../../src/index.ts';
import { readDataset, writeDataset } from '../../src/io/index.ts';
import { readNumber, writeNumber } from '../../src/io/text/digits.ts';
import { lacks, PYTHON, ROOT, scratch } from '../support/command.ts';
import { dataPath, hasData } from '../support/data.ts';
import { expectFault } from '../support/faults.ts';
import { read, rowsOf, sourceOf, workbook } from '../support/files.ts';
import { randomComplex, randomFrom, randomSignal, spinorOf } from '../support/zoo.ts';

const shapeOf = ({ complex }) => [
  complex.nodeCount,
  complex.linkCount,
  complex.triangleCount,
  ...bettiNumbers(complex),
];

// Two triangles that share a link, and a tail.
const KITE = [5, 6, 2, 1, 0, 0];
const COMPLEXES = {
  'simplex list': '1 2 3\n2 3 4\n4 5\n',
  atomlist: "# TopoNetX\na {}\na b c {'weight': 2}\nb c d {}\nd e {'name': 'x y'}\n",
  'JSON list': '// kite\n[[1,2,3],[2,3,4],[4,5]]',
  HIF: JSON.stringify({
    'network-type': 'asc',
    incidences: [
      [1, 2, 3],
      [2, 3, 4],
      [4, 5],
    ].flatMap((nodes, edge) => nodes.map((node) => ({ edge, node }))),
  }),
  OBJ: '# kite\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 2 0\nvn 0 0 1\nf 1//1 2//1 3//1 4//1\nl -2 -1\n',
  OFF: 'OFF\n5 3 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 2 0\n3 0 1 2 255 0 0\n3 0 2 3\n2 3 4\n',
};

test.each(Object.entries(COMPLEXES))('%s', async (name, text) => {
  const dataset = await read('complex', text);
  expect(shapeOf(dataset)).toEqual(KITE);
  expect(dataset.positions && [...dataset.positions]).toEqual(
    /^O/.test(name) ? [0, 0, 1, 0, 1, 1, 0, 1, 0, 2] : undefined,
  );
});

test("Benson's pair, with a larger simplex", async () => {
  const [sizes, members] = [
    sourceOf('4\n2\n2\n', 'x-nverts.txt'),
    sourceOf('1\n2\n3\n4\n4\n5\n5\n4\n', 'x-simplices.txt'),
  ];
  const dataset = await readDataset({ complex: [sizes, members] });
  expect([shapeOf(dataset), dataset.notices]).toEqual([
    [5, 7, 4, 1, 0, 1],
    [expect.stringMatching(/faces up to triangles/)],
  ]);
  await expectFault(() => readDataset({ complex: sizes }), 'invalid-file', /x-simplices.txt/);
});

test('an edge list with weights, and trajectories on it', async () => {
  const dataset = await readDataset({
    complex: sourceOf('a b 0.5\nb c 1.5\nc d 2.5\n'),
    trajectories: sourceOf('a,b,c\nc,b\na,b\n'),
  });
  expect(rowsOf(dataset).slice(4)).toEqual([
    ['a b', 2],
    ['b c', 0],
    ['c d', 0],
  ]);
});

const LABELS = [
  'a',
  '0',
  '-1',
  '=1+1',
  "'=x",
  '+2',
  '@x',
  '#1',
  '%',
  '//',
  'NA',
  'nan',
  '__proto__',
  'é',
  'x,y',
  'x;y',
  'x y',
  '"',
  'a\nb',
  'v0',
  '{}',
  "'",
  '1.5',
  'null',
  '😀',
];

test('writing and then reading is the identity', () =>
  fc.assert(
    fc.asyncProperty(
      fc.shuffledSubarray(LABELS, { minLength: 1, maxLength: 7 }),
      fc.shuffledSubarray(
        LABELS.filter((name) => name !== 'v0'),
        { maxLength: 3 },
      ),
      fc.array(fc.double({ noDefaultInfinity: true }), { minLength: 1 }),
      fc.constantFrom('csv', 'tsv', 'json', 'npz'),
      fc.nat(),
      async (labels, names, values, format, seed) => {
        const complex = randomComplex(labels.length, 0.6, 0.6, seed);
        const size = complex.nodeCount + complex.linkCount + complex.triangleCount;
        const signals = names.map((name, k) => ({
          name,
          signal: spinorOf(
            complex,
            Array.from({ length: size }, (_, at) => values[(at + k) % values.length]),
          ),
        }));
        const dataset = { complex, labels, signals };
        const back = await read('table', await writeDataset(dataset, { format }));
        expect([back.signals.map(({ name }) => name), rowsOf(back)]).toEqual([names, rowsOf(dataset)]);
        // A table of triangles with the label v0 can look like data from its first line, and is then refused.
        if (format === 'npz' || names.length === 0 || labels.includes('v0')) return;
        const parts = {};
        for (const dimension of ['nodes', 'links', 'triangles'])
          parts[dimension] = sourceOf(await writeDataset(dataset, { format, dimension }));
        expect(rowsOf(await readDataset(parts))).toEqual(rowsOf(dataset));
      },
    ),
    { seed: 3, numRuns: 800 },
  ));

test('numbers are written as String writes them, and read as Number reads them', () => {
  const random = randomFrom(1);
  const bits = new Float64Array(Uint32Array.from({ length: 400_000 }, () => 2 ** 32 * random()).buffer).filter(
    Number.isFinite,
  );
  const rounded = bits.map((_, k) => Number((random() * 10 ** ((k % 60) - 30)).toPrecision(1 + (k % 17))));
  const edges = Array.from({ length: 600 }, (_, k) => [Number(`1e${k - 300}`), 2 ** (k - 300)]).flatMap((pair) =>
    pair.flatMap((x) => [x, x * (1 + 2 ** -52), x * (1 - 2 ** -53)]),
  );
  const out = Buffer.alloc(25);
  expect(
    [...bits, ...rounded, ...edges, 0].filter((x) => out.toString('latin1', 0, writeNumber(out, 0, x)) !== String(x)),
  ).toEqual([]);
  const odd = [
    '',
    '-',
    '.',
    '1e',
    '1e+',
    'e5',
    '1.2.3',
    '1,5',
    '1x',
    '1e5.',
    '-0',
    '.5',
    '5.',
    '1E+02',
    '9007199254740993',
    '1e23',
  ];
  const texts = [
    ...odd,
    ...[...rounded, ...edges].flatMap((x) => [String(x), x.toExponential(18), (-x).toPrecision(25)]),
  ];
  const found = texts.map((text) => readNumber(Buffer.from(`${text}\n`), 0, text.length));
  expect(
    texts.filter((text, k) => !Number.isNaN(found[k]) && (text === '' || !Object.is(found[k], Number(text)))),
  ).toEqual([]);
  expect(found.filter(Number.isNaN).length).toBeLessThan(0.05 * found.length);
});

test('no cell starts a formula', async () => {
  const complex = randomComplex(4, 1, 1, 1);
  const bytes = await writeDataset({
    complex,
    labels: ['=cmd()', '+a', '-a', '@a'],
    signals: [{ name: '=b', signal: randomSignal(complex) }],
  });
  expect(new TextDecoder().decode(bytes)).not.toMatch(/(?:^|,)"?(?:[=+@]|-a)/m);
});

test('damaged bytes give a result or a typed error', async () => {
  const complex = randomComplex(5, 0.8, 0.6, 1);
  const dataset = { complex, signals: [{ name: 'x', signal: randomSignal(complex) }] };
  const tables = await Promise.all(['csv', 'json', 'npz'].map((format) => writeDataset(dataset, { format })));
  const samples = [
    ...[...tables, gzipSync(tables[0])].map((bytes) => ['table', bytes]),
    ...Object.values(COMPLEXES).map((text) => ['complex', sourceOf(text).bytes]),
    ...['links', 'trajectories'].map((role) => [role, sourceOf('a;b;1,5\nb;c;"2"\n').bytes]),
    [
      'links',
      workbook({
        A: [
          ['u', 'v', 'x'],
          [1, 2, 3],
        ],
      }),
    ],
  ];
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...sourceOf('",;\n 9-#[{').bytes));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(), byte), { maxLength: 6 }),
      fc.option(fc.nat(), { freq: 2 }),
      async ([role, bytes], changes, cut) => {
        const damaged = Uint8Array.from(bytes).subarray(0, cut === null ? undefined : cut % bytes.length);
        for (const [at, value] of changes) damaged[at % damaged.length] = value;
        const outcome = await read(role, damaged).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(DiracError);
        else expect(outcome.labels.length).toBe(outcome.complex.nodeCount);
      },
    ),
    { seed: 4, numRuns: 3000 },
  );
});

describe.skipIf(!hasData)('public data', () => {
  const file = (name) => ({ name, bytes: readFileSync(dataPath('data', name)) });

  test('drifters, whose flows are the sum of the trajectories', async () => {
    const [links, triangles, positions, trajectories] = ['links', 'triangles', 'positions', 'trajectories'].map(
      (name) => file(`drifters/${name}.csv`),
    );
    const dataset = await readDataset({ links, triangles, positions });
    expect([shapeOf(dataset), dataset.positions.length]).toEqual([[133, 320, 186, 1, 2, 0], 266]);
    const summed = await readDataset({ complex: [links, triangles], trajectories });
    expect(summed.signals[0].signal.links).toEqual(dataset.signals[0].signal.links);
  });

  test.each([
    ['anaheim', [416, 634, 54, 1, 165, 0]],
    ['chicago-sketch', [933, 1475, 112, 1, 431, 0]],
  ])('%s', async (city, shape) => {
    const dataset = await readDataset(
      { links: file(`traffic/${city}_flow.tntp`), positions: file(`traffic/${city}_node.tntp`) },
      { duplicates: 'sum', fillTriangles: true },
    );
    expect([shapeOf(dataset), dataset.positions.length, dataset.signals.map(({ name }) => name)]).toEqual([
      shape,
      2 * shape[0],
      ['Volume', 'Cost'],
    ]);
  });

  test('the NGF of the paper, and London', async () => {
    const [links, triangles] = [file('ngf20/NGF_edgelist.edges'), file('ngf20/NGF_triangles_d2.txt')];
    for (const sources of [{ links, triangles }, { complex: [links, triangles] }])
      expect(shapeOf(await readDataset(sources))).toEqual([20, 37, 18, 1, 0, 0]);
    const london = await readDataset(
      { links: file('london/LondonEdges.csv'), positions: file('london/LondonNodes.csv') },
      { duplicates: 'sum' },
    );
    expect([shapeOf(london).slice(0, 2), london.positions.length, london.signals.length]).toEqual([[82, 130], 164, 3]);
  });

  test.skipIf(lacks(PYTHON))('the converter of the drifter file', () => {
    const { exec, folder, text } = scratch();
    exec(PYTHON, `${ROOT}/scripts/convert_drifters.py`, dataPath('data/drifters/dataBuoys.jld2'), '.');
    expect(readdirSync(folder).length).toBe(4);
    for (const name of readdirSync(folder))
      expect(text(name)).toBe(readFileSync(dataPath('data/drifters', name), 'utf8'));
  });
});
