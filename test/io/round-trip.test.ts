// A random complex, written in each format, reads back the same; and a damaged file gives a result or a DiracError.
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DiracError } from '../../src/index.ts';
import { readDataset } from '../../src/io/index.ts';
import { lacks, PYTHON, scratch } from '../support/command.ts';
import { fixture } from '../support/data.ts';
import { diracMatrices } from '../support/dense.ts';
import { read, rowsOf, sourceOf } from '../support/files.ts';
import { randomComplex, randomFrom, range, tuples } from '../support/zoo.ts';

const lines = (rows, line) => `${rows.map(line).join('\n')}\n`;
const dense = (matrix) => lines(matrix, (row) => row.join());
const transposed = (matrix) => matrix[0].map((_, j) => matrix.map((row) => row[j]));
function sparse(matrix) {
  const entries = matrix.flatMap((row, i) => row.flatMap((value, j) => (value ? `${i + 1} ${j + 1} ${value}` : [])));
  return `%%MatrixMarket matrix coordinate real general\n${matrix.length} ${matrix[0].length} ${entries.length}\n${lines(entries, String)}`;
}
const columnwise = (matrix) =>
  `%%MatrixMarket matrix array real general\n${matrix.length} ${matrix[0].length}\n${lines(transposed(matrix).flat(), String)}`;
const adjacency = (rows, count) =>
  range(count).map((i) => range(count).map((j) => rows.find(([a, b]) => a === i + 1 && b === j + 1)?.[2] ?? 0));
const record = ([source, target, flow]) => ({ source, target, flow });

/** Each takes rows of source, target and value, with the nodes numbered from 1. */
const WRITERS = {
  TNTP: (rows) =>
    `<END OF METADATA>\n~\tInit node\tTerm node\tflow\t;\n${lines(rows, (row) => `\t${row.join('\t')}\t;`)}`,
  'edge list': (rows) => lines(rows, ([a, b, x]) => `${a} ${b} {'name': 'a {b}', 'flow': np.float64(${x})}`),
  'printed edges': (rows) => `[${rows.map(([a, b, x]) => `(${a}, ${b}, {'flow': ${x}})`).join(', ')}]`,
  'JSON Lines': (rows) => lines(rows, (row) => JSON.stringify(record(row))),
  'node-link': (rows, count) =>
    JSON.stringify({ nodes: range(count).map((k) => ({ id: k + 1 })), edges: rows.map(record) }),
  GraphML: (rows) =>
    `<graphml><key id="k" for="edge" attr.name="flow" attr.type="double"/><graph>${lines(rows, ([a, b, x]) => `<edge source="${a}" target="${b}"><data key="k">${x}</data></edge>`)}</graph></graphml>`,
  'dense adjacency': (rows, count) => dense(adjacency(rows, count)),
  'labelled adjacency': (rows, count) =>
    dense([['', ...range(count).map((k) => k + 1)], ...adjacency(rows, count).map((row, k) => [k + 1, ...row])]),
  'sparse adjacency': (rows, count) => sparse(adjacency(rows, count)),
  'array adjacency': (rows, count) => columnwise(adjacency(rows, count)),
};

const complexes = fc
  .tuple(fc.integer({ min: 5, max: 12 }), fc.nat(1e6))
  .map(([count, seed]) => {
    const [complex, random] = [randomComplex(count, 0.6, 0.7, seed), randomFrom(seed)];
    return { complex, values: range(complex.linkCount).map(() => 100 * random() - 50) };
  })
  .filter(({ complex }) => complex.triangleCount > 0);

test.each(Object.entries(WRITERS))('%s', (_, write) =>
  fc.assert(
    fc.asyncProperty(complexes, async ({ complex, values }) => {
      const rows = tuples(complex.links, 2).map(([a, b], k) => [a + 1, b + 1, values[k]]);
      const back = rowsOf(await read('links', write(rows, complex.nodeCount))).filter(([name]) => name.includes(' '));
      expect(back.sort()).toEqual(rows.map(([a, b, value]) => [`${a} ${b}`, value]).sort());
    }),
    { seed: 1, numRuns: 40 },
  ),
);

