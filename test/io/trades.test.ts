// The formats of GIS, power and water, GML and Parquet. The Parquet and GML files were written by the libraries that they are named after.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readDataset, writeDataset } from '../../src/io/index.ts';
import { scratch } from '../support/command.ts';
import { fixture } from '../support/data.ts';
import { expectFault } from '../support/faults.ts';
import { linkRowsOf, read, rowsOf, sourceOf } from '../support/files.ts';

const bytesOf = (name) => readFileSync(fixture('trades', name));
const file = (name) => ({ name, bytes: bytesOf(name) });
const changed = (name, from, to) => String(bytesOf(name)).replace(from, to);
const NA = Number.NaN;

describe('MATPOWER', () => {
  test('gives flows, demands that they balance, and weights, with its circuits apart', async () => {
    const dataset = await readDataset({ table: file('case4.m') }, { weightColumn: 'weight', linkValues: 'flows' });
    const { complex, signals, labels, notices } = dataset;
    expect(linkRowsOf(dataset)).toEqual([
      ['1 2', 61],
      ['1 2', 30],
      ['2 3', 30],
      ['3 7', -20],
    ]);
    const inflow = labels.map(() => 0);
    for (const [link, flow] of signals[0].signal.links.entries()) {
      inflow[complex.links[2 * link]] -= flow;
      inflow[complex.links[2 * link + 1]] += flow;
    }
    expect([...signals[0].signal.nodes]).toEqual(inflow);
    expect([...complex.weights.links]).toEqual([10, 5, 20, 2]);
    expect(notices.join()).toMatch(/1 branch out of service/);
  });

  test('merges circuits, and gives other columns, when asked', async () => {
    expect(linkRowsOf(await readDataset({ links: file('case4.m') }, { duplicates: 'sum' }))[0]).toEqual(['1 2', 91]);
    const { signals } = await readDataset({ nodes: file('case4.m') }, { valueColumns: ['angle'] });
    expect([...signals[0].signal.nodes]).toEqual([0, -2.5, -4, -3]);
  });

  test("lends its weights to another table's values", async () => {
    const links = sourceOf('branch,mw\n2,31\n1,59\n5,-20\n');
    const dataset = await readDataset(
      { complex: file('case4.m'), links },
      { weightColumn: 'weight', linkValues: 'flows' },
    );
    expect(linkRowsOf(dataset)).toEqual([
      ['1 2', 59],
      ['1 2', 31],
      ['2 3', NA],
      ['3 7', -20],
    ]);
    expect([...dataset.complex.weights.links]).toEqual([10, 5, 20, 2]);
  });

  test('says that its code is not run', async () => {
    const { notices } = await read('nodes', `${bytesOf('case4.m')}mpc.bus(:, PD) = mpc.bus(:, PD) / 1e3;\n`);
    expect(notices.join()).toMatch(/line 33: code changes the matrices/);
  });
});

test('EPANET gives demands, conductances and positions, and its ids join a table of meters', async () => {
  const network = file('town.inp');
  const dataset = await readDataset(
    { complex: network, nodes: network, links: sourceOf('pipe,flow\nLift,8\nP2,1.5\n') },
    { weightColumn: 'weight', linkValues: 'flows' },
  );
  expect(rowsOf(dataset)).toEqual([
    ...[
      ['J1', 0],
      ['J2', 3],
      ['J3', 5],
      ['J 4', 0],
      ['Lake', NA],
    ],
    ...[
      ['J1 J2', NA],
      ['J2 J3', 1.5],
      ['J1 J3', NA],
      ['Lake J1', 8],
      ['J3 J 4', NA],
    ],
  ]);
  // Pipes that differ only in length conduct by its inverse.
  expect([...dataset.complex.weights.links]).toEqual([2, 1, 0.5, 1, 1].map((weight) => expect.closeTo(weight, 12)));
  expect([[...dataset.positions.subarray(0, 6)], dataset.unplaced]).toEqual([[0, 0, 10, 0, 10, 10], [3]]);
});

test('GML has labels with entities, gaps and positions', async () => {
  const dataset = await readDataset({ links: file('networkx.gml') });
  expect(linkRowsOf(dataset)).toEqual([
    ['Łódź A & "B"', 1.5e-7],
    ['A & "B" C', NA],
    ['C Łódź', -2],
  ]);
  expect([...dataset.positions]).toEqual([0, 0, 1, 0, 1, 1]);
  const zoo =
    'Creator "x"\ngraph\n[ node [ id 4 label "Hub" Latitude 50 Longitude 8 ] node [ id 5 label "Hub" ]\nedge [ source 4 target 5 ] ]';
  expect(await read('complex', zoo)).toMatchObject({ labels: ['4', '5'], geographic: true, unplaced: [1] });
});

describe('GeoJSON', () => {
  const lines = (...rows) =>
    JSON.stringify({
      features: rows.map(([properties, ...coordinates]) => ({
        properties,
        geometry: { type: 'LineString', coordinates },
      })),
      type: 'FeatureCollection',
    });

  test('joins ends that nearly meet, and a point names its place', async () => {
    const dataset = await readDataset({ links: file('streets.geojson') });
    expect(linkRowsOf(dataset)).toEqual([
      ['Square 600 100', 10],
      ['600 100 600 200', NA],
      ['Square 600 200', -10],
    ]);
    expect([dataset.geographic, dataset.notices.join()]).toEqual([undefined, expect.stringMatching(/nearly meet/)]);
  });

  test('joins ends by their ids wherever they lie, and says where a line passes an end', async () => {
    const named = lines(
      [{ FROM_NODE: 7, TO_NODE: 8, q: 1 }, [0, 0], [1, 0]],
      [{ FROM_NODE: 8, TO_NODE: 9, q: 2 }, [1.2, 0], [2, 0]],
    );
    expect(linkRowsOf(await read('links', named))).toEqual([
      ['7 8', 1],
      ['8 9', 2],
    ]);
    const tee = lines([{ q: 1 }, [0, 0], [1, 0], [2, 0]], [{ q: 2 }, [1, 0], [1, 1]]);
    expect((await read('links', tee)).notices.join()).toMatch(
      /1 line runs through the end of another, first feature 1/,
    );
  });

  test('takes its results back as properties, and keeps all else', () => {
    const { ok, text } = scratch({ 'in.geojson': bytesOf('streets.geojson') });
    ok('denoise --links in.geojson --conserved --noise 0.1 -o out.geojson --details all.geojson');
    const [given, out, all] = ['in', 'out', 'all'].map((name) => JSON.parse(text(`${name}.geojson`)));
    const flows = [10, 10, -10].map((flow) => expect.closeTo(flow, 1));
    expect(out).toMatchObject({
      ...given,
      features: given.features.map((one, k) =>
        k < 3 ? { ...one, properties: { ...one.properties, flow: flows[k] } } : one,
      ),
    });
    expect(all.features[1].properties).toMatchObject({
      flow: null,
      output: flows[1],
      status: 'open',
      dirac_status: 'inferred',
    });
  });

  test('gives each of two opposite lines the net flow in its own direction', async () => {
    const dataset = await read('links', lines([{ q: 5 }, [0, 0], [1, 0]], [{ q: 2 }, [1, 0], [0, 0]]), {
      duplicates: 'sum',
    });
    const { features } = JSON.parse(new TextDecoder().decode(await writeDataset(dataset, { format: 'geojson' })));
    expect(features.map(({ properties }) => properties.q)).toEqual([3, -3]);
  });

  test('is written from positions, and reads back', async () => {
    const [links, positions] = ['from,to,q\na,b,1.5\nb,c,2\n', 'node,x,y\na,0,0\nb,1,0\n'].map((text) =>
      sourceOf(text),
    );
    const dataset = await readDataset({ links, positions });
    const bytes = await writeDataset(dataset, { format: 'geojson' });
    expect(JSON.parse(new TextDecoder().decode(bytes)).features[1].geometry).toBe(null);
    expect(linkRowsOf(await read('table', bytes))).toEqual(linkRowsOf(dataset));
    await expectFault(
      async () => writeDataset(await readDataset({ links }), { format: 'geojson' }),
      'invalid-option',
      /--positions/,
    );
  });
});