test('incidence matrices, dense or sparse, either way round', () =>
  fc.assert(
    fc.asyncProperty(
      complexes,
      fc.constantFrom(dense, sparse, columnwise),
      fc.boolean(),
      async ({ complex, values }, write, turn) => {
        const { nodeCount: n, linkCount: l } = complex;
        const operators = diracMatrices(complex);
        const matrices = [
          operators[0].slice(0, n).map((row) => row.slice(n, n + l)),
          operators[1].slice(n, n + l).map((row) => row.slice(n + l)),
        ];
        const files = matrices.map((matrix) => sourceOf(write(turn ? transposed(matrix) : matrix)));
        const back = await readDataset({ complex: files, links: sourceOf(lines(values, String)) });
        expect([diracMatrices(back.complex), [...back.signals[0].signal.links]]).toEqual([operators, values]);
      },
    ),
    { seed: 2, numRuns: 150 },
  ));

test.each(['1 2 3\n2 3 4\n4 5\n6\n', 'a b\nb c\n'])('what info --boundary writes reads back: %j', (list) => {
  const { ok } = scratch({ list });
  for (const k of [1, 2]) ok(`info --complex list --boundary ${k} -o B${k}.mtx`);
  for (const k of [1, 2])
    expect(ok(`info --complex B2.mtx --complex B1.mtx --boundary ${k}`)).toBe(
      ok(`info --complex list --boundary ${k}`),
    );
});

test.skipIf(lacks(PYTHON))('what NetworkX, SciPy, NumPy and pandas write', async () => {
  const { exec, bytes, list } = scratch();
  exec(
    PYTHON,
    '-c',
    `import json, networkx as nx, numpy as np, scipy.io, scipy.sparse as sp
g = nx.DiGraph()
g.add_nodes_from(range(1, 6))
g.add_weighted_edges_from([(1, 2, 1.5), (3, 1, 2.25), (2, 3, -0.75), (3, 4, 1234.0), (5, 4, 1.234)])
nx.write_graphml(g, 'a.graphml'); nx.write_edgelist(g, 'b.txt'); nx.write_edgelist(g, 'c.csv', delimiter=',')
json.dump(nx.node_link_data(g), open('d.json', 'w'), indent=1)
nx.to_pandas_adjacency(g).to_csv('e.csv')
nx.to_pandas_edgelist(g).to_json('f.jsonl', orient='records', lines=True)
a = nx.to_numpy_array(g)
np.savetxt('g.txt', a); np.save('h.npy', np.asfortranarray(a)); scipy.io.mmwrite('i.mtx', sp.coo_matrix(a))
for kind in ['csr', 'csc', 'coo']: sp.save_npz(kind, sp.coo_matrix(a).asformat(kind))`,
  );
  for (const name of list()) {
    const rows = rowsOf(await read('links', bytes(name))).filter(([simplex]) => simplex.includes(' '));
    expect(rows.sort().join(), name).toBe('1 2,1.5,2 3,-0.75,3 1,2.25,3 4,1234,5 4,1.234');
  }
});

test('a damaged file gives a result or a DiracError', () => {
  const rows = [
    [1, 2, 0.5],
    [2, 3, -2],
    [4, 1, 3],
  ];
  const samples = [
    ...readdirSync(fixture('untidy')).map((name) => readFileSync(fixture('untidy', name))),
    ...Object.values(WRITERS).map((write) => sourceOf(write(rows, 4)).bytes),
  ];
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...sourceOf('"\',;:\n\t 019-.#%~[]{}()<>/').bytes));
  const property = fc.asyncProperty(
    fc.constantFrom(...samples),
    fc.constantFrom('links', 'complex', 'table', 'nodes'),
    fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.array(byte, { maxLength: 2 })), { maxLength: 4 }),
    async (bytes, role, changes) => {
      const damaged = [...bytes];
      for (const [at, removed, added] of changes) damaged.splice(at % (damaged.length + 1), removed, ...added);
      const outcome = await read(role, Uint8Array.from(damaged)).catch((error) => error);
      if (outcome instanceof Error && !(outcome instanceof DiracError)) throw outcome;
      if (!(outcome instanceof Error)) expect(outcome.labels.length).toBe(outcome.complex.nodeCount);
    },
  );
  return fc.assert(property, { seed: 6, numRuns: Number(process.env.DIRAC_SP_FUZZ ?? 4000) });
});