describe('Parquet', () => {
  test.each(['pandas', 'polars', 'duckdb', 'arrow-groups'])('from %s', async (name) => {
    expect(linkRowsOf(await readDataset({ links: file(`${name}.parquet`) }))).toEqual([
      ['1 2', 1.5],
      ['1 3', 2.25],
      ['2 3', -0.75],
      [`${2n ** 60n + 1n} 3`, NA],
    ]);
  });

  test('reads back whole', async () => {
    const text =
      "v0,v1,v2,v3,x,v1,cell_dimension\n''=a,,,,0.1,1,0\n''=a,007,,,,2,1\n''=a,007,,,1e-300,3,1\n''=a,007,#c,d,-4,4,2\n";
    const dataset = await read('table', text);
    const again = await read('table', await writeDataset(dataset, { format: 'parquet' }));
    expect([again.labels, again.complex.counts, again.signals.map(({ signal }) => signal)]).toEqual([
      dataset.labels,
      dataset.complex.counts,
      dataset.signals.map(({ signal }) => signal),
    ]);
  });

  test('holds the details, and a series in and out', async () => {
    const times = Array.from({ length: 40 }, (_, t) => `${t},${t === 20 ? '' : t},${2 * t}\n`).join('');
    const { ok, bytes } = scratch({ 'l.csv': 'from,to,q\na,b,1\nb,c,\nc,a,1\n', 's.csv': `time,a,b\n${times}` });
    ok('denoise --links l.csv --conserved --noise 0.1 --details d.parquet');
    const details = await read('table', bytes('d.parquet'), { valueColumns: ['input', 'output'] });
    expect(linkRowsOf(details)[1]).toEqual(['b c', NA, expect.closeTo(1, 1)]);
    ok('denoise --complex l.csv --series s.csv -o s.parquet');
    const row = ok('denoise --complex l.csv --series s.parquet').split('\n')[21];
    expect(row.split(',').map(Number)).toEqual([20, expect.closeTo(20, 0), expect.closeTo(40, 0)]);
  });
});

test.each([
  [changed('case4.m', '\t3\t7\t0', '\t3\t8\t0'), /line 30: there is no bus 8/],
  [changed('case4.m', '60\t10', '6O\t10'), /line 9: found "6O" in column 3 of bus/],
  [changed('case4.m', '60\t10', '60'), /line 9: this row of bus has 12 entries; expected 13/],
  [changed('case4.m', /\];\nmpc.bus_name.*/, ''), /line 25: the matrix branch is never closed/],
  [changed('town.inp', 'P2\tJ2', 'P2\tJ9'), /line 18: there is no junction, reservoir or tank "J9"/],
  [changed('town.inp', '400', '4,5'), /line 19: found "4,5" for the length of "P3"/],
  [changed('town.inp', '[PIPES]', '[CONDUITS]'), /SWMM/],
  [changed('networkx.gml', 'target 1', 'target 9'), /line \d+: this edge ends at "9"/],
  [changed('networkx.gml', /\]\s*$/, ''), /line 1: the list of "graph" is never closed/],
  [
    changed('streets.geojson', '[[600, 150], [600, 200]]', '[[0, 0], [600, 200]]'),
    /feature 2 has parts that do not follow/,
  ],
  [changed('streets.geojson', '"Point"', '"Polygon"'), /feature 4 is a "Polygon"/],
  [changed('streets.geojson', '[550, 110]', '[550]'), /feature 1 has damaged coordinates/],
  [bytesOf('polars.parquet').subarray(0, 300), /Parquet file is damaged or cut short/],
])('names the cause and the place: %#', (content, pattern) =>
  expectFault(() => read('links', content), 'invalid-file', pattern),
);

test('refuses what is past the limits', async () => {
  await expectFault(() => read('links', `graph [ ${'a [ '.repeat(1e5)}`), 'too-large', /deeper than the limit/);
  const nested = `{"type":"FeatureCollection","features":${'['.repeat(200)}${']'.repeat(200)}}`;
  await expectFault(() => read('links', nested), 'too-large', /deeper than the limit/);
  await expectFault(() => readDataset({ links: file('vast.parquet') }), 'too-large', /70,000,000 cells; the limit/);
});
